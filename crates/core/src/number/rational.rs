//! Fractions of any size. Nearly all input fits machine words, so that case is stored inline and
//! kept off the heap.

use std::borrow::{Borrow, Cow};
use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::num::NonZeroU64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// An exact fraction, always in lowest terms.
///
/// ```
/// use qualcap_core::Rational;
///
/// let tenth: Rational = "0.1".parse()?;
/// assert_eq!((tenth + Rational::from(1) / Rational::from(3)).to_string(), "13/30");
/// # Ok::<(), qualcap_core::ParseNumberError>(())
/// ```
///
/// As with integers, dividing by zero panics.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// `Big` holds only what `Small` cannot, so that equal values have equal representations. `Small`
/// keeps both parts within ±i64::MAX, so that a sum of two cross products fits i128.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroU64),
    Big(Box<RBig>),
}

/// Real data is full of small numbers, on which Euclid's loop would mispredict.
static SMALL_GCDS: [[u8; 256]; 256] = {
    let mut table = [[0; 256]; 256];
    let mut at = 0;
    while at < 256 * 256 {
        let large = at / 256;
        let small = at % 256;
        if small < large {
            table[large][small] = if small == 0 {
                large as u8
            } else {
                table[small][large % small]
            };
        }
        at += 1;
    }
    table
};

#[inline]
pub(super) fn gcd(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    match small {
        0 => large,
        1 => 1,
        2..256 => SMALL_GCDS[small as usize][(large % small) as usize % 256].into(),
        _ => dashu_base::Gcd::gcd(small, large % small),
    }
}

impl Rational {
    /// 0.
    pub const ZERO: Self = Self(Repr::Small(0, NonZeroU64::MIN));
    /// 1.
    pub const ONE: Self = Self(Repr::Small(1, NonZeroU64::MIN));

    /// The exact value of a finite float. For decimals, parse text: the float 0.1 is not a tenth.
    pub fn from_f64(value: f64) -> Option<Self> {
        RBig::try_from(value).ok().map(Self::from_big)
    }

