//! What-if changes that keep a workshop valid.

use std::fmt;
use std::ops::Range;

use super::field::Field;
use super::{MachineId, Name, OperationId, ProductId, Workshop};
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
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Add(product, machine) => write!(
                f,
                "qualify {} on {}",
                printable(product),
                printable(machine)
            ),
            Self::Remove(product, machine) => {
                write!(f, "take {} off {}", printable(product), printable(machine))
            }
            Self::Down(machine) => write!(f, "take {} down", printable(machine)),
            Self::SetDemand(product, to) => write!(
                f,
                "set the demand for {} to {}",
                printable(product),
                Num::from(to)
            ),
            Self::ScaleDemand(factor) => write!(f, "multiply all demand by {}", Num::from(factor)),
            Self::SetDeadline(deadline) => write!(f, "set the deadline to {}", Num::from(deadline)),
            Self::SetCount(machine, count) => write!(
                f,
                "set the number of tools in {} to {count}",
                printable(machine)
            ),
            Self::AddTools(machine, count) => write!(
                f,
                "add {} to {}",
                counted(*count as usize, "tool"),
                printable(machine)
            ),
            Self::ClearDeadline => f.write_str("take the deadline away"),
            Self::SetAvailability(machine, share) => write!(
                f,
                "set the availability of {} to {}%",
                printable(machine),
                Num::from(share * Rational::from(100))
            ),
            Self::SetTimeUnit(unit) => write!(f, "give times in {unit}"),
            Self::InPeriod(period, edit) => write!(f, "{edit} in {}", printable(period)),
        }
    }
}

/// Why a name or an [`Edit`] does not fit a workshop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EditError(String);

fn position<'a>(
    kind: &str,
    name: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, EditError> {
    names
        .clone()
        .position(|known| known == name)
        .ok_or_else(|| {
            let remedy = did_you_mean(name, names.clone())
                .unwrap_or_else(|| format!("the {kind}s are {}", crate::text::list(names, 6)));
            EditError(format!("there is no {kind} {}; {remedy}", quoted(name)))
        })
}

fn checked(field: Field, value: &Rational) -> Result<Rational, EditError> {
    field.fault(value).map_or_else(
        || Ok(value.clone()),
        |fault| Err(EditError(format!("{field}: {fault}"))),
    )
}

impl Workshop {
    /// The product with this name.
    pub fn find_product(&self, name: &str) -> Result<ProductId, EditError> {
        position(
            "product",
            name,
            self.products().iter().map(|product| &*product.name),
        )
        .map(ProductId::new)
    }

    /// The operation with this name.
    pub fn find_operation(&self, name: &str) -> Result<OperationId, EditError> {
        let names = self.operations.iter().map(|operation| &*operation.name);
        position(self.operation_noun(), name, names).map(OperationId::new)
    }

    /// The position of the period with this name.
    pub fn find_period(&self, name: &str) -> Result<usize, EditError> {
        if self.periods.is_empty() {
            return Err(EditError("there are no periods; leave it out".to_owned()));
        }
        position(
            "period",
            name,
            self.periods.iter().map(|period| &*period.name),
        )
    }

    /// The machine with this name.
    pub fn find_machine(&self, name: &str) -> Result<MachineId, EditError> {
        position(
            "machine",
            name,
            self.machines.iter().map(|machine| &*machine.name),
        )
        .map(MachineId::new)
    }

