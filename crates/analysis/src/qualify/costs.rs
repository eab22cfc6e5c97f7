//! Costs as a solver sees them, and what its bounds then prove.

use qualcap_core::Rational;
use qualcap_core::tolerance::{BOUND_ABSOLUTE, BOUND_RELATIVE};

use super::candidate::Candidate;
use super::problem::SelectionProblem;

/// Larger coefficients strain solvers.
const MOST_UNITS: u64 = 1 << 26;

pub(super) struct Costs {
    /// Every cost is a whole multiple of `step`, and every affordable one of `grain`.
    step: Rational,
    grain: Rational,
    /// The cost that 1 in an objective stands for: the grain, unless that is too fine.
    unit: Rational,
    /// Each candidate's cost in units.
    pub of: Vec<f64>,
    pub affordable: Vec<bool>,
}

/// `None` if every cost is 0.
fn common_measure<'a>(costs: impl Iterator<Item = &'a Rational>) -> Option<Rational> {
    let measure = costs.fold(Rational::ZERO, |measure, cost| measure.common_measure(cost));
    measure.is_positive().then_some(measure)
}

impl Costs {
    /// For sets that cost at most `most`. A pair that is dearer alone, as one priced to mean
    /// "never" is, sets no scale.
    pub fn new(problem: &SelectionProblem, most: &Rational) -> Self {
        let all = || problem.candidates.iter().map(|candidate| &candidate.cost);
        let is_affordable = |candidate: &Candidate| candidate.least_spending() <= *most;
        let affordable = || {
            let candidates = problem.candidates.iter();
            candidates
                .filter(|candidate| is_affordable(candidate))
                .map(|candidate| &candidate.cost)
        };
        let step = common_measure(all()).unwrap_or(Rational::ONE);
        let grain = common_measure(affordable()).unwrap_or(step.clone());
        let dearest = affordable().max().unwrap_or(&grain);
        let unit = (dearest / Rational::from(MOST_UNITS)).max(grain.clone());
        Self {
            of: all().map(|cost| (cost / &unit).to_f64()).collect(),
            affordable: problem.candidates.iter().map(is_affordable).collect(),
            step,
            grain,
            unit,
        }
    }

    /// What a candidate is worth for its cost. Of free candidates, the one that is worth more still
    /// comes first.
    pub fn per_cost(&self, worth: f64, candidate: usize) -> f64 {
        worth / (self.of[candidate] + 1e-3)
    }

    pub fn in_units(&self, cost: &Rational) -> f64 {
        (cost / &self.unit).to_f64()
    }

    /// The objective of a set.
    pub fn total(&self, selection: &[usize]) -> f64 {
        selection.iter().map(|&candidate| self.of[candidate]).sum()
    }

    /// The least cost that a set of affordable pairs can have if its objective is at least `bound`.
    pub fn at_least(&self, bound: f64) -> Rational {
        let trusted =
            Rational::from_f64((bound * (1.0 - BOUND_RELATIVE) - BOUND_ABSOLUTE).max(0.0))
                .unwrap_or_default();
        let grains = trusted * &self.unit / &self.grain;
        grains.ceil() * &self.grain
    }

    /// The least cost above `cost` that any set can have.
    pub fn above(&self, cost: &Rational) -> Rational {
        ((cost / &self.step).floor() + Rational::ONE) * &self.step
    }

    /// An objective that every set of at most this cost stays under.
    pub fn cap(&self, cost: &Rational) -> f64 {
        let highest = (cost / &self.grain).floor() * &self.grain / &self.unit;
        (highest.to_f64() * (1.0 + 1e-12)).min((MOST_UNITS * self.of.len() as u64) as f64)
    }
}
