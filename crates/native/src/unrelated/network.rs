//! An instance's numbers in one arithmetic.

use std::hint::select_unpredictable;
use std::ops::Range;

use qualcap_core::instance::Instance;
use qualcap_core::{OperationId, ProductId};

use crate::number::Scalar;

pub(super) struct Pair<S> {
    pub operation: usize,
    pub machine: usize,
    /// The elapsed time of a unit.
    pub time: S,
    /// One over that.
    pub rate: S,
}

/// Operations, machines and pairs keep the instance's numbers.
pub(super) struct Network<S> {
    pub pairs: Vec<Pair<S>>,
    /// Each operation's first pair, and then the number of pairs.
    starts: Vec<usize>,
    /// For each operation.
    pub demand: Vec<S>,
    pub machine_count: usize,
    /// For each product, its operations with their passes. Empty where there are no routes.
    routes: Vec<Vec<(usize, S)>>,
    one: S,
}

impl<S: Scalar> Network<S> {
    pub fn new(instance: &Instance) -> Self {
        let mut pairs = Vec::with_capacity(instance.pair_count());
        let mut starts = Vec::with_capacity(instance.operation_count() + 1);
        for operation in 0..instance.operation_count() {
            let id = OperationId::new(operation);
            starts.push(pairs.len());
            for pair in instance.pairs(id) {
                let time = S::of(&instance.time(id, pair));
                pairs.push(Pair {
                    operation,
                    machine: instance.machine_of(pair).index(),
                    rate: S::ONE.over(&time),
                    time,
                });
            }
        }
        starts.push(pairs.len());
        let route = |product| {
            let passes = instance.route(ProductId::new(product));
            passes
                .map(|(operation, passes)| (operation.index(), S::of(passes)))
                .collect()
        };
        let routed = if instance.has_routes() {
            instance.product_count()
        } else {
            0
        };
        Self {
            routes: (0..routed).map(route).collect(),
            one: S::ONE,
            pairs,
            starts,
            demand: instance.demands().iter().map(S::of).collect(),
            machine_count: instance.machine_count(),
        }
    }

    pub fn operation_count(&self) -> usize {
        self.demand.len()
    }

    /// A product's operations, with how many of each go into one unit of it.
    pub fn route(&self, product: ProductId) -> impl Iterator<Item = (usize, &S)> {
        let own = self
            .routes
            .is_empty()
            .then_some((product.index(), &self.one));
        let routed = self.routes.get(product.index()).into_iter().flatten();
        own.into_iter()
            .chain(routed.map(|(operation, passes)| (*operation, passes)))
    }

    /// The machines of a product's operations, perhaps with repeats.
    pub fn machines_of(&self, product: ProductId) -> Vec<usize> {
        let pairs = self
            .route(product)
            .flat_map(|(operation, _)| &self.pairs[self.pairs_of(operation)]);
        pairs.map(|pair| pair.machine).collect()
    }

    /// A product cannot be made faster than this, even on empty machines.
    pub fn best_rate(&self, product: ProductId) -> S {
        let rates = self.route(product).map(|(operation, passes)| {
            let pairs = self.pairs[self.pairs_of(operation)].iter();
            S::sum(pairs.map(|pair| pair.rate.clone())).over(passes)
        });
        rates
            .reduce(|a, b| if b < a { b } else { a })
            .unwrap_or(S::ZERO)
    }

    #[inline]
    pub fn pairs_of(&self, operation: usize) -> Range<usize> {
        self.starts[operation]..self.starts[operation + 1]
    }

    /// The other pairs of a pair's operation.
    #[inline]
    pub fn alternatives(&self, pair: usize) -> impl Iterator<Item = usize> + use<S> {
        self.pairs_of(self.pairs[pair].operation)
            .filter(move |&other| other != pair)
    }

    pub fn pair(&self, operation: usize, machine: usize) -> Option<usize> {
        let pairs = self.pairs_of(operation);
        let found = self.pairs[pairs.clone()].binary_search_by_key(&machine, |pair| pair.machine);
        found.ok().map(|at| pairs.start + at)
    }

    /// The first of an operation's pairs on which price × time is least, with that cost. The last
    /// machine is left out if it has no price.
    #[inline]
    pub fn cheapest(&self, operation: usize, prices: &[S]) -> Option<(usize, S)> {
        let mut pairs = self.pairs_of(operation);
        if self.pairs[pairs.clone()].last()?.machine >= prices.len() {
            pairs.next_back();
        }
        let costs = pairs.map(|pair| (pair, self.cost(pair, prices)));
        costs.reduce(|best, other| select_unpredictable(other.1 < best.1, other, best))
    }

    #[inline]
    pub fn cost(&self, pair: usize, prices: &[S]) -> S {
        let Pair { machine, time, .. } = &self.pairs[pair];
        prices[*machine].times(time)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::instance;

    fn network() -> Network<f64> {
        Network::new(&instance(&[(6, [1, 2, 0]), (4, [0, 4, 1])]))
    }

    #[test]
    fn a_pair_is_found_by_its_operation_and_machine() {
        assert_eq!(network().pair(1, 2), Some(3));
        assert_eq!(network().pair(1, 0), None);
    }

    #[test]
    fn the_cheapest_pair_has_the_least_price_times_time() {
        assert_eq!(network().cheapest(0, &[3.0, 1.0, 1.0]), Some((1, 2.0)));
    }

    #[test]
    fn a_last_machine_with_no_price_is_never_the_cheapest() {
        assert_eq!(network().cheapest(1, &[1.0, 1.0]), Some((2, 4.0)));
    }

    #[test]
    fn the_best_rate_uses_all_of_a_products_machines() {
        assert_eq!(network().best_rate(ProductId::new(0)), 1.5);
    }
}
