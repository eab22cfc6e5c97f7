//! Margins of uniform machines along routes. Flows add one operation at a time, and a route adds
//! several at once, so these are left to the generalised network.

use std::sync::OnceLock;

use qualcap_core::certificate::{Limit, Margins, Met, Rejection};
use qualcap_core::instance::Instance;
use qualcap_core::solver::{MarginSolver, Precision, Request, Solved};
use qualcap_core::{BackendError, Control};

use crate::unrelated::{self, Weights};

#[derive(Default)]
pub(crate) struct RouteMargins(OnceLock<Network>);

struct Network {
    instance: Instance,
    solved: Solved,
}

impl Network {
    fn new(met: Met<'_>, control: &Control) -> Result<Self, BackendError> {
        let instance = met.instance().as_unrelated();
        let solve = |precision| {
            let request = Request {
                precision,
                ..Request::default()
            };
            unrelated::solve(&instance, Weights::Speeds, request, control)
        };
        let mut solved = solve(Precision::Usual)?;
        if solved.optimum.makespan().high() > met.deadline() {
            solved = solve(Precision::High)?;
        }
        Ok(Self { instance, solved })
    }
}

impl RouteMargins {
    fn ask<T>(
        &self,
        met: Met<'_>,
        control: &Control,
        question: impl FnOnce(&dyn MarginSolver, Met<'_>) -> Result<T, BackendError>,
    ) -> Result<T, BackendError> {
        let sharper;
        let Network { instance, solved } = match self.0.get() {
            Some(known) if known.solved.optimum.makespan().high() <= met.deadline() => known,
            Some(_) => {
                sharper = Network::new(met, control)?;
                &sharper
            }
            None => {
                let first = Network::new(met, control)?;
                self.0.get_or_init(|| first)
            }
        };
        let met = Met::new(instance, &solved.optimum, met.deadline());
        question(&*solved.margins, met.ok_or(Rejection::MalformedPlan)?)
    }
}

impl MarginSolver for RouteMargins {
    fn robustness(&self, met: Met<'_>, control: &Control) -> Result<Option<Limit>, BackendError> {
        self.ask(met, control, |solver, met| solver.robustness(met, control))
    }

    fn margins(&self, met: Met<'_>, control: &Control) -> Result<Margins, BackendError> {
        self.ask(met, control, |solver, met| solver.margins(met, control))
    }
}
