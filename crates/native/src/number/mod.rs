//! The numbers that pivots run in: floats, wider floats and fractions.

mod scalar;
mod wide;

pub(crate) use scalar::{Scalar, too_few_digits};
pub(crate) use wide::Wide;
