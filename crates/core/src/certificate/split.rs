//! A floor on a product's headroom. Every machine has the time between the makespan and the
//! deadline, so any split of the product's work fits until its busiest machine has used that up.

use super::directed::{down, up};
use super::{Met, Rejection};
use crate::{MachineId, ProductId};

/// A weight above 0 for some machines. Each operation's passes go to its machines in proportion to
/// weight ÷ time.
#[derive(Clone, Debug, Default)]
pub struct Split(pub Vec<(MachineId, f64)>);

/// Evaluates one split after another. Between them, its lists hold only 0.
pub(super) struct SplitChecker<'a> {
    met: Met<'a>,
    time_left: f64,
    /// For each machine.
    weights: Vec<f64>,
    /// For each machine, at least the time that one unit takes of it.
    loads: Vec<f64>,
}

impl<'a> SplitChecker<'a> {
    pub fn new(met: Met<'a>) -> Self {
        let machine_count = met.instance().machine_count();
        Self {
            met,
            time_left: down(met.time_left().to_f64()),
            weights: vec![0.0; machine_count],
            loads: vec![0.0; machine_count],
        }
    }

    /// At least so many more units of `product` fit.
    pub fn floor(&mut self, product: ProductId, split: &Split) -> Result<f64, Rejection> {
        let instance = self.met.instance();
        let is_sound = |&(machine, weight): &(MachineId, f64)| {
            machine.index() < instance.machine_count() && weight.is_finite() && weight > 0.0
        };
        if !split.0.iter().all(is_sound) {
            return Err(Rejection::MalformedPlan);
        }
        for &(machine, weight) in &split.0 {
            self.weights[machine.index()] = weight;
        }

        // 1. Each machine runs for its weight × the same factor, which is just enough for the
        // passes.
        let mut peak = 0.0_f64;
        for (operation, passes) in instance.route(product) {
            let mut rate = 0.0;
            for pair in instance.pairs(operation) {
                let weight = self.weights[instance.machine_of(pair).index()];
                rate = down(rate + down(weight / up(instance.rough_time_of(operation, pair))));
            }
            let factor = up(up(passes.to_f64()) / rate);
            if factor.is_infinite() {
                peak = f64::INFINITY;
                break;
            }
            for machine in instance.machines(operation).iter().map(|id| id.index()) {
                if self.weights[machine] > 0.0 {
                    self.loads[machine] =
                        up(self.loads[machine] + up(self.weights[machine] * factor));
                }
            }
        }

        // 2. The busiest machine decides.
        for (machine, _) in &split.0 {
            peak = peak.max(std::mem::take(&mut self.loads[machine.index()]));
            self.weights[machine.index()] = 0.0;
        }
        Ok(down(self.time_left / peak))
    }
}

impl Met<'_> {
    /// The robustness is at least this, given a split for each product. It is infinite if no
    /// product needs capacity.
    pub fn robustness_floor(self, splits: &[Split]) -> Result<f64, Rejection> {
        let mut checker = SplitChecker::new(self);
        let mut least = f64::INFINITY;
        for product in self.instance().products() {
            let split = splits
                .get(product.index())
                .ok_or(Rejection::Unproved(product))?;
            least = least.min(checker.floor(product, split)?);
        }
        Ok(least)
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{Solved, machine};
    use super::*;

    /// Of the second operation, which takes 1 on the first machine and 4 on the second. Each has 4
    /// to spare.
    fn floor(weights: &[(usize, f64)]) -> Result<f64, Rejection> {
        let split = Split(
            weights
                .iter()
                .map(|&(at, weight)| (machine(at), weight))
                .collect(),
        );
        SplitChecker::new(Solved::new().met()).floor(ProductId::new(1), &split)
    }

    #[test]
    fn a_floor_is_just_below_what_its_split_makes() {
        for (weights, units) in [
            (&[(0, 1.0), (1, 1.0)][..], 5.0),
            (&[(0, 2.0), (1, 1.0)], 4.5),
            (&[(1, 7.0)], 1.0),
        ] {
            let floor = floor(weights).unwrap();
            assert!(
                floor < units && floor > units * (1.0 - 1e-14),
                "{floor} for {units}"
            );
        }
    }

    #[test]
    fn a_split_that_leaves_an_operation_no_machine_proves_nothing() {
        assert_eq!(floor(&[]), Ok(0.0));
    }

    #[test]
    fn weights_must_be_positive_numbers_on_known_machines() {
        for weight in [(0, -1.0), (0, f64::NAN), (0, f64::INFINITY), (2, 1.0)] {
            assert_eq!(floor(&[weight]), Err(Rejection::MalformedPlan));
        }
    }
}
