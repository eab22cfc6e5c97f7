//! The vocabulary of qualcap: validated workshops, exact numbers, the traits that backends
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
mod scenario;
#[doc(hidden)]
pub mod solver;
#[doc(hidden)]
pub mod text;
mod time;
#[doc(hidden)]
pub mod tolerance;
mod workshop;

/// Fractions scaled to whole numbers.
#[doc(hidden)]
pub mod whole {
    pub use crate::number::{Amount, Integers, Rounding, Scale, Total, common_denominator};
}

pub use control::{BackendError, Control, Progress, Stopped};
pub use number::{Num, ParseNumberError, Rational};
pub use scenario::Scenario;
pub use time::{ParseTimeError, StatedTime, TimeUnit};
pub use workshop::{
    Edit, EditError, InvalidWorkshop, Machine, MachineId, MachineSpec, Name, Operation,
    OperationId, OperationSpec, Period, PeriodSpec, Place, Problem, Product, ProductId,
    ProductSpec, Step, StepSpec, Workshop, WorkshopBuilder,
};
#[doc(hidden)]
pub use workshop::{Field, tool_count};
