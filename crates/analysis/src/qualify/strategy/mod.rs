//! The ways to look for sets. Each is a function that asks the [`Oracle`](super::oracle::Oracle)
//! about sets, and keeps what their certificates say in the [`Pool`](super::pool::Pool). None has a
//! result of its own: what it finds is in the oracle, so a strategy that is stopped loses nothing.

mod blocks;
mod cheapest;
mod covering;
mod dominance;
mod greedy;
mod neighbourhood;
mod parts;
mod proof;
mod rank;
mod relaxation;
mod task;
mod tradeoff;

pub(super) use greedy::prune;
pub(super) use parts::minimise_by_part;
use qualcap_core::Stopped;
pub(super) use rank::{rank, smallest_group};
pub(super) use tradeoff::{spend, trace};

use crate::SolveError;

/// A search that is stopped still has its best so far.
pub(super) fn until_stopped(result: Result<(), SolveError>) -> Result<Option<Stopped>, SolveError> {
    match result {
        Err(error) if let Some(why) = error.stopped() => Ok(Some(why)),
        other => other.map(|()| None),
    }
}
