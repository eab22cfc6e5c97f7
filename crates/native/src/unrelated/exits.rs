//! The best way for work to leave a machine for each other machine.
//!
//! Of the products on machine a that could use b, the first to find b as cheap is the one with the
//! least time on b for its time on a. That order does not depend on the prices, so it is kept, and
//! a pivot looks at machines instead of products.

use super::forest::Forest;
use super::network::Network;
use super::scalar::Scalar;

#[derive(Clone)]
pub(super) struct Exit<S> {
    /// Where it leads.
    pub machine: usize,
    /// The basic pair that the work would leave.
    from: usize,
    /// The same product's pair that it would go to.
    pub to: usize,
    /// The time there for each unit of time here.
    pub ratio: S,
}

/// One machine's.
#[derive(Clone)]
pub(super) struct Exits<S> {
    best: Vec<Exit<S>>,
    is_current: bool,
}

impl<S> Default for Exits<S> {
    fn default() -> Self {
        Self {
            best: Vec::new(),
            is_current: false,
        }
    }
}

impl<S: Scalar> Exits<S> {
    #[inline]
    pub fn all(&self) -> &[Exit<S>] {
        debug_assert!(self.is_current);
        &self.best
    }

    pub fn note_entry(&mut self, network: &Network<S>, pair: usize) {
        if !self.is_current {
            return;
        }
        for exit in exits_of(network, pair) {
            match self
                .best
                .iter_mut()
                .find(|best| best.machine == exit.machine)
            {
                Some(best) if exit.ratio < best.ratio => *best = exit,
                Some(_) => {}
                None => self.best.push(exit),
            }
        }
    }

    pub fn note_departure(&mut self, pair: usize) {
        self.is_current &= self.best.iter().all(|exit| exit.from != pair);
    }
}

#[inline]
fn exits_of<S: Scalar>(network: &Network<S>, from: usize) -> impl Iterator<Item = Exit<S>> {
    let here = &network.pairs[from];
    let others = network.pairs_of(here.product).filter(move |&to| to != from);
    others.map(move |to| Exit {
        machine: network.pairs[to].machine,
        from,
        to,
        ratio: network.pairs[to].time.times(&here.rate),
    })
}

/// Brings exits up to date.
#[derive(Clone)]
pub(super) struct ExitFinder {
    /// For each machine, where the exit to it stands in the list that is being made.
    positions: Vec<Option<usize>>,
}

impl ExitFinder {
    pub fn new(machine_count: usize) -> Self {
        Self {
            positions: vec![None; machine_count],
        }
    }

    #[inline]
    pub fn update<S: Scalar>(&mut self, forest: &mut Forest<'_, S>, machine: usize) {
        let here = &mut forest.machines[machine];
        if !here.exits.is_current {
            self.find(forest.network, &here.pairs, &mut here.exits.best);
            here.exits.is_current = true;
        }
    }

    fn find<S: Scalar>(&mut self, network: &Network<S>, pairs: &[usize], best: &mut Vec<Exit<S>>) {
        best.clear();
        for &pair in pairs {
            for exit in exits_of(network, pair) {
                match self.positions[exit.machine] {
                    Some(at) if exit.ratio < best[at].ratio => best[at] = exit,
                    Some(_) => {}
                    None => {
                        self.positions[exit.machine] = Some(best.len());
                        best.push(exit);
                    }
                }
            }
        }
        for exit in best {
            self.positions[exit.machine] = None;
        }
    }
}
