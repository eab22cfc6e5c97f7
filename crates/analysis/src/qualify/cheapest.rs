//! The cheapest set that meets a requirement: covers alone, then the heuristic, then relaxations,
//! then the whole integer program, and if that does not finish in its time, small neighbourhoods of
//! the best set.
//! Whatever a solver proposes is verified, and what fails becomes a cover.
//!
//! `quality.rs` defines requirements and `cover.rs` covers; `docs/qualify.md` has an example.

use std::time::Duration;

use qualcap_core::lp::{LpSolution, LpStatus};
use qualcap_core::{Control, Rational};

use super::case::Case;
use super::costs::Costs;
use super::cover::{Cover, SMALLEST_SHARE};
use super::greedy::Repair;
use super::machine_covers::machine_covers;
use super::neighbourhood::{Feedback, Neighbourhoods};
use super::plan::{PlannedCase, Role};
use super::program::{Integrality, Program, rounded};
use super::quality::Requirement;
use super::search::{Search, VerifiedSet};
use crate::{Session, SolveError};

/// With so few candidates, the integer program is quicker than any preparation for it.
pub(super) const FEW: usize = 64;
/// The most relaxations to solve, and the most covers to add to each.
const ROUNDS: usize = 40;
const COVERS_A_ROUND: usize = 60;
/// Further cases are held to by covers alone.
const MOST_PLANS: usize = 12;
/// A relaxation violates a cover whose value at its point is below the first, and has no use for
/// one above the second.
const VIOLATED_BELOW: f64 = 0.999;
const SLACK_ABOVE: f64 = 1.05;
/// The share of the time left that the whole program gets before neighbourhoods are tried.
const FIRST_TURN: f64 = 0.66;
/// Likewise the shares for relaxations, for neighbourhoods, and for a brief attempt at the program.
const RELAXATIONS_TURN: f64 = 0.25;
const NEIGHBOURHOODS_TURN: f64 = 0.9;
const BRIEF_ATTEMPT: f64 = 0.25;
/// Relaxations end once three rounds have raised the bound by less than this factor.
const STALLED_BELOW: f64 = 1.001;
/// The time that a solver's last proposal has to be verified in, once the search has been stopped.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// No integer program.
    Quick,
    Full,
}

impl Search<'_> {
    /// Looks for the cheapest set that meets a requirement which can be met; with `cap`, for any
    /// that costs no more.
    pub fn minimise_cost(
        &mut self,
        requirement: &Requirement,
        cap: Option<&Rational>,
        effort: Effort,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        let has_many = self.problem.candidates.len() > FEW;
        let program_covers = machine_covers(self.problem, requirement);
        let mut run = Minimisation {
            search: self,
            requirement,
            cap,
            program_covers,
            session,
            relaxed: Vec::new(),
        };

        // 1. Covers alone, which spare a plan for each case, and round tools to whole ones.
        if has_many {
            run.bound_by_covers();
        }
        if run.search.problem.cases.len() > 1 || run.search.problem.has_tools() {
            run.meet_covers(if has_many { effort } else { Effort::Quick })?;
        }

        // 2. A set by the heuristic.
        if !run.is_settled() {
            let failed = run.repair_and_prune(&[])?.failed;
            run.plan_for(failed)?;
        }

        // 3. Lower bounds, and better sets by rounding.
        if has_many {
            run.bound_by_covers();
            run.relax()?;
        }
        if effort == Effort::Quick {
            return Ok(());
        }

        // 4. The whole integer program, with a turn for neighbourhoods if it does not finish.
        if has_many {
            run.prove(FIRST_TURN)?;
            run.improve()?;
        }
        run.prove(1.0)
    }
}

pub(super) struct Minimisation<'a, 's> {
    pub search: &'a mut Search<'s>,
    pub requirement: &'a Requirement,
    cap: Option<&'a Rational>,
    pub session: &'a Session<'a>,
    /// The covers that programs hold: a few of those that the search knows.
    pub program_covers: Vec<Cover>,
    /// The last relaxation's point.
    relaxed: Vec<f64>,
}

/// What came of an integer program.
#[derive(Default)]
struct Attempt {
    /// Whether the solver finished.
    finished: bool,
    /// Whether its set failed, so that the program has new covers.
    added_covers: bool,
}

impl Minimisation<'_, '_> {
    pub fn incumbent(&self) -> &VerifiedSet {
        self.search
            .cheapest(self.requirement)
            .expect("the requirement can be met")
    }

    pub fn is_settled(&self) -> bool {
        let cost = &self.incumbent().cost;
        let lower_bound = self.search.lower_bound(self.requirement);
        match self.cap {
            Some(cap) => cost <= cap || lower_bound > *cap,
            None => *cost <= lower_bound,
        }
    }

    fn can_go_on(&self, control: &Control) -> bool {
        !self.is_settled() && !self.search.has_no_solver && control.check().is_ok()
    }

