//! What the solver needs of its numbers.

use qualcap_core::tolerance::{FLOAT_NOISE, WIDE_NOISE};
use qualcap_core::{BackendError, Rational};

use super::wide::Wide;

pub(crate) trait Scalar: Clone + PartialOrd + Send + Sync {
    const ZERO: Self;
    const ONE: Self;
    /// A difference of this relative size may be due to rounding alone.
    const NOISE: f64;
    const IS_EXACT: bool = Self::NOISE == 0.0;

    fn of(value: &Rational) -> Self;
    /// `value` is finite.
    fn of_float(value: f64) -> Self;
    fn rational(&self) -> Rational;
    fn float(&self) -> f64;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;

    fn negated(&self) -> Self {
        Self::ZERO.minus(self)
    }

    /// The most that rounding may have changed a positive value by.
    fn noise(&self) -> Self {
        self.times(&Self::of_float(Self::NOISE))
    }

    /// Whether this is below a positive value by more than rounding could explain.
    fn is_clearly_below(&self, other: &Self) -> bool {
        self < other && (Self::IS_EXACT || other.minus(self) > other.noise())
    }

    fn sum(terms: impl Iterator<Item = Self>) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum.plus(&term))
    }
}

/// How pivots fail, if they are not exact.
pub(crate) fn too_few_digits() -> BackendError {
    BackendError::Failed("rounding led it astray".to_owned())
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const NOISE: f64 = FLOAT_NOISE;

    fn of(value: &Rational) -> Self {
        value.to_f64()
    }

    fn of_float(value: f64) -> Self {
        value
    }

    fn rational(&self) -> Rational {
        Rational::from_f64(*self).unwrap_or_default()
    }

    fn float(&self) -> f64 {
        *self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }
}

impl Scalar for Wide {
    const ZERO: Self = Wide::ZERO;
    const ONE: Self = Wide::ONE;
    const NOISE: f64 = WIDE_NOISE;

    fn of(value: &Rational) -> Self {
        Self::from_rational(value)
    }

    fn of_float(value: f64) -> Self {
        Self::from_f64(value)
    }

    fn rational(&self) -> Rational {
        self.to_rational()
    }

    fn float(&self) -> f64 {
        self.to_f64()
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        *self + -*other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn over(&self, other: &Self) -> Self {
        *self * other.reciprocal()
    }
}

impl Scalar for Rational {
    const ZERO: Self = Rational::ZERO;
    const ONE: Self = Rational::ONE;
    const NOISE: f64 = 0.0;

    fn of(value: &Rational) -> Self {
        value.clone()
    }

    fn of_float(value: f64) -> Self {
        value.rational()
    }

    fn rational(&self) -> Rational {
        self.clone()
    }

    fn float(&self) -> f64 {
        self.to_f64()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }
}
