//! An instance's numbers in one arithmetic.

use std::hint::select_unpredictable;
use std::ops::Range;

use qualcap_core::ProductId;
use qualcap_core::instance::Instance;

use super::scalar::Scalar;

pub(super) struct Pair<S> {
    pub product: usize,
    pub machine: usize,
    /// The elapsed time of a unit.
    pub time: S,
    /// One over that.
    pub rate: S,
}

/// Products, machines and pairs keep the instance's numbers.
pub(super) struct Network<S> {
    pub pairs: Vec<Pair<S>>,
    /// Each product's first pair, and then the number of pairs.
    starts: Vec<usize>,
    /// For each product.
    pub demand: Vec<S>,
    pub machine_count: usize,
}

impl<S: Scalar> Network<S> {
    pub fn new(instance: &Instance) -> Self {
        let mut pairs = Vec::with_capacity(instance.pair_count());
        let mut starts = Vec::with_capacity(instance.product_count() + 1);
        for product in 0..instance.product_count() {
            let id = ProductId::new(product);
            starts.push(pairs.len());
            for pair in instance.pairs(id) {
                let time = S::of(&instance.time(id, pair));
                pairs.push(Pair {
                    product,
                    machine: instance.machine_of(pair).index(),
                    rate: S::ONE.over(&time),
                    time,
                });
            }
        }
        starts.push(pairs.len());
        Self {
            pairs,
            starts,
            demand: instance.demands().iter().map(S::of).collect(),
            machine_count: instance.machine_count(),
        }
    }

    pub fn product_count(&self) -> usize {
        self.demand.len()
    }

    #[inline]
    pub fn pairs_of(&self, product: usize) -> Range<usize> {
        self.starts[product]..self.starts[product + 1]
    }

    /// The other pairs of a pair's product.
    #[inline]
    pub fn alternatives(&self, pair: usize) -> impl Iterator<Item = usize> + use<S> {
        self.pairs_of(self.pairs[pair].product)
            .filter(move |&other| other != pair)
    }

    pub fn pair(&self, product: usize, machine: usize) -> Option<usize> {
        let pairs = self.pairs_of(product);
        let found = self.pairs[pairs.clone()].binary_search_by_key(&machine, |pair| pair.machine);
        found.ok().map(|at| pairs.start + at)
    }

    /// The first of a product's pairs on which price × time is least, with that cost. The last machine
    /// is left out if it has no price.
    #[inline]
    pub fn cheapest(&self, product: usize, prices: &[S]) -> Option<(usize, S)> {
        let mut pairs = self.pairs_of(product);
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
