//! The first forest, from a basis: where another solve ended, or guessed prices.

use qualcap_core::solver::Basis;

use super::forest::Forest;
use super::network::Network;
use crate::number::Scalar;

impl<'a, S: Scalar> Forest<'a, S> {
    /// Keeps as much of `basis` as this network has pairs for and as is efficient. Each operation
    /// is wholly on its key, and the rooms are those of a capacity of 0. The last machine is left
    /// empty if the basis has no price for it.
    pub fn resume(network: &'a Network<S>, basis: &Basis) -> Self {
        let price = |machine: usize| match basis.prices.get(machine) {
            Some(&price) if price.is_normal() && price > 0.0 => S::of_float(price),
            _ => S::ONE,
        };
        let mut forest = Self::empty(network, (0..network.machine_count).map(price).collect());
        let home = |operation: usize| {
            let machine = basis.homes.get(operation).copied().flatten()?;
            network.pair(operation, machine.index())
        };
        let has_demand = |&operation: &usize| network.demand.get(operation) > Some(&S::ZERO);

        // 1. Hang the machines from their operations, and price them so that those cost the same.
        for (machine, operation) in basis.links.iter().enumerate() {
            let operation = operation.map(|id| id.index()).filter(has_demand);
            let pairs = operation
                .and_then(|operation| home(operation).zip(network.pair(operation, machine)));
            if let Some((key, link)) = pairs {
                forest.link_unless_circular(key, link);
            }
        }
        forest.price_trees();

        // 2. Put each operation on its old machine, unless another is cheaper now.
        for operation in (0..network.operation_count()).filter(has_demand) {
            let Some((cheapest, cost)) =
                network.cheapest(operation, &forest.prices[..basis.prices.len()])
            else {
                continue;
            };
            let is_as_cheap =
                |&pair: &usize| !cost.is_clearly_below(&network.cost(pair, &forest.prices));
            let key = home(operation).filter(is_as_cheap).unwrap_or(cheapest);
            forest.place(operation, key);
        }
        forest
    }

    fn link_unless_circular(&mut self, key: usize, link: usize) {
        let pairs = &self.network.pairs;
        if self.root(pairs[key].machine) == pairs[link].machine {
            return;
        }
        if self.key(pairs[key].operation).is_none() {
            self.enter(key);
        }
        self.enter(link);
        self.hang_by(link);
    }

    fn price_trees(&mut self) {
        let all: Vec<_> = (0..self.network.machine_count).collect();
        for machine in self.trees(&self.roots_among(&all)) {
            if let Some(link) = self.machines[machine].link {
                let cost = self.network.cost(self.key_of(link), &self.prices);
                self.prices[machine] = cost.times(&self.network.pairs[link].rate);
            }
        }
    }

    /// Puts all of an operation's demand on `key`. If it had another key, its links go too.
    fn place(&mut self, operation: usize, key: usize) {
        match self.key(operation) {
            None => self.enter(key),
            Some(old) if old == key => {}
            Some(_) => {
                for link in self.links_of(operation).collect::<Vec<_>>() {
                    self.cut(link);
                }
                self.enter(key);
                self.promote(key);
            }
        }
        self.make(key, &self.network.demand[operation]);
    }
}
