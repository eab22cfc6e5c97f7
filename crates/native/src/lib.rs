//! qualcap's own algorithms: flows for uniform machines, a generalised-network solver for
//! unrelated ones, and the rectangle enumerators.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`.

mod demand_to_drop;
#[cfg(test)]
mod fixtures;
mod lp_backed;
mod lp_model;
mod number;
mod rectangles;
mod route_margins;
mod splits;
mod uniform;
mod unrelated;
mod workshop_solver;

pub use lp_backed::LpBacked;
pub use rectangles::{Bitset, NourineRaynaud, facets};
pub use workshop_solver::Native;
