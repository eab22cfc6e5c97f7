//! The time that each pair would take to make all of its operation's demand, as whole numbers on
//! one scale. Sums of these need no fractions.

use std::sync::OnceLock;

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use super::Instance;
use crate::number::{Total, common_denominator};
use crate::{OperationId, Rational};

/// Rounded times keep at least this many bits.
const ROUNDED_BITS: isize = 160;

/// What becomes of fractions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fractions {
    /// They are exact, however long.
    Carried,
    /// They are rounded, and results are enclosures.
    Enclosed,
}

pub struct WholeTimes<'a> {
    instance: &'a Instance,
    fractions: Fractions,
    scale: UBig,
    /// For each pair, once it has been asked for. Empty if the scale is too long to keep so many.
    known: Vec<OnceLock<UBig>>,
}

impl<'a> WholeTimes<'a> {
    /// `deadline` is whole on the scale too.
    pub fn new(instance: &'a Instance, fractions: Fractions, deadline: &Rational) -> Self {
        let scale = match fractions {
            Fractions::Carried => {
                let of_times = common_denominator(instance.unrelated_times(), usize::MAX);
                let of_demands = common_denominator(instance.demands(), usize::MAX);
                of_times.unwrap_or(UBig::ONE) * of_demands.unwrap_or(UBig::ONE)
            }
            Fractions::Enclosed => {
                let smallest =
                    least_log2(instance.unrelated_times()) + least_log2(instance.demands());
                UBig::ONE << (ROUNDED_BITS - smallest).max(0) as usize
            }
        };
        let is_short = scale.bit_len() <= 2 * instance.exact_bits();
        let kept = if is_short { instance.pair_count() } else { 0 };
        let of_deadline = deadline.parts().1;
        Self {
            instance,
            fractions,
            scale: &of_deadline / (&scale).gcd(&of_deadline) * scale,
            known: vec![OnceLock::new(); kept],
        }
    }

    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    pub fn fractions(&self) -> Fractions {
        self.fractions
    }

    /// What times, and units of operations, are multiplied by.
    pub fn scale(&self) -> Rational {
        Rational::from_whole(self.scale.clone())
    }

    /// Adds the whole time of one of `operation`'s pairs, rounded down.
    #[inline]
    pub fn add(&self, total: &mut Total, operation: OperationId, pair: usize) {
        match self.known.get(pair) {
            Some(known) => total.add(known.get_or_init(|| self.compute(operation, pair))),
            None => total.add(&self.compute(operation, pair)),
        }
    }

    fn compute(&self, operation: OperationId, pair: usize) -> UBig {
        let (time_above, time_below) = self.instance.unrelated_times()[pair].parts();
        let (demand_above, demand_below) = self.instance.demand(operation).parts();
        &self.scale * (time_above * demand_above) / (time_below * demand_below)
    }

    /// The most that rounding takes off the sum of `count` whole times.
    pub fn rounding(&self, count: usize) -> usize {
        match self.fractions {
            Fractions::Carried => 0,
            Fractions::Enclosed => count,
        }
    }
}

fn least_log2(values: &[Rational]) -> isize {
    let positive = values.iter().filter(|value| value.is_positive());
    positive.map(Rational::log2).min().unwrap_or(0)
}
