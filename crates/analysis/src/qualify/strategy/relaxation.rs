//! Lower bounds that need no integer program, and sets from rounding their points.

use qualcap_core::lp::LpStatus;

use super::greedy::repair_and_prune;
use super::task::{COVERS_A_ROUND, Task};
use crate::SolveError;
use crate::qualify::cover::{Cover, SMALLEST_SHARE};
use crate::qualify::oracle::Oracle;
use crate::qualify::pool::Pool;
use crate::qualify::program::{Integrality, Program, open_affordable, rounded};

/// The most relaxations to solve.
const ROUNDS: usize = 40;
/// A relaxation violates a cover whose value at its point is below the first, and has no use for
/// one above the second.
const VIOLATED_BELOW: f64 = 0.999;
const SLACK_ABOVE: f64 = 1.05;
/// The share of the time left that relaxations get.
const TURN: f64 = 0.25;
/// Relaxations end once three rounds have raised the bound by less than this factor.
const STALLED_BELOW: f64 = 1.001;

/// Takes the best bound that any one cover gives.
pub(super) fn bound_by_covers(oracle: &mut Oracle<'_>, pool: &mut Pool<'_>, task: &mut Task<'_>) {
    pool.scale_costs(&task.incumbent(oracle).cost);
    let Pool { problem, costs, .. } = &*pool;
    let bounds = pool
        .covers(task.requirement)
        .map(|cover| cover.least_cost(problem, costs));
    let best = costs.at_least(bounds.fold(0.0, f64::max));
    oracle.bounds.raise(task.requirement, best);
}

/// Solves relaxations for a bound, rounds them for sets, and keeps the covers that cut them
/// off. Gives the last one's point, which is empty if none was solved.
pub(super) fn relax(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
) -> Result<Vec<f64>, SolveError> {
    let control = task.session.control.share(TURN);
    let permanent = task.program_covers.len();
    let mut bounds = Vec::new();
    let mut relaxed = Vec::new();
    while bounds.len() < ROUNDS && task.can_go_on(oracle, &control) {
        // 1. The relaxation's optimum is a lower bound.
        let roles = open_affordable(pool, &task.incumbent(oracle).cost);
        let covers = &task.program_covers;
        let program = Program::new(pool, &roles, covers, None, Integrality::Relaxed)
            .with_plans(pool, task.requirement);
        let known = pool.costs.total(&task.incumbent(oracle).selection);
        let solution =
            oracle
                .bounds
                .solve(&program.program, Some(known), &control, task.session)?;
        let Some(solution) = solution.filter(|solution| solution.status == LpStatus::Optimal)
        else {
            break;
        };
        oracle
            .bounds
            .raise(task.requirement, pool.costs.at_least(solution.objective));
        bounds.push(solution.objective);

        // 2. Round its point up, and to the nearest.
        relaxed = program.shares(&solution.values);
        for threshold in [SMALLEST_SHARE, 0.5] {
            if !task.is_settled(oracle) {
                repair_and_prune(oracle, pool, task, &rounded(&relaxed, threshold))?;
            }
        }

        // 3. Exchange the covers that the point meets with room for those that it breaks.
        let added = task.program_covers.split_off(permanent);
        let is_tight = |cover: &Cover| cover.value(|at| relaxed[at]) < SLACK_ABOVE;
        task.program_covers
            .extend(added.into_iter().filter(is_tight));
        let violated = violated_by(&relaxed, pool, task);
        let has_stalled =
            bounds.len() > 3 && solution.objective < STALLED_BELOW * bounds[bounds.len() - 4];
        if violated.is_empty() || has_stalled || task.asks_only_for_a_deadline() {
            break;
        }
        task.program_covers
            .extend(violated.into_iter().take(COVERS_A_ROUND));
    }
    Ok(relaxed)
}

/// The most violated first.
fn violated_by(relaxed: &[f64], pool: &Pool<'_>, task: &Task<'_>) -> Vec<Cover> {
    let valued = pool
        .covers(task.requirement)
        .map(|cover| (cover.value(|at| relaxed[at]), cover));
    let mut violated: Vec<_> = valued
        .filter(|&(value, _)| value < VIOLATED_BELOW)
        .collect();
    violated.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    violated.dedup();
    violated.into_iter().map(|(_, cover)| cover).collect()
}
