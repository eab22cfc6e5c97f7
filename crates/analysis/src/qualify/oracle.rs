//! The oracle says exactly how good a set is. It keeps the best sets that it has verified, and the
//! bounds that are proved on the cost of better ones.

use qualcap_core::Rational;
use qualcap_core::solver::Hint;

use super::bounds::Bounds;
use super::candidate::Selection;
use super::evaluation::{Evaluation, Evaluator};
use super::problem::SelectionProblem;
use super::quality::{Objective, QualityBounds, Requirement};
use crate::{Figures, Session, SolveError};

/// A verified set.
#[derive(Clone)]
pub(super) struct VerifiedSet {
    pub selection: Selection,
    pub cost: Rational,
    pub quality: QualityBounds,
    /// Of its worst case.
    pub figures: Figures,
    pub stretch: Rational,
}

impl VerifiedSet {
    pub fn new(problem: &SelectionProblem, selection: &[usize], evaluation: &Evaluation) -> Self {
        Self {
            selection: selection.to_vec(),
            cost: problem.cost(selection),
            quality: evaluation.quality.clone(),
            figures: evaluation.worst().figures(problem.plant),
            stretch: evaluation.worst().case.stretch.clone(),
        }
    }

    /// Whether it is as cheap and as good. Of two that tie, the one with more pairs does not
    /// dominate.
    fn dominates(&self, other: &Self) -> bool {
        if self.cost == other.cost && self.quality.lower == other.quality.lower {
            return self.selection.len() <= other.selection.len();
        }
        self.cost <= other.cost && self.quality.lower >= other.quality.lower
    }
}

pub(super) struct Oracle<'a> {
    pub problem: &'a SelectionProblem<'a>,
    pub objective: Objective,
    /// With no candidate added.
    pub with_none: VerifiedSet,
    /// With every candidate added.
    pub with_all: Evaluation,
    /// By rising cost and rising quality. The first costs nothing, and the last is as good as
    /// `with_all`.
    frontier: Vec<VerifiedSet>,
    pub bounds: Bounds,
    /// The number of sets, for the progress report.
    verified: u64,
    /// Where the solve of the last set ended.
    hint: Option<Hint>,
}

impl<'a> Oracle<'a> {
    /// By robustness if the workshop has a deadline, and else by makespan.
    pub fn for_best(
        problem: &'a SelectionProblem<'a>,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let deadline = problem.deadline.clone();
        Self::new(
            problem,
            deadline.map_or(Objective::Makespan(None), Objective::Robustness),
            session,
        )
    }

    pub fn new(
        problem: &'a SelectionProblem<'a>,
        objective: Objective,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let everything = problem.everything();
        let with_all = Evaluator::new(problem, &objective).in_every_case(&everything, session)?;
        let set = VerifiedSet::new(problem, &everything, &with_all);
        let mut oracle = Self {
            problem,
            objective,
            with_none: set.clone(),
            with_all,
            frontier: vec![set],
            bounds: Bounds::default(),
            verified: 0,
            hint: None,
        };
        oracle.with_none = oracle.verified_set(&[], session)?;
        Ok(oracle)
    }

    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator {
            hint: self.hint.as_ref(),
            ..Evaluator::new(self.problem, &self.objective)
        }
    }

    /// Certifies a set in every case, and keeps it if no known set is as cheap and as good.
    pub fn verify(
        &mut self,
        selection: &[usize],
        session: &Session<'_>,
    ) -> Result<Evaluation, SolveError> {
        self.verified += 1;
        session
            .control
            .report("sets verified", self.verified, None)?;
        let quiet = session.control.silent();
        let evaluation = self
            .evaluator()
            .in_every_case(selection, &session.under(&quiet))?;
        self.hint = evaluation.worst().result.hint().cloned();
        let set = VerifiedSet::new(self.problem, selection, &evaluation);
        self.bounds.confront(&set.quality, &set.cost, session);
        if !self.frontier.iter().any(|known| known.dominates(&set)) {
            self.frontier.retain(|known| !set.dominates(known));
            let place = self.frontier.partition_point(|known| known.cost < set.cost);
            self.frontier.insert(place, set);
        }
        debug_assert!(
            self.frontier
                .is_sorted_by(|a, b| a.cost < b.cost && a.quality.lower < b.quality.lower)
        );
        Ok(evaluation)
    }

    /// The same, for a set whose cuts are of no interest.
    pub fn verified_set(
        &mut self,
        selection: &[usize],
        session: &Session<'_>,
    ) -> Result<VerifiedSet, SolveError> {
        let evaluation = self.verify(selection, session)?;
        Ok(VerifiedSet::new(self.problem, selection, &evaluation))
    }

    /// Whether no set within `budget` can be shown to meet `requirement`.
    pub fn rules_out(&self, requirement: &Requirement, budget: &Rational) -> bool {
        !requirement.is_met_by(&self.with_all.quality) || self.bounds.on(requirement) > *budget
    }

    /// The least requirement that is known to cost more than `budget`.
    pub fn out_of_reach(&self, budget: &Rational) -> Requirement {
        self.bounds
            .dearer_than(budget)
            .fold(self.with_all.quality.beyond(), Ord::min)
    }

    /// The cheapest known set that meets `requirement`.
    pub fn cheapest(&self, requirement: &Requirement) -> Option<&VerifiedSet> {
        self.frontier
            .iter()
            .find(|set| requirement.is_met_by(&set.quality))
    }

    /// The best known set within `budget`.
    pub fn best(&self, budget: &Rational) -> &VerifiedSet {
        self.frontier
            .iter()
            .rfind(|set| set.cost <= *budget)
            .unwrap_or(&self.frontier[0])
    }
}
