//! What a search knows: the best sets that have been verified, the cuts met on the way, and the
//! bounds proved.

use std::collections::{BTreeMap, VecDeque};

use qualcap_core::solver::Hint;
use qualcap_core::{BackendError, Rational, Stopped};

use super::benders::{BendersCut, Source};
use super::costs::Costs;
use super::cover::Cover;
use super::evaluation::Evaluation;
use super::problem::{Selection, SelectionProblem};
use super::quality::{Objective, QualityBounds, Requirement};
use crate::{Figures, Session, SolveError};

/// The oldest cuts are forgotten when all of them hold more terms than this.
const MOST_TERMS: usize = 3_000_000;

/// A verified set.
#[derive(Clone)]
pub(super) struct VerifiedSet {
    pub selection: Selection,
    pub cost: Rational,
    pub quality: QualityBounds,
    pub figures: Figures,
}

impl VerifiedSet {
    pub fn new(problem: &SelectionProblem, selection: &[usize], evaluation: &Evaluation) -> Self {
        Self {
            selection: selection.to_vec(),
            cost: problem.cost(selection),
            quality: evaluation.quality.clone(),
            figures: evaluation.figures(problem.workshop.deadline()),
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

/// No set that meets the requirement costs less.
struct LowerBound {
    requirement: Requirement,
    cost: Rational,
}

pub(super) struct Search<'a> {
    pub problem: &'a SelectionProblem,
    pub objective: Objective,
    pub costs: Costs,
    /// Whether products with the same machines can share their plan's variables.
    pub uniform: bool,
    /// With no candidate added.
    pub with_none: VerifiedSet,
    /// With every candidate added.
    pub with_all: Evaluation,
    /// By rising cost and rising quality. The first costs nothing, and the last is as good as
    /// `with_all`.
    pub frontier: Vec<VerifiedSet>,
    pub cuts: VecDeque<BendersCut>,
    /// The MILP backend that last answered.
    pub backend: Option<String>,
    /// Whether no MILP backend can be relied on any more.
    pub has_no_solver: bool,
    /// The MILP backends that have been caught out, each with how.
    pub discredited: BTreeMap<String, BackendError>,
    /// Whether a set was turned down only because its enclosure holds the target.
    pub undecided: bool,
    /// In all the cuts.
    terms: usize,
    lower_bounds: Vec<LowerBound>,
    verified: u64,
    /// Where the solve of the last set ended.
    hint: Option<Hint>,
}

impl<'a> Search<'a> {
    /// By robustness if the workshop has a deadline, and else by makespan.
    pub fn for_best(
        problem: &'a SelectionProblem,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let deadline = problem.workshop.deadline().cloned();
        Self::new(
            problem,
            deadline.map_or(Objective::Makespan(None), Objective::Robustness),
            session,
        )
    }

    pub fn new(
        problem: &'a SelectionProblem,
        objective: Objective,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let everything = problem.everything();
        let with_all = Evaluation::new(problem.instance(&everything), &objective, None, session)?;
        let set = VerifiedSet::new(problem, &everything, &with_all);
        let mut search = Self {
            problem,
            objective,
            costs: Costs::new(problem, &set.cost),
            uniform: with_all.case.instance.uniform().is_some()
                && with_all.case.instance.instant().is_empty(),
            with_none: set.clone(),
            with_all,
            frontier: vec![set],
            cuts: VecDeque::new(),
            backend: None,
            has_no_solver: false,
            discredited: BTreeMap::new(),
            undecided: false,
            terms: 0,
            lower_bounds: Vec::new(),
            verified: 0,
            hint: None,
        };
        search.with_none = search.verified_set(&[], session)?;
        Ok(search)
    }

    /// Certifies a set, and keeps it if no known set is as cheap and as good.
    pub fn verify(
        &mut self,
        selection: &[usize],
        session: &Session<'_>,
    ) -> Result<Evaluation, SolveError> {
        self.verified += 1;
        session
            .control
            .report("sets verified", self.verified, None)?;
        let evaluation = Evaluation::new(
            self.problem.instance(selection),
            &self.objective,
            self.hint.as_ref(),
            &session.under(&session.control.silent()),
        )?;
        self.hint = evaluation.case.hint().cloned();
        let set = VerifiedSet::new(self.problem, selection, &evaluation);
        let is_refuted =
            |bound: &LowerBound| bound.requirement.is_met_by(&set.quality) && set.cost < bound.cost;
        if self.lower_bounds.iter().any(is_refuted) {
            self.forget_bounds();
            self.give_up_on_backends(
                "a verified set costs less than a bound that it claimed",
                session,
            );
        }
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

    /// Records what holds down a set that fails `requirement`. The first cover returned cuts that
    /// set off.
    pub fn learn(
        &mut self,
        selection: &[usize],
        evaluation: &Evaluation,
        requirement: &Requirement,
    ) -> Vec<Cover> {
        self.undecided |= requirement.is_undecided_by(&evaluation.quality);
        let mut covers = Vec::new();
        for cut in BendersCut::of_set(self.problem, selection, evaluation) {
            covers.extend(cut.cover(self.problem, &self.objective, requirement, Source::Failed));
            self.terms += cut.size();
            self.cuts.push_back(cut);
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

    /// What the known cuts ask of a set that is to meet `requirement`.
    pub fn covers<'s>(&'s self, requirement: &'s Requirement) -> impl Iterator<Item = Cover> + 's {
        self.cuts.iter().filter_map(|cut| {
            cut.cover(self.problem, &self.objective, requirement, Source::Unknown)
        })
    }

    pub fn give_up_on_backends(&mut self, why: &str, session: &Session<'_>) {
        self.has_no_solver = true;
        session.warn(format!(
            "the search went on without an integer solver, so its answer may not be the best: \
             {why}"
        ));
    }

    pub fn forget_bounds(&mut self) {
        self.lower_bounds.clear();
    }

    /// Whether no set within `budget` can be shown to meet `requirement`.
    pub fn rules_out(&self, requirement: &Requirement, budget: &Rational) -> bool {
        !requirement.is_met_by(&self.with_all.quality) || self.lower_bound(requirement) > *budget
    }

    pub fn raise_lower_bound(&mut self, requirement: &Requirement, lower_bound: Rational) {
        if lower_bound > self.lower_bound(requirement) {
            self.lower_bounds.push(LowerBound {
                requirement: requirement.clone(),
                cost: lower_bound,
            });
        }
    }

    /// No set that meets `requirement` costs less.
    pub fn lower_bound(&self, requirement: &Requirement) -> Rational {
        let implied = self
            .lower_bounds
            .iter()
            .filter(|known| known.requirement <= *requirement);
        implied
            .map(|known| &known.cost)
            .max()
            .cloned()
            .unwrap_or_default()
    }

    /// The least requirement that is known to cost more than `budget`.
    pub fn out_of_reach(&self, budget: &Rational) -> Requirement {
        let dear = self
            .lower_bounds
            .iter()
            .filter(|known| known.cost > *budget)
            .map(|known| known.requirement.clone());
        dear.fold(self.with_all.quality.beyond(), Ord::min)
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

/// A search that is stopped still has its best so far.
pub(super) fn until_stopped(result: Result<(), SolveError>) -> Result<Option<Stopped>, SolveError> {
    match result {
        Err(error) if let Some(why) = error.stopped() => Ok(Some(why)),
        other => other.map(|()| None),
    }
}
