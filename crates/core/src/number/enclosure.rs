//! A result that is either an exact fraction or lies between two proven bounds.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Rational;
use crate::text::rounded;

/// A computed quantity: exact, or enclosed between proven bounds when the fraction would be too
/// long.
///
/// Arithmetic keeps the true value enclosed. Dividing by an enclosure of 0 panics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Num {
    low: Rational,
    /// `None` when `low` is the value itself.
    high: Option<Rational>,
}

impl Num {
    /// Exactly 0.
    pub const ZERO: Self = Self {
        low: Rational::ZERO,
        high: None,
    };

    /// A value known to lie between `a` and `b`.
    pub fn between(a: Rational, b: Rational) -> Self {
        match a.cmp(&b) {
            Ordering::Equal => a.into(),
            Ordering::Less => Self {
                low: a,
                high: Some(b),
            },
            Ordering::Greater => Self {
                low: b,
                high: Some(a),
            },
        }
    }

    /// The fraction, if it is known.
    pub fn exact(&self) -> Option<&Rational> {
        self.high.is_none().then_some(&self.low)
    }

    /// The value is at least this.
    pub fn low(&self) -> &Rational {
        &self.low
    }

    /// The value is at most this.
    pub fn high(&self) -> &Rational {
        self.high.as_ref().unwrap_or(&self.low)
    }

    /// The nearest float, or the middle of the enclosure.
    pub fn to_f64(&self) -> f64 {
        self.high.as_ref().map_or_else(
            || self.low.to_f64(),
            |high| self.low.to_f64().midpoint(high.to_f64()),
        )
    }

    /// Floats that enclose the value.
    pub fn bounds(&self) -> [f64; 2] {
        let low = self.low.to_f64();
        let high = self.high().to_f64();
        [
            if Rational::from_f64(low).is_some_and(|float| float <= self.low) {
                low
            } else {
                low.next_down()
            },
            if Rational::from_f64(high).is_some_and(|float| float >= *self.high()) {
                high
            } else {
                high.next_up()
            },
        ]
    }

    /// Whether the value is exact or its relative width is at most 1e-12.
    pub fn is_narrow(&self) -> bool {
        // The margin leaves room for rounding the bounds outwards to floats.
        self.high.as_ref().is_none_or(|high| {
            (high - &self.low).to_f64()
                <= crate::tolerance::WIDEST_ENCLOSURE * self.low.to_f64().abs()
        })
    }

    /// How the two values compare, or `None` if their enclosures leave that open.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.high() < other.low() {
            Some(Ordering::Less)
        } else if self.low() > other.high() {
            Some(Ordering::Greater)
        } else {
            (self.high.is_none() && other.high.is_none()).then_some(Ordering::Equal)
        }
    }

    /// Whether the two could be the same value.
    pub fn overlaps(&self, other: &Self) -> bool {
        matches!(self.compare(other), None | Some(Ordering::Equal))
    }

    /// The smaller of the two.
    #[must_use]
    pub fn min(&self, other: &Self) -> Self {
        Self::between(
            self.low().min(other.low()).clone(),
            self.high().min(other.high()).clone(),
        )
    }

    /// The larger of the two.
    #[must_use]
    pub fn max(&self, other: &Self) -> Self {
        Self::between(
            self.low().max(other.low()).clone(),
            self.high().max(other.high()).clone(),
        )
    }

    /// Applies an operation that is monotone in each argument, so that its extremes are at the
    /// corners.
    fn combine(&self, other: &Self, operation: impl Fn(&Rational, &Rational) -> Rational) -> Self {
        if let (Some(a), Some(b)) = (self.exact(), other.exact()) {
            return operation(a, b).into();
        }
        let mut corners = [
            (self.low(), other.low()),
            (self.low(), other.high()),
            (self.high(), other.low()),
            (self.high(), other.high()),
        ]
        .map(|(a, b)| operation(a, b));
        corners.sort();
        let [low, _, _, high] = corners;
        Self::between(low, high)
    }
}

impl From<Rational> for Num {
    fn from(value: Rational) -> Self {
        Self {
            low: value,
            high: None,
        }
    }
}

impl From<&Rational> for Num {
    fn from(value: &Rational) -> Self {
        value.clone().into()
    }
}

macro_rules! operator {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait<&Num> for &Num {
            type Output = Num;
            fn $method(self, other: &Num) -> Num {
                self.combine(other, |a, b| a.$method(b))
            }
        }
    )*};
}
operator!(Add add, Sub sub, Mul mul);

impl Div<&Num> for &Num {
    type Output = Num;
    fn div(self, other: &Num) -> Num {
        assert!(
            other.low().is_positive() || other.high().is_negative(),
            "division by an enclosure of zero"
        );
        self.combine(other, |a, b| a / b)
    }
}

/// For people: "1141/24 (47.54)", "12.5", or "≈47.54" where the fraction is long or unknown. The
/// alternate form `{:#}` leaves the fraction out.
impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = rounded(self.to_f64());
        match self.exact() {
            _ if f.alternate() => f.write_str(&short),
            Some(exact) if exact.bits() <= 64 => match exact.to_decimal() {
                Some(decimal) if decimal.len() <= short.len().max(10) => f.write_str(&decimal),
                _ if exact.bits() <= 32 => write!(f, "{exact} ({short})"),
                _ => write!(f, "≈{short}"),
            },
            _ => write!(f, "≈{short}"),
        }
    }
}

impl Serialize for Num {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("value", &self.to_f64())?;
        map.serialize_entry("exact", &self.exact().map(Rational::to_string))?;
        if self.high.is_some() {
            map.serialize_entry("bounds", &self.bounds())?;
        }
        map.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn num(low: &str, high: &str) -> Num {
        Num::between(low.parse().unwrap(), high.parse().unwrap())
    }

    #[test]
    fn arithmetic_encloses() {
        assert_eq!(&num("1", "2") - &num("1", "3"), num("-2", "1"));
        assert_eq!(&num("-2", "1") * &num("2", "3"), num("-6", "3"));
        assert_eq!(&num("1", "2") / &num("2", "4"), num("1/4", "1"));
        assert_eq!(num("1", "2").compare(&num("2", "2")), None);
    }

    #[test]
    fn float_bounds_round_outwards() {
        let [low, high] = num("1/10", "1/3").bounds();
        assert_eq!([low, high], [0.1f64.next_down(), (1.0f64 / 3.0).next_up()]);
    }

    #[test]
    fn only_exact_values_are_shown_as_exact() {
        assert_eq!(num("1141/24", "1141/24").to_string(), "1141/24 (47.54)");
        assert_eq!(num("12.125", "12.125").to_string(), "12.125");
        assert_eq!(num("5", "5.0000000000001").to_string(), "≈5");
    }
}
