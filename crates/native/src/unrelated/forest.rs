//! An efficient plan of the whole demand, as a forest of machines and operations.
//!
//! Its edges are the *basic* pairs, the only ones that may be used. An operation hangs from a
//! machine by its *key* pair, and a machine that is not a root hangs from an operation by its
//! *link*. An operation with no machine hanging from it is made wholly on its key. A machine's
//! *room* is its capacity less its load.
//!
//! Invariants, once the trees are settled: only roots have room other than 0, no pair makes less
//! than nothing, and each key makes more than nothing.

use qualcap_core::solver::Basis;
use qualcap_core::{MachineId, OperationId};

use super::exits::{Exit, Exits};
use super::network::Network;
use crate::number::Scalar;

#[derive(Clone)]
pub(super) struct Machine<S> {
    pub room: S,
    pub link: Option<usize>,
    /// Its basic pairs.
    pub pairs: Vec<usize>,
    /// Those of them whose operation has other basic pairs.
    shared: Vec<usize>,
    exits: Exits<S>,
}

#[derive(Clone, Copy, Default)]
struct Operation {
    /// `None` until it has demand.
    key: Option<usize>,
    basic_pairs: usize,
}

#[derive(Clone)]
pub(super) struct Forest<'a, S> {
    pub network: &'a Network<S>,
    /// For each machine.
    pub prices: Vec<S>,
    pub machines: Vec<Machine<S>>,
    operations: Vec<Operation>,
    /// What each pair makes.
    units: Vec<S>,
    /// For each pair.
    is_basic: Vec<bool>,
    /// The machines whose price, room or pairs may have changed since they were last forgotten.
    changed: Vec<usize>,
    is_changed: Vec<bool>,
}

impl<'a, S: Scalar> Forest<'a, S> {
    /// With no operation placed, and no capacity.
    pub fn empty(network: &'a Network<S>, prices: Vec<S>) -> Self {
        let machine = Machine {
            room: S::ZERO,
            link: None,
            pairs: Vec::new(),
            shared: Vec::new(),
            exits: Exits::UNKNOWN,
        };
        Self {
            network,
            prices,
            machines: vec![machine; network.machine_count],
            operations: vec![Operation::default(); network.operation_count()],
            units: vec![S::ZERO; network.pairs.len()],
            is_basic: vec![false; network.pairs.len()],
            changed: Vec::new(),
            is_changed: vec![false; network.machine_count],
        }
    }

    #[inline]
    pub fn key(&self, operation: usize) -> Option<usize> {
        self.operations[operation].key
    }

    /// The key of a basic pair's operation.
    #[inline]
    pub fn key_of(&self, pair: usize) -> usize {
        let key = self.key(self.network.pairs[pair].operation);
        key.expect("an operation with a basic pair has a key")
    }

    pub fn units(&self, pair: usize) -> &S {
        &self.units[pair]
    }

    pub fn load(&self, machine: usize) -> S {
        let time = |&pair: &usize| self.units[pair].times(&self.network.pairs[pair].time);
        S::sum(self.machines[machine].pairs.iter().map(time))
    }

    /// Makes [`Forest::exits`] available for a machine.
    #[inline]
    pub fn find_exits(&mut self, machine: usize) {
        let Machine { exits, pairs, .. } = &mut self.machines[machine];
        exits.find(self.network, pairs);
    }

    /// The best exit from a machine to each other.
    #[inline]
    pub fn exits(&self, machine: usize) -> &[Exit<S>] {
        self.machines[machine].exits.best()
    }

    /// The machine above this one.
    #[inline]
    pub fn parent(&self, machine: usize) -> Option<usize> {
        let link = self.machines[machine].link?;
        Some(self.network.pairs[self.key_of(link)].machine)
    }

    pub fn root(&self, mut machine: usize) -> usize {
        while let Some(parent) = self.parent(machine) {
            machine = parent;
        }
        machine
    }

    /// The pairs by which machines hang from an operation.
    #[inline]
    pub fn links_of(&self, operation: usize) -> impl Iterator<Item = usize> {
        let is_split = self.operations[operation].basic_pairs > 1;
        let pairs = if is_split {
            self.network.pairs_of(operation)
        } else {
            0..0
        };
        pairs.filter(|&pair| self.machines[self.network.pairs[pair].machine].link == Some(pair))
    }

