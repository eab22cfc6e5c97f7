//! The faults in a workshop file, each with the path to its value.

use qualcap_core::text::quoted;
use qualcap_core::{Field, Rational, StatedTime, TimeUnit};

use crate::error::MOST_FAULTS;
use crate::syntax::{Scalar, Step};

#[derive(Default)]
pub(super) struct Faults {
    pub found: Vec<(Vec<Step>, String)>,
    pub omitted: usize,
}

impl Faults {
    pub fn add(&mut self, path: &[Step], message: impl Into<String>) {
        if self.found.len() < MOST_FAULTS {
            self.found.push((path.to_vec(), message.into()));
        } else {
            self.omitted += 1;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Reads a number. A bad one is reported, and 1, which suits every field, stands in so that
    /// reading can go on.
    /// `place` gives its path, and what a message calls it.
    pub fn number(
        &mut self,
        field: Field,
        scalar: &impl Scalar,
        place: impl FnOnce() -> (Vec<Step>, String),
    ) -> Rational {
        field.parse(scalar.text()).unwrap_or_else(|error| {
            let (path, what) = place();
            self.add(&path, format!("{what}: {} {error}", quoted(scalar.text())));
            Rational::ONE
        })
    }

    pub fn time_unit(&mut self, scalar: &impl Scalar) -> Option<TimeUnit> {
        let unit = scalar.text().parse();
        unit.map_err(|error| self.add(&[Step::Key("time_unit")], format!("time_unit {error}")))
            .ok()
    }

    /// Reads a span in the unit of the times. As for a number, 1 stands in for a bad one.
    pub fn time(
        &mut self,
        scalar: &impl Scalar,
        path: &[Step],
        what: &str,
        unit: Option<TimeUnit>,
    ) -> Rational {
        let stated = scalar.text().parse::<StatedTime>();
        let fault = match stated.map(|stated| stated.in_unit(unit)) {
            Ok(Some(time)) => return time,
            Ok(None) => "has a unit, and the times have none; add `time_unit`".to_owned(),
            Err(error) => error.to_string(),
        };
        self.add(path, format!("{what}: {} {fault}", quoted(scalar.text())));
        Rational::ONE
    }
}
