//! A set of qualifications, solved and certified.

use qualcap_core::certificate::{Inequality, Limit};
use qualcap_core::instance::Instance;
use qualcap_core::solver::{Hint, Loads, Request};
use qualcap_core::{Num, Rational};

use super::quality::{Objective, Quality, QualityBounds};
use crate::robustness::{ceiling, limit, potential};
use crate::solve::Case;
use crate::{Figures, Method, Session, SolveError};

pub(super) struct Evaluation {
    pub case: Case,
    /// The robustness, where that is the objective and the deadline is met.
    pub limit: Option<Limit>,
    pub quality: QualityBounds,
}

impl Evaluation {
    pub fn new(
        instance: Instance,
        objective: &Objective,
        hint: Option<&Hint>,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        session.control.check()?;
        let request = Request {
            loads: Loads::Even,
            hint,
            ..Request::default()
        };
        let case = Case::quickest(instance, objective.deadline(), request, session)?;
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

    /// What this says of the set at the workshop's deadline. Where the robustness was not the
    /// objective, it is left out.
    pub fn figures(&self, deadline: Option<&Rational>) -> Figures {
        let makespan = self
            .case
            .solved
            .as_ref()
            .map(|solved| solved.optimum.makespan().clone());
        let is_missed = |deadline| makespan.as_ref().is_none_or(|time| time.low() > deadline);
        let meets_deadline = match deadline {
            Some(deadline) if is_missed(deadline) => Some(false),
            Some(deadline) => self.case.meeting(deadline).map(|_| true),
            None => None,
        };
        let robustness = self.limit.as_ref().map(|limit| limit.value.clone());
        let ceiling = deadline
            .filter(|_| robustness.is_some())
            .and_then(|deadline| ceiling(&self.case.instance, deadline));
        let is_by_makespan = matches!(self.quality.lower, Quality::Makespan(_));
        Figures {
            left_out: deadline.is_some() && meets_deadline != Some(false) && is_by_makespan,
            potential: robustness
                .as_ref()
                .zip(ceiling)
                .map(|(value, ceiling)| potential(value, &ceiling)),
            makespan,
            meets_deadline,
            robustness,
            period: None,
        }
    }

    /// Each machine's busy time.
    pub fn loads(&self) -> Vec<f64> {
        let instance = &self.case.instance;
        match &self.case.solved {
            Some(solved) => solved
                .optimum
                .loads(instance)
                .iter()
                .map(Num::to_f64)
                .collect(),
            None => vec![0.0; instance.machine_count()],
        }
    }
}
