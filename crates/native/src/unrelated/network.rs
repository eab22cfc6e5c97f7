//! An instance's numbers in one arithmetic.

use std::hint::select_unpredictable;
use std::ops::Range;

use qualcap_core::ProductId;
use qualcap_core::instance::Instance;

use crate::number::Scalar;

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
    /// For each good, its products with their passes. Empty where there are no routes.
    routes: Vec<Vec<(usize, S)>>,
    one: S,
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
        let route = |good| {
            let passes = instance.route(ProductId::new(good));
            passes
                .map(|(product, passes)| (product.index(), S::of(passes)))
                .collect()
        };
        let routed = if instance.has_routes() {
            instance.good_count()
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

    pub fn product_count(&self) -> usize {
        self.demand.len()
    }

    /// A good's products, with how many of each go into one unit of it.
    pub fn route(&self, good: ProductId) -> impl Iterator<Item = (usize, &S)> {
        let own = self.routes.is_empty().then_some((good.index(), &self.one));
        let routed = self.routes.get(good.index()).into_iter().flatten();
        own.into_iter()
            .chain(routed.map(|(product, passes)| (*product, passes)))
    }

    /// The machines of a good's products, perhaps with repeats.
    pub fn machines_of(&self, good: ProductId) -> Vec<usize> {
        let pairs = self
            .route(good)
            .flat_map(|(product, _)| &self.pairs[self.pairs_of(product)]);
        pairs.map(|pair| pair.machine).collect()
    }

    /// A good cannot be made faster than this, even on empty machines.
    pub fn best_rate(&self, good: ProductId) -> S {
        let rates = self.route(good).map(|(product, passes)| {
            let pairs = self.pairs[self.pairs_of(product)].iter();
            S::sum(pairs.map(|pair| pair.rate.clone())).over(passes)
        });
        rates
            .reduce(|a, b| if b < a { b } else { a })
            .unwrap_or(S::ZERO)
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