    /// Appends the machines of a root's tree, breadth first.
    pub fn append_tree(&self, root: usize, order: &mut Vec<usize>) {
        let pairs = &self.network.pairs;
        let mut next = order.len();
        order.push(root);
        while let Some(&machine) = order.get(next) {
            let Machine { shared, link, .. } = &self.machines[machine];
            for &key in shared.iter().filter(|&&pair| Some(pair) != *link) {
                order.extend(
                    self.links_of(pairs[key].operation)
                        .map(|link| pairs[link].machine),
                );
            }
            next += 1;
        }
    }

    pub fn tree(&self, root: usize) -> Vec<usize> {
        let mut order = Vec::new();
        self.append_tree(root, &mut order);
        order
    }

    pub fn links_among(&self, machines: &[usize]) -> impl Iterator<Item = usize> {
        machines.iter().filter_map(|&at| self.machines[at].link)
    }

    pub fn roots_among(&self, machines: &[usize]) -> Vec<usize> {
        let is_root = |&machine: &usize| self.machines[machine].link.is_none();
        machines.iter().copied().filter(is_root).collect()
    }

    /// The roots of the trees that hold these machines.
    pub fn roots_of(&self, machines: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut roots: Vec<_> = machines.map(|machine| self.root(machine)).collect();
        roots.sort_unstable();
        roots.dedup();
        roots
    }

    /// The machines of these roots' trees, each after its parent.
    pub fn trees(&self, roots: &[usize]) -> Vec<usize> {
        let mut order = Vec::new();
        for &root in roots {
            self.append_tree(root, &mut order);
        }
        order
    }

    /// Has a basic pair make `units` more.
    #[inline]
    pub fn make(&mut self, pair: usize, units: &S) {
        let made_on = &self.network.pairs[pair];
        self.units[pair] = self.units[pair].plus(units);
        self.add_room(made_on.machine, &units.times(&made_on.time).negated());
    }

    /// Has an operation's basic pairs make `demand`, in the shares that they have. An operation
    /// with none goes to its cheapest machine.
    pub fn set_demand(&mut self, operation: usize, demand: &S) {
        if self.key(operation).is_none()
            && let Some((cheapest, _)) = self.network.cheapest(operation, &self.prices)
        {
            self.enter(cheapest);
        }
        let Some(key) = self.key(operation) else {
            return;
        };
        let parts: Vec<_> = self.links_of(operation).chain([key]).collect();
        let made = S::sum(parts.iter().map(|&pair| self.units[pair].clone()));
        if made == S::ZERO {
            return self.make(key, demand);
        }
        let growth = demand.minus(&made).over(&made);
        for pair in parts {
            self.make(pair, &self.units[pair].times(&growth));
        }
    }

    #[inline]
    pub fn add_room(&mut self, machine: usize, time: &S) {
        self.set_room(machine, self.machines[machine].room.plus(time));
    }

    #[inline]
    pub fn set_room(&mut self, machine: usize, room: S) {
        self.machines[machine].room = room;
        self.note_change(machine);
    }

    #[inline]
    pub fn raise_price(&mut self, machine: usize, factor: &S) {
        self.prices[machine] = self.prices[machine].times(factor);
        self.note_change(machine);
    }

    /// Makes a pair basic, with nothing on it. An operation's first pair is its key. For any other,
    /// the caller says what hangs from what.
    pub fn enter(&mut self, pair: usize) {
        let pairs = &self.network.pairs;
        let operation = &mut self.operations[pairs[pair].operation];
        operation.basic_pairs += 1;
        let key = *operation.key.get_or_insert(pair);
        let count = operation.basic_pairs;
        if count == 2 {
            self.machines[pairs[key].machine].shared.push(key);
            self.note_change(pairs[key].machine);
        }
        let machine = &mut self.machines[pairs[pair].machine];
        if count >= 2 {
            machine.shared.push(pair);
        }
        machine.pairs.push(pair);
        self.is_basic[pair] = true;
        machine.exits.note_entry(self.network, pair);
        self.note_change(pairs[pair].machine);
    }

