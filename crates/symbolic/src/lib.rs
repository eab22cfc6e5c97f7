//! From a numerical plan to a symbolic answer.
//!
//! [`Model`] is the paper's linear program, scaled for a backend, and reads the backend's plan. On uniform machines
//! that plan points to the critical machines. On unrelated ones it gives a basis, which [`Unrelated`] solves again in
//! fractions, pivoting on if tolerances stopped the backend short.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`.

mod basis;
mod margins;
mod model;
mod scalar;
mod simplex;
mod unrelated;

pub use model::{FloatPlan, Model};
pub use unrelated::{Finished, Unrelated};
