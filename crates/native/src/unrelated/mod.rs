//! The generalised-network solver: every question about unrelated machines.
//!
//! Each machine has a *price* for its time, and a plan is *efficient* if every operation is made
//! only where price × time is least. The solver keeps an efficient plan of the whole demand at all
//! times, and lets machines be overloaded. If the operations on some machines have no other
//! machine, and those machines are just full, their prices are a cut that proves the plan optimal.
//!
//! - `forest.rs` holds the plan, and `guess.rs` and `start.rs` make the first one.
//! - `pivots.rs` moves overload to machines with room, at the prices that `exits.rs` finds.
//! - `newton.rs` finds the deadline, or the extra demand, at which that just succeeds.
//! - `witness.rs` solves the last forest again in fractions, for the checker.
//! - `arithmetic.rs` goes on with more digits if the checker is not satisfied.
//! - `makespan.rs`, `margins.rs` and `shortfall.rs` put the questions, and `shortlist.rs` spares
//!   most headrooms.

mod arithmetic;
mod at_deadline;
mod exits;
mod forest;
mod guess;
mod makespan;
mod margins;
mod network;
mod newton;
mod pivots;
mod shortfall;
mod shortlist;
mod start;
mod witness;
mod workers;

pub(crate) use arithmetic::Weights;
pub(crate) use makespan::solve;
pub(crate) use shortfall::least_relief;
