//! Figures as decimals, rounded to the side that keeps their sentence true.

use qualcap_driver::{Num, Rational};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    /// For what is left: less is safe.
    Down,
    /// For what is needed: more is safe.
    Up,
}

fn power_of_ten(exponent: usize) -> Rational {
    (0..exponent).fold(Rational::ONE, |power, _| power * Rational::from(10))
}

/// With thousands separators, and at most so many decimals. `value` is not negative.
fn decimal(value: &Num, decimals: usize, side: Side) -> String {
    let scale = power_of_ten(decimals);
    let digits = match side {
        Side::Down => (value.low() * scale).floor(),
        Side::Up => (value.high() * scale).ceil(),
    };
    let digits = format!("{:0>width$}", digits.to_string(), width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::new();
    for (at, digit) in whole.chars().enumerate() {
        text.extend((at > 0 && (whole.len() - at).is_multiple_of(3)).then_some(','));
        text.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => text,
        fraction => format!("{text}.{fraction}"),
    }
}

/// Enough decimals for three significant digits, and no fewer than `least`.
fn decimals_for(value: &Num, least: usize) -> usize {
    match value.to_f64().abs() {
        size if size > 0.0 => least.max((2.0 - size.log10().floor()).clamp(0.0, 60.0) as usize),
        _ => least,
    }
}

/// A number of units: whole from 100 on.
pub(crate) fn units(value: &Num, side: Side) -> String {
    decimal(value, decimals_for(value, 0), side)
}

pub(crate) fn time(value: &Num, side: Side) -> String {
    decimal(value, decimals_for(value, 2), side)
}

/// To the nearest tenth of a percent, but never 100% for what is not.
pub(crate) fn utilisation(share: &Num) -> String {
    let percent = 100.0 * share.to_f64();
    let shown = match share.compare(&Rational::ONE.into()) {
        Some(std::cmp::Ordering::Less) => percent.min(99.9),
        Some(std::cmp::Ordering::Greater) => percent.max(100.1),
        _ => percent,
    };
    format!("{shown:.1}%")
}
