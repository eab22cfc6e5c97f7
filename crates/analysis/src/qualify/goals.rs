//! The questions that have one set for an answer.

use std::cmp::Reverse;

use qualcap_core::{Control, Num, Plant, Rational};

use super::answer::{Landmarks, Writer};
use super::case::Case;
use super::claim::Claim;
use super::evaluation::Evaluator;
use super::missed::Hopeless;
use super::oracle::Oracle;
use super::pool::Pool;
use super::problem::SelectionProblem;
use super::quality::{Objective, Quality, QualityBounds, Requirement};
use super::results::{Goal, Recommendation, Restrictions};
use super::strategy::{self, until_stopped};
use crate::robustness::required_deadline;
use crate::solve::ideal_makespan;
use crate::{Session, SolveError};

/// A wrong `milp` setting is an error even where the answer turns out to need no solver. A search
/// uses all the time it has, so some is kept for verifying its answer, and more for dating it.
pub(super) fn search_control(
    problem: &SelectionProblem,
    session: &Session<'_>,
) -> Result<Control, SolveError> {
    session.backends.check_milp()?;
    Ok(session.control.share(if problem.is_one_plain_case() {
        0.985
    } else {
        0.9
    }))
}

pub fn qualify(
    plant: &Plant,
    goal: &Goal,
    restrictions: &Restrictions,
    session: &Session<'_>,
) -> Result<Recommendation, SolveError> {
    let mut problem = SelectionProblem::new(plant, restrictions, session)?;
    let deadline = || required_deadline(problem.deadline.as_ref()).cloned();
    let (objective, quality) = match goal {
        Goal::Robustness(amount) | Goal::Budget(amount) if amount.is_negative() => {
            return Err(SolveError::invalid(
                "a target or budget cannot be negative; give 0 or more",
            ));
        }
        Goal::Budget(budget) => return spend(problem, budget, session),
        Goal::Robustness(units) => (
            Objective::Robustness(deadline()?),
            Quality::Robustness(units.clone()),
        ),
        Goal::MeetDeadline => (
            Objective::Makespan(Some(deadline()?)),
            Quality::makespan(&deadline()?),
        ),
        Goal::Balanced => (Objective::Makespan(None), balance(&mut problem, session)?),
    };
    // With every pair and still no plan, there is no balance to be had either.
    let requirement = Requirement::reach(quality).max(Requirement::ANY_PLAN);
    reach(problem, objective, &requirement, session)
}

fn reach(
    mut problem: SelectionProblem,
    objective: Objective,
    requirement: &Requirement,
    session: &Session<'_>,
) -> Result<Recommendation, SolveError> {
    let control = search_control(&problem, session)?;
    let searching = &session.under(&control);
    let extra = match &requirement.quality {
        Quality::Robustness(units) => units,
        _ => &Rational::ZERO,
    };
    problem.offer_tools_to_meet(requirement.deadline(&objective), extra);
    let aside = problem.set_aside(&objective, requirement, Hopeless::All, searching)?;
    let oracle = &mut Oracle::new(&problem, objective, searching)?;
    let pool = &mut Pool::new(oracle);
    let landmarks = Landmarks::new(oracle, searching)?;
    if requirement.is_undecided_by(&oracle.with_all.quality) {
        return Err(SolveError::unanswered(
            "the target and the most that can be reached agree to 12 digits, and their fractions \
             are too long to compare; lower the target slightly",
        ));
    }
    let reachable = requirement.is_met_by(&oracle.with_all.quality);
    let stopped = if reachable {
        strategy::minimise_by_part(oracle, pool, requirement, searching)?
    } else {
        None
    };

    let mut writer = Writer::new(landmarks, oracle, session)?;
    let choice = match writer.oracle.cheapest(requirement).cloned() {
        Some(best) => {
            let claim = Claim::on_cost(writer.oracle, &best, requirement);
            writer.lean_choice(pool, &best, requirement, claim)?
        }
        None => writer.choice(&writer.oracle.with_none, requirement, Claim::bare(false))?,
    };
    writer.warn_unless(choice.optimal || !reachable, stopped);
    let outlook = writer.outlook(reachable, aside)?;
    Ok(Recommendation { outlook, choice })
}

/// Stretches each case to the makespan that counts as balanced in it, and returns the longest.
fn balance(problem: &mut SelectionProblem, session: &Session<'_>) -> Result<Quality, SolveError> {
    for case in &mut problem.cases {
        case.stretch = Rational::ONE;
    }
    let times = session.map("cases", problem.cases.len(), |at, _, session| {
        balanced_makespan(problem, &problem.cases[at], session)
    })?;
    let longest = Case::stretch_to(&mut problem.cases, &times);
    Ok(longest
        .as_ref()
        .map_or(Quality::Stranded, Quality::makespan))
}

fn balanced_makespan(
    problem: &SelectionProblem,
    case: &Case,
    session: &Session<'_>,
) -> Result<Option<Rational>, SolveError> {
    let quality = match ideal_makespan(&problem.instance(&[], case)) {
        Some(ideal) => QualityBounds::of_makespan(&ideal),
        None => {
            session.warn(
                "these machines have no ideal makespan, so balanced is taken as the least \
                 makespan that qualifications can give",
            );
            let evaluator = Evaluator::new(problem, &Objective::Makespan(None));
            evaluator
                .in_case(&problem.every_pair(), case, session)?
                .quality
        }
    };
    Ok(match quality.matched().quality {
        Quality::Makespan(Reverse(time)) => Some(time),
        _ => None,
    })
}

fn spend(
    mut problem: SelectionProblem,
    budget: &Rational,
    session: &Session<'_>,
) -> Result<Recommendation, SolveError> {
    let control = search_control(&problem, session)?;
    let searching = &session.under(&control);
    let left = budget - problem.kept_cost();
    if left.is_negative() {
        return Err(SolveError::invalid(format!(
            "the kept pairs cost {}, which is over the budget of {}; raise it, or keep fewer",
            Num::from(problem.kept_cost()),
            Num::from(budget)
        )));
    }
    let aside = problem.set_aside_late(Hopeless::Unimproved, searching)?;
    problem.offer_tools_within(&left);
    let oracle = &mut Oracle::for_best(&problem, searching)?;
    let pool = &mut Pool::new(oracle);
    let landmarks = Landmarks::new(oracle, searching)?;
    let stopped = until_stopped(strategy::spend(oracle, pool, &left, searching))?;

    let requirement = oracle.best(&left).quality.matched();
    let best = oracle
        .cheapest(&requirement)
        .expect("the best set matches itself")
        .clone();
    let claim = Claim::within(oracle, &best, &left);
    let mut writer = Writer::new(landmarks, oracle, session)?;
    let choice = writer.lean_choice(pool, &best, &requirement, claim)?;
    writer.warn_unless(choice.optimal, stopped);
    let outlook = writer.outlook(choice.figures.makespan.is_some(), aside)?;
    Ok(Recommendation { outlook, choice })
}
