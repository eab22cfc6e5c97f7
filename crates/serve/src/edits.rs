//! Keeps the list of edits. One that takes back or outdates an earlier one replaces it, so the list
//! stays short.

use std::mem::discriminant;

use qualcap_core::text::quoted;
use qualcap_driver::{Edit, MachineId, Name, Rational, StatedTime, Workshop};
use qualcap_formats::ungrouped;

const UNKNOWN: &str = "there is no such product or machine; reload this page";

pub(crate) struct Edits<'a> {
    pub list: Vec<Edit>,
    /// What they make of the baseline. If that is one period, values are set in that period.
    pub shown: &'a Workshop,
    pub baseline: &'a Workshop,
}

fn number(what: &str, text: &str) -> Result<Rational, String> {
    ungrouped(text)
        .parse()
        .map_err(|error| format!("{what}: {} {error}", quoted(text)))
}

fn percentage(what: &str, text: &str) -> Result<Rational, String> {
    Ok(number(what, text.trim().trim_end_matches('%'))? / Rational::from(100))
}

/// "110%" and "+10%" are the same.
fn factor(text: &str) -> Result<Rational, String> {
    let is_change = text.trim().starts_with(['+', '-', '−']);
    let factor = percentage("all demand", text)? + Rational::from(u32::from(is_change));
    if factor.is_negative() {
        return Err(format!(
            "all demand: {} is less than none; type 0% or more",
            quoted(text)
        ));
    }
    Ok(factor)
}

/// The period that an edit is for, if it is for one, and the edit itself.
fn unwrapped(edit: &Edit) -> (Option<&Name>, &Edit) {
    match edit {
        Edit::InPeriod(period, edit) => (Some(period), edit),
        _ => (None, edit),
    }
}

/// Whether both set the same value.
fn outdates(new: &Edit, old: &Edit) -> bool {
    let ((period, new), (old_period, old)) = (unwrapped(new), unwrapped(old));
    let name = |edit: &Edit| match edit {
        Edit::SetDemand(name, _) | Edit::SetCount(name, _) | Edit::SetAvailability(name, _) => {
            Some(name.clone())
        }
        _ => None,
    };
    period == old_period && discriminant(new) == discriminant(old) && name(new) == name(old)
}

fn scale_set_demand(edit: &mut Edit, factor: &Rational) {
    match edit {
        Edit::InPeriod(_, edit) => scale_set_demand(edit, factor),
        Edit::SetDemand(_, demand) => *demand = &*demand * factor,
        _ => {}
    }
}

impl Edits<'_> {
    fn machine(&self, at: usize) -> Result<(MachineId, Name), String> {
        let id = self.shown.machine_ids().nth(at).ok_or(UNKNOWN)?;
        Ok((id, self.shown.machine(id).name().clone()))
    }

    /// Says whether it was there.
    fn take_back(&mut self, edit: &Edit) -> bool {
        let at = self.list.iter().rposition(|earlier| earlier == edit);
        at.map(|at| self.list.remove(at)).is_some()
    }

    fn set(&mut self, edit: Edit) {
        let edit = match self.shown.periods() {
            [period] => Edit::InPeriod(period.name().clone(), edit.into()),
            _ => edit,
        };
        self.list.retain(|earlier| !outdates(&edit, earlier));
        self.list.push(edit);
    }

    pub fn is_qualified(&self, operation: usize, machine: usize) -> Result<bool, String> {
        let (id, _) = self.machine(machine)?;
        Ok(self
            .shown
            .operations()
            .get(operation)
            .ok_or(UNKNOWN)?
            .is_qualified(id))
    }

    pub fn toggle(&mut self, operation: usize, machine: usize) -> Result<(), String> {
        let is_qualified = self.is_qualified(operation, machine)?;
        let ((_, machine), operation) = (
            self.machine(machine)?,
            self.shown.operations()[operation].name(),
        );
        let (add, remove) = (
            Edit::Add(operation.clone(), machine.clone()),
            Edit::Remove(operation.clone(), machine),
        );
        let (edit, opposite) = if is_qualified {
            (remove, add)
        } else {
            (add, remove)
        };
        if !self.take_back(&opposite) {
            self.list.push(edit);
        }
        Ok(())
    }

    pub fn switch(&mut self, machine: usize) -> Result<(), String> {
        let (id, name) = self.machine(machine)?;
        let down = Edit::Down(name);
        if !self.take_back(&down) || self.shown.machine(id).is_up() {
            self.list.push(down);
        }
        Ok(())
    }

    pub fn add_tools(&mut self, machine: usize, count: u32) -> Result<(), String> {
        let (_, name) = self.machine(machine)?;
        match self.list.last_mut() {
            Some(Edit::AddTools(last, added)) if *last == name => {
                *added = added.saturating_add(count)
            }
            _ => self.list.push(Edit::AddTools(name, count)),
        }
        Ok(())
    }

    pub fn set_count(&mut self, machine: usize, text: &str) -> Result<(), String> {
        let count = ungrouped(text)
            .parse()
            .map_err(|_| format!("tools: {} is not a whole number, 0 or more", quoted(text)))?;
        let (_, name) = self.machine(machine)?;
        self.set(Edit::SetCount(name, count));
        Ok(())
    }

    pub fn set_availability(&mut self, machine: usize, text: &str) -> Result<(), String> {
        let (share, (_, name)) = (percentage("availability", text)?, self.machine(machine)?);
        if share.is_negative() || share > Rational::ONE {
            return Err(format!(
                "availability: {} is out of range; type 0% to 100%",
                quoted(text)
            ));
        }
        self.set(Edit::SetAvailability(name, share));
        Ok(())
    }

    pub fn set_demand(&mut self, product: usize, text: &str) -> Result<(), String> {
        let name = self.shown.products().get(product).ok_or(UNKNOWN)?.name();
        self.set(Edit::SetDemand(name.clone(), number("demand", text)?));
        Ok(())
    }

    /// The one scaling comes first, so the demands that were typed have to move with it here.
    pub fn scale(&mut self, text: &str) -> Result<(), String> {
        let (factor, mut before) = (factor(text)?, Rational::ONE);
        for edit in &self.list {
            if let Edit::ScaleDemand(earlier) = edit {
                before = before * earlier;
            }
        }
        self.list
            .retain(|edit| !matches!(edit, Edit::ScaleDemand(_)));
        for edit in self.list.iter_mut().filter(|_| before.is_positive()) {
            scale_set_demand(edit, &(&factor / &before));
        }
        if factor != Rational::ONE {
            self.list.insert(0, Edit::ScaleDemand(factor));
        }
        Ok(())
    }

    pub fn set_deadline(&mut self, text: &str) -> Result<(), String> {
        let is_cleared = text.trim().is_empty();
        if is_cleared || self.shown.deadline().is_none() {
            self.list.retain(|edit| {
                !matches!(
                    unwrapped(edit),
                    (_, Edit::SetDeadline(_) | Edit::ClearDeadline)
                )
            });
        }
        if is_cleared {
            self.list
                .extend(self.baseline.deadline().map(|_| Edit::ClearDeadline));
            return Ok(());
        }

        let stated: StatedTime = ungrouped(text)
            .parse()
            .map_err(|error| format!("deadline: {} {error}", quoted(text)))?;
        let deadline = stated
            .in_unit(self.shown.time_unit())
            .ok_or("deadline: the times have no unit; type a bare number")?;
        match self.shown.deadline() {
            Some(_) => self.set(Edit::SetDeadline(deadline)),
            // Periods that have no length all get this one.
            None => self.list.push(Edit::SetDeadline(deadline)),
        }
        Ok(())
    }
}
