//! Routes: the operations that each product of a plant passes, and how often.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{OperationId, ProductId, Workshop};
use crate::text::grouped;
use crate::{Rational, limits};

/// One step of a product's route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(super) operation: OperationId,
    pub(super) visits: Rational,
    pub(super) yield_share: Rational,
}

impl Step {
    /// What is done.
    pub fn operation(&self) -> OperationId {
        self.operation
    }

    /// How often each unit that reaches the step passes the operation.
    pub fn visits(&self) -> &Rational {
        &self.visits
    }

    /// The share of those units that go on, above 0.
    pub fn yield_share(&self) -> &Rational {
        &self.yield_share
    }
}

/// All that a route asks of one operation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pass {
    pub operation: OperationId,
    /// For each finished unit; above 0.
    pub times: Rational,
}

/// For each product, its passes in operation order.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Routes(pub Vec<Vec<Pass>>);

impl Pass {
    /// A step's visits are divided by the yields from that step to the end.
    pub(super) fn of_steps(steps: &[Step]) -> Result<Vec<Self>, String> {
        let mut by_operation = BTreeMap::<OperationId, Rational>::new();
        let mut started = Rational::ONE;
        for step in steps.iter().rev() {
            started = started / &step.yield_share;
            if !started.in_range() {
                return Err("its yields leave almost nothing at the end; correct them".to_owned());
            } else if started.bits() > limits::YIELD_BITS {
                let limit = grouped(limits::YIELD_BITS as u64);
                return Err(format!(
                    "the product of its yields is past the limit of {limit} bits; round them"
                ));
            } else if step.visits.is_positive() {
                *by_operation.entry(step.operation).or_default() += &(&step.visits * &started);
            }
        }
        let pass = |(operation, times)| Self { operation, times };
        Ok(by_operation.into_iter().map(pass).collect())
    }
}

impl Routes {
    /// Each operation's demand, given each product's.
    pub fn multiply_out<'a>(
        &self,
        demands: impl IntoIterator<Item = &'a Rational>,
        operation_count: usize,
    ) -> Vec<Rational> {
        let mut totals = vec![Rational::ZERO; operation_count];
        for (route, demand) in self.0.iter().zip(demands) {
            for pass in route.iter().filter(|_| !demand.is_zero()) {
                totals[pass.operation.index()] += &(&pass.times * demand);
            }
        }
        totals
    }

    /// Whether each product passes just the operation of its own number, once.
    fn are_trivial(&self, operation_count: usize) -> bool {
        let is_own = |(product, route): (usize, &Vec<Pass>)| matches!(&route[..], [only] if only.operation.index() == product && only.times == Rational::ONE);
        self.0.len() == operation_count && self.0.iter().enumerate().all(is_own)
    }
}

/// A product's operations, with its passes through each. With no routes, it is its own operation.
#[inline]
pub(crate) fn passes(
    routes: Option<&Routes>,
    product: ProductId,
) -> impl Iterator<Item = (OperationId, &Rational)> + Clone {
    let own = routes.is_none().then_some((product, &Rational::ONE));
    let route = routes.map_or(&[][..], |routes| &routes.0[product.index()]);
    own.into_iter()
        .chain(route.iter().map(|pass| (pass.operation, &pass.times)))
}

impl Workshop {
    /// Whether it is a plant, whose products pass operations.
    pub fn has_routes(&self) -> bool {
        self.routing.is_some()
    }

    /// A product's steps, in order; none unless it is a plant.
    pub fn route(&self, product: ProductId) -> &[Step] {
        match &self.routing {
            Some(routing) => &routing.steps[product.index()],
            None => &[],
        }
    }

    /// The operations that a product needs, with its passes through each for one finished unit.
    pub fn passes(
        &self,
        product: ProductId,
    ) -> impl Iterator<Item = (OperationId, &Rational)> + Clone {
        passes(
            self.routing.as_ref().map(|routing| &*routing.routes),
            product,
        )
    }

    /// The routes, unless they change nothing but names.
    pub(crate) fn proper_routes(&self) -> Option<&Arc<Routes>> {
        let routes = &self.routing.as_ref()?.routes;
        (!routes.are_trivial(self.operations.len())).then_some(routes)
    }

    /// Brings the operations' demand up to date with the products'.
    pub(super) fn multiply_out(&mut self) {
        let Some(routing) = &self.routing else {
            return;
        };
        let demands = routing.products.iter().map(|product| &product.demand);
        let totals = routing.routes.multiply_out(demands, self.operations.len());
        for (operation, total) in self.operations.iter_mut().zip(totals) {
            operation.demand = total;
        }
    }
}
