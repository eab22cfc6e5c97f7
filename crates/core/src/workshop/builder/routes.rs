//! Checks the routes, once all operations are known.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::{Kind, Owner};
use crate::text::{did_you_mean, quoted};
use crate::workshop::{Field, Pass, Routes, Routing};
use crate::{
    InvalidWorkshop, Name, Operation, OperationId, Place, Product, Rational, Step, StepSpec,
};

#[derive(Debug)]
struct NamedStep {
    operation: Box<str>,
    visits: Rational,
    yield_share: Rational,
}

/// By the position of their product.
#[derive(Debug, Default)]
pub(super) struct NamedRoutes(BTreeMap<usize, Vec<NamedStep>>);

impl NamedRoutes {
    pub fn add(&mut self, product: usize, steps: Vec<StepSpec<'_>>) {
        let named = |step: StepSpec<'_>| NamedStep {
            operation: step.operation.into(),
            visits: step.visits,
            yield_share: step.yield_share,
        };
        self.0
            .insert(product, steps.into_iter().map(named).collect());
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn step_count(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    pub fn resolve(
        mut self,
        products: Vec<Product>,
        operations: &[Operation],
        ids: &HashMap<Name, OperationId>,
        faults: &mut InvalidWorkshop,
    ) -> Routing {
        let (mut all_steps, mut routes) = (Vec::new(), Vec::new());
        for (index, product) in products.iter().enumerate() {
            let mut check = RouteCheck {
                owner: Owner {
                    kind: Kind::Product,
                    index,
                    name: &product.name,
                },
                operations,
                ids,
                faults,
            };
            let named = self.0.remove(&index).unwrap_or_default();
            if named.is_empty() {
                check.fail("route", "it has none; list the operations that it passes");
            } else if let Some(field) = field_of_an_operation(product) {
                check.fail(
                    field,
                    "a product with a route has none; give that to its operations",
                );
            }
            let steps = named.into_iter().enumerate();
            let steps: Box<[Step]> = steps
                .filter_map(|(at, step)| check.step(at, step))
                .collect();
            routes.push(Pass::of_steps(&steps).unwrap_or_else(|fault| {
                check.fail("route", &fault);
                Vec::new()
            }));
            all_steps.push(steps);
        }
        Routing {
            products,
            steps: all_steps.into(),
            routes: Arc::new(Routes(routes)),
        }
    }
}

fn field_of_an_operation(product: &Product) -> Option<&'static str> {
    let fields = [
        ("qualified", !product.qualified.is_empty()),
        ("qualifiable", product.qualifiable.is_some()),
        (Field::Times.key(), product.times.is_some()),
        (
            Field::SpeedFactor.key(),
            product.speed_factor != Rational::ONE,
        ),
        (Field::Costs.key(), !product.costs.is_empty()),
        (Field::LeadTimes.key(), !product.lead_times.is_empty()),
    ];
    fields
        .into_iter()
        .find_map(|(field, is_given)| is_given.then_some(field))
}

struct RouteCheck<'a> {
    owner: Owner<'a>,
    operations: &'a [Operation],
    ids: &'a HashMap<Name, OperationId>,
    faults: &'a mut InvalidWorkshop,
}

impl RouteCheck<'_> {
    fn fail(&mut self, field: &'static str, fault: &str) {
        self.faults.add(|| self.owner.problem(field, None, fault));
    }

    fn fail_at(&mut self, index: usize, fault: impl FnOnce() -> String) {
        let Owner {
            index: product,
            name,
            ..
        } = self.owner;
        self.faults.add(|| {
            let message = format!("product {}, step {}: {}", quoted(name), index + 1, fault());
            (Place::Step { product, index }, message)
        });
    }

    fn step(&mut self, index: usize, step: NamedStep) -> Option<Step> {
        for (field, value) in [
            (Field::Visits, &step.visits),
            (Field::Yield, &step.yield_share),
        ] {
            if let Some(fault) = field.fault(value) {
                self.fail_at(index, || format!("{field} {fault}"));
                return None;
            }
        }
        let Some(&operation) = self.ids.get(&*step.operation) else {
            let names = self.operations.iter().map(|operation| &*operation.name);
            self.fail_at(index, || {
                let remedy = did_you_mean(&step.operation, names);
                let remedy = remedy.as_deref().unwrap_or("add it to the operations");
                format!(
                    "there is no operation {}; {remedy}",
                    quoted(&step.operation)
                )
            });
            return None;
        };
        Some(Step {
            operation,
            visits: step.visits,
            yield_share: step.yield_share,
        })
    }
}
