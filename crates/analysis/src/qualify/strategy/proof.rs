//! The integer program. Whatever its solver proposes is verified, and what fails becomes a cover.

use std::time::Duration;

use qualcap_core::lp::{LpSolution, LpStatus};
use qualcap_core::{Control, Rational};

use super::greedy::repair_and_prune;
use super::task::{COVERS_A_ROUND, Task};
use crate::SolveError;
use crate::qualify::case::Case;
use crate::qualify::oracle::Oracle;
use crate::qualify::plan::{PlannedCase, Role};
use crate::qualify::pool::Pool;
use crate::qualify::program::{Integrality, Program, open_affordable, rounded};

/// Further cases are held to by covers alone.
const MOST_PLANS: usize = 12;

/// The time that a solver's last proposal has to be verified in, once the search has been stopped.
const GRACE: Duration = Duration::from_secs(1);

/// What came of an integer program.
#[derive(Default)]
pub(super) struct Attempt {
    /// Whether the solver finished.
    pub finished: bool,
    /// Whether its set failed, so that the program has new covers.
    added_covers: bool,
}

/// Solves the whole program within a share of the time, and again whenever its set fails.
pub(super) fn prove(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    share: f64,
) -> Result<(), SolveError> {
    let turn = task.session.control.share(share);
    while task.can_go_on(oracle, &turn) {
        if !attempt_whole(oracle, pool, task, &turn)?.added_covers {
            break;
        }
    }
    Ok(task.session.control.check()?)
}

/// Solves the whole program, whose bound counts.
fn attempt_whole(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    control: &Control,
) -> Result<Attempt, SolveError> {
    let roles = open_affordable(pool, task.cap.unwrap_or(&task.incumbent(oracle).cost));
    let Some((program, solution)) = solve_integer(oracle, pool, task, &roles, task.cap, control)?
    else {
        return Ok(Attempt::default());
    };
    let costs = &pool.costs;
    // A program with a cap says nothing of the sets beyond it.
    let beyond_cap = task.cap.map(|cap| costs.above(cap));
    let lower_bound = if solution.status == LpStatus::Infeasible {
        beyond_cap
    } else if solution.bound.is_finite() {
        beyond_cap
            .into_iter()
            .chain([costs.at_least(solution.bound)])
            .min()
    } else {
        None
    };
    if let Some(lower_bound) = lower_bound {
        oracle.bounds.raise(task.requirement, lower_bound);
    }
    verify_proposal(oracle, pool, task, &program, &solution)
}

/// Without a cap the incumbent is a point of the program, and the solver starts from it.
pub(super) fn solve_integer(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    roles: &[Role],
    cap: Option<&Rational>,
    control: &Control,
) -> Result<Option<(Program, LpSolution)>, SolveError> {
    let cap = cap.map(|cap| pool.costs.cap(cap));
    let mut program = Program::new(pool, roles, &task.program_covers, cap, Integrality::Whole)
        .with_plans(pool, task.requirement);
    let mut known = None;
    if cap.is_none() {
        let incumbent = task.incumbent(oracle).selection.clone();
        known = Some(pool.costs.total(&incumbent) - program.settled);
        let in_case = |case| oracle.evaluator().in_case(&incumbent, case, task.session);
        let outcomes: Vec<_> = program.cases().map(in_case).collect::<Result<_, _>>()?;
        program.start_from(&incumbent, &outcomes);
    }
    Ok(oracle
        .bounds
        .solve(&program.program, known, control, task.session)?
        .map(|solution| (program, solution)))
}

/// Verifies the set that a solver proposes. If it fails, later programs get the covers that it
/// broke, and a plan for the case.
pub(super) fn verify_proposal(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    program: &Program,
    solution: &LpSolution,
) -> Result<Attempt, SolveError> {
    let finished = matches!(solution.status, LpStatus::Optimal | LpStatus::Infeasible);
    let mut violated = Vec::new();
    if solution.status.has_point() {
        let proposal = rounded(&program.shares(&solution.values), 0.5);
        let is_new = proposal != task.incumbent(oracle).selection;
        // A search that has been stopped still records this set, if it is good. The repair
        // below then only passes the stop on.
        if task.session.control.check().is_err() {
            let grace = Control::default().with_time_limit(GRACE);
            oracle.verify(&proposal, &task.session.under(&grace))?;
        }
        if is_new {
            let repair = repair_and_prune(oracle, pool, task, &proposal)?;
            violated = repair.violated;
            plan_for(oracle, pool, task, repair.failed)?;
        }
    }
    let added_covers = !violated.is_empty();
    task.program_covers
        .extend(violated.into_iter().take(COVERS_A_ROUND));
    Ok(Attempt {
        finished,
        added_covers,
    })
}

/// Has programs hold a plan for a case that has failed.
pub(super) fn plan_for(
    oracle: &Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &Task<'_>,
    case: Option<Case>,
) -> Result<(), SolveError> {
    let is_new = |case: &Case| pool.planned.iter().all(|planned| planned.case != *case);
    let Some(case) = case.filter(|case| is_new(case) && pool.planned.len() < MOST_PLANS) else {
        return Ok(());
    };
    let widest = oracle.problem.instance(&oracle.problem.everything(), &case);
    pool.planned.push(PlannedCase {
        is_uniform: widest.uniform().is_some() && widest.instant().is_empty(),
        with_none: oracle
            .evaluator()
            .in_case(&[], &case, task.session)?
            .quality
            .lower,
        case,
    });
    Ok(())
}