    /// The nearest float.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Repr::Small(n, d) if (n.unsigned_abs() | d.get()) < 1 << 53 => {
                n as f64 / d.get() as f64
            }
            Repr::Small(n, d) => {
                // The quotient has over 54 bits, and its last says whether anything was left over.
                let shift = 64 + n.unsigned_abs().leading_zeros() % 64;
                let above = u128::from(n.unsigned_abs()) << shift;
                let below = u128::from(d.get());
                let quotient = (above / below) | u128::from(above % below != 0);
                (quotient as f64 / (1u128 << shift) as f64).copysign(n as f64)
            }
            Repr::Big(ref big) => big.to_f64().value(),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n, _) => *n < 0,
            Repr::Big(big) => *big.numerator() < IBig::ZERO,
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// One over this. Panics on 0.
    #[inline]
    #[must_use]
    pub fn recip(&self) -> Self {
        match &self.0 {
            Repr::Small(n, d) => {
                let denominator = NonZeroU64::new(n.unsigned_abs()).expect("division by zero");
                Self(Repr::Small(d.get() as i64 * n.signum(), denominator))
            }
            Repr::Big(big) => Self::from_big(RBig::ONE / &**big),
        }
    }

    /// The greatest whole number that is not above this.
    #[doc(hidden)]
    #[must_use]
    pub fn floor(&self) -> Self {
        Self::from_big(self.big().floor().into())
    }

    /// The least whole number that is not below it.
    #[doc(hidden)]
    #[must_use]
    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    /// The greatest fraction that both magnitudes are whole multiples of; 0 if both are 0.
    #[doc(hidden)]
    #[must_use]
    pub fn common_measure(&self, other: &Self) -> Self {
        if self.is_zero() && other.is_zero() {
            return Self::ZERO;
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::from_parts(dashu_base::Gcd::gcd(a * &d, c * &b), b * d)
    }

    /// The value as a decimal such as "0.125", if it has one that ends.
    pub fn to_decimal(&self) -> Option<String> {
        let (numerator, denominator) = self.parts();
        let twos = denominator.trailing_zeros().unwrap_or(0);
        let mut rest = &denominator >> twos;
        let mut fives = 0;
        while &rest % 5u8 == 0 {
            rest /= 5u8;
            fives += 1;
        }
        if !rest.is_one() {
            return None;
        }
        let places = twos.max(fives);
        let digits = (numerator * UBig::from(10u8).pow(places) / denominator).to_string();
        let mut text = format!("{digits:0>width$}", width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        Some(if self.is_negative() {
            format!("-{text}")
        } else {
            text
        })
    }

    /// The magnitude's numerator and the denominator, where both fit a machine word.
    #[doc(hidden)]
    #[inline]
    pub fn words(&self) -> Option<(u64, u64)> {
        match self.0 {
            Repr::Small(n, d) => Some((n.unsigned_abs(), d.get())),
            Repr::Big(_) => None,
        }
    }

    /// The magnitude's numerator and the denominator.
    #[doc(hidden)]
    #[inline]
    pub fn parts(&self) -> (UBig, UBig) {
        match &self.0 {
            Repr::Small(n, d) => (n.unsigned_abs().into(), d.get().into()),
            Repr::Big(big) => (
                big.numerator().clone().into_parts().1,
                big.denominator().clone(),
            ),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn from_parts(numerator: UBig, denominator: UBig) -> Self {
        match (i64::try_from(&numerator), i64::try_from(&denominator)) {
            (Ok(n), Ok(d)) if d > 0 => Self::reduce(n.into(), d as u128),
            _ => Self::from_big(RBig::from_parts(numerator.into(), denominator)),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn from_whole(value: UBig) -> Self {
        Self::from_big(value.into())
    }

    /// The length of the longer of numerator and denominator.
    #[doc(hidden)]
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n, d) => (n.unsigned_abs() | d.get()).bit_len(),
            Repr::Big(big) => big.numerator().bit_len().max(big.denominator().bit_len()),
        }
    }

    /// The magnitude's base-2 logarithm, give or take 1.
    #[doc(hidden)]
    #[inline]
    pub fn log2(&self) -> isize {
        match &self.0 {
            Repr::Small(n, d) => {
                d.leading_zeros() as isize - n.unsigned_abs().leading_zeros() as isize
            }
            Repr::Big(big) => {
                big.numerator().bit_len() as isize - big.denominator().bit_len() as isize
            }
        }
    }

    fn big(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(n, d) => Cow::Owned(RBig::from_parts((*n).into(), d.get().into())),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    fn from_big(big: RBig) -> Self {
        match (
            i64::try_from(big.numerator()),
            i64::try_from(big.denominator()),
        ) {
            (Ok(n), Ok(d)) if n != i64::MIN => Self::from_coprime(n.into(), d as u128),
            _ => Self(Repr::Big(Box::new(big))),
        }
    }

    #[inline]
    fn from_coprime(n: i128, d: u128) -> Self {
        match NonZeroU64::new(d as u64) {
            Some(small) if (n.unsigned_abs() | d) <= i64::MAX as u128 => {
                Self(Repr::Small(n as i64, small))
            }
            _ => Self(Repr::Big(Box::new(RBig::from_parts(n.into(), d.into())))),
        }
    }

    #[inline]
    pub(super) fn reduce(n: i128, d: u128) -> Self {
        if (n.unsigned_abs() | d) > i64::MAX as u128 {
            return Self::from_big(RBig::from_parts(n.into(), d.into()));
        }
        let common = gcd(n.unsigned_abs() as u64, d as u64);
        Self::from_coprime(
            (n as i64 / common as i64).into(),
            (d as u64 / common).into(),
        )
    }

    #[inline]
    fn both_small(&self, other: &Self) -> Option<(i128, i128, i128, i128)> {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => {
                Some(((*a).into(), b.get().into(), (*c).into(), d.get().into()))
            }
            _ => None,
        }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        match self.both_small(other) {
            Some((a, b, c, d)) if b == d => Self::reduce(a + c, b as u128),
            Some((a, b, c, d)) => Self::reduce(a * d + c * b, (b * d) as u128),
            None => Self::from_big(&*self.big() + &*other.big()),
        }
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        match self.both_small(other) {
            Some(_) => self.plus(&-other),
            None => Self::from_big(&*self.big() - &*other.big()),
        }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&self.0, &other.0) else {
            return Self::from_big(&*self.big() * &*other.big());
        };
        if b == NonZeroU64::MIN {
            let common = gcd(a.unsigned_abs(), d.get());
            return Self::from_coprime(
                i128::from(a / common as i64) * i128::from(c),
                (d.get() / common).into(),
            );
        }
        let cancel = |n: i64, d: u64| match gcd(n.unsigned_abs(), d) {
            1 => (i128::from(n), u128::from(d)),
            common => (i128::from(n / common as i64), u128::from(d / common)),
        };
        let ((a, d), (c, b)) = (cancel(a, d.get()), cancel(c, b.get()));
        Self::from_coprime(a * c, b * d)
    }

    #[inline]
    fn over(&self, other: &Self) -> Self {
        match other.0 {
            Repr::Small(..) => self.times(&other.recip()),
            Repr::Big(ref big) => Self::from_big(&*self.big() / &**big),
        }
    }
}

macro_rules! operator {
    ($($trait:ident $method:ident $inner:ident),*) => {$(
        operator!(@one $trait $method $inner, Rational, Rational);
        operator!(@one $trait $method $inner, Rational, &Rational);
        operator!(@one $trait $method $inner, &Rational, Rational);
        operator!(@one $trait $method $inner, &Rational, &Rational);
    )*};
    (@one $trait:ident $method:ident $inner:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Rational;
            #[inline]
            fn $method(self, other: $right) -> Rational {
                Rational::$inner(&self, &other)
            }
        }
    };
}
operator!(Add add plus, Sub sub minus, Mul mul times, Div div over);

