//! A set of qualifications, solved and certified.

use qualcap_core::Num;
use qualcap_core::certificate::{Inequality, Limit};

use super::problem::SelectionProblem;
use super::quality::{Objective, Quality, QualityBounds};
use crate::robustness::limit;
use crate::solve::Case;
use crate::{Method, Session, SolveError};

pub(super) struct Evaluation {
    pub case: Case,
    /// The robustness, where that is the objective and the deadline is met.
    pub limit: Option<Limit>,
    pub quality: QualityBounds,
}

impl Evaluation {
    pub fn new(
        problem: &SelectionProblem,
        selection: &[usize],
        objective: &Objective,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        session.control.check()?;
        let case = Case::quickest(
            problem.instance(selection),
            objective.deadline(),
            None,
            session,
        )?;
        if let Objective::Robustness(deadline) = objective
            && case.meeting(deadline).is_some()
        {
            let limit = limit(&case, deadline, Method::Flow, session)?;
            let quality = match &limit {
                Some(limit) => QualityBounds::of_robustness(&limit.value),
                None => QualityBounds::exactly(Quality::Unlimited),
            };
            return Ok(Self {
                case,
                limit,
                quality,
            });
        }
        let quality = match &case.solved {
            Some(solved) => QualityBounds::of_makespan(solved.optimum.makespan()),
            None => QualityBounds::exactly(Quality::Stranded),
        };
        Ok(Self {
            case,
            limit: None,
            quality,
        })
    }

    /// What holds the set down: its robustness's limit, or else its makespan's. `None` if a product
    /// is stranded.
    pub fn binding(&self) -> Option<&Inequality> {
        let critical = self.case.solved.as_ref()?.optimum.critical();
        Some(
            self.limit
                .as_ref()
                .map_or(critical, |limit| &limit.inequality),
        )
    }

    /// Each machine's busy time.
    pub fn loads(&self) -> Vec<f64> {
        let instance = &self.case.instance;
        match &self.case.solved {
            Some(solved) => solved
                .optimum
                .plan()
                .loads(instance)
                .iter()
                .map(Num::to_f64)
                .collect(),
            None => vec![0.0; instance.machine_count()],
        }
    }
}
