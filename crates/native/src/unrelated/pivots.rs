//! Moves overload to machines with room, and keeps the plan efficient. This is Hochbaum's
//! pseudoflow algorithm with prices.
//!
//! A *group* is some trees whose roots are overloaded. Its prices rise together until one of its
//! operations is as cheap on a machine outside. If that machine's root is overloaded too, its tree
//! joins the group. If not, the operation's tree is grafted there, and its overload is passed up to
//! the new root; a link that runs out on the way is cut, and what hangs below it is a tree again.
//! A group whose operations have nowhere else to go is *stuck*.
//!
//! A pivot either uses up room, which never comes back, or leaves the group larger. So no forest
//! comes twice, ties or not. It takes O(exits of the group's machines) steps.

use qualcap_core::{BackendError, Control};
use rustc_hash::FxHashMap;

use super::forest::Forest;
use crate::number::{Scalar, too_few_digits};

/// Rounding can make pivots go round in circles. They are given up after this many for each pair.
const MOST_PIVOTS_PER_PAIR: usize = 100;

#[derive(Clone)]
pub(super) struct Pivots<'a, S> {
    pub forest: Forest<'a, S>,
    /// An overload of this much is put down to rounding.
    pub tolerance: S,
    /// For each machine, whether no work may move to it: it is in the group, or set aside.
    is_barred: Vec<bool>,
    /// Room for a list of one machine's exits.
    open_exits: Vec<usize>,
    control: &'a Control,
    count: usize,
}

/// The first way out of a group as its prices rise.
struct Opening<S> {
    pair: usize,
    factor: S,
}

impl<'a, S: Scalar> Pivots<'a, S> {
    pub fn new(forest: Forest<'a, S>, control: &'a Control) -> Self {
        let machine_count = forest.network.machine_count;
        Self {
            forest,
            tolerance: S::ZERO,
            is_barred: vec![false; machine_count],
            open_exits: vec![0; machine_count],
            control,
            count: 0,
        }
    }

    /// Makes this a state that copies can be restored to.
    pub fn freeze(&mut self) {
        for machine in 0..self.is_barred.len() {
            self.forest.find_exits(machine);
        }
        self.forest.forget_changes();
    }

    pub fn restore(&mut self, frozen: &Self) {
        for &machine in self.forest.changed() {
            self.is_barred[machine] = false;
        }
        self.forest.restore(&frozen.forest);
        self.count = 0;
    }

    /// No work moves to these machines from now on.
    pub fn set_aside(&mut self, machines: &[usize]) {
        for &machine in machines {
            self.is_barred[machine] = true;
        }
    }

    pub fn take_back(&mut self, machines: &[usize]) {
        for &machine in machines {
            self.is_barred[machine] = false;
        }
    }

    #[inline]
    fn is_overloaded(&self, machine: usize) -> bool {
        self.forest.machines[machine].room < self.tolerance.negated()
    }

    /// Gives these whole trees, which have had no capacity, `time` on each machine.
    pub fn give_time(&mut self, machines: &[usize], time: &S) {
        for &machine in machines {
            self.forest.add_room(machine, time);
        }
        self.tolerance = time.noise();
        self.settle(machines);
    }

    /// Passes all room and overload in these whole trees up to roots.
    pub fn settle(&mut self, machines: &[usize]) {
        let roots = self.forest.roots_among(machines);
        for machine in self.forest.trees(&roots).into_iter().rev() {
            self.pass_up(machine);
        }
    }

    /// Shifts a machine's linked operation until the machine is just full. If the operation runs
    /// out on either side first, the machine becomes a root.
    fn pass_up(&mut self, machine: usize) {
        let forest = &mut self.forest;
        let Some(link) = forest.machines[machine].link else {
            return;
        };
        let key = forest.key_of(link);
        let pair = &forest.network.pairs[link];
        let room = &forest.machines[machine].room;
        let wanted = room.times(&pair.rate);
        let room_without = room.plus(&forest.units(link).times(&pair.time));
        if room_without < self.tolerance.negated() {
            forest.cut(link);
        } else if wanted > S::ZERO && !wanted.is_clearly_below(forest.units(key)) {
            forest.promote(link);
        } else {
            let all_of_it = forest.units(link).negated();
            let taken = if wanted < all_of_it {
                all_of_it
            } else {
                wanted
            };
            forest.make(link, &taken);
            forest.make(key, &taken.negated());
            forest.set_room(machine, S::ZERO);
        }
    }

