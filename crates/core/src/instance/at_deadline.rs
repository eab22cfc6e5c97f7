//! Uniform work and capacity at a deadline, as integers. Where they must be rounded, work goes down
//! and capacity up, so what fits in fractions still fits.

use dashu_int::UBig;

use super::{Instance, Uniform};
use crate::number::{Integers, Rounding, Scale};
use crate::{OperationId, Rational};

#[non_exhaustive]
pub struct AtDeadline<'a> {
    pub instance: &'a Instance,
    pub uniform: &'a Uniform,
    pub operations: Vec<OperationId>,
    pub scale: Scale,
    /// For each of `operations`.
    pub work: Integers,
    pub capacity: Integers,
}

impl<'a> AtDeadline<'a> {
    /// `precision` is the number of bits kept if there is rounding.
    pub fn new(
        instance: &'a Instance,
        uniform: &'a Uniform,
        operations: Vec<OperationId>,
        deadline: &Rational,
        precision: usize,
    ) -> Self {
        let works = operations
            .iter()
            .map(|operation| &instance.work()[operation.index()]);
        let capacities: Vec<_> = uniform
            .speeds()
            .iter()
            .map(|speed| speed * deadline)
            .collect();
        let longest_exact = instance.exact_bits() + deadline.bits();
        let scale = Scale::choose(works.clone().chain(&capacities), longest_exact, precision);
        let work = scale.apply(works, Rounding::Down);
        let capacity = scale.apply(capacities.iter(), Rounding::Up);
        Self {
            instance,
            uniform,
            operations,
            scale,
            work,
            capacity,
        }
    }

    /// The most work by which rounding has raised a slack or lowered an overload: less than a unit
    /// for each operation and machine.
    pub fn error(&self) -> Rational {
        let rounded = if self.scale.exact {
            0
        } else {
            self.work.count() + self.capacity.count()
        };
        self.scale.undo(UBig::from(rounded))
    }
}