    /// Moves all that a basic pair makes to its operation's key, and takes it out. If it was a
    /// link, its machine becomes a root.
    pub fn cut(&mut self, pair: usize) {
        let pairs = &self.network.pairs;
        let key = self.key_of(pair);
        let units = self.units[pair].clone();
        self.make(key, &units);
        self.make(pair, &units.negated());

        let machine = &mut self.machines[pairs[pair].machine];
        machine.link.take_if(|link| *link == pair);
        remove(&mut machine.pairs, pair);
        self.is_basic[pair] = false;
        remove(&mut machine.shared, pair);
        machine.exits.note_departure(self.network, pair);
        let operation = &mut self.operations[pairs[pair].operation];
        operation.basic_pairs -= 1;
        if operation.basic_pairs == 1 {
            remove(&mut self.machines[pairs[key].machine].shared, key);
        }
    }

    /// Makes a basic pair its operation's key, and returns the old key.
    fn replace_key(&mut self, pair: usize) -> usize {
        let old = self.key_of(pair);
        self.operations[self.network.pairs[pair].operation].key = Some(pair);
        old
    }

    /// Hangs a machine from the operation of one of its basic pairs, and returns its old link.
    pub fn hang_by(&mut self, link: usize) -> Option<usize> {
        let machine = self.network.pairs[link].machine;
        self.note_change(machine);
        self.machines[machine].link.replace(link)
    }

    /// Enters a pair, and hangs its operation's whole tree from its machine, which is in another
    /// tree. The path from the operation up to its old root is turned round.
    pub fn graft(&mut self, pair: usize) {
        self.enter(pair);
        let mut next_key = Some(pair);
        while let Some(key) = next_key {
            let old_key = self.replace_key(key);
            next_key = self.hang_by(old_key);
        }
    }

    /// Moves all that an operation's key makes to another of its basic pairs, which becomes the
    /// key. If that was a link, its machine becomes a root.
    pub fn promote(&mut self, pair: usize) {
        let machine = &mut self.machines[self.network.pairs[pair].machine];
        machine.link.take_if(|link| *link == pair);
        let old_key = self.replace_key(pair);
        self.cut(old_key);
    }

    #[inline]
    fn note_change(&mut self, machine: usize) {
        if !std::mem::replace(&mut self.is_changed[machine], true) {
            self.changed.push(machine);
        }
    }

    pub fn changed(&self) -> &[usize] {
        &self.changed
    }

    pub fn forget_changes(&mut self) {
        for machine in self.changed.drain(..) {
            self.is_changed[machine] = false;
        }
    }

    /// Becomes `original` again, of which it was a copy when changes were last forgotten.
    pub fn restore(&mut self, original: &Self) {
        for &machine in &self.changed {
            let now = &mut self.machines[machine];
            let before = &original.machines[machine];
            for &pair in now.pairs.iter().filter(|&&pair| !original.is_basic[pair]) {
                now.exits.note_departure(self.network, pair);
            }
            for &pair in before.pairs.iter().filter(|&&pair| !self.is_basic[pair]) {
                now.exits.note_entry(self.network, pair);
            }
            for &pair in now.pairs.iter().chain(&before.pairs) {
                let operation = self.network.pairs[pair].operation;
                self.units[pair] = original.units[pair].clone();
                self.is_basic[pair] = original.is_basic[pair];
                self.operations[operation] = original.operations[operation];
            }
            now.pairs.clone_from(&before.pairs);
            now.shared.clone_from(&before.shared);
            (now.room, now.link) = (before.room.clone(), before.link);
            self.prices[machine] = original.prices[machine].clone();
        }
        self.forget_changes();
    }

    pub fn basis(&self) -> Basis {
        let pairs = &self.network.pairs;
        let link = |machine: &Machine<S>| Some(OperationId::new(pairs[machine.link?].operation));
        let home = |operation: &Operation| Some(MachineId::new(pairs[operation.key?].machine));
        Basis {
            prices: self.prices.iter().map(S::float).collect(),
            links: self.machines.iter().map(link).collect(),
            homes: self.operations.iter().map(home).collect(),
        }
    }
}

fn remove(pairs: &mut Vec<usize>, pair: usize) {
    let at = pairs.iter().rposition(|&other| other == pair);
    pairs.swap_remove(at.expect("the pair is listed"));
}
