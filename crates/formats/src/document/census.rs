//! Counts what a large document holds without keeping it, so that one past the limits is refused in
//! little memory.

use std::fmt;

use qualcap_core::limits;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::error::{ReadError, within};

/// Names and numbers in one document, as cells are in a table.
const MOST_VALUES: usize = 50_000_000;

/// What is counted, with its limit and its noun.
const COUNTED: [(Within, usize, &str); 8] = [
    (Within::Products, limits::PRODUCTS, "products"),
    (Within::Operations, limits::OPERATIONS, "operations"),
    (Within::Route, limits::STEPS, "route steps"),
    (Within::Machines, limits::MACHINES, "machines"),
    (Within::Qualified, limits::PAIRS, "qualified pairs"),
    (Within::Qualifiable, limits::PAIRS, "qualifiable pairs"),
    (Within::Rates, limits::PAIRS, "rates"),
    (Within::Costs, limits::PAIRS, "costs"),
];

#[derive(Default)]
pub(super) struct Census {
    /// Of the lists and maps in each place.
    items: [usize; Within::Other as usize + 1],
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
        for (own, more) in self.items.iter_mut().zip(other.items) {
            *own += more;
        }
        self.values += other.values;
    }

    pub fn check(&self, file: &str) -> Result<(), ReadError> {
        for (place, limit, noun) in COUNTED {
            within(self.items[place as usize], limit, noun, file)?;
        }
        within(self.values, MOST_VALUES, "names and numbers", file)
    }

    fn counter(&mut self, within: Within) -> Counter<'_> {
        let census = self;
        Counter { census, within }
    }

    /// Counts one item of a list or map, and says where that item stands.
    fn item(&mut self, of: Within) -> Within {
        let counted = if let Within::Matrix = of {
            Within::Products
        } else {
            of
        };
        self.items[counted as usize] += 1;
        match of {
            Within::Products | Within::Operations => Within::Product,
            Within::Matrix => Within::MatrixRow,
            Within::MatrixRow => Within::MatrixEntry,
            _ => Within::Other,
        }
    }
}

impl<'de> Deserialize<'de> for Census {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut census = Self::default();
        census.counter(Within::Top).deserialize(deserializer)?;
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
        if is_one && matches!(self.within, Within::MatrixEntry) {
            self.census.item(Within::Qualified);
        }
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
            .next_element_seed(self.census.counter(item))?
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
            map.next_value_seed(self.census.counter(within))?;
        }
        Ok(())
    }
}
