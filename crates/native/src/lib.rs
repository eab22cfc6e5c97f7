//! The native backend: flows on scaled integers for uniform machines, and the rectangle enumerators.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`.

mod flow;
mod makespan;
mod rectangles;

mod shortfall;
mod slack;

pub use makespan::{Request, Solution, makespan};
pub use rectangles::{Bitset, NourineRaynaud, facets};

pub use shortfall::{Relief, least_relief};
pub use slack::{margins, robustness};
