//! The checker. A plan proves that the makespan is at most its highest load; a cut proves that it
//! is at least the cut's level. Margins and shortfalls are likewise enclosed between a plan and a
//! cut. All of it is recomputed here from the instance, with no code of any solver. It searches for
//! nothing: solvers hand in every witness.

mod class_plan;
mod cut;
mod directed;
mod even;
#[cfg(test)]
mod fixtures;
mod floors;
mod flows;
mod ledger;
mod margin;
mod moves;
mod optimum;
mod plan;
mod prices;
mod shortfall;
mod spare_history;
mod split;

pub use class_plan::ClassPlan;
pub use cut::{Cut, Inequality};
pub use floors::{Floor, Floors, Room};
pub use flows::Flows;
pub use ledger::{Checked, Checker, Ledger, Margin, Revision, Transfer, Witness};
pub use margin::{Limit, Margins, Met, Proved};
pub use moves::{Move, Slack, SlackChecker, Slacks, Source, Sweep};
pub use optimum::Optimum;
pub use plan::Plan;
pub use shortfall::LeastRelief;
pub use spare_history::SpareHistory;
pub use split::Split;

use crate::{BackendError, MachineId, OperationId, ProductId};

/// Why witnesses prove nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Rejection {
    #[error("the plan runs product {} on machine {}, which cannot take it", .0.index() + 1, .1.index() + 1)]
    Unusable(OperationId, MachineId),
    #[error("the plan makes too little of product {}", .0.index() + 1)]
    Short(OperationId),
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
