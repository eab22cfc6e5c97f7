//! The native workshop solver: flows on uniform machines, and a generalised network on others.

use qualcap_core::certificate::{LeastRelief, Split};
use qualcap_core::instance::{Instance, Relief};
use qualcap_core::lp::SolveOptions;
use qualcap_core::solver::{Hint, Request, Solved, StudySolver, WorkshopSolver};
use qualcap_core::{BackendError, Control, Rational};

use crate::route_margins::RouteMargins;
use crate::splits::even_splits;
use crate::unrelated::Weights;
use crate::{demand_to_drop, uniform, unrelated};

/// It solves every workshop, and needs no LP solver.
#[derive(Clone, Copy, Debug)]
pub struct Native;

impl Native {
    /// The makespan of an instance that has no stranded operation.
    pub fn makespan(
        instance: &Instance,
        request: Request<'_>,
        control: &Control,
    ) -> Result<Solved, BackendError> {
        match instance.uniform() {
            Some(speeds) => {
                let mut solved = uniform::solve(instance, speeds, request, control)?;
                if instance.has_routes() {
                    solved.margins = Box::new(RouteMargins::default());
                }
                Ok(solved)
            }
            None => unrelated::solve(instance, Weights::Any, request, control),
        }
    }
}

impl StudySolver for Native {
    fn shortfall(
        &self,
        instance: &Instance,
        deadline: &Rational,
        relief: Relief,
        hint: Option<&Hint>,
        control: &Control,
    ) -> Result<LeastRelief, BackendError> {
        match instance.uniform() {
            _ if relief == Relief::Demand && instance.has_routes() => {
                demand_to_drop::least(instance, deadline, Self::makespan, control)
            }
            Some(speeds) => uniform::least_relief(instance, speeds, deadline, relief, control),
            None => unrelated::least_relief(instance, deadline, relief, hint, control),
        }
    }

    fn splits(&self, instance: &Instance) -> Vec<Split> {
        even_splits(instance)
            .into_iter()
            .map(|even| even.split)
            .collect()
    }
}

impl WorkshopSolver for Native {
    fn solve(
        &self,
        instance: &Instance,
        request: Request<'_>,
        options: &SolveOptions,
        _: &Control,
    ) -> Result<Solved, BackendError> {
        if !options.options.is_empty() {
            return Err(BackendError::BadOption(
                "it has no options; remove them".to_owned(),
            ));
        }
        Self::makespan(instance, request, &options.control)
    }
}
