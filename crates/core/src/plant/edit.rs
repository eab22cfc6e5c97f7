//! What-if changes that keep a plant valid.

use std::fmt;
use std::ops::Range;

use super::{
    Field, Kind, MachineId, Name, OperationId, Owner, Plant, Product, ProductId, Value, Values,
    Varies,
};
use crate::text::{counted, did_you_mean, printable, quoted};
use crate::{Num, Rational, TimeUnit};

/// A change to a workshop, in every period. Pairs are an operation's name, then a machine's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Qualifies a pair that technology allows.
    Add(Name, Name),
    /// Takes a qualification away. It stays qualifiable.
    Remove(Name, Name),
    /// Sets a machine's availability to 0.
    Down(Name),
    /// Sets a product's demand.
    SetDemand(Name, Rational),
    /// Multiplies every demand.
    ScaleDemand(Rational),
    /// Sets the deadline.
    SetDeadline(Rational),
    /// Takes the deadline away, and every period's length.
    ClearDeadline,
    /// Sets a machine's availability.
    SetAvailability(Name, Rational),
    /// Sets the number of tools in a machine's group.
    SetCount(Name, u32),
    /// Adds so many tools to a machine's group.
    AddTools(Name, u32),
    /// Restates the times, rates and deadline in this unit. If they have no unit, it is taken to be
    /// theirs.
    SetTimeUnit(TimeUnit),
    /// Makes a change to demand, capacity or the deadline in the period with this name alone.
    InPeriod(Name, Box<Edit>),
    /// Sets any other field of the machine, product or operation with this name.
    #[doc(hidden)]
    Set(Field, Name, Rational),
}

impl Edit {
    /// The edit that gives a field of the machine, product or operation called `name` a value.
    #[doc(hidden)]
    pub fn setting(field: Field, name: &str, value: Rational) -> Self {
        match field {
            Field::Demand => Self::SetDemand(name.into(), value),
            Field::Availability => Self::SetAvailability(name.into(), value),
            Field::Count if let Some(count) = super::tool_count(&value) => {
                Self::SetCount(name.into(), count)
            }
            _ => Self::Set(field, name.into(), value),
        }
    }

    /// The inverse of [`Self::setting`].
    #[doc(hidden)]
    pub fn as_setting(&self) -> Option<(Field, &Name, Rational)> {
        Some(match self {
            Self::SetDemand(name, demand) => (Field::Demand, name, demand.clone()),
            Self::SetAvailability(name, share) => (Field::Availability, name, share.clone()),
            Self::SetCount(name, count) => (Field::Count, name, (*count).into()),
            Self::Set(field, name, value) => (*field, name, value.clone()),
            _ => return None,
        })
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = match self {
            Self::Add(operation, machine) => format!("qualify {operation} on {machine}"),
            Self::Remove(operation, machine) => format!("take {operation} off {machine}"),
            Self::Down(machine) => format!("take {machine} down"),
            Self::SetDemand(name, to) => format!("set the demand for {name} to {}", Num::from(to)),
            Self::ScaleDemand(factor) => format!("multiply all demand by {}", Num::from(factor)),
            Self::SetDeadline(deadline) => format!("set the deadline to {}", Num::from(deadline)),
            Self::SetCount(name, count) => format!("set the number of tools in {name} to {count}"),
            Self::AddTools(name, count) => {
                format!("add {} to {name}", counted(*count as usize, "tool"))
            }
            Self::ClearDeadline => "take the deadline away".to_owned(),
            Self::SetAvailability(machine, share) => {
                let percent = Num::from(share * Rational::from(100));
                format!("set the availability of {machine} to {percent}%")
            }
            Self::Set(field, name, value) => {
                let what = field.key().replace('_', " ");
                format!("set the {what} of {name} to {}", Num::from(value))
            }
            Self::SetTimeUnit(unit) => format!("give times in {unit}"),
            Self::InPeriod(period, edit) => format!("{edit} in {period}"),
        };
        f.write_str(&printable(&words))
    }
}

/// Why a name or an [`Edit`] does not fit a workshop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EditError(String);

