//! Counts what a large document holds without keeping it, so that one past the limits is refused in
//! little memory.

use std::fmt;

use qualcap_core::limits;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::error::{ReadError, within};

/// Names and numbers in one document, as cells are in a table.
const MOST_VALUES: usize = 50_000_000;

#[derive(Default)]
pub(super) struct Census {
    products: usize,
    operations: usize,
    steps: usize,
    machines: usize,
    qualified: usize,
    qualifiable: usize,
    rates: usize,
    costs: usize,
    values: usize,
}

/// Where in the document a value stands.
#[derive(Clone, Copy)]
enum Within {
    Top,
    Products,
    Operations,
    Route,
    Product,
    Machines,
    Qualified,
    Qualifiable,
    Rates,
    Costs,
    /// The rows of Q.
    Matrix,
    MatrixRow,
    MatrixEntry,
    Other,
}

impl Census {
    pub fn add(&mut self, other: &Self) {
        self.products += other.products;
        self.operations += other.operations;
        self.steps += other.steps;
        self.machines += other.machines;
        self.qualified += other.qualified;
        self.qualifiable += other.qualifiable;
        self.rates += other.rates;
        self.costs += other.costs;
        self.values += other.values;
    }

    pub fn check(&self, file: &str) -> Result<(), ReadError> {
        within(self.products, limits::PRODUCTS, "products", file)?;
        within(self.operations, limits::OPERATIONS, "operations", file)?;
        within(self.steps, limits::STEPS, "route steps", file)?;
        within(self.machines, limits::MACHINES, "machines", file)?;
        within(self.qualified, limits::PAIRS, "qualified pairs", file)?;
        within(self.qualifiable, limits::PAIRS, "qualifiable pairs", file)?;
        within(self.rates, limits::PAIRS, "rates", file)?;
        within(self.costs, limits::PAIRS, "costs", file)?;
        within(self.values, MOST_VALUES, "names and numbers", file)
    }

    /// Counts one item of a list or map, and says where that item stands.
    fn item(&mut self, of: Within) -> Within {
        let (count, item) = match of {
            Within::Products => (&mut self.products, Within::Product),
            Within::Operations => (&mut self.operations, Within::Product),
            Within::Route => (&mut self.steps, Within::Other),
            Within::Matrix => (&mut self.products, Within::MatrixRow),
            Within::Machines => (&mut self.machines, Within::Other),
            Within::Qualified => (&mut self.qualified, Within::Other),
            Within::Qualifiable => (&mut self.qualifiable, Within::Other),
            Within::Rates => (&mut self.rates, Within::Other),
            Within::Costs => (&mut self.costs, Within::Other),
            Within::MatrixRow => return Within::MatrixEntry,
            _ => return Within::Other,
        };
        *count += 1;
        item
    }
}

impl<'de> Deserialize<'de> for Census {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut census = Self::default();
        Counter {
            census: &mut census,
            within: Within::Top,
        }
        .deserialize(deserializer)?;
        Ok(census)
    }
}

struct Counter<'a> {
    census: &'a mut Census,
    within: Within,
}

impl Counter<'_> {
    fn scalar<E: Error>(self, is_one: bool) -> Result<(), E> {
        self.census.values += 1;
        self.census.qualified += usize::from(is_one && matches!(self.within, Within::MatrixEntry));
        // Only aliases can get here, and they could go on for ever.
        if self.census.values > 10 * MOST_VALUES {
            Err(E::custom(
                "aliases expand past every limit; write the lists out",
            ))
        } else {
            Ok(())
        }
    }
}

impl<'de> DeserializeSeed<'de> for Counter<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Counter<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a part of a workshop")
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_i64<E: Error>(self, _: i64) -> Result<(), E> {
        self.scalar(false)
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        self.scalar(value == 1)
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        self.scalar(value == 1.0)
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<(), E> {
        self.scalar(value == "1")
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.scalar(false)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let item = Census::default().item(self.within);
        while items
            .next_element_seed(Counter {
                census: self.census,
                within: item,
            })?
            .is_some()
        {
            self.census.item(self.within);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            let within = match (self.within, key.as_str()) {
                (Within::Top, "products") => Within::Products,
                (Within::Top, "operations") => Within::Operations,
                (Within::Product, "route") => Within::Route,
                (Within::Top, "machines") => Within::Machines,
                (Within::Top, "Q") => Within::Matrix,
                (Within::Product, "qualified") => Within::Qualified,
                (Within::Product, "qualifiable") => Within::Qualifiable,
                (Within::Product, "rates" | "times") => Within::Rates,
                (Within::Product, "costs") => Within::Costs,
                (Within::Top | Within::Product, _) => Within::Other,
                _ => self.census.item(self.within),
            };
            map.next_value_seed(Counter {
                census: self.census,
                within,
            })?;
        }
        Ok(())
    }
}
