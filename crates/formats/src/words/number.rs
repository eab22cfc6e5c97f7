//! Numbers as people write them: with group separators, either decimal mark, a percent sign, a unit
//! or brackets.

use qualcap_core::{Rational, TimeUnit};

use crate::choices::Decimal;

const GROUP_SEPARATORS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// A number's text in plain notation, if it is well formed under this decimal mark.
fn plain(text: &str, decimal: Decimal) -> Option<String> {
    let (mark, group) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let text = text.replace('−', "-");
    let (whole, fraction) = match text.split_once(mark) {
        Some((_, fraction)) if fraction.contains([mark, group]) => return None,
        Some((whole, fraction)) => (whole, format!(".{fraction}")),
        None => (text.as_str(), String::new()),
    };
    let groups: Vec<_> = whole
        .split(|c| c == group || GROUP_SEPARATORS.contains(&c))
        .collect();
    if let [first, inner @ .., last] = &groups[..] {
        let first = first.trim_start_matches(['-', '+']);
        let has_digits = |group: &str, count| {
            group.len() == count && group.bytes().all(|byte| byte.is_ascii_digit())
        };
        // Groups of three, or the Indian pairs before a last three.
        let is_even = [2, 3]
            .into_iter()
            .any(|size| inner.iter().all(|group| has_digits(group, size)));
        if !(is_even
            && has_digits(last, 3)
            && (1..=3).contains(&first.len())
            && !first.starts_with('0'))
        {
            return None;
        }
    }
    Some(groups.concat() + &fraction)
}

/// What a person has typed, with its number in plain notation: "9,000 h" is "9000 h". A comma is
/// the decimal mark only where it cannot part thousands.
pub fn ungrouped(text: &str) -> String {
    let text = text.trim();
    let figures = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let number = plain(figures, Decimal::Point).or_else(|| plain(figures, Decimal::Comma));
    number.map_or(text.to_owned(), |number| number + &text[figures.len()..])
}

/// A number's value under each decimal mark.
pub(crate) struct Readings {
    pub point: Option<Rational>,
    pub comma: Option<Rational>,
}

/// What stands after a number.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Suffix {
    None,
    Percent,
    Unit(TimeUnit),
}

/// A cell's text, taken apart.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub figures: &'a str,
    pub suffix: Suffix,
    pub bracketed: bool,
}

impl<'a> Written<'a> {
    pub fn new(text: &'a str) -> Self {
        let inner = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let text = inner.map_or(text, str::trim);
        let before_letters = text.trim_end_matches(char::is_alphabetic);
        let (figures, suffix) = if let Some(figures) = text.strip_suffix('%') {
            (figures, Suffix::Percent)
        } else if let Some(unit) = TimeUnit::named(&text[before_letters.len()..]) {
            (before_letters, Suffix::Unit(unit))
        } else if text.bytes().filter(|&byte| byte == b':').count() == 2 {
            (text, Suffix::Unit(TimeUnit::Hour))
        } else {
            (text, Suffix::None)
        };
        Self {
            figures: figures.trim_end(),
            suffix,
            bracketed: inner.is_some(),
        }
    }

    /// Whether it is meant as a number, well formed or not.
    pub fn is_numeric(self) -> bool {
        let unsigned = self.figures.trim_start_matches(['-', '+', '−', '.', ',']);
        unsigned.starts_with(|c: char| c.is_ascii_digit())
            && unsigned.chars().all(|c| {
                c.is_ascii_digit() || ".,/:eE+-".contains(c) || GROUP_SEPARATORS.contains(&c)
            })
    }

    pub fn readings(self) -> Readings {
        let read = |decimal| match self.figures.split(':').collect::<Vec<_>>()[..] {
            [hours, minutes, seconds] => {
                clock([hours, minutes, seconds].map(|part| plain(part, decimal)?.parse().ok()))
            }
            _ => plain(self.figures, decimal)?.parse().ok(),
        };
        Readings {
            point: read(Decimal::Point),
            comma: read(Decimal::Comma),
        }
    }

    /// Its size under whichever mark fits, for weighing evidence only.
    pub fn roughly(self) -> Option<f64> {
        self.figures.parse().ok().or_else(|| {
            let Readings { point, comma } = self.readings();
            Some(point.or(comma)?.to_f64())
        })
    }
}

/// Hours, minutes and seconds, in hours.
fn clock([hours, minutes, seconds]: [Option<Rational>; 3]) -> Option<Rational> {
    let sixty = Rational::from(60);
    let part = |part: Option<Rational>| part.filter(|part| !part.is_negative() && *part < sixty);
    Some(hours? + (part(minutes)? + part(seconds)? / &sixty) / &sixty)
}
