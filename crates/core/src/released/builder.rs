//! The released way to describe a workshop.

use super::{OperationSpec, PeriodSpec, ProductSpec, Workshop};
use crate::plant::PlantBuilder;
use crate::{InvalidWorkshop, Rational, TimeUnit};

/// Collects products, and any operations and periods, for [`Workshop::builder`], in any order.
/// Faults are reported together by [`build`](Self::build).
#[derive(Debug)]
pub struct WorkshopBuilder(pub(super) PlantBuilder);

impl WorkshopBuilder {
    /// Sets the time by which the demand is due, and the length of each period that has none.
    pub fn deadline(&mut self, deadline: impl Into<Rational>) -> &mut Self {
        self.0.deadline(deadline);
        self
    }

    /// Names the unit that times, rates and the deadline are given in.
    pub fn time_unit(&mut self, unit: TimeUnit) -> &mut Self {
        self.0.time_unit(unit);
        self
    }

    /// Names what the demand counts, in the plural, such as "wafers". Only wording depends on it.
    pub fn quantity_unit(&mut self, unit: &str) -> &mut Self {
        self.0.quantity_unit(unit);
        self
    }

    /// Adds the next period.
    pub fn period(&mut self, spec: PeriodSpec<'_>) -> &mut Self {
        self.0.period(spec.name, spec.length);
        self
    }

    /// Adds a product.
    pub fn product(&mut self, spec: ProductSpec<'_>) -> &mut Self {
        self.0.product(spec.0);
        self
    }

    /// Adds an operation, which makes the workshop a plant: every product then needs a route.
    pub fn operation(&mut self, spec: OperationSpec<'_>) -> &mut Self {
        self.0.operation(spec.0);
        self
    }

    /// The workshop, or everything that is wrong with it.
    pub fn build(self) -> Result<Workshop, InvalidWorkshop> {
        self.0.build().map(Workshop::of)
    }
}
