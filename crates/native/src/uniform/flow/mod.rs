//! The transportation network, and the two max-flow algorithms that run on it.
//!
//! Work flows from *classes* (operations with the same machines) to machines along arcs of
//! unlimited capacity. Work moves from machine j to machine k when some class has flow on j and an
//! arc to k. A machine's *room* is its capacity less its load.

mod classes;
mod graph;
mod levels;
mod preflow;
mod probe;

pub(crate) use classes::Classes;
pub(crate) use graph::Graph;
pub(crate) use levels::Levels;
pub(crate) use preflow::Flow;
pub(crate) use probe::Probe;
