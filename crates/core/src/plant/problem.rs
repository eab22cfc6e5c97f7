//! What can be wrong with a workshop's description, and where.

use std::fmt;

/// The part of a description that a [`Problem`] is about. Positions count from 0, in the order
/// given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The workshop as a whole.
    Workshop,
    /// The deadline.
    Deadline,
    /// A field of a machine.
    #[non_exhaustive]
    Machine {
        /// Which machine.
        index: usize,
        /// The field's key in a workshop file.
        field: &'static str,
    },
    /// A field of a product.
    #[non_exhaustive]
    Product {
        /// Which product.
        index: usize,
        /// The field's key in a workshop file.
        field: &'static str,
        /// The machine named there, if the field is a list.
        machine: Option<String>,
    },
    /// A field of a plant's operation.
    #[non_exhaustive]
    Operation {
        /// Which operation.
        index: usize,
        /// The field's key in a workshop file.
        field: &'static str,
    },
    /// A step of a product's route.
    #[non_exhaustive]
    Step {
        /// Which product.
        product: usize,
        /// Which of its steps.
        index: usize,
    },
    /// A period.
    #[non_exhaustive]
    Period {
        /// Which period.
        index: usize,
    },
}

/// One fault in a description.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// What is wrong, and what to do about it.
    pub message: String,
}

/// The faults that keep a description from being a workshop.
#[derive(Clone, Debug, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct InvalidWorkshop {
    /// The first twenty.
    pub problems: Vec<Problem>,
    /// How many more there are.
    pub omitted: usize,
}

impl InvalidWorkshop {
    /// Takes a closure because wording a problem can mean searching every name for a suggestion.
    pub(crate) fn add(&mut self, problem: impl FnOnce() -> (Place, String)) {
        if self.problems.len() < 20 {
            let (place, message) = problem();
            self.problems.push(Problem { place, message });
        } else {
            self.omitted += 1;
        }
    }
}

impl fmt::Display for InvalidWorkshop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages = Vec::from_iter(self.problems.iter().map(|problem| &*problem.message));
        f.write_str(&messages.join("\n"))?;
        if self.omitted > 0 {
            write!(f, "\nand {} more", self.omitted)?;
        }
        Ok(())
    }
}

impl std::error::Error for InvalidWorkshop {}
