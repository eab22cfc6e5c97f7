//! The checker. A plan proves that the makespan is at most its highest load; a cut proves that it
//! is at least the cut's level. Margins and shortfalls are likewise enclosed between a plan and a
//! cut. All of it is recomputed here from the instance, with no code of any solver.

mod class_plan;
mod cut;
mod even;
mod floors;
mod flows;
mod ledger;
mod margin;
mod moves;
mod plan;
mod prices;
mod shortfall;
mod spare_history;

pub use class_plan::ClassPlan;
pub use cut::{Cut, Inequality};
pub use floors::Floors;
pub use flows::Flows;
pub use ledger::{Checked, Checker, Ledger, Margin, Revision, Transfer, Witness};
pub use margin::{Limit, Margins, Met, Proved};
pub use moves::{Move, Slack, SlackChecker, Slacks, Source, Sweep};
use plan::End;
pub use plan::Plan;
pub use spare_history::SpareHistory;

use crate::instance::Instance;
use crate::{BackendError, MachineId, Num, ProductId, Rational};

/// Why witnesses prove nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Rejection {
    #[error("the plan runs product {} on machine {}, which cannot take it", .0.index() + 1, .1.index() + 1)]
    Unusable(ProductId, MachineId),
    #[error("the plan makes too little of product {}", .0.index() + 1)]
    Short(ProductId),
    #[error("the plan is malformed")]
    MalformedPlan,
    #[error("the cut is malformed")]
    MalformedCut,
    #[error("the loads are not the most even")]
    Uneven,
    #[error("nothing shows that more of product {} fits", .0.index() + 1)]
    Unproved(ProductId),
    #[error("the witnesses only show that the value lies between {0} and {1}")]
    Gap(f64, f64),
}

impl From<Rejection> for BackendError {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(rejection.to_string())
    }
}

/// A makespan with the witnesses that prove it. Only [`Optimum::check`] makes one.
#[derive(Clone, Debug)]
pub struct Optimum {
    makespan: Num,
    plan: Plan,
    critical: Inequality,
    /// How many machines the plan keeps busy to its end, if that was counted.
    full_machines: Option<usize>,
}

impl Optimum {
    /// Accepts the witnesses if the bounds they give meet, or differ by at most 1e-12 of their
    /// size.
    pub fn check(instance: &Instance, plan: Plan, cut: Cut) -> Result<Self, Rejection> {
        let End {
            time: high,
            machines,
        } = plan.check(instance)?;
        let critical = Inequality::new(instance, cut)?;
        let low = critical
            .level()
            .map_or(Rational::ZERO, |level| level.low().clone());
        let makespan = Num::between(low.clone(), high.clone());
        if low > high || !makespan.is_narrow() {
            return Err(Rejection::Gap(low.to_f64(), high.to_f64()));
        }
        Ok(Self {
            makespan,
            plan,
            critical,
            full_machines: machines,
        })
    }

    pub fn makespan(&self) -> &Num {
        &self.makespan
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The inequality that the makespan rests on. Its machines are full in every optimal plan.
    pub fn critical(&self) -> &Inequality {
        &self.critical
    }

    /// Whether the plan shows that no other machine is full in every optimal plan.
    pub fn names_every_critical_machine(&self) -> bool {
        self.full_machines == Some(self.critical.machines().len())
    }
}
