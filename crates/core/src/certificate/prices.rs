//! Which of a product's pairs is cheapest under a cut's weights, decided exactly.

use std::cmp::Ordering;

use dashu_int::UBig;

use super::{Cut, Rejection};
use crate::instance::Instance;
use crate::number::common_denominator;
use crate::{MachineId, ProductId, Rational};

/// A float product of a weight and a time is within three roundings of its value, so a lead of
/// this relative size settles the exact order.
const CLEAR_LEAD: f64 = 1e-14;

/// One cut at a time. Setting the next costs its size, not the workshop's.
pub(super) struct Prices<'a> {
    instance: &'a Instance,
    machines: Vec<MachineId>,
    /// For each machine of the cut, its place in `machines`.
    positions: Vec<usize>,
    /// For each machine, its weight times `denominator`.
    whole: Vec<UBig>,
    /// For each machine: 0 outside the cut, and NaN where a float cannot stand for the weight.
    rough: Vec<f64>,
    denominator: UBig,
}

impl<'a> Prices<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            machines: Vec::new(),
            positions: vec![0; instance.machine_count()],
            whole: vec![UBig::ZERO; instance.machine_count()],
            rough: vec![0.0; instance.machine_count()],
            denominator: UBig::ONE,
        }
    }

    pub fn set(&mut self, cut: &Cut) -> Result<(), Rejection> {
        cut.validate(self.instance)?;
        for machine in self.machines.drain(..) {
            self.whole[machine.index()] = UBig::ZERO;
            self.rough[machine.index()] = 0.0;
        }
        let weights = cut.0.iter().map(|(_, weight)| weight);
        self.denominator = common_denominator(weights, usize::MAX).unwrap_or(UBig::ONE);
        for (machine, weight) in &cut.0 {
            let (above, below) = weight.parts();
            let rough = weight.to_f64();
            self.whole[machine.index()] = &self.denominator / below * above;
            self.rough[machine.index()] = if (1e-150..1e150).contains(&rough) {
                rough
            } else {
                f64::NAN
            };
            self.positions[machine.index()] = self.machines.len();
            self.machines.push(*machine);
        }
        Ok(())
    }

    /// Where one of the cut's machines stands in it.
    pub fn position(&self, machine: MachineId) -> usize {
        self.positions[machine.index()]
    }

    /// A machine's weight, times [`Prices::denominator`].
    pub fn whole_weight(&self, machine: MachineId) -> &UBig {
        &self.whole[machine.index()]
    }

    pub fn denominator(&self) -> Rational {
        Rational::from_whole(self.denominator.clone())
    }

    /// `None` if the product has no machine, or one outside the cut, and so costs nothing.
    #[inline]
    pub fn cheapest(&self, product: ProductId) -> Option<usize> {
        let pairs = self.instance.pairs(product);
        let mut best = pairs.clone().next()?;
        for pair in pairs {
            if self.rough[self.instance.machine_of(pair).index()] == 0.0 {
                return None;
            }
            if pair != best && self.compare(product, pair, best).is_lt() {
                best = pair;
            }
        }
        Some(best)
    }

    /// The order of weight × time on two of a product's pairs in the cut.
    #[inline]
    pub fn compare(&self, product: ProductId, first: usize, second: usize) -> Ordering {
        let instance = self.instance;
        let rough = |pair| {
            self.rough[instance.machine_of(pair).index()] * instance.rough_time_of(product, pair)
        };
        let (a, b) = (rough(first), rough(second));
        if (a - b).abs() > CLEAR_LEAD * a && a.min(b).is_normal() {
            return a.total_cmp(&b);
        }
        let (first_above, first_below) = instance.time(product, first).parts();
        let (second_above, second_below) = instance.time(product, second).parts();
        let weight = |pair| self.whole_weight(instance.machine_of(pair));
        (weight(first) * (first_above * second_below))
            .cmp(&(weight(second) * (second_above * first_below)))
    }
}
