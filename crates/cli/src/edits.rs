//! The what-if flags, as edits to a workshop.

use clap::Args;
use qualcap_core::text::quoted;
use qualcap_driver::{Edit, Rational, Workshop};

use crate::exit::Failure;
use crate::values::amount;

const HEADING: &str = "What if (each can be repeated; the file is not changed)";

#[derive(Args)]
pub struct Edits {
    /// Qualify a product, or a plant's operation, on a machine
    #[arg(long, value_name = "P:M", help_heading = HEADING)]
    add: Vec<String>,
    /// Take a qualification away
    #[arg(long, value_name = "P:M", help_heading = HEADING)]
    remove: Vec<String>,
    /// Take a machine down, with all its tools
    #[arg(long, value_name = "M", help_heading = HEADING)]
    down: Vec<String>,
    /// Set the number of tools in a machine's group
    #[arg(long, value_name = "M=K", value_parser = count, help_heading = HEADING)]
    set_count: Vec<(String, u32)>,
    /// Multiply all demand; this comes before --set-demand
    #[arg(long, value_name = "X", value_parser = amount, allow_hyphen_values = true, help_heading = HEADING)]
    scale_demand: Vec<Rational>,
    /// Set a product's demand
    #[arg(long, value_name = "P=X", value_parser = setting, help_heading = HEADING)]
    set_demand: Vec<(String, Rational)>,
}

fn setting(text: &str) -> Result<(String, Rational), String> {
    let (product, demand) = text.rsplit_once('=').ok_or("write it as PRODUCT=DEMAND")?;
    Ok((product.to_owned(), amount(demand)?))
}

fn count(text: &str) -> Result<(String, u32), String> {
    let (machine, count) = text.rsplit_once('=').ok_or("write it as MACHINE=COUNT")?;
    Ok((
        machine.to_owned(),
        count
            .trim()
            .parse()
            .map_err(|_| "the count is not a whole number, 0 or more")?,
    ))
}

/// Names may hold colons, so the pair is split where both sides exist.
pub fn pair<'a>(workshop: &Workshop, text: &'a str) -> Result<(&'a str, &'a str), Failure> {
    let mut splits = text
        .match_indices(':')
        .map(|(at, _)| (&text[..at], &text[at + 1..]));
    let known = splits.clone().find(|(product, machine)| {
        workshop.find_operation(product).is_ok() && workshop.find_machine(machine).is_ok()
    });
    if known.is_none() && text.contains(',') && splits.clone().nth(1).is_some() {
        return Err(Failure::bad_input(format!(
            "{} is not one pair; give the flag once for each",
            quoted(text)
        )));
    }
    known.or_else(|| splits.next()).ok_or_else(|| {
        Failure::bad_input(format!(
            "{} is not a pair; write it as {}:MACHINE",
            quoted(text),
            workshop.operation_noun().to_uppercase()
        ))
    })
}

impl Edits {
    pub fn list(&self, workshop: &Workshop) -> Result<Vec<Edit>, Failure> {
        let mut edits = Vec::new();
        for (pairs, edit) in [
            (&self.remove, Edit::Remove as fn(_, _) -> _),
            (&self.add, Edit::Add),
        ] {
            for text in pairs {
                let (product, machine) = pair(workshop, text)?;
                edits.push(edit(product.into(), machine.into()));
            }
        }
        edits.extend(
            self.down
                .iter()
                .map(|machine| Edit::Down(machine.as_str().into())),
        );
        edits.extend(
            self.set_count
                .iter()
                .map(|(machine, count)| Edit::SetCount(machine.as_str().into(), *count)),
        );
        edits.extend(self.scale_demand.iter().cloned().map(Edit::ScaleDemand));
        edits.extend(
            self.set_demand
                .iter()
                .map(|(product, demand)| Edit::SetDemand(product.as_str().into(), demand.clone())),
        );
        Ok(edits)
    }
}
