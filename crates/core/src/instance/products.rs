//! What is sold, and the operations that it is made through.

use super::{Instance, Shape, Timing};
use crate::plant::passes;
use crate::{OperationId, ProductId, Rational};

impl Instance {
    pub fn has_routes(&self) -> bool {
        self.shape.routes.is_some()
    }

    /// For each product.
    pub fn orders(&self) -> &[Rational] {
        if self.has_routes() {
            &self.orders
        } else {
            &self.demand
        }
    }

    pub fn product_count(&self) -> usize {
        self.orders().len()
    }

    /// The products that need capacity.
    #[inline]
    pub fn products(&self) -> impl Iterator<Item = ProductId> + Clone + '_ {
        let all = (0..self.product_count()).map(ProductId::new);
        all.filter(|&product| self.route(product).next().is_some())
    }

    /// The operations that need capacity for a product, with how many of each go into one unit of
    /// it.
    #[inline]
    pub fn route(
        &self,
        product: ProductId,
    ) -> impl Iterator<Item = (OperationId, &Rational)> + Clone {
        passes(self.shape.routes.as_deref(), product)
            .filter(|(operation, _)| self.shape.pairs.needs_capacity[operation.index()])
    }

    /// Whether some operation on a product's route has no machine.
    pub fn lacks_machine(&self, product: ProductId) -> bool {
        self.route(product)
            .any(|(operation, _)| self.pairs(operation).is_empty())
    }

    /// The products that have demand and cannot be made.
    pub fn stranded_products(&self) -> Vec<ProductId> {
        let is_ordered = |product: &ProductId| !self.orders()[product.index()].is_zero();
        self.products()
            .filter(|&product| self.lacks_machine(product))
            .filter(is_ordered)
            .collect()
    }

    /// The work in one unit of a product, of the operations that `counts`. 0 on unrelated machines.
    pub fn work_of_product(
        &self,
        product: ProductId,
        counts: impl Fn(OperationId) -> bool,
    ) -> Rational {
        let Some(uniform) = self.uniform() else {
            return Rational::ZERO;
        };
        let counted = self
            .route(product)
            .filter(|&(operation, _)| counts(operation));
        let works = counted.map(|(operation, passes)| passes * uniform.unit_work(operation));
        works.reduce(|sum, work| sum + work).unwrap_or_default()
    }

    /// The same instance with a time for each pair, whether or not its machines are uniform.
    #[must_use]
    pub fn as_unrelated(&self) -> Self {
        let times_of = |operation| {
            self.pairs(operation)
                .map(move |pair| self.time(operation, pair))
        };
        let timing = Timing::unrelated(self.operations().flat_map(times_of).collect());
        let shape = Shape::new(self.shape.pairs.clone(), timing, self.shape.routes.clone());
        Self::assemble(shape, self.demand.clone(), self.orders.clone())
    }
}