fn position<'a>(
    kind: &str,
    name: &str,
    names: impl Iterator<Item = &'a Name> + Clone,
) -> Result<usize, EditError> {
    let names = names.map(|known| &**known);
    let found = names.clone().position(|known| known == name);
    found.ok_or_else(|| {
        let remedy = did_you_mean(name, names.clone())
            .unwrap_or_else(|| format!("the {kind}s are {}", crate::text::list(names, 6)));
        EditError(format!("there is no {kind} {}; {remedy}", quoted(name)))
    })
}

fn checked(field: Field, value: Rational) -> Result<Rational, EditError> {
    match field.fault(&value) {
        Some(fault) => Err(EditError(format!("{field}: {fault}"))),
        None => Ok(value),
    }
}

fn holds_for_every_period() -> EditError {
    EditError("that holds for every period; leave the period out".to_owned())
}

/// Multiplies every time of `owner` by `factor`, and divides every rate by it.
fn restate(values: &mut Values, owner: Owner, factor: &Rational) -> Result<(), EditError> {
    for field in owner.fields() {
        let is_unused = field == Field::SpeedFactor && values.given(Field::Times).is_some();
        let factor = match field.definition().kind {
            Kind::Time => factor.clone(),
            Kind::Rate if !is_unused => factor.recip(),
            _ => continue,
        };
        let default = field.default().cloned().map(Value::One);
        let default = default.filter(|_| field.varies() != Varies::ByMachine);
        let Some(mut value) = values.given(field).cloned().or(default) else {
            continue;
        };
        let numbers: Vec<_> = match &mut value {
            Value::One(number) => vec![number],
            Value::ByPeriod(numbers) => numbers.iter_mut().collect(),
            Value::ByMachine(entries) => entries.iter_mut().map(|(_, number)| number).collect(),
        };
        for number in numbers {
            *number = checked(field, &*number * &factor)?;
        }
        values.set(field, value);
    }
    Ok(())
}

impl Plant {
    pub fn find_product(&self, name: &str) -> Result<ProductId, EditError> {
        let names = self.products.iter().map(|product| &product.name);
        position("product", name, names).map(ProductId::new)
    }

    pub fn find_operation(&self, name: &str) -> Result<OperationId, EditError> {
        let names = self.operations.iter().map(|operation| &operation.name);
        position(self.operation_noun(), name, names).map(OperationId::new)
    }

    pub fn find_machine(&self, name: &str) -> Result<MachineId, EditError> {
        let names = self.machines.iter().map(|machine| &machine.name);
        position("machine", name, names).map(MachineId::new)
    }

    /// The position of the period with this name.
    pub fn find_period(&self, name: &str) -> Result<usize, EditError> {
        if !self.has_periods() {
            return Err(EditError("there are no periods; leave it out".to_owned()));
        }
        position("period", name, self.period_names())
    }

