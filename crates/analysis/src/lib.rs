//! Turns certified optima into answers: the makespan, robustness, margins and the paper's inequalities.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`, which re-exports its results.

mod analyze;
mod error;
mod rectangles;
pub mod results;
mod robustness;
mod session;
mod solve;

pub use analyze::analyze;
pub use error::Error;
pub use rectangles::{RectangleQuery, matrix, rectangles};
pub use robustness::{Method, assess};
pub use session::{Backends, Session, Solved};
pub use solve::solve;
