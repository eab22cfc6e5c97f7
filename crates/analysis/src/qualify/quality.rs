//! One scale for how good a set of qualifications is.

use std::cmp::Reverse;

use qualcap_core::tolerance::{TIE_BITS, error_at};
use qualcap_core::{Num, Rational};

/// From worst to best. Adding a pair never lowers it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quality {
    Stranded,
    /// The deadline is missed, or robustness is not asked about.
    Makespan(Reverse<Rational>),
    Robustness(Rational),
    /// No operation needs capacity.
    Unlimited,
}

impl Quality {
    pub fn makespan(time: &Rational) -> Self {
        Self::Makespan(Reverse(time.clone()))
    }
}

/// A quality to be reached, or passed. Of two requirements, the greater implies the lesser.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Requirement {
    pub quality: Quality,
    pub strict: bool,
}

impl Requirement {
    pub const NOTHING: Self = Self {
        quality: Quality::Stranded,
        strict: false,
    };
    pub const ANY_PLAN: Self = Self {
        quality: Quality::Stranded,
        strict: true,
    };
    pub const DEADLINE: Self = Self {
        quality: Quality::Robustness(Rational::ZERO),
        strict: false,
    };

    pub fn reach(quality: Quality) -> Self {
        Self {
            quality,
            strict: false,
        }
    }

    /// The time by which the demand has to be done, if that is what it is about.
    pub fn deadline<'a>(&'a self, objective: &'a Objective) -> Option<&'a Rational> {
        match &self.quality {
            Quality::Makespan(Reverse(time)) => Some(time),
            Quality::Robustness(_) => objective.deadline(),
            Quality::Stranded | Quality::Unlimited => None,
        }
    }

    /// Whether the set falls short for certain only by less than its enclosure's width.
    pub fn is_undecided_by(&self, quality: &QualityBounds) -> bool {
        !self.strict && quality.lower < self.quality && self.quality <= quality.upper
    }

    pub fn is_met_by(&self, quality: &QualityBounds) -> bool {
        if self.strict {
            quality.lower > self.quality
        } else {
            quality.lower >= self.quality
        }
    }
}

/// The ends of a set's quality, which differ where its fraction is too long to carry.
#[derive(Clone, Debug)]
pub(super) struct QualityBounds {
    pub lower: Quality,
    pub upper: Quality,
}

impl QualityBounds {
    pub fn exactly(quality: Quality) -> Self {
        Self {
            lower: quality.clone(),
            upper: quality,
        }
    }

    pub fn of_makespan(time: &Num) -> Self {
        Self {
            lower: Quality::makespan(time.high()),
            upper: Quality::makespan(time.low()),
        }
    }

    pub fn of_robustness(units: &Num) -> Self {
        Self {
            lower: Quality::Robustness(units.low().clone()),
            upper: Quality::Robustness(units.high().clone()),
        }
    }

    /// To be better than this for certain.
    pub fn beyond(&self) -> Requirement {
        Requirement {
            quality: self.upper.clone(),
            strict: true,
        }
    }

    /// To be as good as this, give or take the width that any enclosure may have.
    pub fn matched(&self) -> Requirement {
        let margin = if self.lower == self.upper {
            Rational::ZERO
        } else {
            error_at(TIE_BITS)
        };
        Requirement::reach(match &self.lower {
            Quality::Makespan(Reverse(time)) => Quality::makespan(&(time + time * margin)),
            Quality::Robustness(units) => Quality::Robustness(units - units * margin),
            other => other.clone(),
        })
    }
}

/// What sets are ranked by.
#[derive(Clone)]
pub(super) enum Objective {
    /// Solved precisely enough to be compared with this time.
    Makespan(Option<Rational>),
    /// At this deadline; by makespan where it is missed.
    Robustness(Rational),
}

impl Objective {
    pub fn deadline(&self) -> Option<&Rational> {
        match self {
            Self::Makespan(deadline) => deadline.as_ref(),
            Self::Robustness(deadline) => Some(deadline),
        }
    }
}
