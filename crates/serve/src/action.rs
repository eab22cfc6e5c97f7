//! What the planner can do on the page, as edits to a workshop.

use qualcap_core::text::quoted;
use qualcap_driver::{Edit, Name, Rational, StatedTime, Workshop};
use serde::Deserialize;

/// What the page asks for. Products and machines go by number, since a name may not survive HTML.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(crate) enum Action {
    Toggle {
        product: usize,
        machine: usize,
    },
    /// `tools` has machines, each with how many to add.
    Apply {
        pairs: Vec<(usize, usize)>,
        #[serde(default)]
        tools: Vec<(usize, u32)>,
    },
    Switch {
        machine: usize,
    },
    Demand {
        product: usize,
        value: String,
    },
    Deadline {
        value: String,
    },
    Period {
        period: usize,
    },
    Undo,
    Reset,
    Sort,
    Find {
        axis: usize,
        value: String,
    },
    Page {
        axis: usize,
        page: usize,
    },
}

fn deadline(text: &str, workshop: &Workshop) -> Result<Rational, String> {
    let stated: StatedTime = text
        .parse()
        .map_err(|error| format!("deadline: {} {error}", quoted(text)))?;
    stated
        .in_unit(workshop.time_unit())
        .ok_or_else(|| "deadline: the times have no unit; type a bare number".to_owned())
}

fn in_period(edit: Edit, workshop: &Workshop) -> Edit {
    match workshop.periods() {
        [period] => Edit::InPeriod(period.name().clone(), edit.into()),
        _ => edit,
    }
}

/// The inverse of [`in_period`].
fn as_shown<'a>(edit: &'a Edit, workshop: &Workshop) -> Option<&'a Edit> {
    match (edit, workshop.periods()) {
        (Edit::InPeriod(name, edit), [period]) if name == period.name() => Some(edit),
        (_, [_]) => None,
        _ => Some(edit),
    }
}

impl Action {
    /// The edits of `baseline` after this action, given those that made `workshop`. One that takes
    /// back an earlier one replaces it, so the list stays short. If `workshop` is one period, a
    /// demand or a deadline is for that period.
    pub fn applied(
        self,
        workshop: &Workshop,
        baseline: &Workshop,
        mut edits: Vec<Edit>,
    ) -> Result<Vec<Edit>, String> {
        let unknown = || "there is no such product or machine; reload this page".to_owned();
        let product = |at: usize| workshop.products().get(at).ok_or_else(unknown);
        let machine = |at: usize| workshop.machine_ids().nth(at).ok_or_else(unknown);
        let number = |what: &str, text: &str| {
            text.trim()
                .parse::<Rational>()
                .map_err(|error| format!("{what}: {} {error}", quoted(text)))
        };
        let mut flip = |edit: Edit, opposite: &Edit| match edits
            .iter()
            .rposition(|earlier| earlier == opposite)
        {
            Some(at) => drop(edits.remove(at)),
            None => edits.push(edit),
        };
        let mut set_pair = |(row, column): (usize, usize), only_add: bool| -> Result<(), String> {
            let (product, id) = (
                workshop.operations().get(row).ok_or_else(unknown)?,
                machine(column)?,
            );
            let edit = |kind: fn(Name, Name) -> Edit| {
                kind(product.name().clone(), workshop.machine(id).name().clone())
            };
            match product.is_qualified(id) {
                false => flip(edit(Edit::Add), &edit(Edit::Remove)),
                true if !only_add => flip(edit(Edit::Remove), &edit(Edit::Add)),
                true => {}
            }
            Ok(())
        };
        match self {
            Self::Toggle { product, machine } => set_pair((product, machine), false)?,
            Self::Apply { pairs, tools } => {
                pairs
                    .into_iter()
                    .try_for_each(|pair| set_pair(pair, true))?;
                for (at, count) in tools {
                    edits.push(Edit::AddTools(
                        workshop.machine(machine(at)?).name().clone(),
                        count,
                    ));
                }
            }
            Self::Switch { machine: at } => {
                let down = Edit::Down(workshop.machine(machine(at)?).name().clone());
                flip(down.clone(), &down);
            }
            Self::Demand { product: at, value } => {
                let name = product(at)?.name();
                edits.retain(|edit| !matches!(as_shown(edit, workshop), Some(Edit::SetDemand(other, _)) if other == name));
                edits.push(in_period(
                    Edit::SetDemand(name.clone(), number("demand", &value)?),
                    workshop,
                ));
            }
            Self::Deadline { value } => {
                edits
                    .retain(|edit| !matches!(as_shown(edit, workshop), Some(Edit::SetDeadline(_))));
                if value.trim().is_empty() && baseline.deadline().is_some() {
                    return Err(
                        "the file has a deadline, which can be changed here but not removed; type \
                         a number"
                            .to_owned(),
                    );
                } else if !value.trim().is_empty() {
                    let edit = Edit::SetDeadline(deadline(&value, workshop)?);
                    // Periods that have no length all get this one.
                    edits.push(if workshop.deadline().is_some() {
                        in_period(edit, workshop)
                    } else {
                        edit
                    });
                }
            }
            Self::Reset => edits.clear(),
            Self::Undo
            | Self::Period { .. }
            | Self::Sort
            | Self::Find { .. }
            | Self::Page { .. } => {}
        }
        Ok(edits)
    }
}
