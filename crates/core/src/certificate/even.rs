//! The proof that a plan has the most even loads on unrelated machines.
//!
//! The machines come in tiers, each a cut with one load, from the highest load down. If the
//! operations on a tier have no machine in a later one, and are made where the tier's weights make
//! them cheapest, then no machine of it can fall unless another of it, or of an earlier tier,
//! rises.

use super::optimum::Plans;
use super::prices::Prices;
use super::{Cut, Optimum, Plan, Rejection};
use crate::instance::Instance;

impl Optimum {
    /// Accepts only exact loads.
    pub fn check_even_loads(&self, instance: &Instance, tiers: &[Cut]) -> Result<(), Rejection> {
        let Plans::Whole(Plan::Quantities(quantities)) = &self.plans else {
            return Err(Rejection::MalformedPlan);
        };

        // 1. Each machine is in one tier, and has that tier's load.
        let loads = self.loads(instance);
        let mut tier_of = vec![None; instance.machine_count()];
        let mut previous = self.makespan().exact();
        for (tier, cut) in tiers.iter().enumerate() {
            cut.validate(instance)?;
            let level = cut.0.first().and_then(|(id, _)| loads[id.index()].exact());
            for (machine, _) in &cut.0 {
                let is_new = tier_of[machine.index()].replace(tier).is_none();
                if !is_new || level.is_none() || loads[machine.index()].exact() != level {
                    return Err(Rejection::Uneven);
                }
            }
            if level > previous {
                return Err(Rejection::Uneven);
            }
            previous = level;
        }
        if tier_of.contains(&None) {
            return Err(Rejection::Uneven);
        }

        // 2. No more is made than the demand.
        let mut used = vec![Vec::new(); tiers.len()];
        for group in quantities.chunk_by(|a, b| a.0 == b.0) {
            let operation = group[0].0;
            let mut left = instance.demand(operation).clone();
            for (_, machine, units) in group.iter().filter(|entry| entry.2.is_positive()) {
                left -= units;
                let tier = tier_of[machine.index()];
                let pair = instance.pair(operation, *machine);
                let (tier, pair) = tier.zip(pair).ok_or(Rejection::MalformedPlan)?;
                used[tier].push((operation, pair));
            }
            if !left.is_zero() {
                return Err(Rejection::Uneven);
            }
        }

        // 3. No used pair has a better alternative.
        let mut prices = Prices::new(instance);
        for (tier, (cut, used)) in tiers.iter().zip(used).enumerate() {
            prices.set(cut)?;
            for (operation, pair) in used {
                let is_better = |other: usize| {
                    let other_tier = tier_of[instance.machine_of(other).index()];
                    let is_cheaper =
                        || other != pair && prices.compare(operation, other, pair).is_lt();
                    other_tier > Some(tier) || other_tier == Some(tier) && is_cheaper()
                };
                if instance.pairs(operation).any(is_better) {
                    return Err(Rejection::Uneven);
                }
            }
        }
        Ok(())
    }
}
