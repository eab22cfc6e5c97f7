//! Turns certified optima into answers: the makespan, robustness, margins and the paper's inequalities.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`, which re-exports its results.

mod analyze;
mod compare;
mod error;
mod qualify;
mod rectangles;
pub mod results;
mod robustness;
mod sensitivity;
mod session;
mod shortfall;
mod simulate;
mod solve;

pub use analyze::analyze;
pub use compare::{Configuration, Configurations, Figures, Pair, Trial, compare, summarise};
pub use error::Error;
pub use qualify::{Bounded, Choice, Goal, Outlook, Recommendation, Restrictions, Shortlist, frontier, qualify, rank};
pub use rectangles::{RectangleQuery, matrix, rectangles};
pub use robustness::{Method, assess};
pub use sensitivity::{Outage, Piece, Sensitivity, sensitivity};
pub use session::{Backends, Session, Solved};
pub use simulate::{Criticality, Demands, Quantile, Simulation, simulate};
pub use solve::solve;