    /// Whether the requirement is a makespan to reach, not one to pass or a robustness above 0. A
    /// program's own constraints say all of that, so covers only make up for tolerances.
    fn asks_only_for_a_deadline(&self) -> bool {
        *self.requirement <= Requirement::DEADLINE && !self.requirement.strict
    }

    /// Has programs hold a plan for a case that has failed.
    fn plan_for(&mut self, case: Option<Case>) -> Result<(), SolveError> {
        let search = &mut *self.search;
        let is_new = |case: &Case| search.planned.iter().all(|planned| planned.case != *case);
        let Some(case) = case.filter(|case| is_new(case) && search.planned.len() < MOST_PLANS)
        else {
            return Ok(());
        };
        let widest = search.problem.instance(&search.problem.everything(), &case);
        search.planned.push(PlannedCase {
            is_uniform: widest.uniform().is_some() && widest.instant().is_empty(),
            with_none: search
                .evaluator()
                .in_case(&[], &case, self.session)?
                .quality
                .lower,
            case,
        });
        Ok(())
    }

    /// Makes a good set of any, and says what was broken on the way.
    pub fn repair_and_prune(&mut self, selection: &[usize]) -> Result<Repair, SolveError> {
        let repair = self
            .search
            .repair(selection, self.requirement, self.cap, self.session)?;
        if let Some(selection) = &repair.selection {
            self.search
                .prune(selection.clone(), self.requirement, self.session)?;
        }
        Ok(repair)
    }

    /// Takes the best bound that any one cover gives.
    fn bound_by_covers(&mut self) {
        self.scale_costs(None);
        let Search { problem, costs, .. } = &*self.search;
        let bounds = self
            .search
            .covers(self.requirement)
            .map(|cover| cover.least_cost(problem, costs));
        let best = costs.at_least(bounds.fold(0.0, f64::max));
        self.search.raise_lower_bound(self.requirement, best);
    }

    /// Solves relaxations for a bound, rounds them for sets, and keeps the covers that cut them
    /// off.
    fn relax(&mut self) -> Result<(), SolveError> {
        let control = self.session.control.share(RELAXATIONS_TURN);
        let permanent = self.program_covers.len();
        let mut bounds = Vec::new();
        while bounds.len() < ROUNDS && self.can_go_on(&control) {
            // 1. The relaxation's optimum is a lower bound.
            let roles = self.open_affordable(None);
            let program = Program::new(
                self.search,
                &roles,
                &self.program_covers,
                None,
                Integrality::Relaxed,
            )
            .with_plans(self.search, self.requirement);
            let known = self.search.costs.total(&self.incumbent().selection);
            let solution =
                self.search
                    .solve(&program.program, Some(known), &control, self.session)?;
            let Some(solution) = solution.filter(|solution| solution.status == LpStatus::Optimal)
            else {
                break;
            };
            self.search.raise_lower_bound(
                self.requirement,
                self.search.costs.at_least(solution.objective),
            );
            bounds.push(solution.objective);

            // 2. Round its point up, and to the nearest.
            self.relaxed = program.shares(&solution.values);
            for threshold in [SMALLEST_SHARE, 0.5] {
                if !self.is_settled() {
                    self.repair_and_prune(&rounded(&self.relaxed, threshold))?;
                }
            }

            // 3. Exchange the covers that the point meets with room for those that it breaks.
            let added = self.program_covers.split_off(permanent);
            let is_tight = |cover: &Cover| cover.value(|at| self.relaxed[at]) < SLACK_ABOVE;
            self.program_covers
                .extend(added.into_iter().filter(is_tight));
            let violated = self.violated_by_relaxation();
            let has_stalled =
                bounds.len() > 3 && solution.objective < STALLED_BELOW * bounds[bounds.len() - 4];
            if violated.is_empty() || has_stalled || self.asks_only_for_a_deadline() {
                break;
            }
            self.program_covers
                .extend(violated.into_iter().take(COVERS_A_ROUND));
        }
        Ok(())
    }

    /// The most violated first.
    fn violated_by_relaxation(&self) -> Vec<Cover> {
        let valued = self
            .search
            .covers(self.requirement)
            .map(|cover| (cover.value(|at| self.relaxed[at]), cover));
        let mut violated: Vec<_> = valued
            .filter(|&(value, _)| value < VIOLATED_BELOW)
            .collect();
        violated.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        violated.dedup();
        violated.into_iter().map(|(_, cover)| cover).collect()
    }

    /// Scales costs to the pairs that could be in a set within `cap`, or else as cheap as the
    /// incumbent.
    pub fn scale_costs(&mut self, cap: Option<&Rational>) {
        self.search.costs = Costs::new(self.search.problem, cap.unwrap_or(&self.incumbent().cost));
    }

    /// Scales costs likewise, and opens those pairs.
    fn open_affordable(&mut self, cap: Option<&Rational>) -> Vec<Role> {
        self.scale_costs(cap);
        self.search
            .costs
            .affordable
            .iter()
            .map(|&affordable| if affordable { Role::Open } else { Role::Out })
            .collect()
    }

