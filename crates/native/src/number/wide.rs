//! Floats with 128 bits and a range that prices cannot leave.
//!
//! Times that a spreadsheet computed are uniform but for their 17th digit, and those errors often
//! cancel too, so the best pair is decided near the 33rd. That is beyond a pair of `f64`s. Results
//! are cut off, not rounded, and are right to the last few bits.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use dashu_base::BitTest;
use dashu_int::UBig;
use qualcap_core::Rational;

/// ± `digits` × 2^`exponent`. The top bit of `digits` is set, except in 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wide {
    digits: u128,
    exponent: i32,
    is_negative: bool,
}

impl Wide {
    /// Its exponent is below any other number's.
    pub const ZERO: Self = Self {
        digits: 0,
        exponent: i32::MIN / 2,
        is_negative: false,
    };
    pub const ONE: Self = Self::new(1, 0, false);

    #[inline]
    const fn new(digits: u128, exponent: i32, is_negative: bool) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        let shift = digits.leading_zeros();
        Self {
            digits: digits << shift,
            exponent: exponent - shift as i32,
            is_negative,
        }
    }

    #[inline]
    pub fn from_f64(value: f64) -> Self {
        let bits = value.abs().to_bits();
        let leading_one = 1 << 52;
        let fraction = bits % leading_one;
        let biased = (bits >> 52) as i32;
        let digits = fraction + if biased == 0 { 0 } else { leading_one };
        Self::new(digits.into(), biased.max(1) - 1075, value < 0.0)
    }

    pub fn to_f64(self) -> f64 {
        let leading = (self.digits >> 64) as u64 as f64 / (1u64 << 63) as f64;
        let magnitude = leading * 2f64.powi(self.exponent + 127);
        if self.is_negative {
            -magnitude
        } else {
            magnitude
        }
    }

    pub fn from_rational(value: &Rational) -> Self {
        let of_whole = |whole: UBig| {
            let dropped = whole.bit_len().saturating_sub(128);
            let digits = u128::try_from(whole >> dropped).expect("128 bits are left");
            Self::new(digits, dropped as i32, false)
        };
        let (above, below) = value.parts();
        let magnitude = of_whole(above) * of_whole(below).reciprocal();
        if value.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    pub fn to_rational(self) -> Rational {
        if self.digits == 0 {
            return Rational::ZERO;
        }
        let magnitude = Rational::from_parts(
            UBig::from(self.digits) << self.exponent.max(0) as usize,
            UBig::ONE << (-self.exponent).max(0) as usize,
        );
        if self.is_negative {
            -&magnitude
        } else {
            magnitude
        }
    }

    /// Two steps of Newton's method from the 63 bits that one machine division gives. 0 gives 0.
    pub fn reciprocal(self) -> Self {
        let Some(digits) = u128::MAX.checked_div(self.digits >> 64) else {
            return Self::ZERO;
        };
        if self.digits.is_power_of_two() {
            return Self::new(1, -127 - self.exponent, self.is_negative);
        }
        let step = |guess: Self| guess + guess * (Self::ONE + -(self * guess));
        step(step(Self::new(
            digits,
            -192 - self.exponent,
            self.is_negative,
        )))
    }

    #[inline]
    fn magnitude(&self) -> (i32, u128) {
        (self.exponent, self.digits)
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            is_negative: !self.is_negative && self.digits != 0,
            ..self
        }
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.magnitude() >= other.magnitude() {
            (self, other)
        } else {
            (other, self)
        };
        let aligned = small
            .digits
            .unbounded_shr(large.exponent.abs_diff(small.exponent));
        if large.is_negative != small.is_negative {
            return Self::new(large.digits - aligned, large.exponent, large.is_negative);
        }
        match large.digits.overflowing_add(aligned) {
            (digits, false) => Self { digits, ..large },
            (digits, true) => Self::new(
                1 << 127 | digits >> 1,
                large.exponent + 1,
                large.is_negative,
            ),
        }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (low, high) = self.digits.carrying_mul(other.digits, 0);
        if high == 0 {
            return Self::ZERO;
        }
        // Both factors have their top bit, so at most one shift gives the operation its own.
        let shift = u32::from(high >> 127 == 0);
        Self {
            digits: high << shift | (low >> 127 & u128::from(shift)),
            exponent: self.exponent + other.exponent + 128 - shift as i32,
            is_negative: self.is_negative != other.is_negative,
        }
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(match (self.is_negative, other.is_negative) {
            (false, false) => self.magnitude().cmp(&other.magnitude()),
            (true, true) => other.magnitude().cmp(&self.magnitude()),
            (false, true) => Ordering::Greater,
            (true, false) => Ordering::Less,
        })
    }

    /// Pivots compare positive numbers that are nearly equal, where branches would be mispredicted.
    #[inline]
    fn lt(&self, other: &Self) -> bool {
        if self.is_negative | other.is_negative {
            return self.partial_cmp(other) == Some(Ordering::Less);
        }
        (self.exponent < other.exponent)
            | (self.exponent == other.exponent) & (self.digits < other.digits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::numbers;

    fn samples() -> Vec<Rational> {
        let positive = numbers([
            "1",
            "3",
            "1/3",
            "0.3333333333333333",
            "7e39",
            "1e-39",
            "1/1024",
        ]);
        let negative = positive.iter().map(|value| -value);
        negative
            .chain(positive.clone())
            .chain([Rational::ZERO])
            .collect()
    }

    fn assert_close(found: Wide, expected: &Rational, size: f64) {
        let error = (found.to_rational() - expected).to_f64().abs();
        assert!(error <= 1e-37 * size, "{found:?} for {expected}");
    }

    #[test]
    fn arithmetic_is_right_to_37_digits() {
        for a in samples() {
            for b in samples() {
                let (x, y) = (Wide::from_rational(&a), Wide::from_rational(&b));
                let (size_a, size_b) = (a.to_f64().abs(), b.to_f64().abs());
                assert_close(x + y, &(&a + &b), size_a + size_b);
                assert_close(x * y, &(&a * &b), size_a * size_b);
                assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
                if !b.is_zero() {
                    assert_close(y.reciprocal(), &b.recip(), 1.0 / size_b);
                }
            }
        }
    }

    #[test]
    fn floats_come_back_as_they_were() {
        for value in [0.0, 1.0, -0.1, 3e300, 2e-300] {
            assert_eq!(Wide::from_f64(value).to_f64(), value);
            assert_eq!(
                Some(Wide::from_f64(value).to_rational()),
                Rational::from_f64(value)
            );
        }
    }
}
