//! Periods: spans of time that are planned apart, each with its own demand and capacity.

use super::{MachineId, Name, ProductId, Workshop};
use crate::Rational;

/// A period of a [`Workshop`]. No stock is carried from one to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Period {
    pub(super) name: Name,
    pub(super) length: Option<Rational>,
    /// For each product.
    pub(super) demands: Vec<Rational>,
    /// For each machine.
    pub(super) availabilities: Vec<Rational>,
    /// For each machine.
    pub(super) counts: Vec<u32>,
}

impl Period {
    /// Its name, unique among periods.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Its deadline. Either every period has one, or none has.
    pub fn length(&self) -> Option<&Rational> {
        self.length.as_ref()
    }

    /// A product's demand in it.
    pub fn demand(&self, product: ProductId) -> &Rational {
        &self.demands[product.index()]
    }

    /// A machine's availability in it.
    pub fn availability(&self, machine: MachineId) -> &Rational {
        &self.availabilities[machine.index()]
    }

    /// A machine's number of tools in it.
    pub fn count(&self, machine: MachineId) -> u32 {
        self.counts[machine.index()]
    }
}

impl Workshop {
    /// The periods, in order; none if there is just a deadline.
    pub fn periods(&self) -> &[Period] {
        &self.periods
    }

    /// The workshop with only the period at this position. It panics if there is no such period.
    #[must_use]
    pub fn in_period(&self, position: usize) -> Self {
        let mut alone = Self {
            machines: self.machines.clone(),
            operations: self.operations.clone(),
            routing: self.routing.clone(),
            periods: vec![self.periods[position].clone()],
            deadline: None,
            time_unit: self.time_unit,
            quantity_unit: self.quantity_unit.clone(),
        };
        alone.refresh();
        alone
    }

    /// Shows the first period's values, if there is one, and the operations' demand that follows.
    pub(super) fn refresh(&mut self) {
        if let Some(first) = self.periods.first().cloned() {
            self.deadline = first.length;
            for (product, demand) in self.products_mut().iter_mut().zip(first.demands) {
                product.demand = demand;
            }
            let values = first.availabilities.into_iter().zip(first.counts);
            for (machine, (availability, count)) in self.machines.iter_mut().zip(values) {
                (machine.availability, machine.count) = (availability, count);
            }
        }
        self.multiply_out();
    }
}