impl AddAssign<&Rational> for Rational {
    fn add_assign(&mut self, other: &Self) {
        *self = self.plus(other);
    }
}

impl SubAssign<&Rational> for Rational {
    fn sub_assign(&mut self, other: &Self) {
        *self = self.minus(other);
    }
}

impl<T: Borrow<Rational>> Sum<T> for Rational {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term.borrow())
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => Rational(Repr::Small(-n, *d)),
            Repr::Big(big) => Rational::from_big(-&**big),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.both_small(other) {
            Some((a, b, c, d)) => (a * d).cmp(&(c * b)),
            None => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            #[inline]
            fn from(value: $integer) -> Self {
                Self::from_coprime(value as i128, 1)
            }
        }
    )*};
}
from_integer!(i32, i64, u32, u64, usize);

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n, NonZeroU64::MIN) => write!(f, "{n}"),
            Repr::Small(n, d) => write!(f, "{n}/{d}"),
            Repr::Big(big) => write!(f, "{big}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inline_arithmetic_matches_big_arithmetic_at_the_edge_of_overflow() {
        let edges = [
            0,
            1,
            2,
            6,
            1 << 31,
            (1 << 53) + 1,
            i64::MAX as i128 - 1,
            i64::MAX as i128,
            1 << 63,
            1 << 64,
        ];
        let mut values = Vec::new();
        for n in edges.iter().flat_map(|&n| [n, -n]) {
            values.extend(
                edges[1..]
                    .iter()
                    .map(|&d| RBig::from_parts(n.into(), (d as u128).into())),
            );
        }
        let ours = |big: RBig| Rational::from_big(big);
        for a in &values {
            let x = ours(a.clone());
            assert_eq!(x.to_f64(), a.to_f64().value());
            assert_eq!(-&x, ours(-a));
            for b in &values {
                let y = ours(b.clone());
                assert_eq!(
                    (&x + &y, &x - &y, &x * &y),
                    (ours(a + b), ours(a - b), ours(a * b)),
                    "{a} {b}"
                );
                assert_eq!(x.cmp(&y), a.cmp(b));
                assert!(b.is_zero() || &x / &y == ours(a / b));
            }
        }
    }

    #[test]
    fn decimals_that_end_are_written_as_decimals() {
        let decimal = |text: &str| text.parse::<Rational>().unwrap().to_decimal();
        for text in ["0", "12", "0.125", "-0.05", "1200.5"] {
            assert_eq!(decimal(text).unwrap(), text);
        }
        assert_eq!(decimal("1/3"), None);
    }
}
