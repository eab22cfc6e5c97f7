//! Pivots run in floats. If the checker does not accept where they end, they go on from there in
//! wider floats, and at last in fractions, where they cannot go wrong.

use std::sync::OnceLock;

use qualcap_core::instance::{Fractions, Instance};
use qualcap_core::solver::Precision;
use qualcap_core::whole::common_denominator;
use qualcap_core::{BackendError, Num, Rational};

use super::network::Network;
use crate::number::{Scalar, Wide, too_few_digits};

/// Weights are operations of times along a tree. Past this many bits for machines × a time, results
/// are enclosed.
const MOST_WEIGHT_BITS: usize = 16_384;
/// Times longer than this may differ by less than `f64` can tell.
const LONGEST_FOR_FLOATS: usize = 44;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Arithmetic {
    Float,
    Wide,
    Exact,
}

/// What is known of the length of a cut's weights.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weights {
    /// They may grow with each machine.
    Any,
    /// The times factor, so each is one speed over another.
    Speeds,
}

/// An instance in each arithmetic that has been needed.
pub(super) struct Networks {
    pub floats: Network<f64>,
    wide: OnceLock<Network<Wide>>,
    exact: OnceLock<Network<Rational>>,
    first: Arithmetic,
    fractions: Fractions,
}

impl Networks {
    pub fn new(instance: &Instance, precision: Precision, weights: Weights) -> Self {
        let times = instance.unrelated_times();
        let longest = times.iter().map(Rational::bits).max().unwrap_or(0);
        let numbers = times.iter().chain(instance.demands());
        let are_weights_short = weights == Weights::Speeds
            || longest * instance.machine_count() <= MOST_WEIGHT_BITS + longest;
        let is_short =
            are_weights_short && common_denominator(numbers, instance.exact_bits() / 2).is_some();
        let is_exact = is_short || precision == Precision::High;
        Self {
            floats: Network::new(instance),
            wide: OnceLock::new(),
            exact: OnceLock::new(),
            first: if is_exact && longest > LONGEST_FOR_FLOATS {
                Arithmetic::Wide
            } else {
                Arithmetic::Float
            },
            fractions: if is_exact {
                Fractions::Carried
            } else {
                Fractions::Enclosed
            },
        }
    }

    pub fn wide(&self, instance: &Instance) -> &Network<Wide> {
        self.wide.get_or_init(|| Network::new(instance))
    }

    pub fn exact(&self, instance: &Instance) -> &Network<Rational> {
        self.exact.get_or_init(|| Network::new(instance))
    }

    /// The answer in the first arithmetic that gives one.
    pub fn escalate<T>(
        &self,
        mut attempt: impl FnMut(Arithmetic) -> Result<T, BackendError>,
    ) -> Result<T, BackendError> {
        for arithmetic in [Arithmetic::Float, Arithmetic::Wide] {
            if arithmetic >= self.first {
                match attempt(arithmetic) {
                    Err(BackendError::Failed(_) | BackendError::Rejected(_)) => {}
                    ending => return ending,
                }
            }
        }
        attempt(Arithmetic::Exact)
    }

    pub fn carries_fractions(&self) -> bool {
        self.fractions == Fractions::Carried
    }

    /// How the witnesses of pivots in `S` are computed.
    pub fn fractions<S: Scalar>(&self) -> Fractions {
        if S::IS_EXACT {
            Fractions::Carried
        } else {
            self.fractions
        }
    }

    /// Refuses a proved value from pivots in `S` if more digits would make it sharper.
    pub fn require_sharp<S: Scalar>(&self, value: &Num) -> Result<(), BackendError> {
        let is_sharp = match self.fractions {
            _ if S::IS_EXACT => true,
            Fractions::Carried => value.exact().is_some(),
            Fractions::Enclosed => value.is_narrow() || S::NOISE < f64::NOISE,
        };
        is_sharp.then_some(()).ok_or_else(too_few_digits)
    }
}
