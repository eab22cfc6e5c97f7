//! The transportation solver: every question about uniform machines, by flows on scaled integers.

mod flow;
mod makespan;
mod shortfall;
mod slack;

use qualcap_core::certificate::{Limit, Margins, Met, Optimum};
use qualcap_core::instance::{Instance, Uniform};
use qualcap_core::solver::{Estimate, Hint, MarginSolver, Request, Solved};
use qualcap_core::{BackendError, Control};
pub(crate) use shortfall::least_relief;

/// The instance has no stranded operation.
pub(crate) fn solve(
    instance: &Instance,
    uniform: &Uniform,
    request: Request<'_>,
    control: &Control,
) -> Result<Solved, BackendError> {
    let found = makespan::makespan(instance, uniform, request, control)?;
    let optimum = Optimum::check(instance, found.plan, found.cut)?;
    Ok(Solved {
        load_accuracy: found.load_accuracy,
        estimate: Estimate::of(&optimum),
        hint: Hint {
            critical: optimum.critical().machines().collect(),
            ..Hint::default()
        },
        margins: Box::new(FlowMargins),
        optimum,
    })
}

struct FlowMargins;

fn speeds(met: Met<'_>) -> &Uniform {
    met.instance()
        .uniform()
        .expect("the instance is the one that was solved")
}

impl MarginSolver for FlowMargins {
    fn robustness(&self, met: Met<'_>, control: &Control) -> Result<Option<Limit>, BackendError> {
        slack::robustness(met, speeds(met), control)
    }

    fn margins(&self, met: Met<'_>, control: &Control) -> Result<Margins, BackendError> {
        slack::margins(met, speeds(met), control)
    }
}