    /// Makes a change. On an error the plant stays as it was.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), EditError> {
        match edit {
            Edit::Add(operation, machine) => self.set_qualified(operation, machine, true),
            Edit::Remove(operation, machine) => self.set_qualified(operation, machine, false),
            Edit::SetTimeUnit(unit) => self.restated(*unit).map(|restated| *self = restated),
            Edit::ClearDeadline => {
                for period in &mut self.periods {
                    period.length = None;
                }
                Ok(())
            }
            Edit::InPeriod(period, edit) => {
                let position = self.find_period(period)?;
                self.apply_within(position..position + 1, edit)
            }
            _ => self.apply_within(0..self.periods.len(), edit),
        }
    }

    fn apply_within(&mut self, periods: Range<usize>, edit: &Edit) -> Result<(), EditError> {
        if let Some((field, name, value)) = edit.as_setting() {
            return self.change(field, name, periods, |_| value.clone());
        }
        match edit {
            Edit::Down(machine) => {
                self.change(Field::Availability, machine, periods, |_| Rational::ZERO)
            }
            Edit::AddTools(machine, added) => {
                self.change(Field::Count, machine, periods, |count| {
                    count + Rational::from(*added)
                })
            }
            Edit::ScaleDemand(factor) => {
                self.scale_demand(periods, &checked(Field::Factor, factor.clone())?)
            }
            Edit::SetDeadline(_) if !self.has_deadline() && periods.len() < self.periods.len() => {
                Err(EditError(
                    "no period has a length; give them all one first".to_owned(),
                ))
            }
            Edit::SetDeadline(deadline) => {
                let deadline = checked(Field::Deadline, deadline.clone())?;
                for period in &mut self.periods[periods] {
                    period.length = Some(deadline.clone());
                }
                Ok(())
            }
            _ => Err(holds_for_every_period()),
        }
    }

    /// Changes a field of whatever is called `name` and has it.
    fn change(
        &mut self,
        field: Field,
        name: &str,
        periods: Range<usize>,
        change: impl Fn(&Rational) -> Rational,
    ) -> Result<(), EditError> {
        let period_count = self.periods.len();
        if field.varies() != Varies::ByPeriod && periods.len() < period_count {
            return Err(holds_for_every_period());
        }
        let values = match (field.owner(), field.varies()) {
            (_, Varies::ByMachine) | (Owner::Step | Owner::Nobody, _) => {
                return Err(EditError(format!("{field} cannot be set by an edit")));
            }
            (Owner::Machine, _) => self
                .find_machine(name)
                .map(|id| &mut self.machines[id.index()].values),
            (Owner::Product, _) => self
                .find_product(name)
                .map(|id| &mut self.products[id.index()].values),
            (Owner::Operation, _) => self
                .find_operation(name)
                .map(|id| &mut self.operations[id.index()].values),
        }?;
        let value = values.changed(field, periods, period_count, |old| {
            checked(field, change(old))
        })?;
        values.set(field, value);
        Ok(())
    }

    fn scale_demand(&mut self, periods: Range<usize>, factor: &Rational) -> Result<(), EditError> {
        let scale = |demand: &Rational| checked(Field::Demand, demand * factor);
        let count = self.periods.len();
        let mut scaled = Vec::with_capacity(self.products.len());
        for Product { values, .. } in &self.products {
            scaled.push(values.changed(Field::Demand, periods.clone(), count, scale)?);
        }
        for (product, demand) in self.products.iter_mut().zip(scaled) {
            product.values.set(Field::Demand, demand);
        }
        Ok(())
    }

    fn restated(&self, unit: TimeUnit) -> Result<Self, EditError> {
        let factor = self.time_unit.unwrap_or(unit).convert(&Rational::ONE, unit);
        let mut restated = self.clone();
        restated.time_unit = Some(unit);
        let periods = restated.periods.iter_mut();
        for length in periods.flat_map(|period| &mut period.length) {
            *length = checked(Field::Deadline, &*length * &factor)?;
        }
        for machine in &mut restated.machines {
            restate(&mut machine.values, Owner::Machine, &factor)?;
        }
        for operation in &mut restated.operations {
            restate(&mut operation.values, Owner::Operation, &factor)?;
        }
        for product in &mut restated.products {
            restate(&mut product.values, Owner::Product, &factor)?;
        }
        Ok(restated)
    }

    fn set_qualified(
        &mut self,
        operation_name: &str,
        machine_name: &str,
        qualified: bool,
    ) -> Result<(), EditError> {
        let id = self.find_operation(operation_name)?;
        let machine = self.find_machine(machine_name)?;
        let refuse = |why: &str, remedy: &str| {
            let pair = format!(
                "{} {why} on {}",
                quoted(operation_name),
                quoted(machine_name)
            );
            Err(EditError(format!("{pair}; {remedy}")))
        };
        let operation = &mut self.operations[id.index()];
        match (operation.qualified.binary_search(&machine), qualified) {
            (Ok(_), true) => return refuse("is already qualified", "leave that change out"),
            (Err(_), false) => return refuse("is not qualified", "leave that change out"),
            (Err(_), true) if !operation.allows(machine) => {
                return refuse(
                    "cannot be qualified",
                    "if technology allows it, list the pair as qualifiable, with its rate if the \
                     product has rates",
                );
            }
            (Err(at), true) => {
                operation.qualified.insert(at, machine);
                if let Some(listed) = &mut operation.qualifiable {
                    listed.retain(|&other| other != machine);
                }
            }
            (Ok(at), false) => {
                operation.qualified.remove(at);
                if let Some(listed) = &mut operation.qualifiable {
                    listed.insert(listed.partition_point(|&other| other < machine), machine);
                }
            }
        }
        Ok(())
    }
}
