//! The plan at the deadline that every margin starts from: the makespan's basis, with more time.

use std::sync::OnceLock;

use qualcap_core::certificate::{Ledger, Met};
use qualcap_core::instance::{Fractions, WholeTimes};
use qualcap_core::solver::Basis;
use qualcap_core::{BackendError, Control, Rational};

use super::arithmetic::{Arithmetic, Networks};
use super::forest::Forest;
use super::network::Network;
use super::pivots::Pivots;
use super::witness::Trees;
use crate::number::{Scalar, Wide, too_few_digits};

/// A forest that meets the deadline, and the checker's record of it.
pub(super) struct AtDeadline<'a, S> {
    pub pivots: Pivots<'a, S>,
    pub deadline: S,
    pub ledger: Ledger<'a>,
}

type Lazy<'a, S> = OnceLock<Result<AtDeadline<'a, S>, BackendError>>;

/// That in each arithmetic that has been needed.
pub(super) struct Plans<'a> {
    pub networks: &'a Networks,
    basis: &'a Basis,
    pub met: Met<'a>,
    pub control: &'a Control,
    floats: Lazy<'a, f64>,
    wide: Lazy<'a, Wide>,
    exact: Lazy<'a, Rational>,
}

impl<'a> Plans<'a> {
    pub fn new(
        networks: &'a Networks,
        basis: &'a Basis,
        met: Met<'a>,
        control: &'a Control,
    ) -> Self {
        Self {
            networks,
            basis,
            met,
            control,
            floats: OnceLock::new(),
            wide: OnceLock::new(),
            exact: OnceLock::new(),
        }
    }

    pub fn floats(&self) -> Result<&AtDeadline<'a, f64>, BackendError> {
        self.get(&self.floats, &self.networks.floats)
    }

    pub fn wide(&self) -> Result<&AtDeadline<'a, Wide>, BackendError> {
        self.get(&self.wide, self.networks.wide(self.met.instance()))
    }

    pub fn exact(&self) -> Result<&AtDeadline<'a, Rational>, BackendError> {
        self.get(&self.exact, self.networks.exact(self.met.instance()))
    }

    pub fn ledger(&self) -> Result<&Ledger<'a>, BackendError> {
        self.networks.escalate(|arithmetic| match arithmetic {
            Arithmetic::Float => Ok(&self.floats()?.ledger),
            Arithmetic::Wide => Ok(&self.wide()?.ledger),
            Arithmetic::Exact => Ok(&self.exact()?.ledger),
        })
    }

    fn get<'s, S: Scalar>(
        &self,
        lazy: &'s Lazy<'a, S>,
        network: &'a Network<S>,
    ) -> Result<&'s AtDeadline<'a, S>, BackendError> {
        lazy.get_or_init(|| self.at_deadline(network))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn at_deadline<S: Scalar>(
        &self,
        network: &'a Network<S>,
    ) -> Result<AtDeadline<'a, S>, BackendError> {
        let met = self.met;
        let fractions = self.networks.fractions::<S>();
        let all: Vec<_> = (0..network.machine_count).collect();
        let deadline = S::of(met.deadline());
        let mut pivots = Pivots::new(Forest::resume(network, self.basis), self.control);
        pivots.give_time(&all, &deadline);
        pivots.discharge(&all)?;
        pivots.freeze();

        let times = WholeTimes::new(met.instance(), fractions, met.deadline());
        let trees = Trees::at(&pivots.forest, &times, met.deadline());
        let plan = trees.revision(&all, trees.fill(&pivots.forest.roots_among(&all)));
        let ledger = Ledger::new(met, times, &plan)?;
        if fractions == Fractions::Carried && !ledger.is_on_time() {
            return Err(too_few_digits());
        }
        Ok(AtDeadline {
            pivots,
            deadline,
            ledger,
        })
    }
}
