//! The best way for work to leave a machine for each other machine.
//!
//! Of the operations on machine a that could use b, the first to find b as cheap is the one with
//! the least time on b for its time on a. That order does not depend on the prices, so it is kept,
//! and a pivot looks at machines instead of operations.

use super::network::Network;
use crate::number::Scalar;

#[derive(Clone)]
pub(super) struct Exit<S> {
    /// Where it leads.
    pub machine: usize,
    /// The pair that the work would go to.
    pub pair: usize,
    /// The time there for each unit of time here.
    pub ratio: S,
}

impl<S: Scalar> Exit<S> {
    /// Ties go by pair, so that the best does not depend on what has come and gone.
    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        (&self.ratio, self.pair) < (&other.ratio, other.pair)
    }
}

/// One machine's. They are only found once they are asked for.
#[derive(Clone)]
pub(super) struct Exits<S> {
    /// In the order of the machines that they lead to.
    best: Vec<Exit<S>>,
    /// For each of those, the others that lead to the same machine.
    others: Vec<Vec<Exit<S>>>,
    are_found: bool,
}

impl<S: Scalar> Exits<S> {
    pub const UNKNOWN: Self = Self {
        best: Vec::new(),
        others: Vec::new(),
        are_found: false,
    };

    /// `pairs` are the machine's basic ones.
    #[inline]
    pub fn find(&mut self, network: &Network<S>, pairs: &[usize]) {
        if !self.are_found {
            self.are_found = true;
            for &pair in pairs {
                self.note_entry(network, pair);
            }
        }
    }

    #[inline]
    pub fn best(&self) -> &[Exit<S>] {
        debug_assert!(self.are_found);
        &self.best
    }

    pub fn note_entry(&mut self, network: &Network<S>, basic: usize) {
        if !self.are_found {
            return;
        }
        for pair in network.alternatives(basic) {
            let mut exit = Exit {
                machine: network.pairs[pair].machine,
                pair,
                ratio: network.pairs[pair].time.times(&network.pairs[basic].rate),
            };
            match self.position(exit.machine) {
                Ok(at) => {
                    if exit.precedes(&self.best[at]) {
                        std::mem::swap(&mut exit, &mut self.best[at]);
                    }
                    self.others[at].push(exit);
                }
                Err(at) => {
                    self.best.insert(at, exit);
                    self.others.insert(at, Vec::new());
                }
            }
        }
    }

    pub fn note_departure(&mut self, network: &Network<S>, basic: usize) {
        if !self.are_found {
            return;
        }
        for pair in network.alternatives(basic) {
            let at = self
                .position(network.pairs[pair].machine)
                .expect("it was entered");
            let others = &mut self.others[at];
            if self.best[at].pair != pair {
                let own = others.iter().rposition(|exit| exit.pair == pair);
                others.swap_remove(own.expect("it was entered"));
                continue;
            }
            let lower = |a: usize, b: usize| if others[b].precedes(&others[a]) { b } else { a };
            match (0..others.len()).reduce(lower) {
                Some(next) => self.best[at] = others.swap_remove(next),
                None => {
                    self.best.remove(at);
                    self.others.remove(at);
                }
            }
        }
    }

    #[inline]
    fn position(&self, machine: usize) -> Result<usize, usize> {
        self.best
            .binary_search_by_key(&machine, |exit| exit.machine)
    }
}
