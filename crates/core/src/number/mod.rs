//! Exact fractions, and proven enclosures for values whose fractions would be too long.

mod amount;
mod enclosure;
mod integers;
mod parse;
mod rational;
mod scale;
mod sum;

pub use amount::Amount;
pub use enclosure::Num;
pub use integers::{Integers, Total};
pub use parse::ParseNumberError;
pub use rational::Rational;
pub use scale::{Rounding, Scale, common_denominator};
