//! Solves a forest's trees again from the instance's own numbers, for the checker.
//!
//! Only the forest's shape is read. Everything is on the scale of the [`WholeTimes`], so a
//! denominator holds just the times along one tree, and the fractions stay short.

use qualcap_core::certificate::{Cut, Plan, Revision, Transfer};
use qualcap_core::instance::{Fractions, WholeTimes};
use qualcap_core::whole::Total;
use qualcap_core::{MachineId, OperationId, Rational};
use rustc_hash::FxHashMap;

use super::forest::Forest;
use super::newton::Direction;
use crate::number::{Scalar, Wide};

pub(super) struct Trees<'a, S> {
    forest: &'a Forest<'a, S>,
    times: &'a WholeTimes<'a>,
    /// Each machine's scaled time at θ = 0.
    capacity: Rational,
}

/// The time that one unit of θ takes from each machine, while every operation is on its key.
#[derive(Default)]
pub(super) struct Slopes {
    of_some: FxHashMap<usize, Rational>,
    of_others: Rational,
}

impl Slopes {
    fn of(&self, machine: usize) -> &Rational {
        self.of_some.get(&machine).unwrap_or(&self.of_others)
    }
}

/// A machine of a tree, other than its root.
struct Branch<T> {
    link: usize,
    /// Its parent's position in the tree.
    parent: usize,
    /// The parent's time for each unit of this machine's, in making the linked operation.
    exchange: T,
}

impl<'a, S: Scalar> Trees<'a, S> {
    pub fn at(forest: &'a Forest<'a, S>, times: &'a WholeTimes<'a>, deadline: &Rational) -> Self {
        Self {
            forest,
            times,
            capacity: times.scale() * deadline,
        }
    }

    /// The transfers that fill every machine below these roots.
    pub fn fill(&self, roots: &[usize]) -> Vec<Transfer> {
        self.fill_at(roots, &Slopes::default(), &Rational::ZERO)
    }

    /// The same at a scaled θ.
    pub fn fill_at(&self, roots: &[usize], slopes: &Slopes, theta: &Rational) -> Vec<Transfer> {
        let mut transfers = Vec::new();
        for &root in roots {
            let tree = self.forest.tree(root);
            if tree.len() > 1 {
                self.solve_for(&tree, slopes, Some(theta), &mut transfers);
            }
        }
        transfers
    }

    /// Fills every machine of a tree, and adds the transfers that this takes. Returns the scaled θ
    /// that does so.
    pub fn solve(
        &self,
        tree: &[usize],
        slopes: &Slopes,
        transfers: &mut Vec<Transfer>,
    ) -> Option<Rational> {
        self.solve_for(tree, slopes, None, transfers)
    }

    fn solve_for(
        &self,
        tree: &[usize],
        slopes: &Slopes,
        given: Option<&Rational>,
        transfers: &mut Vec<Transfer>,
    ) -> Option<Rational> {
        match self.times.fractions() {
            Fractions::Carried => self.solve_in::<Rational>(tree, slopes, given, transfers),
            Fractions::Enclosed => self.solve_in::<Wide>(tree, slopes, given, transfers),
        }
    }

    fn solve_in<T: Scalar>(
        &self,
        tree: &[usize],
        slopes: &Slopes,
        given: Option<&Rational>,
        transfers: &mut Vec<Transfer>,
    ) -> Option<Rational> {
        // 1. With every operation on its key, each machine has room − θ × slope left.
        let room_of = |&machine: &usize| T::of(&(&self.capacity - self.load_of_keys(machine)));
        let slope_of = |&machine: &usize| T::of(slopes.of(machine));
        let mut rooms: Vec<_> = tree.iter().map(room_of).collect();
        let mut slopes: Vec<_> = tree.iter().map(slope_of).collect();

        // 2. From the leaves up, each machine fills that with its linked operation.
        let branches = self.branches::<T>(tree);
        for (position, branch) in (1..tree.len()).zip(&branches).rev() {
            for values in [&mut rooms, &mut slopes] {
                if values[position] != T::ZERO {
                    let freed = values[position].times(&branch.exchange);
                    values[branch.parent] = values[branch.parent].plus(&freed);
                }
            }
        }

        // 3. What is left at the root gives θ, unless that is given.
        let at_root = || (slopes[0] != T::ZERO).then(|| rooms[0].over(&slopes[0]));
        let theta = given.map(T::of).or_else(at_root);
        for (position, Branch { link, .. }) in (1..).zip(branches) {
            let time = match &theta {
                Some(theta) if slopes[position] != T::ZERO => {
                    rooms[position].minus(&theta.times(&slopes[position]))
                }
                _ => rooms[position].clone(),
            };
            if time > T::ZERO {
                transfers.push(Transfer {
                    operation: self.operation(link),
                    pair: link,
                    units: time.over(&T::of(&self.time(link))).rational(),
                });
            }
        }
        theta.map(|theta| theta.rational())
    }