    /// Makes a change. On an error the workshop stays as it was.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), EditError> {
        match edit {
            Edit::Add(operation, machine) => self.set_qualified(operation, machine, true),
            Edit::Remove(operation, machine) => self.set_qualified(operation, machine, false),
            Edit::SetTimeUnit(unit) => self.restated(*unit).map(|restated| *self = restated),
            Edit::ClearDeadline => {
                self.deadline = None;
                self.periods
                    .iter_mut()
                    .for_each(|period| period.length = None);
                Ok(())
            }
            Edit::InPeriod(period, edit) => {
                let position = self.find_period(period)?;
                self.apply_within(position..position + 1, edit)
            }
            _ => self.apply_within(0..self.periods.len(), edit),
        }
    }

    /// Changes both the values that are shown and those of `periods`. Where there are periods, the
    /// first then decides what is shown.
    fn apply_within(&mut self, periods: Range<usize>, edit: &Edit) -> Result<(), EditError> {
        match edit {
            Edit::Down(machine) => self.set_availability(periods, machine, &Rational::ZERO)?,
            Edit::SetAvailability(machine, share) => {
                self.set_availability(periods, machine, share)?
            }
            Edit::SetDemand(product, demand) => {
                let at = self.find_product(product)?.index();
                self.products_mut()[at].demand = checked(Field::Demand, demand)?;
                for period in &mut self.periods[periods] {
                    period.demands[at] = demand.clone();
                }
            }
            Edit::ScaleDemand(factor) => {
                self.scale_demand(periods, &checked(Field::Factor, factor)?)?
            }
            Edit::SetDeadline(deadline) => {
                if self.deadline.is_none() && periods.len() < self.periods.len() {
                    return Err(EditError(
                        "no period has a length; give them all one first".to_owned(),
                    ));
                }
                self.deadline = Some(checked(Field::Deadline, deadline)?);
                for period in &mut self.periods[periods] {
                    period.length = Some(deadline.clone());
                }
            }
            Edit::SetCount(machine, count) => {
                let at = self.find_machine(machine)?.index();
                checked(Field::Count, &Rational::from(*count))?;
                self.machines[at].count = *count;
                for period in &mut self.periods[periods] {
                    period.counts[at] = *count;
                }
            }
            Edit::AddTools(machine, count) => {
                let at = self.find_machine(machine)?.index();
                let counts = self.periods.iter().map(|period| period.counts[at]);
                let most = counts.fold(self.machines[at].count, u32::max);
                checked(Field::Count, &Rational::from(most.saturating_add(*count)))?;
                self.machines[at].count += count;
                for period in &mut self.periods[periods] {
                    period.counts[at] += count;
                }
            }
            Edit::Add(..)
            | Edit::Remove(..)
            | Edit::ClearDeadline
            | Edit::SetTimeUnit(_)
            | Edit::InPeriod(..) => {
                return Err(EditError(
                    "that holds for every period; leave the period out".to_owned(),
                ));
            }
        }
        self.refresh();
        Ok(())
    }

    fn set_availability(
        &mut self,
        periods: Range<usize>,
        machine: &str,
        share: &Rational,
    ) -> Result<(), EditError> {
        let at = self.find_machine(machine)?.index();
        self.machines[at].availability = checked(Field::Availability, share)?;
        for period in &mut self.periods[periods] {
            period.availabilities[at] = share.clone();
        }
        Ok(())
    }

    fn scale_demand(&mut self, periods: Range<usize>, factor: &Rational) -> Result<(), EditError> {
        let shown = self.products().iter().map(|product| &product.demand);
        let of_periods = self.periods[periods.clone()]
            .iter()
            .flat_map(|period| &period.demands);
        for demand in shown.chain(of_periods) {
            checked(Field::Demand, &(demand * factor))?;
        }
        for product in self.products_mut() {
            product.demand = &product.demand * factor;
        }
        for demand in self.periods[periods]
            .iter_mut()
            .flat_map(|period| &mut period.demands)
        {
            *demand = &*demand * factor;
        }
        Ok(())
    }

    fn restated(&self, unit: TimeUnit) -> Result<Self, EditError> {
        let factor = self.time_unit.unwrap_or(unit).convert(&Rational::ONE, unit);
        let mut restated = Self {
            time_unit: Some(unit),
            ..self.clone()
        };
        let lengths = restated.periods.iter_mut().map(|period| &mut period.length);
        for deadline in lengths.chain([&mut restated.deadline]).flatten() {
            *deadline = checked(Field::Deadline, &(&*deadline * &factor))?;
        }
        for product in &mut restated.operations {
            let Some(times) = &mut product.times else {
                product.speed_factor =
                    checked(Field::SpeedFactor, &(&product.speed_factor / &factor))?;
                continue;
            };
            for (_, time) in times {
                *time = checked(Field::Times, &(&*time * &factor))?;
            }
        }
        Ok(restated)
    }

    fn set_qualified(
        &mut self,
        product_name: &str,
        machine_name: &str,
        qualified: bool,
    ) -> Result<(), EditError> {
        let (id, machine) = (
            self.find_operation(product_name)?,
            self.find_machine(machine_name)?,
        );
        let refuse = |why: &str, remedy: &str| {
            Err(EditError(format!(
                "{} {why} on {}; {remedy}",
                quoted(product_name),
                quoted(machine_name)
            )))
        };
        let product = &mut self.operations[id.index()];
        match (product.qualified.binary_search(&machine), qualified) {
            (Ok(_), true) => return refuse("is already qualified", "leave that change out"),
            (Err(_), false) => return refuse("is not qualified", "leave that change out"),
            (Err(_), true) if !product.allows(machine) => {
                return refuse(
                    "cannot be qualified",
                    "if technology allows it, list the pair as qualifiable, with its rate if the \
                     product has rates",
                );
            }
            (Err(at), true) => {
                product.qualified.insert(at, machine);
                product
                    .qualifiable
                    .iter_mut()
                    .for_each(|listed| listed.retain(|&other| other != machine));
            }
            (Ok(at), false) => {
                product.qualified.remove(at);
                if let Some(listed) = &mut product.qualifiable {
                    listed.insert(listed.partition_point(|&other| other < machine), machine);
                }
            }
        }
        Ok(())
    }
}
