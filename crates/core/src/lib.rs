//! The vocabulary of qualcap: validated plants, exact numbers, the traits that backends
//! implement, and the checker that every answer passes through. It holds no solver and does no I/O.
//!
//! Programs should depend on `qualcap-driver`, which re-exports the stable part of this crate.

#[doc(hidden)]
pub mod certificate;
mod control;
#[doc(hidden)]
pub mod instance;
#[doc(hidden)]
pub mod limits;
pub mod lp;
pub mod mrz;
mod number;
pub mod plant;
pub mod released;
mod scenario;
#[doc(hidden)]
pub mod solver;
#[doc(hidden)]
pub mod text;
mod time;
#[doc(hidden)]
pub mod tolerance;
pub mod typed;

/// Fractions scaled to whole numbers.
#[doc(hidden)]
pub mod whole {
    pub use crate::number::{Amount, Integers, Rounding, Scale, Total, common_denominator};
}

pub use control::{BackendError, Control, Progress, Stopped};
pub use number::{Num, ParseNumberError, Rational};
pub use plant::{
    Edit, EditError, Field, InvalidWorkshop, Machine, MachineId, Name, Operation, OperationId,
    PeriodView, Place, Plant, Problem, Product, ProductId, Spec, Step, tool_count,
};
pub use scenario::Scenario;
pub use time::{ParseTimeError, StatedTime, TimeUnit};
/// The standard clock, or in a browser the page's.
#[doc(hidden)]
pub use web_time::Instant;
