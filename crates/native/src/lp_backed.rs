//! Makes a workshop solver of any LP solver. Its floating-point plan is only a start, from which
//! the native solver goes on to the exact answer.

use std::sync::Arc;

use qualcap_core::instance::Instance;
use qualcap_core::lp::{LpSolver, SolveOptions};
use qualcap_core::solver::{Estimate, Hint, Repair, Request, Solved, WorkshopSolver};
use qualcap_core::tolerance::REPAIRED;
use qualcap_core::{BackendError, Control};

use crate::lp_model::Model;
use crate::workshop_solver::Native;

pub struct LpBacked(pub Arc<dyn LpSolver>);

impl WorkshopSolver for LpBacked {
    fn solve(
        &self,
        instance: &Instance,
        request: Request<'_>,
        options: &SolveOptions,
        control: &Control,
    ) -> Result<Solved, BackendError> {
        let model = Model::new(instance);
        let plan = model.read(&self.0.solve(model.program(), options)?)?;
        // Flows start at the level of the plan's critical set, and pivots at its basis.
        let is_uniform = instance.uniform().is_some();
        let mut hint = Hint::default();
        if is_uniform {
            hint.critical = plan.critical_machines(instance);
        } else {
            hint.basis = plan.basis(instance);
        }
        let hinted = Request {
            hint: Some(&hint),
            ..request
        };
        let solved = Native::makespan(instance, hinted, control)?;

        let exact = &solved.estimate;
        let is_off = if is_uniform {
            hint.critical != exact.critical
        } else {
            (plan.makespan - exact.makespan).abs() > REPAIRED * plan.makespan
        };
        let estimate = Estimate {
            makespan: plan.makespan,
            critical: if is_uniform {
                hint.critical
            } else {
                exact.critical.clone()
            },
            repair: match plan.is_feasible {
                false => Some(Repair::Infeasible),
                true => is_off.then_some(Repair::Tolerances),
            },
        };
        Ok(Solved { estimate, ..solved })
    }
}
