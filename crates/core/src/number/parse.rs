//! Reads decimals, scientific notation and fractions exactly.

use std::str::FromStr;

use dashu_int::UBig;

use super::Rational;
use crate::limits;

/// Why text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseNumberError {
    /// It is not written as one.
    #[error("is not a number; write one like 12, 0.5, 1e3 or 1/3")]
    Malformed,
    /// It is an infinity, "not a number", or a fraction over 0.
    #[error("is not finite; write a number like 12, 0.5, 1e3 or 1/3")]
    NotFinite,
    /// It has too many digits.
    #[error(
        "is longer than the limit of {} characters; round it",
        limits::NUMBER_CHARACTERS
    )]
    TooLong,
    /// It is too large or too close to 0.
    #[error(
        "is outside the limits of 1e-{0} to 1e{0}; use another unit",
        limits::EXPONENT
    )]
    OutOfRange,
}

impl Rational {
    /// Whether this is 0 or within the limits on the size of input.
    pub(crate) fn in_range(&self) -> bool {
        if self.words().is_some() {
            return true;
        }
        let (numerator, denominator) = self.parts();
        let limit = UBig::from(10u8).pow(limits::EXPONENT as usize);
        numerator <= &denominator * &limit && denominator <= numerator * limit
    }
}

impl FromStr for Rational {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        if text.len() > limits::NUMBER_CHARACTERS {
            return Err(ParseNumberError::TooLong);
        }
        let magnitude = text.strip_prefix(['-', '+']).unwrap_or(text);
        let value = match magnitude.split_once('/') {
            None => decimal(magnitude)?,
            Some((above, below)) => match (decimal(above.trim())?, decimal(below.trim())?) {
                (_, below) if below.is_zero() => return Err(ParseNumberError::NotFinite),
                (above, below) => above / below,
            },
        };
        if !value.in_range() {
            return Err(ParseNumberError::OutOfRange);
        }
        Ok(if text.starts_with('-') {
            -&value
        } else {
            value
        })
    }
}

fn decimal(text: &str) -> Result<Rational, ParseNumberError> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    let count = whole.len() + fraction.len();
    let exponent_digits = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    if count == 0
        || exponent_digits.is_empty()
        || !digits()
            .chain(exponent_digits.bytes())
            .all(|b| b.is_ascii_digit())
    {
        let word = text.trim_start_matches('.').to_ascii_lowercase();
        let infinite = matches!(word.as_str(), "inf" | "infinity" | "nan");
        return Err(if infinite {
            ParseNumberError::NotFinite
        } else {
            ParseNumberError::Malformed
        });
    }
    let exponent = exponent
        .parse::<i16>()
        .ok()
        .filter(|e| e.unsigned_abs() <= 400);
    let shift = i32::from(exponent.ok_or(ParseNumberError::OutOfRange)?) - fraction.len() as i32;
    if count <= 18 && (-18..=0).contains(&shift) {
        let numerator = digits().fold(0i64, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        return Ok(Rational::reduce(
            numerator.into(),
            10u64.pow(shift.unsigned_abs()).into(),
        ));
    }
    let numerator =
        UBig::from_str(&format!("{whole}{fraction}")).map_err(|_| ParseNumberError::Malformed)?;
    let power = UBig::from(10u8).pow(shift.unsigned_abs() as usize);
    Ok(if shift < 0 {
        Rational::from_parts(numerator, power)
    } else {
        Rational::from_parts(numerator * power, UBig::ONE)
    })
}

/// From its text, so that it stays exact.
impl<'de> serde::Deserialize<'de> for Rational {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        text.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::ParseNumberError::*;
    use super::*;

    #[test]
    fn reads_exactly() {
        for (text, exact) in [
            ("0.1", "1/10"),
            (" 1 / 3 ", "1/3"),
            ("-.5", "-1/2"),
            ("+2.", "2"),
            ("12E3", "12000"),
            ("2.5e-3", "1/400"),
            ("007", "7"),
            ("-0", "0"),
            (
                "0.1234567890123456789012",
                "308641972530864197253/2500000000000000000000",
            ),
        ] {
            assert_eq!(text.parse::<Rational>().unwrap().to_string(), exact);
        }
    }

    #[test]
    fn refuses_the_rest() {
        for (texts, error) in [
            (
                &["", ".", "1,5", "0x10", "1e", "--1", "1/2/3", "1_000", "١"][..],
                Malformed,
            ),
            (&[".nan", "-.inf", "Infinity", "1/0"], NotFinite),
            (&["1e41", "1e-41", "1e999999999999", "1e-32768"], OutOfRange),
            (&["1".repeat(20_000).as_str()], TooLong),
        ] {
            for text in texts {
                assert_eq!(text.parse::<Rational>(), Err(error), "{text}");
            }
        }
    }
}
