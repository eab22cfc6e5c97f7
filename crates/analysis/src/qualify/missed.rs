//! Cases that no set can mend. They are set aside, so that the others can still be planned for.

use qualcap_core::Rational;

use super::case::Case;
use super::evaluation::{Evaluator, Outcome};
use super::problem::SelectionProblem;
use super::quality::{Objective, Quality, Requirement};
use super::results::MissedCase;
use crate::{Session, SolveError};

/// Which of the cases that fail with every candidate are set aside.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hopeless {
    /// For a target.
    All,
    /// For a question that takes any gain: those that come too soon, or that nothing improves.
    Unimproved,
}

pub(super) struct SetAside {
    pub missed: Vec<MissedCase>,
    /// The number of cases, those included.
    pub cases: usize,
}

impl SelectionProblem<'_> {
    /// Offers enough tools for the deadline, and sets aside cases that miss it even so.
    pub fn set_aside_late(
        &mut self,
        which: Hopeless,
        session: &Session<'_>,
    ) -> Result<SetAside, SolveError> {
        let deadline = self.deadline.clone();
        self.offer_tools_to_meet(deadline.as_ref(), &Rational::ZERO);
        let requirement = deadline
            .as_ref()
            .map(Quality::makespan)
            .map_or(Requirement::ANY_PLAN, Requirement::reach);
        self.set_aside(&Objective::Makespan(deadline), &requirement, which, session)
    }

    /// Takes the hopeless cases out, unless that would leave none.
    pub fn set_aside(
        &mut self,
        objective: &Objective,
        requirement: &Requirement,
        which: Hopeless,
        session: &Session<'_>,
    ) -> Result<SetAside, SolveError> {
        let mut aside = SetAside {
            missed: Vec::new(),
            cases: self.cases.len(),
        };
        if self.is_one_plain_case() {
            return Ok(aside);
        }
        let evaluator = Evaluator::new(self, objective);
        let verdicts = session.map("cases", self.cases.len(), |at, _, session| {
            judge(evaluator, &self.cases[at], requirement, which, session)
        })?;

        let mut rest = Vec::new();
        let mut last_missed: Option<&Case> = None;
        for (case, verdict) in self.cases.iter().zip(verdicts) {
            let Some(missed) = verdict else {
                rest.push(case.clone());
                continue;
            };
            // Where a period is missed with every tool running, its outages say nothing more.
            if !last_missed.is_some_and(|plain| plain.shares_demand_with(case)) {
                aside.missed.push(missed);
            }
            if case.outage.is_none() {
                last_missed = Some(case);
            }
        }
        if !rest.is_empty() {
            self.cases = rest;
        } else if which == Hopeless::Unimproved {
            aside.missed.retain(|missed| missed.too_soon);
        }
        Ok(aside)
    }
}

/// `None` if the case is to be planned for.
fn judge(
    evaluator: Evaluator<'_>,
    case: &Case,
    requirement: &Requirement,
    which: Hopeless,
    session: &Session<'_>,
) -> Result<Option<MissedCase>, SolveError> {
    let everything = evaluator.problem.everything();
    let fails = |outcome: &Outcome| {
        !requirement.is_met_by(&outcome.quality) && !requirement.is_undecided_by(&outcome.quality)
    };
    let at_best = evaluator.in_case(&everything, case, session)?;
    if !fails(&at_best) {
        return Ok(None);
    }
    let mut much_later = case.clone();
    much_later.lead_time = usize::MAX;
    let too_soon = !fails(&evaluator.in_case(&everything, &much_later, session)?);
    if which == Hopeless::Unimproved && !too_soon {
        let now = evaluator.in_case(&[], case, session)?;
        if now.quality.beyond().is_met_by(&at_best.quality) {
            return Ok(None);
        }
    }
    Ok(Some(MissedCase {
        figures: at_best.figures(evaluator.problem.plant),
        too_soon,
        obstacle: at_best.obstacle(evaluator.problem.plant),
    }))
}
