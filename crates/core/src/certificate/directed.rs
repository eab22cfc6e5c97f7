//! Bounds on quantities that are 0 or more, in floats. An operation on floats gives the nearest one
//! to its true result, so the next float in either direction is a bound.

/// At most the true value of what was rounded to `nearest`. What is not a number gives 0.
#[inline]
pub(super) fn down(nearest: f64) -> f64 {
    nearest.next_down().max(0.0)
}

/// At least that true value.
#[inline]
pub(super) fn up(nearest: f64) -> f64 {
    nearest.next_up()
}
