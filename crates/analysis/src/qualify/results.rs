//! The questions about qualifications, and their answers. Field names are the JSON keys.

use qualcap_core::{Edit, Name, Num, Rational};
use serde::Serialize;

use crate::{Figures, Pair, Set};

/// What new qualifications are to achieve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The deadline, at the least cost.
    MeetDeadline,
    /// The deadline with at least this robustness, at the least cost.
    Robustness(Rational),
    /// The ideal makespan, at the least cost. Where there is none, the least makespan that
    /// qualifications can give.
    Balanced,
    /// The most robustness for this cost, or the least makespan if it does not buy the deadline or
    /// there is none.
    Budget(Rational),
}

/// What the model cannot know. The default restricts nothing.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Restrictions {
    pub(super) keep: Vec<(Name, Name)>,
    pub(super) forbid: Vec<(Name, Name)>,
}

impl Restrictions {
    /// Puts a pair into every set, at its cost.
    pub fn keep(mut self, product: &str, machine: &str) -> Self {
        self.keep.push((product.into(), machine.into()));
        self
    }

    /// Leaves a pair out of every set.
    pub fn forbid(mut self, product: &str, machine: &str) -> Self {
        self.forbid.push((product.into(), machine.into()));
        self
    }
}

/// The quantity that a [`Choice`]'s bound is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Bounded {
    /// No set that does as well costs less.
    Cost,
    /// No set within the budget has more.
    Robustness,
    /// No set within the budget has less.
    Makespan,
}

/// A set of pairs to add, with its verified effect.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// The pairs, kept ones included, in input order.
    pub add: Vec<Pair>,
    /// Their total cost.
    pub cost: Num,
    /// How the workshop does with them.
    #[serde(flatten)]
    pub figures: Figures,
    /// The robustness after, less that before, where there are both.
    pub robustness_gain: Option<Num>,
    /// The makespan before, less that after, where there are both.
    pub makespan_gain: Option<Num>,
    /// Whether it is proved that no set answers the question better.
    pub optimal: bool,
    /// The distance to the bound, as a share of the larger of the two; 0 if optimal, `None` with no
    /// bound.
    pub gap: Option<f64>,
    /// The best that any set could do.
    pub bound: Option<Num>,
    /// What `bound` is about.
    pub bound_on: Option<Bounded>,
}

impl Choice {
    /// The edits that add its pairs to the workshop.
    pub fn edits(&self) -> impl Iterator<Item = Edit> + '_ {
        self.add
            .iter()
            .map(|pair| Edit::Add(pair.product.clone(), pair.machine.clone()))
    }
}

/// Where the workshop stands, and how far qualifications could take it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outlook {
    /// Whether some set does what was asked. For a budget or a ranking: whether the best set has a
    /// plan at all.
    pub reachable: bool,
    /// The workshop as it is; for a ranking, with the kept pairs.
    pub before: Figures,
    /// The workshop with every qualifiable pair added, but for forbidden ones.
    pub attainable: Figures,
    /// What still holds it down then: products, and all the machines they could have.
    pub obstacle: Option<Set>,
    /// The MILP backend, if one was needed.
    pub backend: Option<String>,
    /// The number of pairs that the workshop gives as qualifiable, kept and forbidden ones
    /// included.
    pub candidates: usize,
}

/// The answer to a [`Goal`]. If that is out of reach, the choice holds only the kept pairs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recommendation {
    /// The best set found.
    #[serde(flatten)]
    pub choice: Choice,
    /// Where the workshop stands.
    #[serde(flatten)]
    pub outlook: Outlook,
}

/// Sets to choose from.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Shortlist {
    /// A frontier by rising cost, or a ranking with the best first.
    pub options: Vec<Choice>,
    /// Whether it is proved that no option is missing and each is optimal.
    pub complete: bool,
    /// In a ranking: no single pair helps, so the one option is the smallest group that does.
    pub needs_group: bool,
    /// Where the workshop stands.
    #[serde(flatten)]
    pub outlook: Outlook,
}
