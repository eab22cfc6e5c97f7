//! What is sold, and the products that it is made through.

use super::{Instance, Shape, Timing};
use crate::workshop::passes;
use crate::{ProductId, Rational};

impl Instance {
    pub fn has_routes(&self) -> bool {
        self.shape.routes.is_some()
    }

    /// For each good.
    pub fn orders(&self) -> &[Rational] {
        if self.has_routes() {
            &self.orders
        } else {
            &self.demand
        }
    }

    pub fn good_count(&self) -> usize {
        self.orders().len()
    }

    /// The goods that need capacity.
    #[inline]
    pub fn goods(&self) -> impl Iterator<Item = ProductId> + Clone + '_ {
        let all = (0..self.good_count()).map(ProductId::new);
        all.filter(|&good| self.route(good).next().is_some())
    }

    /// The products that need capacity for a good, with how many of each go into one unit of it.
    #[inline]
    pub fn route(&self, good: ProductId) -> impl Iterator<Item = (ProductId, &Rational)> + Clone {
        passes(self.shape.routes.as_deref(), good)
            .filter(|(product, _)| self.shape.pairs.needs_capacity[product.index()])
    }

    /// Whether some product on a good's route has no machine.
    pub fn lacks_machine(&self, good: ProductId) -> bool {
        self.route(good)
            .any(|(product, _)| self.pairs(product).is_empty())
    }

    /// The goods that have demand and cannot be made.
    pub fn stranded_goods(&self) -> Vec<ProductId> {
        let is_ordered = |good: &ProductId| !self.orders()[good.index()].is_zero();
        self.goods()
            .filter(|&good| self.lacks_machine(good))
            .filter(is_ordered)
            .collect()
    }

    /// The work in one unit of a good, of the products that `counts`. 0 on unrelated machines.
    pub fn work_of_good(&self, good: ProductId, counts: impl Fn(ProductId) -> bool) -> Rational {
        let Some(uniform) = self.uniform() else {
            return Rational::ZERO;
        };
        let counted = self.route(good).filter(|&(product, _)| counts(product));
        let works = counted.map(|(product, passes)| passes * uniform.unit_work(product));
        works.reduce(|sum, work| sum + work).unwrap_or_default()
    }

    /// The same instance with a time for each pair, whether or not its machines are uniform.
    #[must_use]
    pub fn as_unrelated(&self) -> Self {
        let times_of = |product| {
            self.pairs(product)
                .map(move |pair| self.time(product, pair))
        };
        let timing = Timing::unrelated(self.products().flat_map(times_of).collect());
        let shape = Shape::new(self.shape.pairs.clone(), timing, self.shape.routes.clone());
        Self::assemble(shape, self.demand.clone(), self.orders.clone())
    }
}