    /// Moves the overload of these settled trees until none is left that can be moved. Returns the
    /// stuck machines: all are full or overloaded, and their operations have no other machine, but
    /// for those set aside.
    pub fn discharge(&mut self, machines: &[usize]) -> Result<Vec<usize>, BackendError> {
        let mut stuck_groups = Vec::new();
        for &machine in machines {
            if self.is_overloaded(machine) && !self.is_barred[machine] {
                stuck_groups.extend(self.discharge_group(machine)?);
            }
        }
        if stuck_groups.len() > 1 {
            self.lift(&stuck_groups);
        }
        let stuck = stuck_groups.concat();
        self.take_back(&stuck);
        Ok(stuck)
    }

    /// If the group that grows from `root` gets stuck, it is set aside and returned.
    fn discharge_group(&mut self, root: usize) -> Result<Option<Vec<usize>>, BackendError> {
        let mut roots = vec![root];
        let mut group = self.forest.tree(root);
        while !group.is_empty() {
            // 1. Raise the group's prices until a way out opens.
            let Some(pair) = self.open_way_out(&group)? else {
                self.set_aside(&group);
                return Ok(Some(group));
            };

            // 2. Take in the tree that it leads to, if that is overloaded too.
            let other_root = self.forest.root(self.forest.network.pairs[pair].machine);
            if self.is_overloaded(other_root) {
                roots.push(other_root);
                self.forest.append_tree(other_root, &mut group);
                continue;
            }

            // 3. Otherwise graft, and pass the overload from the old root to the new.
            let key = self.forest.key_of(pair);
            let mut machine = self.forest.root(self.forest.network.pairs[key].machine);
            roots.retain(|&root| root != machine);
            self.forest.graft(pair);
            loop {
                let parent = self.forest.parent(machine);
                self.pass_up(machine);
                if self.is_overloaded(machine) {
                    roots.push(machine);
                }
                let Some(parent) = parent else { break };
                machine = parent;
            }
            group.clear();
            for &root in &roots {
                self.forest.append_tree(root, &mut group);
            }
        }
        Ok(None)
    }

    /// Raises the group's prices, and returns the pair outside that has become as cheap as its
    /// operation's basic ones. `None` if there is no pair outside.
    fn open_way_out(&mut self, group: &[usize]) -> Result<Option<usize>, BackendError> {
        self.count_pivot()?;
        self.set_aside(group);
        let opening = self.first_opening(group);
        self.take_back(group);
        let Some(Opening { pair, factor }) = opening else {
            return Ok(None);
        };
        if factor > S::ONE {
            for &machine in group {
                self.forest.raise_price(machine, &factor);
            }
        }
        Ok(Some(pair))
    }

    fn first_opening(&mut self, group: &[usize]) -> Option<Opening<S>> {
        /// The factor is `there` ÷ `here`, two prices for the same work.
        struct Best<S> {
            pair: usize,
            there: S,
            here: S,
        }
        let mut best: Option<Best<S>> = None;
        for &machine in group {
            self.forest.find_exits(machine);
            let Some((pair, there)) = self.cheapest_exit(machine) else {
                continue;
            };
            let here = self.forest.prices[machine].clone();
            let is_first = |best: &Best<S>| there.times(&best.here) < best.there.times(&here);
            if best.as_ref().is_none_or(is_first) {
                best = Some(Best { pair, there, here });
            }
        }
        best.map(|best| Opening {
            pair: best.pair,
            factor: best.there.over(&best.here),
        })
    }

    /// A machine's exit that is cheapest for each unit of its time, with that price.
    #[inline]
    fn cheapest_exit(&mut self, machine: usize) -> Option<(usize, S)> {
        let exits = self.forest.exits(machine);
        // About half the exits are barred, so they are sifted out without a branch.
        let mut count = 0;
        for (at, exit) in exits.iter().enumerate() {
            self.open_exits[count] = at;
            count += usize::from(!self.is_barred[exit.machine]);
        }
        let price = |at: usize| self.forest.prices[exits[at].machine].times(&exits[at].ratio);
        let (&first, others) = self.open_exits[..count].split_first()?;
        let mut best = first;
        let mut least = price(first);
        for &at in others {
            let price = price(at);
            if price < least {
                (best, least) = (at, price);
            }
        }
        Some((exits[best].pair, least))
    }

