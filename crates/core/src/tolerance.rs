//! The tolerances that depend on each other. Within each group they rise, and the assertions say
//! why they must.

use crate::Rational;

// Enclosures: what stands in for a fraction that is too long to carry. All are relative.

/// In pivots with 128 bits, a difference this small may be due to rounding.
pub const WIDE_NOISE: f64 = 1e-35;
/// The same with `f64`.
pub const FLOAT_NOISE: f64 = 2e-14;
/// Flows that must round keep this many bits.
pub const FLOW_BITS: usize = 44;
/// Loads and cuts that come from rounded flows or from floats are right to this many bits.
pub const ACCURATE_BITS: u32 = 42;
/// The widest enclosure that the checker accepts: under the 1e-12 that is promised, by a margin for
/// testing in floats.
pub const WIDEST_ENCLOSURE: f64 = 0.999e-12;
/// Two sets of qualifications whose enclosed values agree to this many bits count as equally good.
pub const TIE_BITS: u32 = 38;

const _: () = {
    // A pivot that is left out as noise must not show in the answer.
    assert!(WIDE_NOISE < FLOAT_NOISE && FLOAT_NOISE < relative(ACCURATE_BITS));
    // Work and speed are both rounded, which costs two bits.
    assert!(FLOW_BITS == ACCURATE_BITS as usize + 2);
    // The checker must accept what the solvers find, and two enclosures of one value must tie.
    assert!(
        relative(ACCURATE_BITS) < WIDEST_ENCLOSURE && 2.0 * WIDEST_ENCLOSURE < relative(TIE_BITS)
    );
};

// Linear programs: how far a backend's floats are believed. All are relative.

/// A backend whose makespan is further off than this is said to have been repaired.
pub const REPAIRED: f64 = 1e-9;
/// Solvers drop coefficients of 1e-9 or less, so the model leaves out those under this; the exact
/// stage restores them.
pub const NEGLIGIBLE_COEFFICIENT: f64 = 2e-9;
/// In a backend's plan, a share or an idle time below this counts as none. Solvers have the same
/// default.
pub const PLAN_NOISE: f64 = 1e-7;
/// A point may break a constraint by this much.
pub const FEASIBILITY: f64 = 1e-5;
/// A makespan further than this from the checked one is a wrong answer, not a matter of tolerances.
pub const WRONG_MAKESPAN: f64 = 1e-4;
/// A plan that breaks a constraint by no more than this is still a start, and is repaired.
pub const REPAIRABLE: f64 = 1e-2;

// What the model leaves out is noise, noise passes the check, and a plan that passes it is not
// called wrong.
const _: () = assert!(
    NEGLIGIBLE_COEFFICIENT < PLAN_NOISE && PLAN_NOISE < FEASIBILITY && FEASIBILITY < WRONG_MAKESPAN
);

// Integer programs: a solver's lower bound is believed less both of these, and is rejected if it
// passes a verified set's cost by more. If the two uses differed, a bound could rule out a verified
// set and go unnoticed.

/// As a share of the bound.
pub const BOUND_RELATIVE: f64 = 1e-8;
/// In the objective's units, in which any two costs differ by at least 1 unless they are very fine.
pub const BOUND_ABSOLUTE: f64 = 1e-3;

const fn relative(bits: u32) -> f64 {
    1.0 / (1u64 << bits) as f64
}

/// The relative error of a value that is right to `bits` bits.
pub fn error_at(bits: u32) -> Rational {
    Rational::from(1u64 << bits).recip()
}