    /// The weights under which each of a tree's operations costs the same on all its basic pairs.
    pub fn cut(&self, tree: &[usize]) -> Cut {
        let weights = match self.times.fractions() {
            Fractions::Carried => self.weights::<Rational>(tree),
            Fractions::Enclosed => self.weights::<Wide>(tree),
        };
        let mut cut: Vec<_> = tree
            .iter()
            .copied()
            .map(MachineId::new)
            .zip(weights)
            .collect();
        cut.sort_unstable_by_key(|&(machine, _)| machine);
        Cut(cut)
    }

    fn weights<T: Scalar>(&self, tree: &[usize]) -> Vec<Rational> {
        let mut weights = vec![T::ONE];
        for branch in self.branches::<T>(tree) {
            weights.push(weights[branch.parent].times(&branch.exchange));
        }
        weights.iter().map(T::rational).collect()
    }

    /// `tree` is breadth first, so parents come in order too.
    fn branches<T: Scalar>(&self, tree: &[usize]) -> Vec<Branch<T>> {
        let mut branches = Vec::with_capacity(tree.len());
        let mut parent = 0;
        for link in self.forest.links_among(tree) {
            let key = self.forest.key_of(link);
            while tree[parent] != self.forest.network.pairs[key].machine {
                parent += 1;
            }
            branches.push(Branch {
                link,
                parent,
                exchange: T::of(&(self.time(key) / self.time(link))),
            });
        }
        branches
    }

    fn keys_on(&self, machine: usize) -> impl Iterator<Item = usize> {
        let machine = &self.forest.machines[machine];
        machine
            .pairs
            .iter()
            .copied()
            .filter(|&pair| Some(pair) != machine.link)
    }

    fn load_of_keys(&self, machine: usize) -> Rational {
        let mut load = Total::default();
        for key in self.keys_on(machine) {
            self.times.add(&mut load, self.operation(key), key);
        }
        Rational::from_whole(load.value())
    }

    pub fn slopes(&self, direction: Direction) -> Slopes {
        let mut slopes = Slopes::default();
        match direction {
            Direction::AllMachines => slopes.of_others = Rational::ONE,
            Direction::Machine(machine) => _ = slopes.of_some.insert(machine, Rational::ONE),
            Direction::Product(product) => {
                for (operation, passes) in self.times.instance().route(product) {
                    if let Some(key) = self.forest.key(operation.index()) {
                        let machine = self.forest.network.pairs[key].machine;
                        *slopes.of_some.entry(machine).or_default() += &(passes * self.time(key));
                    }
                }
            }
        }
        slopes
    }

    fn operation(&self, pair: usize) -> OperationId {
        OperationId::new(self.forest.network.pairs[pair].operation)
    }

    fn time(&self, pair: usize) -> Rational {
        self.times.instance().time(self.operation(pair), pair)
    }

    /// The work of some whole trees.
    pub fn revision(&self, machines: &[usize], transfers: Vec<Transfer>) -> Revision {
        let keys = machines.iter().flat_map(|&machine| self.keys_on(machine));
        Revision {
            machines: machines.iter().copied().map(MachineId::new).collect(),
            homes: keys.map(|key| (self.operation(key), key)).collect(),
            transfers,
        }
    }

    /// Adds the forest's own transfers on machines that have time to spare for its rounding.
    pub fn copy(&self, machines: &[usize], transfers: &mut Vec<Transfer>) {
        let scale = self.times.scale();
        for link in self.forest.links_among(machines) {
            transfers.push(Transfer {
                operation: self.operation(link),
                pair: link,
                units: self.forest.units(link).rational() * &scale,
            });
        }
    }

    /// The plan for the whole instance, in units of the operations.
    pub fn plan(&self, mut transfers: Vec<Transfer>) -> Plan {
        let (instance, scale) = (self.times.instance(), self.times.scale());
        transfers.retain(|transfer| transfer.units.is_positive());
        transfers.sort_unstable_by_key(|transfer| transfer.pair);
        let mut transfers = transfers.into_iter().peekable();
        let mut quantities =
            Vec::with_capacity(instance.operation_count() + instance.machine_count());
        for operation in instance.operations() {
            let Some(key) = self.forest.key(operation.index()) else {
                continue;
            };
            let mut left = instance.demand(operation).clone();
            while let Some(transfer) = transfers.next_if(|next| next.operation == operation) {
                let units = transfer.units / &scale;
                left -= &units;
                quantities.push((operation, instance.machine_of(transfer.pair), units));
            }
            if left.is_positive() {
                quantities.push((operation, instance.machine_of(key), left));
            }
        }
        Plan::Quantities(quantities)
    }
}
