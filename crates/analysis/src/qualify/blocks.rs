//! Covers alone, with no plan. Those that share no candidate form *blocks*, whose cheapest sets are
//! found apart, and whose bounds add up. Together those sets are verified; if they fail, there are
//! more covers. Where the other machines have room to spare, this proves the optimum in a few
//! rounds.

use std::time::Duration;

use qualcap_core::instance::Components;
use qualcap_core::{Control, Rational};

use super::candidate::Selection;
use super::cheapest::{Effort, Minimisation};
use super::costs::Costs;
use super::cover::Cover;
use super::covering::Covering;
use super::dominance::undominated;
use super::plan::Role;
use super::problem::SelectionProblem;
use super::program::{Integrality, Program, rounded};
use crate::SolveError;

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

impl Minimisation<'_, '_> {
    /// With little effort, no integer program is solved.
    pub fn meet_covers(&mut self, effort: Effort) -> Result<(), SolveError> {
        let (problem, control) = (self.search.problem, self.session.control.share(TURN));
        let mut old: Vec<_> = self.search.covers(self.requirement).collect();
        let mut covers = self.program_covers.clone();
        let mut solved: Vec<Block> = Vec::new();
        let (mut proposal, mut fruitless) = (Selection::new(), 0);
        let rounds = if effort == Effort::Full {
            ROUNDS
        } else {
            QUICK_ROUNDS
        };
        for _ in 0..rounds {
            if self.is_settled() || fruitless == PATIENCE || control.check().is_err() {
                break;
            }

            // 1. Find covers that the proposal breaks.
            let marks = problem.marks(&proposal);
            let broken = old.extract_if(.., |cover| !cover.is_met_by(&marks));
            let mut new: Vec<_> = broken.take(OLD_COVERS_A_ROUND).collect();
            if new.is_empty() {
                let evaluation = self.search.verify(&proposal, self.session)?;
                if self.requirement.is_met_by(&evaluation.quality) {
                    break;
                }
                new = self.search.learn(&proposal, &evaluation, self.requirement);
            }
            covers.extend(new);

            // 2. Solve the blocks that have changed.
            let trusted = self.search.discredited.len();
            let earlier = std::mem::take(&mut solved);
            for numbers in blocks(problem, &covers) {
                let is_part = |block: &&Block| numbers.binary_search(&block.covers[0]).is_ok();
                let block = solved.push_mut(Block::joined(earlier.iter().filter(is_part)));
                if block.covers != numbers {
                    let own: Vec<_> = numbers.iter().map(|&at| covers[at].clone()).collect();
                    block.covers = numbers;
                    self.solve_block(block, &own, effort, &control)?;
                }
            }
            let whole = Block::joined(solved.iter());
            if self.search.discredited.len() > trusted
                || self.search.has_no_solver && effort == Effort::Full
            {
                break;
            }
            let has_risen = whole.lower_bound > self.search.lower_bound(self.requirement);
            fruitless = if has_risen { 0 } else { fruitless + 1 };
            self.search
                .raise_lower_bound(self.requirement, whole.lower_bound);
            proposal = whole.selection;
        }

        self.scale_costs(None);
        if !self.is_settled() {
            self.repair_and_prune(&proposal)?;
        }
        Ok(())
    }

    /// Goes on from what is known of the block.
    fn solve_block(
        &mut self,
        block: &mut Block,
        covers: &[Cover],
        effort: Effort,
        control: &Control,
    ) -> Result<(), SolveError> {
        let (problem, costs) = (self.search.problem, &self.search.costs);
        let bounds = covers.iter().map(|cover| cover.least_cost(problem, costs));
        let least = costs
            .in_units(&block.lower_bound)
            .max(bounds.fold(0.0, f64::max).ceil());
        block.selection = Covering::new(problem, costs, covers).cheap_set(&block.selection, least);
        let (cost, marks) = (
            problem.cost(&block.selection),
            problem.marks(&block.selection),
        );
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
        if block.lower_bound < cost && effort == Effort::Full && !self.search.has_no_solver {
            let whole_costs = std::mem::replace(&mut self.search.costs, costs);
            self.improve_by_program(block, covers, &control.with_time_limit(BLOCK_TIME))?;
            self.search.costs = whole_costs;
        }
        Ok(())
    }

    /// The search's costs are scaled to the block's best set.
    fn improve_by_program(
        &mut self,
        best: &mut Block,
        covers: &[Cover],
        control: &Control,
    ) -> Result<(), SolveError> {
        let search = &mut *self.search;
        let known = search.costs.total(&best.selection);
        let mut marks = search.problem.marks(&best.selection);
        for candidate in undominated(search.problem, &search.costs, covers, known) {
            search.problem.mark(&mut marks, candidate);
        }
        let role = |is_open| if is_open { Role::Open } else { Role::Out };
        let roles: Vec<_> = marks.into_iter().map(role).collect();
        let mut program = Program::new(search, &roles, covers, None, Integrality::Whole);
        // A program counts an operation once, so it may not have a set that counts one twice.
        let candidate = |at: usize| &search.problem.candidates[at];
        let counts_twice =
            |pair: &[usize]| candidate(pair[0]).shares_operation_with(candidate(pair[1]));
        let start = (!best.selection.windows(2).any(counts_twice)).then_some(known);
        if start.is_some() {
            program.start_from(&best.selection, &[]);
        }
        let Some(solution) = search.solve(&program.program, start, control, self.session)? else {
            return Ok(());
        };
        if solution.bound.is_finite() {
            // What was left out may matter to sets that cost more than the known one.
            let bound = search.costs.at_least(solution.bound.min(known));
            best.lower_bound = bound.max(best.lower_bound.clone());
        }
        if solution.status.has_point() && solution.objective < known {
            let found = rounded(&program.shares(&solution.values), 0.5);
            best.selection = Covering::new(search.problem, &search.costs, covers)
                .cheap_set(&found, solution.objective + 0.5);
        }
        Ok(())
    }
}
