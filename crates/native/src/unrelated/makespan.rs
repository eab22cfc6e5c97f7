//! The checked makespan, critical set and even loads of unrelated machines.
//!
//! Newton's method ends on the critical machines. Setting those aside, and going on with the
//! machines that it left behind, gives the most even loads, from the highest down.

use qualcap_core::certificate::{Cut, Optimum, Transfer};
use qualcap_core::instance::{Fractions, Instance, WholeTimes};
use qualcap_core::solver::{Basis, Estimate, Hint, Loads, Request, Solved};
use qualcap_core::tolerance::{ACCURATE_BITS, error_at};
use qualcap_core::{BackendError, Control, Rational};

use super::arithmetic::{Arithmetic, Networks, Weights};
use super::forest::Forest;
use super::guess::first_basis;
use super::margins::NetworkMargins;
use super::network::Network;
use super::newton::{Direction, Newton, Tight};
use super::pivots::Pivots;
use super::witness::Trees;
use crate::number::{Scalar, too_few_digits};

/// The instance has no stranded operation.
pub(crate) fn solve(
    instance: &Instance,
    weights: Weights,
    request: Request<'_>,
    control: &Control,
) -> Result<Solved, BackendError> {
    let networks = Networks::new(instance, request.precision, weights);
    let machines = instance.machine_count();
    let mut descent = Descent {
        instance,
        networks: &networks,
        loads: request.loads,
        control,
        basis: first_basis(&networks.floats, machines, request.hint, control)?,
    };
    let (optimum, load_accuracy) = networks.escalate(|arithmetic| match arithmetic {
        Arithmetic::Float => descent.attempt(&networks.floats),
        Arithmetic::Wide => descent.attempt(networks.wide(instance)),
        Arithmetic::Exact => descent.attempt(networks.exact(instance)),
    })?;
    let basis = descent.basis;
    Ok(Solved {
        load_accuracy,
        estimate: Estimate::of(&optimum),
        hint: Hint {
            critical: optimum.critical().machines().collect(),
            basis: basis.clone(),
        },
        margins: Box::new(NetworkMargins::new(networks, basis)),
        optimum,
    })
}

struct Descent<'a> {
    instance: &'a Instance,
    networks: &'a Networks,
    loads: Loads,
    control: &'a Control,
    /// Where the last attempt ended.
    basis: Basis,
}

/// The machines, from the highest load down.
#[derive(Default)]
struct Levels {
    /// Trees whose machines have one load, and whose operations have no machine in a later tree.
    tiers: Vec<Vec<usize>>,
    /// How many of the tiers are at the makespan.
    critical: usize,
    /// The other machines, which are done sooner. The highest come last.
    below: Vec<Vec<usize>>,
}

impl Descent<'_> {
    /// The optimum, and the accuracy of its loads.
    fn attempt<S: Scalar>(
        &mut self,
        network: &Network<S>,
    ) -> Result<(Optimum, Rational), BackendError> {
        let mut pivots = Pivots::new(Forest::resume(network, &self.basis), self.control);
        let levels = self.descend(&mut pivots)?;
        self.basis = pivots.forest.basis();
        self.certify(&pivots.forest, &levels)
    }

    fn descend<S: Scalar>(&self, pivots: &mut Pivots<'_, S>) -> Result<Levels, BackendError> {
        let machine_count = self.instance.machine_count();
        let mut levels = Levels {
            below: vec![(0..machine_count).collect()],
            ..Levels::default()
        };
        let mut is_done = vec![false; machine_count];
        let mut done = 0;
        while let Some(highest) = levels.below.pop() {
            // 1. Find the highest load among the machines that are left.
            let Tight { machines, below } =
                Newton::new(pivots, Direction::AllMachines, S::ZERO).run(highest)?;
            levels
                .below
                .extend(below.into_iter().filter(|left| !left.is_empty()));

            // 2. Set aside the trees that have it.
            for &machine in &machines {
                if !is_done[machine] {
                    let tier = pivots.close(machine)?;
                    pivots.set_aside(&tier);
                    tier.iter().for_each(|&machine| is_done[machine] = true);
                    levels.tiers.push(tier);
                }
            }
            if levels.critical == 0 {
                levels.critical = levels.tiers.len();
            }
            if self.loads == Loads::Any {
                break;
            }
            done += machines.len() as u64;
            self.control
                .report("machine loads", done, Some(machine_count as u64))?;
        }

        // 3. Make the prices of all levels agree.
        let in_order = levels.tiers.iter().chain(levels.below.iter().rev());
        pivots.lift(&in_order.cloned().collect::<Vec<_>>());
        Ok(levels)
    }

    fn certify<S: Scalar>(
        &self,
        forest: &Forest<'_, S>,
        levels: &Levels,
    ) -> Result<(Optimum, Rational), BackendError> {
        let instance = self.instance;
        let fractions = self.networks.fractions::<S>();
        let times = WholeTimes::new(instance, fractions, &Rational::ZERO);
        let trees = Trees::at(forest, &times, &Rational::ZERO);

        // 1. Solve each tier at its own level.
        let mut transfers: Vec<Transfer> = Vec::new();
        let (mut cuts, mut heights) = (Vec::new(), Vec::new());
        let slopes = trees.slopes(Direction::AllMachines);
        for tier in &levels.tiers {
            self.control.check()?;
            let theta = trees.solve(tier, &slopes, &mut transfers);
            heights.push(-&theta.ok_or_else(too_few_digits)?);
            cuts.push(trees.cut(tier));
        }
        trees.copy(&levels.below.concat(), &mut transfers);

        // 2. The first tiers must tie, and give the cut.
        let accuracy = match fractions {
            Fractions::Carried => Rational::ONE,
            Fractions::Enclosed => Rational::ONE - error_at(ACCURATE_BITS),
        };
        let critical = &heights[..levels.critical];
        let highest = critical.iter().max().cloned().unwrap_or_default();
        if critical.iter().any(|height| *height < &highest * &accuracy) {
            return Err(too_few_digits());
        }
        let cut = if highest.is_positive() {
            join(instance, &cuts[..levels.critical])
        } else {
            Cut::default()
        };

        // 3. Check. An exact answer must also leave every other machine some time.
        let optimum = Optimum::check(instance, trees.plan(transfers), cut)?;
        self.networks.require_sharp::<S>(optimum.makespan())?;
        let is_exact = optimum.makespan().exact().is_some();
        if is_exact && highest.is_positive() && !optimum.names_every_critical_machine() {
            return Err(too_few_digits());
        }
        if self.loads == Loads::Even && self.networks.carries_fractions() {
            optimum.check_even_loads(instance, &cuts)?;
        }
        Ok((optimum, accuracy))
    }
}

