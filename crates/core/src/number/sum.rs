//! Sums many fractions without reducing each partial sum, and encloses the total when its
//! denominator grows too long.

use dashu_base::{BitTest, DivRem, Gcd};
use dashu_int::UBig;

use super::rational::gcd;
use super::{Num, Rational};

/// An enclosed sum has each term rounded at least this many bits below the largest.
const FIXED_POINT_BITS: isize = 160;

impl Num {
    /// The sum of terms that are not negative: exact if their common denominator has at most
    /// `exact_bits` bits.
    #[doc(hidden)]
    pub fn sum<'a>(terms: impl Iterator<Item = &'a Rational> + Clone, exact_bits: usize) -> Self {
        word_sum(terms.clone())
            .or_else(|| big_sum(terms.clone(), exact_bits))
            .map_or_else(|| enclose(terms), Self::from)
    }
}

fn word_sum<'a>(terms: impl Iterator<Item = &'a Rational>) -> Option<Rational> {
    let mut numerator = 0u128;
    let mut denominator = 1u64;
    for term in terms {
        let (n, d) = term.words()?;
        if !denominator.is_multiple_of(d) {
            let missing = d / gcd(denominator, d);
            denominator = denominator.checked_mul(missing)?;
            numerator = numerator.checked_mul(missing.into())?;
        }
        numerator = numerator.checked_add(u128::from(n) * u128::from(denominator / d))?;
    }
    Some(Rational::from_parts(numerator.into(), denominator.into()))
}

fn big_sum<'a>(terms: impl Iterator<Item = &'a Rational>, exact_bits: usize) -> Option<Rational> {
    let (mut numerator, mut denominator) = (UBig::ZERO, UBig::ONE);
    for term in terms {
        let (n, d) = term.parts();
        let (mut factor, rest) = (&denominator).div_rem(&d);
        if !rest.is_zero() {
            let missing = &d / (&rest).gcd(&d);
            denominator *= &missing;
            if denominator.bit_len() > exact_bits {
                return None;
            }
            numerator *= missing;
            factor = &denominator / d;
        }
        numerator += n * factor;
    }
    Some(Rational::from_parts(numerator, denominator))
}

fn enclose<'a>(terms: impl Iterator<Item = &'a Rational> + Clone) -> Num {
    let largest = terms
        .clone()
        .filter(|term| !term.is_zero())
        .map(Rational::log2)
        .max()
        .unwrap_or(0);
    let words = ((FIXED_POINT_BITS - largest).max(0) as usize).div_ceil(64);
    let shift = 64 * words;
    let mut floor = UBig::ZERO;
    let mut count = 0u64;
    // Long division word by word, with each place summed apart.
    let mut places = vec![0u128; words + 1];
    for term in terms {
        count += 1;
        let Some((n, d)) = term.words() else {
            let (n, d) = term.parts();
            floor += (n << shift) / d;
            continue;
        };
        let mut rest = u128::from(n);
        for place in &mut places {
            let digit = (rest / u128::from(d)) as u64;
            *place += u128::from(digit);
            rest = u128::from((rest as u64).wrapping_sub(digit.wrapping_mul(d))) << 64;
        }
    }
    floor += places
        .into_iter()
        .fold(UBig::ZERO, |sum, place| (sum << 64) + place);
    let unit = UBig::ONE << shift;
    Num::between(
        Rational::from_parts(floor.clone(), unit.clone()),
        Rational::from_parts(floor + count, unit),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn harmonic_sums_are_exact_or_narrowly_enclosed() {
        for count in [0, 5, 60, 700] {
            let terms: Vec<_> = (1..=count)
                .map(|k: u32| Rational::from(k).recip())
                .collect();
            let expected = terms.iter().fold(Rational::ZERO, |sum, term| sum + term);
            assert_eq!(Num::sum(terms.iter(), 2000).exact(), Some(&expected));
            let short = Num::sum(terms.iter(), 200);
            assert_eq!(short.exact().is_none(), count == 700);
            assert!(short.is_narrow() && short.overlaps(&expected.into()));
        }
    }
}
