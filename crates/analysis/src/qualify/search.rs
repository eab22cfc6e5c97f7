//! What a search knows: the best sets that have been verified, the cuts met on the way, and the
//! bounds proved.

use std::collections::{BTreeMap, VecDeque};

use qualcap_core::lp::{LinearProgram, LpSolution};
use qualcap_core::solver::Hint;
use qualcap_core::{BackendError, Control, Rational, Stopped};

use super::benders::{BendersCut, Source};
use super::candidate::Selection;
use super::case::Case;
use super::costs::Costs;
use super::cover::Cover;
use super::evaluation::{Evaluation, Evaluator, Outcome};
use super::machine_covers::broken_by;
use super::plan::PlannedCase;
use super::problem::SelectionProblem;
use super::quality::{Objective, QualityBounds, Requirement};
use crate::{ErrorKind, Figures, Session, SolveError};

/// The oldest cuts are forgotten when all of them hold more terms than this.
const MOST_TERMS: usize = 3_000_000;

/// So many cases are tried before all of them are.
const SUSPECTS: usize = 2;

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

/// No set that meets the requirement costs less.
struct LowerBound {
    requirement: Requirement,
    cost: Rational,
}

pub(super) struct Search<'a> {
    pub problem: &'a SelectionProblem<'a>,
    pub objective: Objective,
    pub costs: Costs,
    /// The cases that programs hold a plan for: some of those that have been seen to fail.
    pub planned: Vec<PlannedCase>,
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
    /// The cases that failed last, the latest first.
    suspects: Vec<Case>,
    /// Where the solve of the last set ended.
    hint: Option<Hint>,
}

impl<'a> Search<'a> {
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
        let mut search = Self {
            problem,
            objective,
            costs: Costs::new(problem, &set.cost),
            planned: Vec::new(),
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
            suspects: Vec::new(),
            hint: None,
        };
        search.with_none = search.verified_set(&[], session)?;
        Ok(search)
    }

    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator {
            hint: self.hint.as_ref(),
            ..Evaluator::new(self.problem, &self.objective)
        }
    }

    /// Verifies a set, unless one of the cases that failed last shows that it fails `requirement`.
    pub fn test(
        &mut self,
        selection: &[usize],
        requirement: &Requirement,
        session: &Session<'_>,
    ) -> Result<Evaluation, SolveError> {
        let quiet = session.control.silent();
        for case in self
            .suspects
            .iter()
            .filter(|_| self.problem.cases.len() > 1)
        {
            let outcome = self
                .evaluator()
                .in_case(selection, case, &session.under(&quiet))?;
            if !requirement.is_met_by(&outcome.quality) {
                return Ok(Evaluation::new(vec![outcome]));
            }
        }
        self.verify(selection, session)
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
        let worst = evaluation.worst();
        self.suspects.retain(|case| *case != worst.case);
        self.suspects.insert(0, worst.case.clone());
        self.suspects.truncate(SUSPECTS);

        let fails = |outcome: &&Outcome| !requirement.is_met_by(&outcome.quality);
        let mut covers = Vec::new();
        for outcome in [worst]
            .into_iter()
            .chain(evaluation.outcomes[1..].iter().filter(fails))
        {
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

    /// `None` once no backend answers. `known` is the objective of a point that the program is sure
    /// to have.
    pub fn solve(
        &mut self,
        program: &LinearProgram,
        known: Option<f64>,
        control: &Control,
        session: &Session<'_>,
    ) -> Result<Option<LpSolution>, SolveError> {
        let discredited_before = self.discredited.len();
        let answer =
            session
                .backends
                .choose(program, known, &mut self.discredited, control, session);
        if self.discredited.len() > discredited_before {
            self.forget_bounds();
        }
        match answer {
            Ok((backend, solution)) => {
                self.backend = Some(backend);
                Ok(Some(solution))
            }
            Err(error) if error.kind() == ErrorKind::Unanswered => {
                self.give_up_on_backends(&error.to_string().replace('\n', "; "), session);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Takes over what a search of its own found out about the backends.
    pub fn learn_of_backends(&mut self, other: &Search<'_>) {
        self.backend = other.backend.clone().or(self.backend.take());
        self.has_no_solver |= other.has_no_solver;
        self.discredited.extend(other.discredited.clone());
    }

    fn give_up_on_backends(&mut self, why: &str, session: &Session<'_>) {
        self.has_no_solver = true;
        session.warn(format!(
            "the search went on without an integer solver, so its answer may not be the best: \
             {why}"
        ));
    }

    fn forget_bounds(&mut self) {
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
