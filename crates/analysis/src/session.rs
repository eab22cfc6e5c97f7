//! What one question is answered with: backends, limits, and the warnings gathered on the way.

use std::cell::RefCell;

use qualcap_core::certificate::Optimum;
use qualcap_core::instance::{Instance, Uniform};
use qualcap_core::mrz::{BitMatrix, Count, Visitor};
use qualcap_core::{Control, Num, Rational};
use qualcap_native::Request;
use qualcap_symbolic::Unrelated;

use crate::Error;
use crate::results::Answer;

/// A certified makespan, from whichever backend.
pub struct Solved {
    pub backend: String,
    pub optimum: Optimum,
    /// The plan's loads, if they are not exact, are right to within this factor below 1.
    pub load_accuracy: Rational,
    /// Present exactly when the machines are unrelated.
    pub unrelated: Option<Unrelated>,
}

/// What answers the questions that follow a makespan.
pub(crate) enum Machines<'a> {
    Uniform(&'a Uniform),
    Unrelated(&'a Unrelated),
}

impl Solved {
    pub(crate) fn machines<'a>(&'a self, instance: &'a Instance) -> Machines<'a> {
        let uniform = || Machines::Uniform(instance.uniform().expect("machines that are not unrelated are uniform"));
        self.unrelated.as_ref().map_or_else(uniform, Machines::Unrelated)
    }
}

/// The driver's side: it picks backends, and falls back when one fails.
pub trait Backends {
    /// Solves an instance with no stranded product.
    fn solve(&self, instance: &Instance, request: Request<'_>, session: &Session<'_>) -> Result<Solved, Error>;

    fn enumerate(&self, matrix: &BitMatrix, session: &Session<'_>, visit: &mut Visitor<'_>) -> Result<(), Error>;

    fn count(&self, matrix: &BitMatrix, session: &Session<'_>) -> Result<Count, Error>;
}

pub struct Session<'a> {
    pub backends: &'a dyn Backends,
    pub control: &'a Control,
    warnings: RefCell<Vec<String>>,
}

impl<'a> Session<'a> {
    pub fn new(backends: &'a dyn Backends, control: &'a Control) -> Self {
        Self { backends, control, warnings: RefCell::default() }
    }

    pub fn warn(&self, warning: impl Into<String>) {
        let (warning, mut warnings) = (warning.into(), self.warnings.borrow_mut());
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Says so if any of these results is an enclosure.
    pub(crate) fn note_enclosures<'n>(&self, results: impl IntoIterator<Item = &'n Num>) {
        for result in results.into_iter().filter(|result| result.exact().is_none()) {
            self.warn(if result.is_narrow() {
                "some fractions are too long to carry, so those values are proven to within 1e-12 of their size \
                 instead, and sets that tie to that accuracy are not told apart"
            } else {
                "some values are so close to 0 that their proven bounds are wider than 1e-12 of their size"
            });
        }
    }

    pub fn finish<T>(self, result: T) -> Answer<T> {
        Answer { result, warnings: self.warnings.into_inner() }
    }
}
