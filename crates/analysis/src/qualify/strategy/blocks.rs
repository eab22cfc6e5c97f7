//! Covers alone, with no plan. Those that share no candidate form *blocks*, whose cheapest sets are
//! found apart, and whose bounds add up. Together those sets are verified; if they fail, there are
//! more covers. Where the other machines have room to spare, this proves the optimum in a few
//! rounds.

use std::time::Duration;

use qualcap_core::instance::Components;
use qualcap_core::{Control, Rational};

use super::covering::Covering;
use super::dominance::undominated;
use super::greedy::repair_and_prune;
use super::task::{Effort, Task};
use crate::SolveError;
use crate::qualify::candidate::Selection;
use crate::qualify::costs::Costs;
use crate::qualify::cover::Cover;
use crate::qualify::oracle::Oracle;
use crate::qualify::plan::Role;
use crate::qualify::pool::Pool;
use crate::qualify::problem::SelectionProblem;
use crate::qualify::program::{Integrality, Program, rounded};

const ROUNDS: usize = 60;
/// The rounds end after so many in a row that did not raise the bound.
const PATIENCE: usize = 12;
const QUICK_ROUNDS: usize = 2;
/// Of those that the search knew before.
const OLD_COVERS_A_ROUND: usize = 40;
/// The share of the time left that the rounds get, and the most that one block gets.
const TURN: f64 = 0.4;
const BLOCK_TIME: Duration = Duration::from_secs(1);

/// Some covers, their best set, and a bound on the cost of any.
#[derive(Default)]
struct Block {
    /// Their numbers, in order.
    covers: Vec<usize>,
    selection: Selection,
    lower_bound: Rational,
}

impl Block {
    /// What is known of blocks that share no candidate holds for them together.
    fn joined<'a>(blocks: impl Iterator<Item = &'a Self>) -> Self {
        let mut whole = Self::default();
        for block in blocks {
            whole.covers.extend(&block.covers);
            whole.selection.extend(&block.selection);
            whole.lower_bound += &block.lower_bound;
        }
        whole.covers.sort_unstable();
        whole.selection.sort_unstable();
        whole
    }
}

/// The numbers of each block's covers.
fn blocks(problem: &SelectionProblem, covers: &[Cover]) -> Vec<Vec<usize>> {
    // A group's tools stand for one another, since they are bought in order.
    let node = |candidate: usize| match &problem.candidates[candidate] {
        tool if tool.is_later_tool() => problem.tools_of(tool.machine()).start,
        _ => candidate,
    };
    let rows = covers
        .iter()
        .map(|cover| cover.terms.iter().map(|term| node(term.candidate)));
    let components = Components::new(problem.candidates.len(), rows.clone());
    let mut blocks = vec![Vec::new(); components.count];
    for (number, mut row) in rows.enumerate() {
        if let Some(block) = row.next().and_then(|first| components.of_member[first]) {
            blocks[block].push(number);
        }
    }
    blocks
}

/// With little effort, no integer program is solved.
pub(super) fn meet_covers(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    effort: Effort,
) -> Result<(), SolveError> {
    let problem = oracle.problem;
    let control = task.session.control.share(TURN);
    let mut old: Vec<_> = pool.covers(task.requirement).collect();
    let mut covers = task.program_covers.clone();
    let mut solved: Vec<Block> = Vec::new();
    let mut proposal = Selection::new();
    let mut fruitless = 0;
    let rounds = if effort == Effort::Full {
        ROUNDS
    } else {
        QUICK_ROUNDS
    };
    for _ in 0..rounds {
        if task.is_settled(oracle) || fruitless == PATIENCE || control.check().is_err() {
            break;
        }

        // 1. Find covers that the proposal breaks.
        let marks = problem.marks(&proposal);
        let broken = old.extract_if(.., |cover| !cover.is_met_by(&marks));
        let mut new: Vec<_> = broken.take(OLD_COVERS_A_ROUND).collect();
        if new.is_empty() {
            let evaluation = oracle.verify(&proposal, task.session)?;
            if task.requirement.is_met_by(&evaluation.quality) {
                break;
            }
            new = pool.learn(oracle, &proposal, &evaluation, task.requirement);
        }
        covers.extend(new);

        // 2. Solve the blocks that have changed.
        let trusted = oracle.bounds.discredited.len();
        let earlier = std::mem::take(&mut solved);
        for numbers in blocks(problem, &covers) {
            let is_part = |block: &&Block| numbers.binary_search(&block.covers[0]).is_ok();
            let block = solved.push_mut(Block::joined(earlier.iter().filter(is_part)));
            if block.covers != numbers {
                let own: Vec<_> = numbers.iter().map(|&at| covers[at].clone()).collect();
                block.covers = numbers;
                solve_block(oracle, pool, task, block, &own, effort, &control)?;
            }
        }
        let whole = Block::joined(solved.iter());
        if oracle.bounds.discredited.len() > trusted
            || oracle.bounds.has_no_solver && effort == Effort::Full
        {
            break;
        }
        let has_risen = whole.lower_bound > oracle.bounds.on(task.requirement);
        fruitless = if has_risen { 0 } else { fruitless + 1 };
        oracle.bounds.raise(task.requirement, whole.lower_bound);
        proposal = whole.selection;
    }

    pool.scale_costs(&task.incumbent(oracle).cost);
    if !task.is_settled(oracle) {
        repair_and_prune(oracle, pool, task, &proposal)?;
    }
    Ok(())
}

