//! The pool of cuts: what the certificates of failed sets say about all others, with the rest of
//! what an integer program is built from.

use std::collections::VecDeque;

use qualcap_core::Rational;

use super::benders::{BendersCut, Source};
use super::costs::Costs;
use super::cover::Cover;
use super::evaluation::{Evaluation, Outcome};
use super::machine_covers::broken_by;
use super::oracle::Oracle;
use super::plan::PlannedCase;
use super::problem::SelectionProblem;
use super::quality::{Objective, Requirement};

/// The oldest cuts are forgotten when all of them hold more terms than this.
const MOST_TERMS: usize = 3_000_000;

pub(super) struct Pool<'a> {
    pub problem: &'a SelectionProblem<'a>,
    pub objective: Objective,
    pub costs: Costs,
    /// The cases that programs hold a plan for: some of those that have been seen to fail.
    pub planned: Vec<PlannedCase>,
    cuts: VecDeque<BendersCut>,
    /// In all the cuts.
    terms: usize,
}

impl<'a> Pool<'a> {
    pub fn new(oracle: &Oracle<'a>) -> Self {
        let problem = oracle.problem;
        Self {
            problem,
            objective: oracle.objective.clone(),
            costs: Costs::new(problem, &problem.cost(&problem.everything())),
            planned: Vec::new(),
            cuts: VecDeque::new(),
            terms: 0,
        }
    }

    /// Scales the costs to the candidates that could be in a set that costs at most `most`.
    pub fn scale_costs(&mut self, most: &Rational) {
        self.costs = Costs::new(self.problem, most);
    }

    /// Records what holds down a set that fails `requirement`. The first cover returned cuts that
    /// set off.
    pub fn learn(
        &mut self,
        oracle: &mut Oracle<'_>,
        selection: &[usize],
        evaluation: &Evaluation,
        requirement: &Requirement,
    ) -> Vec<Cover> {
        oracle.bounds.undecided |= requirement.is_undecided_by(&evaluation.quality);

        let fails = |outcome: &&Outcome| !requirement.is_met_by(&outcome.quality);
        let mut covers = Vec::new();
        let others = evaluation.outcomes[1..].iter().filter(fails);
        for outcome in [evaluation.worst()].into_iter().chain(others) {
            let case = std::slice::from_ref(&outcome.case);
            covers.extend(broken_by(selection, case, self.problem, requirement));
            for cut in BendersCut::of_set(self.problem, selection, outcome) {
                covers.extend(self.record(cut, requirement, Source::Failed));
            }
            if let Some(deadline) = requirement.deadline(&self.objective) {
                for cut in BendersCut::of_other_centres(self.problem, selection, outcome, deadline)
                {
                    covers.extend(self.record(cut, requirement, Source::Unknown));
                }
            }
        }
        debug_assert!(
            covers
                .first()
                .is_none_or(|cover| !cover.is_met_by(&self.problem.marks(selection)))
        );
        while self.terms > MOST_TERMS
            && let Some(oldest) = self.cuts.pop_front()
        {
            self.terms -= oldest.size();
        }
        covers
    }

    fn record(
        &mut self,
        cut: BendersCut,
        requirement: &Requirement,
        source: Source,
    ) -> Option<Cover> {
        let cover = cut.cover(self.problem, &self.objective, requirement, source);
        self.terms += cut.size();
        self.cuts.push_back(cut);
        cover
    }

    /// What the known cuts ask of a set that is to meet `requirement`.
    pub fn covers<'s>(&'s self, requirement: &'s Requirement) -> impl Iterator<Item = Cover> + 's {
        self.cuts.iter().filter_map(|cut| {
            cut.cover(self.problem, &self.objective, requirement, Source::Unknown)
        })
    }
}
