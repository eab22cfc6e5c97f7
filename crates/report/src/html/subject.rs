//! What a page is about.

use qualcap_driver::{Analysis, Depth, Edit, Figures, InPeriod, Rational, Workshop};

use crate::view::{Fractions, Source, Wording};

pub(super) const MOST_NAMES: usize = 6;

/// A workshop, or one of its periods, with its analysis.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// Where it came from.
    pub name: &'a str,
    pub workshop: &'a Workshop,
    pub analysis: &'a Analysis,
    pub depth: Depth,
    pub changes: Option<Changes<'a>>,
    pub source: &'a Source,
    /// What the solver had to say.
    pub warnings: &'a [String],
    /// The result of every period.
    pub periods: &'a [InPeriod<Analysis>],
}

/// The what-if edits that a workshop includes, and how it did before them.
#[derive(Clone, Copy)]
pub struct Changes<'a> {
    pub edits: &'a [Edit],
    pub before: &'a Figures,
    pub deadline_before: Option<&'a Rational>,
}

impl Subject<'_> {
    pub(super) fn wording(&self) -> Wording {
        Wording::new(Some(self.workshop), Fractions::None, MOST_NAMES)
    }

    pub(super) fn edits(&self) -> &[Edit] {
        self.changes.map_or(&[], |changes| changes.edits)
    }

    /// The analysis of each period, or the only one.
    pub(super) fn analyses(&self) -> Vec<&Analysis> {
        match self.periods {
            [] => vec![self.analysis],
            periods => periods.iter().map(|period| &period.result).collect(),
        }
    }

    /// " in W5", if it is one of several periods.
    pub(super) fn in_period(&self) -> String {
        match self.workshop.periods() {
            [period] if self.periods.len() > 1 => format!(" in {}", period.name()),
            _ => String::new(),
        }
    }
}