/// One cut for tied tiers, whose first machine weighs 1. Each tier is weighted up until no
/// operation of a later one is cheaper there.
fn join(instance: &Instance, tiers: &[Cut]) -> Cut {
    let mut weights: Vec<_> = tiers.iter().flat_map(|tier| tier.0.clone()).collect();
    if tiers.len() > 1 {
        let factors = factors(instance, tiers);
        let each = tiers
            .iter()
            .zip(&factors)
            .flat_map(|(tier, factor)| tier.0.iter().map(move |_| factor));
        for ((_, weight), factor) in weights.iter_mut().zip(each) {
            *weight = &*weight * factor;
        }
        weights.sort_unstable_by_key(|&(machine, _)| machine);
    }
    let first = weights[0].1.clone();
    Cut(weights
        .into_iter()
        .map(|(machine, weight)| (machine, weight / &first))
        .collect())
}

fn factors(instance: &Instance, tiers: &[Cut]) -> Vec<Rational> {
    let mut tier_of = vec![None; instance.machine_count()];
    for (tier, cut) in tiers.iter().enumerate() {
        for (machine, weight) in &cut.0 {
            tier_of[machine.index()] = Some((tier, weight));
        }
    }

    // An operation whose machines are all in tiers is made in the last of those.
    let mut offers_by_tier = vec![Vec::new(); tiers.len()];
    for operation in instance.operations() {
        let offer = |pair| {
            let (tier, weight) = tier_of[instance.machine_of(pair).index()]?;
            Some((tier, weight * instance.time(operation, pair)))
        };
        let offers: Option<Vec<_>> = instance.pairs(operation).map(offer).collect();
        let offers = offers.unwrap_or_default();
        if let Some(last) = offers.iter().map(|&(tier, _)| tier).max() {
            offers_by_tier[last].push(offers);
        }
    }

    let mut factors = vec![Rational::ONE; tiers.len()];
    for (own, operations) in offers_by_tier.iter().enumerate().rev() {
        for offers in operations {
            let here = offers.iter().filter(|&&(tier, _)| tier == own);
            let Some(price) = here.map(|(_, cost)| cost * &factors[own]).min() else {
                continue;
            };
            for (tier, cost) in offers.iter().filter(|&&(tier, _)| tier != own) {
                factors[*tier] = factors[*tier].clone().max(&price / cost);
            }
        }
    }
    factors
}

#[cfg(test)]
mod tests {
    use qualcap_core::{MachineId, Num};

    use super::*;
    use crate::fixtures::{instance, numbers};

    fn solved(instance: &Instance, hint: Option<&Hint>) -> Solved {
        let request = Request::new(Loads::Even, hint);
        solve(instance, Weights::Any, request, &Control::default()).unwrap()
    }

    fn loads(instance: &Instance, hint: Option<&Hint>) -> Vec<Rational> {
        let loads = solved(instance, hint).optimum.loads(instance);
        loads.iter().filter_map(Num::exact).cloned().collect()
    }

    #[test]
    fn shared_work_is_split_until_both_machines_end_together() {
        let shop = instance(&[(4, [1, 3]), (6, [1, 2])]);
        assert_eq!(loads(&shop, None), numbers(["20/3", "20/3"]));
    }

    #[test]
    fn machines_below_the_makespan_get_even_loads_too() {
        let shop = instance(&[(9, [1, 0, 0]), (4, [1, 1, 3]), (3, [0, 3, 1])]);
        assert_eq!(loads(&shop, None), numbers(["9", "15/4", "15/4"]));
        assert_eq!(solved(&shop, None).hint.critical, [MachineId::new(0)]);
    }

    #[test]
    fn a_hint_from_another_workshop_changes_nothing() {
        let other = solved(&instance(&[(1, [5, 1]), (9, [1, 7])]), None);
        let shop = instance(&[(4, [1, 3]), (6, [1, 2])]);
        assert_eq!(loads(&shop, Some(&other.hint)), loads(&shop, None));
    }
}
