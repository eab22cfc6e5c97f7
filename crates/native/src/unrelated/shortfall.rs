//! The least that has to give when unrelated machines miss a deadline.
//!
//! First all overload is moved that can be. Then the outlet, which stands for the relief, is opened
//! to the machines that are stuck. They stay full, and the plan efficient, so it is optimal.

use qualcap_core::certificate::LeastRelief;
use qualcap_core::instance::{Instance, Relief, Relieved, WholeTimes};
use qualcap_core::solver::{Basis, Hint, Precision};
use qualcap_core::{BackendError, Control, Rational};

use super::arithmetic::{Arithmetic, Networks, Weights};
use super::forest::Forest;
use super::guess::first_basis;
use super::network::Network;
use super::pivots::Pivots;
use super::witness::Trees;
use crate::number::Scalar;

/// Stranded operations are left aside.
pub(crate) fn least_relief(
    instance: &Instance,
    deadline: &Rational,
    relief: Relief,
    hint: Option<&Hint>,
    control: &Control,
) -> Result<LeastRelief, BackendError> {
    let relieved = Relieved::new(instance, relief);
    let networks = Networks::new(relieved.instance(), Precision::Usual, Weights::Any);
    let problem = Problem {
        relieved: &relieved,
        networks: &networks,
        deadline,
        start: first_basis(&networks.floats, instance.machine_count(), hint, control)?,
        control,
    };
    networks.escalate(|arithmetic| match arithmetic {
        Arithmetic::Float => problem.attempt(&networks.floats),
        Arithmetic::Wide => problem.attempt(networks.wide(relieved.instance())),
        Arithmetic::Exact => problem.attempt(networks.exact(relieved.instance())),
    })
}

struct Problem<'a> {
    relieved: &'a Relieved,
    networks: &'a Networks,
    deadline: &'a Rational,
    start: Basis,
    control: &'a Control,
}

impl Problem<'_> {
    fn attempt<S: Scalar>(&self, network: &Network<S>) -> Result<LeastRelief, BackendError> {
        let outlet = self.relieved.outlet().index();
        let machines: Vec<_> = (0..outlet).collect();

        // 1. Fit in what fits, without the outlet.
        let mut pivots = Pivots::new(Forest::resume(network, &self.start), self.control);
        pivots.set_aside(&[outlet]);
        pivots.give_time(&machines, &S::of(self.deadline));
        let stuck = pivots.discharge(&machines)?;

        // 2. Make it just as cheap for the first of the stuck operations, with room for all of
        // them.
        let forest = &mut pivots.forest;
        let (mut price, mut room) = (S::ZERO, S::ONE);
        let machines = stuck.iter().map(|&machine| &forest.machines[machine]);
        for &pair in machines.flat_map(|machine| &machine.pairs) {
            let operation = network.pairs[pair].operation;
            let relief = &network.pairs[network.pairs_of(operation).end - 1];
            let as_cheap = network.cost(pair, &forest.prices).times(&relief.rate);
            price = if as_cheap > price { as_cheap } else { price };
            room = room.plus(&network.demand[operation].times(&relief.time));
        }
        forest.prices[outlet] = price;
        forest.set_room(outlet, room.plus(&room));
        pivots.take_back(&[outlet]);
        pivots.discharge(&stuck)?;

        // 3. Hang every stuck machine from it, so that the forest gives all their prices.
        for &machine in &stuck {
            let mut root = Some(pivots.forest.root(machine));
            while let Some(loose) = root.filter(|&root| root != outlet) {
                root = pivots.tie(loose)?;
            }
        }
        self.certify(&pivots.forest)
    }

    fn certify<S: Scalar>(&self, forest: &Forest<'_, S>) -> Result<LeastRelief, BackendError> {
        let instance = self.relieved.instance();
        let outlet = self.relieved.outlet().index();
        let times = WholeTimes::new(instance, self.networks.fractions::<S>(), self.deadline);
        let trees = Trees::at(forest, &times, self.deadline);
        let all: Vec<_> = (0..=outlet).collect();
        let plan = trees.plan(trees.fill(&forest.roots_among(&all)));
        self.control.check()?;
        let cut = trees.cut(&forest.tree(outlet));
        let least = LeastRelief::of_outlet(self.relieved, self.deadline, &plan, cut)?;
        self.networks.require_sharp::<S>(least.total.value())?;
        Ok(least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::instance;

    /// By a deadline of 6, the machines make the first 4 units and 5 of the other 6.
    fn least(relief: Relief) -> Option<Rational> {
        let shop = instance(&[(4, [1, 0]), (6, [1, 2])]);
        let least = least_relief(&shop, &6.into(), relief, None, &Control::default());
        least.unwrap().total.value().exact().cloned()
    }

    #[test]
    fn the_units_that_do_not_fit_are_dropped() {
        assert_eq!(least(Relief::Demand), Some(1.into()));
    }

    #[test]
    fn overtime_goes_to_the_quicker_machine() {
        assert_eq!(least(Relief::Overtime), Some(1.into()));
    }
}