    pub fn count_pivot(&mut self) -> Result<(), BackendError> {
        self.count += 1;
        if S::IS_EXACT || self.count.is_multiple_of(64) {
            self.control.check()?;
        }
        let most = MOST_PIVOTS_PER_PAIR * (self.forest.network.pairs.len() + self.is_barred.len());
        if self.count > most && !S::IS_EXACT {
            return Err(too_few_digits());
        }
        Ok(())
    }

    /// Grafts a root's tree onto the next, through a pair that makes nothing, so that the forest
    /// fixes their relative prices. Returns the new root, or `None` if the tree has no way out.
    pub fn tie(&mut self, root: usize) -> Result<Option<usize>, BackendError> {
        let Some(pair) = self.open_way_out(&self.forest.tree(root))? else {
            return Ok(None);
        };
        self.forest.graft(pair);
        Ok(Some(self.forest.root(root)))
    }

    /// Ties a machine's tree to others until it has no way out, and returns it.
    pub fn close(&mut self, machine: usize) -> Result<Vec<usize>, BackendError> {
        let mut root = self.forest.root(machine);
        while let Some(next) = self.tie(root)? {
            root = next;
        }
        Ok(self.forest.tree(root))
    }

    /// Makes the plan efficient again after prices have risen with some machines set aside. Each
    /// set is raised as far as the later ones need; its operations have no machine in those.
    pub fn lift(&mut self, sets: &[Vec<usize>]) {
        let mut least_prices = FxHashMap::<usize, S>::default();
        for set in sets.iter().rev() {
            let factors = set.iter().filter_map(|machine| {
                let least = least_prices.get(machine)?;
                Some(least.over(&self.forest.prices[*machine]))
            });
            if let Some(factor) = factors.reduce(|a, b| if b > a { b } else { a }) {
                for &machine in set {
                    self.forest.raise_price(machine, &factor);
                }
            }
            for &machine in set {
                self.forest.find_exits(machine);
                let prices = &self.forest.prices;
                for exit in self.forest.exits(machine) {
                    let known = least_prices
                        .get(&exit.machine)
                        .unwrap_or(&prices[exit.machine]);
                    if known.times(&exit.ratio) < prices[machine] {
                        least_prices.insert(exit.machine, prices[machine].over(&exit.ratio));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use qualcap_core::Rational;
    use qualcap_core::solver::Basis;

    use super::*;
    use crate::fixtures::{instance, numbers};
    use crate::unrelated::network::Network;

    /// The stuck machines, the loads and the prices, once all overload has been moved that can be.
    /// The second operation starts on the first machine, where it is quicker.
    fn discharged(deadline: u32) -> (Vec<usize>, Vec<Rational>, Vec<Rational>) {
        let network = Network::new(&instance(&[(4, [1, 0]), (6, [1, 2])]));
        let start = Basis {
            prices: vec![1.0; 2],
            ..Basis::default()
        };
        let control = Control::default();
        let mut pivots = Pivots::<Rational>::new(Forest::resume(&network, &start), &control);
        pivots.give_time(&[0, 1], &deadline.into());
        let mut stuck = pivots.discharge(&[0, 1]).unwrap();
        stuck.sort_unstable();
        let loads = vec![pivots.forest.load(0), pivots.forest.load(1)];
        (stuck, loads, pivots.forest.prices)
    }

    #[test]
    fn a_plan_that_fits_is_left_alone() {
        assert_eq!(
            discharged(10),
            (vec![], numbers(["10", "0"]), numbers(["1", "1"]))
        );
    }

    #[test]
    fn only_the_overload_moves_once_the_price_has_risen_to_a_tie() {
        assert_eq!(
            discharged(8),
            (vec![], numbers(["8", "4"]), numbers(["2", "1"]))
        );
    }

    #[test]
    fn machines_that_have_too_little_time_between_them_are_stuck() {
        assert_eq!(discharged(6).0, [0, 1]);
    }
}
