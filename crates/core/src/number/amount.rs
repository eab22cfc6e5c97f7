//! The integer types that flows are computed in. A caller bounds its largest value first and picks
//! the narrowest.

use std::ops::{AddAssign, SubAssign};

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Integers;

pub trait Amount:
    Clone + Ord + Send + Sync + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
    const ZERO: Self;

    fn from_big(value: &UBig) -> Self;

    fn from_short(value: u128) -> Self;

    fn all(values: &Integers) -> Vec<Self> {
        match values {
            Integers::Short(values) => values
                .iter()
                .map(|&value| Self::from_short(value))
                .collect(),
            Integers::Long(values) => values.iter().map(Self::from_big).collect(),
        }
    }

    /// The magnitudes.
    fn gather(values: Vec<Self>) -> Integers;

    /// The magnitude.
    fn to_big(&self) -> UBig;

    fn times(&self, other: &Self) -> Self;

    /// A function that multiplies by about `to / from`. It only seeds a warm start, so it need not
    /// be exact.
    fn rescaler(from: &Self, to: &Self) -> impl Fn(&Self) -> Self;

    #[inline]
    fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    #[inline]
    fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference -= other;
        difference
    }

    #[inline]
    fn least(&self, other: &Self) -> Self {
        Ord::min(self, other).clone()
    }

    fn sum<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Self
    where
        Self: 'a,
    {
        let mut total = Self::ZERO;
        terms.into_iter().for_each(|term| total += term);
        total
    }

    /// The fraction `above / below` in lowest terms; `below` is positive.
    fn reduced(above: &Self, below: &Self) -> (Self, Self) {
        let (above, below) = (above.to_big(), below.to_big());
        let common = (&above).gcd(&below);
        (
            Self::from_big(&(above / &common)),
            Self::from_big(&(below / common)),
        )
    }
}

macro_rules! machine_integer {
    ($($integer:ty),*) => {$(
        impl Amount for $integer {
            const ZERO: Self = 0;

            #[inline]
            fn from_big(value: &UBig) -> Self {
                Self::try_from(value).expect("the width was chosen to hold every amount")
            }

            #[inline]
            fn from_short(value: u128) -> Self {
                Self::try_from(value).expect("the width was chosen to hold every amount")
            }

            fn gather(values: Vec<Self>) -> Integers {
                Integers::Short(values.into_iter().map(|value| value.unsigned_abs().into()).collect())
            }

            #[inline]
            fn to_big(&self) -> UBig {
                (*self).unsigned_abs().into()
            }

            #[inline]
            fn times(&self, other: &Self) -> Self {
                self * other
            }

            fn rescaler(from: &Self, to: &Self) -> impl Fn(&Self) -> Self {
                let ratio = *to as f64 / *from as f64;
                move |&value| (value as f64 * ratio) as Self
            }
        }
    )*};
}
machine_integer!(i64, i128);

impl Amount for IBig {
    const ZERO: Self = IBig::ZERO;

    fn from_big(value: &UBig) -> Self {
        value.clone().into()
    }

    fn from_short(value: u128) -> Self {
        value.into()
    }

    fn gather(values: Vec<Self>) -> Integers {
        Integers::Long(values.into_iter().map(UnsignedAbs::unsigned_abs).collect())
    }

    fn to_big(&self) -> UBig {
        self.unsigned_abs()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn rescaler(from: &Self, to: &Self) -> impl Fn(&Self) -> Self {
        move |value| value * to / from
    }
}

/// Evaluates `$body` with `$amount` as the narrowest type that holds twice a magnitude of `$bits`
/// bits.
#[doc(hidden)]
#[macro_export]
macro_rules! with_amount {
    ($bits:expr, $amount:ident => $body:expr) => {
        match $bits {
            ..=62 => {
                type $amount = i64;
                $body
            }
            63..=126 => {
                type $amount = i128;
                $body
            }
            _ => {
                type $amount = dashu_int::IBig;
                $body
            }
        }
    };
}
