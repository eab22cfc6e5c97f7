//! A cut's weight × a pair's running time, in floats, with fractions to settle what is close.

use qualcap_core::certificate::Cut;
use qualcap_core::{MachineId, Rational};

use super::candidate::Placement;
use super::case::Case;
use super::cover::ROUNDING;

/// A difference between floats of this relative size is right to within [`ROUNDING`].
const FAR_APART: f64 = 1e-4;

#[derive(Clone, Default)]
struct Weight {
    exact: Rational,
    rough: f64,
}

pub(super) struct Prices {
    /// For each machine, of its running time.
    weights: Vec<Weight>,
}

impl Prices {
    /// The cut weighs elapsed time in `case`, with so many tools bought for each machine.
    pub fn new(cut: &Cut, case: &Case, bought: &[u32]) -> Self {
        let mut weights = vec![Weight::default(); bought.len()];
        for (machine, weight) in &cut.0 {
            let capacity = case.capacity(*machine, bought[machine.index()]);
            if capacity.is_positive() {
                let exact = weight / capacity;
                weights[machine.index()] = Weight {
                    rough: exact.to_f64(),
                    exact,
                };
            }
        }
        Self { weights }
    }

    pub fn rough_weight(&self, machine: MachineId) -> f64 {
        self.weights[machine.index()].rough
    }

    pub fn rough(&self, placement: &Placement) -> f64 {
        self.rough_weight(placement.machine) * placement.rough_time
    }

    /// By how much `to` is cheaper than `from`, if it is, rounded up.
    pub fn gain(&self, from: &Placement, to: &Placement) -> Option<f64> {
        let weight = |placement: &Placement| &self.weights[placement.machine.index()].exact;
        if weight(from).is_zero() {
            return None;
        }
        let rough_gain = self.rough(from) - self.rough(to);
        if rough_gain.abs() > FAR_APART * self.rough(from) {
            return (rough_gain > 0.0).then_some(rough_gain * (1.0 + ROUNDING));
        }
        let gain = weight(from) * &from.time - weight(to) * &to.time;
        gain.is_positive().then(|| gain.to_f64() * (1.0 + ROUNDING))
    }

    pub fn cheapest<'p>(
        &self,
        placements: impl IntoIterator<Item = &'p Placement>,
    ) -> Option<&'p Placement> {
        let cheaper = |best, other| {
            if self.gain(best, other).is_some() {
                other
            } else {
                best
            }
        };
        placements.into_iter().reduce(cheaper)
    }
}
