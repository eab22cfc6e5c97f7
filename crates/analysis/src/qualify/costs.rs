//! Costs as a solver sees them, and what its bounds then prove.

use qualcap_core::Rational;

use super::space::Space;

/// A solver's bound is believed to this share of its size, and to a thousandth of a unit.
const TRUST: f64 = 1e-8;
/// Larger coefficients strain solvers.
const MOST_UNITS: u64 = 1 << 26;

pub(super) struct Costs {
    /// Every cost is a whole multiple of this.
    step: Rational,
    /// The cost that 1 in an objective stands for: the step, unless that is too fine.
    unit: Rational,
    /// Each candidate's cost in units.
    pub of: Vec<f64>,
}

impl Costs {
    pub fn new(space: &Space) -> Self {
        let costs = space.candidates.iter().map(|candidate| &candidate.cost);
        let step = Some(costs.clone().fold(Rational::ZERO, |step, cost| step.common_measure(cost)))
            .filter(Rational::is_positive);
        let step = step.unwrap_or(Rational::ONE);
        let unit = (costs.clone().max().unwrap_or(&step) / Rational::from(MOST_UNITS)).max(step.clone());
        Self { of: costs.map(|cost| (cost / &unit).to_f64()).collect(), step, unit }
    }

    /// The least cost that a set can have if its objective is at least `bound`.
    pub fn at_least(&self, bound: f64) -> Rational {
        let trusted = Rational::from_f64((bound * (1.0 - TRUST) - 1e-3).max(0.0)).unwrap_or_default();
        -&(-&(trusted * &self.unit / &self.step)).floor() * &self.step
    }

    /// The least cost above `cost` that a set can have.
    pub fn above(&self, cost: &Rational) -> Rational {
        ((cost / &self.step).floor() + Rational::ONE) * &self.step
    }

    /// An objective that every set of at most this cost stays under.
    pub fn cap(&self, cost: &Rational) -> f64 {
        let highest = (self.above(cost) - &self.step) / &self.unit;
        (highest.to_f64() * (1.0 + 1e-12)).min(self.of.iter().sum::<f64>() + 1.0)
    }
}
