//! Turns fractions into integers: exactly by a common denominator, or by rounding at a power of
//! two.

use dashu_base::{BitTest, DivRem, Gcd};
use dashu_int::UBig;
use rustc_hash::FxHashSet;

use super::{Integers, Rational};

#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    Down,
    Up,
}

/// The factor that values are multiplied by.
pub struct Scale {
    pub factor: UBig,
    pub exact: bool,
}

impl Scale {
    /// The least common denominator, unless it is longer than `bits`.
    pub fn exact<'a>(values: impl Iterator<Item = &'a Rational>, bits: usize) -> Option<Self> {
        let factor = common_denominator(values, bits)?;
        Some(Self {
            factor,
            exact: true,
        })
    }

    /// A power of two that takes every value but 0 to at least 2^`precision`.
    pub fn rounded<'a>(values: impl Iterator<Item = &'a Rational>, precision: usize) -> Self {
        let smallest = values
            .filter(|value| !value.is_zero())
            .map(Rational::log2)
            .min()
            .unwrap_or(0);
        Self {
            factor: UBig::ONE << (precision as isize + 1 - smallest).max(0) as usize,
            exact: false,
        }
    }

    /// The exact scale if it is at most `bits` long, else the rounded one.
    pub fn choose<'a>(
        values: impl Iterator<Item = &'a Rational> + Clone,
        bits: usize,
        precision: usize,
    ) -> Self {
        Self::exact(values.clone(), bits).unwrap_or_else(|| Self::rounded(values, precision))
    }

    pub fn apply<'a>(
        &self,
        values: impl Iterator<Item = &'a Rational> + Clone,
        rounding: Rounding,
    ) -> Integers {
        let word = u64::try_from(&self.factor).ok();
        let up = rounding == Rounding::Up;
        let short = |value: &Rational| {
            let (factor, (above, below)) = word.zip(value.words())?;
            Some(match self.exact {
                true => u128::from(above) * u128::from(factor / below),
                false => {
                    (u128::from(above) * u128::from(factor)
                        + if up { u128::from(below - 1) } else { 0 })
                        / u128::from(below)
                }
            })
        };
        let long = |value: &Rational| {
            let (above, below) = value.parts();
            let (floor, rest) = (above * &self.factor).div_rem(below);
            floor + u8::from(up && !rest.is_zero())
        };
        let mut scaled = Vec::with_capacity(values.size_hint().0);
        let fits = values.clone().all(|value| {
            short(value)
                .or_else(|| long(value).try_into().ok())
                .map(|value| scaled.push(value))
                .is_some()
        });
        if fits {
            Integers::Short(scaled)
        } else {
            Integers::Long(values.map(long).collect())
        }
    }

    /// The value that `amount` stands for.
    pub fn undo(&self, amount: UBig) -> Rational {
        Rational::from_parts(amount, self.factor.clone())
    }
}

/// The least common denominator, unless it is longer than `most_bits`.
pub fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
    most_bits: usize,
) -> Option<UBig> {
    let mut common = UBig::ONE;
    let mut word = Some(1u64);
    let mut seen = FxHashSet::default();
    for value in values {
        let is_known = |(_, below)| match word {
            Some(word) => word.is_multiple_of(below),
            None => !seen.insert(below),
        };
        if value.words().is_some_and(is_known) {
            continue;
        }
        let below = value.parts().1;
        let rest = &common % &below;
        if !rest.is_zero() {
            common *= &below / rest.gcd(&below);
            word = u64::try_from(&common).ok();
            if common.bit_len() > most_bits {
                return None;
            }
        }
    }
    Some(common)
}
