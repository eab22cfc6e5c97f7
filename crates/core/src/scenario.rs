//! Other demands to try a workshop against.

use std::collections::HashMap;

use crate::text::quoted;
use crate::{Field, Name, PeriodView, Rational};

/// A named demand. Products that it does not mention keep the workshop's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scenario {
    name: String,
    demand: Vec<(Name, Rational)>,
}

impl Scenario {
    /// A scenario that sets these products' demand.
    pub fn new(
        name: impl Into<String>,
        demand: impl IntoIterator<Item = (Name, Rational)>,
    ) -> Self {
        Self {
            name: name.into(),
            demand: demand.into_iter().collect(),
        }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A demand for every product in `period`, or what does not fit it.
    #[doc(hidden)]
    pub fn demands(&self, period: &PeriodView<'_>) -> Result<Vec<Rational>, String> {
        let mut given: HashMap<_, _> = self
            .demand
            .iter()
            .map(|(name, demand)| (name, demand))
            .collect();
        let mut demands = Vec::with_capacity(period.products().len());
        for (product, own) in period.products().iter().zip(period.demands()) {
            demands.push(given.remove(product.name()).unwrap_or(own).clone());
        }
        let problem = |(name, demand): &(Name, Rational)| match given.contains_key(name) {
            true => period
                .find_product(name)
                .err()
                .map(|error| error.to_string()),
            false => Field::Demand
                .fault(demand)
                .map(|fault| format!("product {}: {fault}", quoted(name))),
        };
        self.demand
            .iter()
            .find_map(problem)
            .map_or(Ok(demands), |problem| {
                Err(format!("scenario {}: {problem}", quoted(&self.name)))
            })
    }
}
