//! Newton's method: how far the constraints can be tightened in one direction.
//!
//! The amount θ takes capacity away or adds demand. On machines whose operations have no other, an
//! efficient plan's prices bound θ from above. If all overload can be moved at that bound, it is
//! the answer. If not, the stuck machines give a lower bound, and the others fit already and are
//! left behind. No forest is stuck twice, since θ falls until one of its trees has room.

use qualcap_core::{BackendError, ProductId};

use super::pivots::Pivots;
use crate::number::{Scalar, too_few_digits};

/// What θ takes away or adds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Direction {
    /// Time from every machine. With a capacity of 0, θ ends at minus the makespan.
    AllMachines,
    /// Time from one machine.
    Machine(usize),
    /// Units of one product.
    Product(ProductId),
}

impl Direction {
    pub fn takes_time_from(self, machine: usize) -> bool {
        self == Self::AllMachines || self == Self::Machine(machine)
    }
}

pub(super) struct Newton<'p, 'a, S> {
    pivots: &'p mut Pivots<'a, S>,
    direction: Direction,
    /// Each machine's time at θ = 0.
    capacity: S,
    theta: S,
}

/// Where Newton's method ended.
pub(super) struct Tight {
    /// All are just full, and their operations have no other machine.
    pub machines: Vec<usize>,
    /// The machines that were left behind at each step.
    pub below: Vec<Vec<usize>>,
}

impl<'p, 'a, S: Scalar> Newton<'p, 'a, S> {
    /// The plan is one for θ = 0.
    pub fn new(pivots: &'p mut Pivots<'a, S>, direction: Direction, capacity: S) -> Self {
        Self {
            pivots,
            direction,
            capacity,
            theta: S::ZERO,
        }
    }

    /// From a settled plan that fits, and touching no more of it than the direction reaches.
    pub fn run_locally(mut self) -> Result<Tight, BackendError> {
        let network = self.pivots.forest.network;
        let (machines, rate): (Vec<_>, S) = match self.direction {
            Direction::AllMachines => ((0..network.machine_count).collect(), S::ONE),
            Direction::Machine(machine) => (vec![machine], S::ONE),
            Direction::Product(product) => {
                (network.machines_of(product), network.best_rate(product))
            }
        };
        // Twice what those machines could do if they were empty is sure to get stuck.
        let most = self.capacity.times(&rate);
        let too_much = if most > S::ZERO {
            most.plus(&most)
        } else {
            S::ONE
        };
        let forest = &self.pivots.forest;
        let trees = forest.trees(&forest.roots_of(machines.into_iter()));
        self.advance(&trees, &too_much);
        let stuck = self.pivots.discharge(&trees)?;
        self.run(stuck)
    }

    /// The operations on `machines` have no other machine, but for those set aside.
    pub fn run(mut self, mut machines: Vec<usize>) -> Result<Tight, BackendError> {
        let mut below = Vec::new();
        loop {
            // 1. Go to the bound that the prices give.
            self.pivots.count_pivot()?;
            self.measure_rooms(&machines);
            let cost = self.cost_of_theta(&machines);
            if cost == S::ZERO {
                return Err(too_few_digits());
            }
            self.advance(&machines, &self.value_of_room(&machines).over(&cost));

            // 2. Stop if everything fits there.
            let stuck = self.pivots.discharge(&machines)?;
            if self.is_only_rounding(&stuck) {
                return Ok(Tight { machines, below });
            }

            // 3. Go on with the stuck machines.
            below.push(without(&machines, &stuck));
            machines = stuck;
        }
    }

    /// From the loads, so that rounding does not pile up.
    fn measure_rooms(&mut self, machines: &[usize]) {
        let forest = &mut self.pivots.forest;
        for &machine in machines {
            let mut room = self.capacity.minus(&forest.load(machine));
            if self.direction.takes_time_from(machine) {
                room = room.minus(&self.theta);
            }
            forest.set_room(machine, room);
        }
    }

    fn value_of_room(&self, machines: &[usize]) -> S {
        let forest = &self.pivots.forest;
        let value = |&machine: &usize| forest.prices[machine].times(&forest.machines[machine].room);
        S::sum(machines.iter().map(value))
    }

    /// What one unit of θ takes from these machines, at their prices.
    fn cost_of_theta(&self, machines: &[usize]) -> S {
        let forest = &self.pivots.forest;
        if let Direction::Product(product) = self.direction {
            let cost_here = |(operation, passes): (usize, &S)| {
                let is_here = |&key: &usize| machines.contains(&forest.network.pairs[key].machine);
                let key = forest.key(operation).filter(is_here)?;
                Some(forest.network.cost(key, &forest.prices).times(passes))
            };
            return S::sum(forest.network.route(product).filter_map(cost_here));
        }
        let losing = machines
            .iter()
            .filter(|&&machine| self.direction.takes_time_from(machine));
        S::sum(losing.map(|&machine| forest.prices[machine].clone()))
    }

    /// Adds `step` to θ on these whole trees, and settles them.
    fn advance(&mut self, machines: &[usize], step: &S) {
        let forest = &mut self.pivots.forest;
        self.theta = self.theta.plus(step);
        let mut elsewhere = Vec::new();
        if let Direction::Product(product) = self.direction {
            if self.theta < S::ZERO {
                self.theta = S::ZERO;
            }
            let network = forest.network;
            for (operation, passes) in network.route(product) {
                forest.set_demand(
                    operation,
                    &network.demand[operation].plus(&self.theta.times(passes)),
                );
                elsewhere.extend(forest.key(operation).map(|key| network.pairs[key].machine));
            }
            // A route may also pass trees that were left behind. They only get more room.
            elsewhere.retain(|machine| !machines.contains(machine));
            elsewhere = forest.roots_of(elsewhere.into_iter());
        }
        for &machine in machines {
            if self.direction.takes_time_from(machine) {
                forest.add_room(machine, &step.negated());
            }
        }
        let time = match self.direction {
            Direction::AllMachines => self.capacity.minus(&self.theta),
            Direction::Machine(_) | Direction::Product(_) => self.capacity.clone(),
        };
        self.pivots.tolerance = time.noise();
        self.pivots.settle(machines);
        self.pivots.settle(&elsewhere);
    }

    /// Whether the stuck machines, taken together, are overloaded by no more than rounding.
    fn is_only_rounding(&self, stuck: &[usize]) -> bool {
        let prices = stuck
            .iter()
            .map(|&machine| self.pivots.forest.prices[machine].clone());
        let allowed = S::sum(prices).times(&self.pivots.tolerance);
        self.value_of_room(stuck) >= allowed.negated()
    }
}

fn without(machines: &[usize], taken: &[usize]) -> Vec<usize> {
    let mut taken = taken.to_vec();
    taken.sort_unstable();
    let is_left = |machine: &usize| taken.binary_search(machine).is_err();
    machines.iter().copied().filter(is_left).collect()
}
