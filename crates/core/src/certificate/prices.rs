//! Which of an operation's pairs is cheapest under a cut's weights, decided exactly.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::RangeInclusive;

use dashu_int::UBig;

use super::{Cut, Rejection};
use crate::instance::Instance;
use crate::number::common_denominator;
use crate::{MachineId, OperationId, ProductId, Rational};

/// A float product of a weight and a time is within three roundings of its value, so a lead of
/// this relative size settles the exact order.
const CLEAR_LEAD: f64 = 1e-14;

/// Weights whose product with any time that a workshop can have is a normal float.
const FLOAT_WEIGHTS: RangeInclusive<f64> = 1e-100..=1e100;

/// One cut at a time. Setting the next costs its size, not the workshop's.
pub(super) struct Prices<'a> {
    instance: &'a Instance,
    machines: Vec<MachineId>,
    /// For each machine of the cut, its place in `machines`.
    positions: Vec<usize>,
    /// For each machine, its weight times `denominator`.
    whole: Vec<UBig>,
    /// For each machine; 0 just where it is outside the cut.
    rough: Vec<f64>,
    /// Whether floats can stand for all the weights.
    is_rough_enough: bool,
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
            is_rough_enough: true,
            denominator: UBig::ONE,
        }
    }

    pub fn set(&mut self, cut: &Cut) -> Result<(), Rejection> {
        cut.validate(self.instance)?;
        for machine in self.machines.drain(..) {
            self.whole[machine.index()] = UBig::ZERO;
            self.rough[machine.index()] = 0.0;
        }
        self.is_rough_enough = true;
        let weights = cut.0.iter().map(|(_, weight)| weight);
        self.denominator = common_denominator(weights, usize::MAX).unwrap_or(UBig::ONE);
        for (machine, weight) in &cut.0 {
            let (above, below) = weight.parts();
            let rough = weight.to_f64();
            self.whole[machine.index()] = &self.denominator / below * above;
            self.rough[machine.index()] = rough.clamp(*FLOAT_WEIGHTS.start(), *FLOAT_WEIGHTS.end());
            self.is_rough_enough &= FLOAT_WEIGHTS.contains(&rough);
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

    /// `None` if the operation has no machine, or one outside the cut, and so costs nothing.
    #[inline]
    pub fn cheapest(&self, operation: OperationId) -> Option<usize> {
        let pairs = self.instance.pairs(operation);
        let mut best = None;
        let mut least = f64::INFINITY;
        let mut runner_up = f64::INFINITY;
        for pair in pairs.clone() {
            let cost = self.rough_cost(operation, pair);
            let is_lower = cost < least;
            let loser = select_unpredictable(is_lower, least, cost);
            runner_up = select_unpredictable(loser < runner_up, loser, runner_up);
            (best, least) = select_unpredictable(is_lower, (Some(pair), cost), (best, least));
        }
        if least == 0.0 {
            return None;
        }
        if self.is_rough_enough && runner_up > least * (1.0 + CLEAR_LEAD) {
            return best;
        }
        pairs.min_by(|&a, &b| self.compare(operation, a, b))
    }

    /// What a unit of a product costs, times [`Prices::denominator`], if it costs anything.
    pub fn of_product(&self, product: ProductId) -> Option<Rational> {
        let instance = self.instance;
        let cost = |(operation, passes): (OperationId, &Rational)| {
            let pair = self.cheapest(operation)?;
            let weight = self.whole_weight(instance.machine_of(pair)).clone();
            Some(Rational::from_whole(weight) * (passes * instance.time(operation, pair)))
        };
        instance
            .route(product)
            .filter_map(cost)
            .reduce(|sum, cost| sum + cost)
    }

    #[inline]
    fn rough_cost(&self, operation: OperationId, pair: usize) -> f64 {
        self.rough[self.instance.machine_of(pair).index()]
            * self.instance.rough_time_of(operation, pair)
    }

    /// The order of weight × time on two of an operation's pairs in the cut.
    #[inline]
    pub fn compare(&self, operation: OperationId, first: usize, second: usize) -> Ordering {
        let instance = self.instance;
        let a = self.rough_cost(operation, first);
        let b = self.rough_cost(operation, second);
        if self.is_rough_enough && (a - b).abs() > CLEAR_LEAD * a {
            return a.total_cmp(&b);
        }
        let (first_above, first_below) = instance.time(operation, first).parts();
        let (second_above, second_below) = instance.time(operation, second).parts();
        let weight = |pair| self.whole_weight(instance.machine_of(pair));
        (weight(first) * (first_above * second_below))
            .cmp(&(weight(second) * (second_above * first_below)))
    }
}
