//! Exact fractions, and proven enclosures for values whose fractions would be too long.

mod enclosure;
mod parse;
mod rational;
mod sum;

pub use enclosure::Num;
pub use parse::ParseNumberError;
pub use rational::Rational;