/// Goes on from what is known of the block.
fn solve_block(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    block: &mut Block,
    covers: &[Cover],
    effort: Effort,
    control: &Control,
) -> Result<(), SolveError> {
    let problem = oracle.problem;
    let costs = &pool.costs;
    let bounds = covers.iter().map(|cover| cover.least_cost(problem, costs));
    let least = costs
        .in_units(&block.lower_bound)
        .max(bounds.fold(0.0, f64::max).ceil());
    block.selection = Covering::new(problem, costs, covers).cheap_set(&block.selection, least);
    let cost = problem.cost(&block.selection);
    let marks = problem.marks(&block.selection);
    if cost <= block.lower_bound || !covers.iter().all(|cover| cover.is_met_by(&marks)) {
        return Ok(());
    }

    let costs = Costs::new(problem, &cost);
    let bounds = covers.iter().map(|cover| {
        cover
            .clone()
            .within(&costs.affordable)
            .least_cost(problem, &costs)
    });
    block.lower_bound = costs
        .at_least(bounds.fold(0.0, f64::max))
        .max(block.lower_bound.clone());
    if block.lower_bound < cost && effort == Effort::Full && !oracle.bounds.has_no_solver {
        let whole_costs = std::mem::replace(&mut pool.costs, costs);
        let limited = control.with_time_limit(BLOCK_TIME);
        improve_by_program(oracle, pool, task, block, covers, &limited)?;
        pool.costs = whole_costs;
    }
    Ok(())
}

/// The search's costs are scaled to the block's best set.
fn improve_by_program(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    best: &mut Block,
    covers: &[Cover],
    control: &Control,
) -> Result<(), SolveError> {
    let known = pool.costs.total(&best.selection);
    let mut marks = oracle.problem.marks(&best.selection);
    for candidate in undominated(oracle.problem, &pool.costs, covers, known) {
        oracle.problem.mark(&mut marks, candidate);
    }
    let role = |is_open| if is_open { Role::Open } else { Role::Out };
    let roles: Vec<_> = marks.into_iter().map(role).collect();
    let mut program = Program::new(pool, &roles, covers, None, Integrality::Whole);
    // A program counts an operation once, so it may not have a set that counts one twice.
    let candidate = |at: usize| &oracle.problem.candidates[at];
    let counts_twice =
        |pair: &[usize]| candidate(pair[0]).shares_operation_with(candidate(pair[1]));
    let start = (!best.selection.windows(2).any(counts_twice)).then_some(known);
    if start.is_some() {
        program.start_from(&best.selection, &[]);
    }
    let Some(solution) = oracle
        .bounds
        .solve(&program.program, start, control, task.session)?
    else {
        return Ok(());
    };
    if solution.bound.is_finite() {
        // What was left out may matter to sets that cost more than the known one.
        let bound = pool.costs.at_least(solution.bound.min(known));
        best.lower_bound = bound.max(best.lower_bound.clone());
    }
    if solution.status.has_point() && solution.objective < known {
        let found = rounded(&program.shares(&solution.values), 0.5);
        best.selection = Covering::new(oracle.problem, &pool.costs, covers)
            .cheap_set(&found, solution.objective + 0.5);
    }
    Ok(())
}