    /// Solves the whole program, whose bound counts.
    fn attempt_whole(&mut self, control: &Control) -> Result<Attempt, SolveError> {
        let roles = self.open_affordable(self.cap);
        let Some((program, solution)) = self.solve_integer(&roles, self.cap, control)? else {
            return Ok(Attempt::default());
        };
        let costs = &self.search.costs;
        // A program with a cap says nothing of the sets beyond it.
        let beyond_cap = self.cap.map(|cap| costs.above(cap));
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
            self.search.raise_lower_bound(self.requirement, lower_bound);
        }
        self.verify_proposal(&program, &solution)
    }

    fn attempt_neighbourhood(
        &mut self,
        neighbourhood: &[Role],
        control: &Control,
    ) -> Result<Attempt, SolveError> {
        let mut roles = self.open_affordable(None);
        for (role, &narrower) in roles.iter_mut().zip(neighbourhood) {
            if *role == Role::Open {
                *role = narrower;
            }
        }
        match self.solve_integer(&roles, None, control)? {
            Some((program, solution)) => self.verify_proposal(&program, &solution),
            None => Ok(Attempt::default()),
        }
    }

    /// Without a cap the incumbent is a point of the program, and the solver starts from it.
    fn solve_integer(
        &mut self,
        roles: &[Role],
        cap: Option<&Rational>,
        control: &Control,
    ) -> Result<Option<(Program, LpSolution)>, SolveError> {
        let cap = cap.map(|cap| self.search.costs.cap(cap));
        let mut program = Program::new(
            self.search,
            roles,
            &self.program_covers,
            cap,
            Integrality::Whole,
        )
        .with_plans(self.search, self.requirement);
        let mut known = None;
        if cap.is_none() {
            let incumbent = self.incumbent().selection.clone();
            known = Some(self.search.costs.total(&incumbent) - program.settled);
            let in_case = |case| {
                self.search
                    .evaluator()
                    .in_case(&incumbent, case, self.session)
            };
            let outcomes: Vec<_> = program.cases().map(in_case).collect::<Result<_, _>>()?;
            program.start_from(&incumbent, &outcomes);
        }
        Ok(self
            .search
            .solve(&program.program, known, control, self.session)?
            .map(|solution| (program, solution)))
    }

    /// Verifies the set that a solver proposes. If it fails, later programs get the covers that it
    /// broke, and a plan for the case.
    fn verify_proposal(
        &mut self,
        program: &Program,
        solution: &LpSolution,
    ) -> Result<Attempt, SolveError> {
        let finished = matches!(solution.status, LpStatus::Optimal | LpStatus::Infeasible);
        let mut violated = Vec::new();
        if solution.status.has_point() {
            let proposal = rounded(&program.shares(&solution.values), 0.5);
            let is_new = proposal != self.incumbent().selection;
            // A search that has been stopped still records this set, if it is good. The repair
            // below then only passes the stop on.
            if self.session.control.check().is_err() {
                let grace = Control::default().with_time_limit(GRACE);
                self.search.verify(&proposal, &self.session.under(&grace))?;
            }
            if is_new {
                let repair = self.repair_and_prune(&proposal)?;
                violated = repair.violated;
                self.plan_for(repair.failed)?;
            }
        }
        let added_covers = !violated.is_empty();
        self.program_covers
            .extend(violated.into_iter().take(COVERS_A_ROUND));
        Ok(Attempt {
            finished,
            added_covers,
        })
    }

    /// Solves neighbourhoods of the incumbent, for a second each.
    fn improve(&mut self) -> Result<(), SolveError> {
        let control = self.session.control.share(NEIGHBOURHOODS_TURN);
        let mut neighbourhoods = Neighbourhoods::new();
        while self.can_go_on(&control) {
            let before = self.incumbent().clone();
            let Some(roles) = neighbourhoods.next(self.search, &before.selection, &self.relaxed)
            else {
                break;
            };
            let Attempt { finished, .. } = self
                .attempt_neighbourhood(&roles, &control.with_time_limit(Duration::from_secs(1)))?;
            neighbourhoods.record(Feedback {
                improved: self.incumbent().cost < before.cost,
                finished,
            });
        }
        Ok(())
    }

    /// Solves the whole program within a share of the time, and again whenever its set fails.
    fn prove(&mut self, share: f64) -> Result<(), SolveError> {
        let turn = self.session.control.share(share);
        // Where covers matter, sets mostly fail at first, so a long solve would
        // be wasted.
        let mut is_brief = !self.asks_only_for_a_deadline();
        while self.can_go_on(&turn) {
            let attempt = self.attempt_whole(&if is_brief {
                turn.share(BRIEF_ATTEMPT)
            } else {
                turn.clone()
            })?;
            if attempt.added_covers {
                continue;
            }
            if attempt.finished || !is_brief {
                break;
            }
            // A brief attempt ran out of time with nothing to learn from, so take all the turn.
            is_brief = false;
        }
        Ok(self.session.control.check()?)
    }
}
