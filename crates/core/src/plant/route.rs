//! Products and their routes: the operations that each passes, and how often.

use std::collections::BTreeMap;

use super::{Field, Name, OperationId, ProductId, Values};
use crate::text::grouped;
use crate::{Rational, limits};

/// What is sold. Its demand is asked of a [`PeriodView`](super::PeriodView).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub(super) name: Name,
    pub(super) values: Values,
}

impl Product {
    pub fn name(&self) -> &Name {
        &self.name
    }

    pub fn values(&self) -> &Values {
        &self.values
    }
}

/// One step of a product's route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub operation: OperationId,
    pub values: Values,
}

/// All that a route asks of one operation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pass {
    pub operation: OperationId,
    /// For each finished unit; above 0.
    pub times: Rational,
}

impl Pass {
    /// In operation order. A step's visits are divided by the yields from that step to the end.
    pub(super) fn of_steps(steps: &[Step]) -> Result<Vec<Self>, String> {
        let mut by_operation = BTreeMap::<OperationId, Rational>::new();
        let mut started = Rational::ONE;
        for step in steps.iter().rev() {
            let visits = step.values.number(Field::Visits);
            started = started / step.values.number(Field::Yield);
            if !started.in_range() {
                return Err("its yields leave almost nothing at the end; correct them".to_owned());
            } else if started.bits() > limits::YIELD_BITS {
                let limit = grouped(limits::YIELD_BITS as u64);
                return Err(format!(
                    "the product of its yields is past the limit of {limit} bits; round them"
                ));
            } else if visits.is_positive() {
                *by_operation.entry(step.operation).or_default() += &(visits * &started);
            }
        }
        let pass = |(operation, times)| Self { operation, times };
        Ok(by_operation.into_iter().map(pass).collect())
    }
}

/// A list for each product, all in one array.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ByProduct<T> {
    /// Where each product's list starts, and then where the last one ends.
    starts: Vec<u32>,
    pub all: Vec<T>,
}

impl<T> ByProduct<T> {
    pub fn new(lists: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> Self {
        let mut starts = vec![0];
        let mut all = Vec::new();
        for list in lists {
            all.extend(list);
            starts.push(all.len() as u32);
        }
        Self { starts, all }
    }

    #[inline]
    pub fn of(&self, product: ProductId) -> &[T] {
        let at = product.index();
        &self.all[self.starts[at] as usize..self.starts[at + 1] as usize]
    }
}

/// For each product, its passes in operation order.
pub(crate) type Routes = ByProduct<Pass>;

impl Routes {
    /// Each operation's demand, given each product's.
    pub fn multiply_out<'a>(
        &self,
        demands: impl IntoIterator<Item = &'a Rational>,
        operation_count: usize,
    ) -> Vec<Rational> {
        let mut totals = vec![Rational::ZERO; operation_count];
        for (product, demand) in (0..).map(ProductId::new).zip(demands) {
            for pass in self.of(product).iter().filter(|_| !demand.is_zero()) {
                totals[pass.operation.index()] += &(&pass.times * demand);
            }
        }
        totals
    }

    /// Whether each product passes just the operation of its own number, once.
    pub(super) fn are_trivial(&self, operation_count: usize) -> bool {
        let is_own = |product: ProductId| match self.of(product) {
            [only] => only.operation == product.own_operation() && only.times == Rational::ONE,
            _ => false,
        };
        self.starts.len() == operation_count + 1
            && (0..operation_count).map(ProductId::new).all(is_own)
    }
}

/// A product's operations, with its passes through each. Trivial routes are not written out.
#[inline]
pub(crate) fn passes(
    routes: Option<&Routes>,
    product: ProductId,
) -> impl Iterator<Item = (OperationId, &Rational)> + Clone {
    let own = routes
        .is_none()
        .then_some((product.own_operation(), &Rational::ONE));
    let route = routes.map_or(&[][..], |routes| routes.of(product));
    own.into_iter()
        .chain(route.iter().map(|pass| (pass.operation, &pass.times)))
}
