//! From a finished search to results. A set's figures are those that the search verified. Where it
//! had no need of the robustness, that is added if there is time, and otherwise left out.

use std::cmp::Reverse;
use std::time::Duration;

use qualcap_core::instance::Instance;
use qualcap_core::solver::Request;
use qualcap_core::{Control, Num, Rational, Stopped, Workshop};

use super::evaluation::Evaluation;
use super::quality::{Quality, Requirement};
use super::results::{Bounded, Choice, Outlook};
use super::search::{Search, VerifiedSet};
use crate::compare::figures_of;
use crate::solve::Case;
use crate::{Figures, Pair, Session, Set, SolveError};

/// The time that side figures get between them, once the search has been stopped.
const GRACE: Duration = Duration::from_millis(500);

/// What is proved of a set.
pub(super) struct Claim {
    pub optimal: bool,
    pub bound: Option<Bound>,
}

/// The best that any set could do, beside what the set does.
pub(super) struct Bound {
    on: Bounded,
    best: Rational,
    own: Rational,
}

impl Bound {
    fn gap(&self) -> f64 {
        let Self { best, own, .. } = self;
        if best == own {
            0.0
        } else {
            ((best - own) / best.max(own)).to_f64().abs()
        }
    }
}

/// How a search ended.
pub(super) struct Ending {
    pub reachable: bool,
    pub proved: bool,
    pub stopped: Option<Stopped>,
}

impl Claim {
    pub const UNPROVED: Self = Self {
        optimal: false,
        bound: None,
    };

    /// That no set which meets `requirement` is cheaper.
    pub fn on_cost(search: &Search<'_>, set: &VerifiedSet, requirement: &Requirement) -> Self {
        if search.undecided {
            return Self::UNPROVED;
        }
        let lower_bound = search.lower_bound(requirement);
        let kept = search.problem.kept_cost();
        let bound = Bound {
            on: Bounded::Cost,
            best: &lower_bound + &kept,
            own: &set.cost + &kept,
        };
        Self {
            optimal: set.cost <= lower_bound,
            bound: Some(bound),
        }
    }

    /// That no set within `budget` is better, and none as good is cheaper.
    pub fn within(search: &Search<'_>, set: &VerifiedSet, budget: &Rational) -> Self {
        if search.rules_out(&search.best(budget).quality.beyond(), budget) {
            return Self::on_cost(search, set, &set.quality.matched());
        }
        let too_dear = search.out_of_reach(budget);
        let bound = match (&set.quality.lower, &too_dear.quality) {
            (Quality::Robustness(own), Quality::Robustness(most)) => Some(Bound {
                on: Bounded::Robustness,
                best: most.clone(),
                own: own.clone(),
            }),
            (Quality::Makespan(Reverse(own)), _) => {
                let least = least_makespan(search, &too_dear);
                least.map(|best| Bound {
                    on: Bounded::Makespan,
                    best: best.clone(),
                    own: own.clone(),
                })
            }
            _ => None,
        };
        Self {
            optimal: false,
            bound,
        }
    }
}

/// No set that fails `too_dear` has a shorter makespan.
fn least_makespan<'a>(search: &'a Search<'_>, too_dear: &'a Requirement) -> Option<&'a Rational> {
    match &too_dear.quality {
        Quality::Makespan(Reverse(least)) => Some(least),
        _ if *too_dear == Requirement::DEADLINE => search.objective.deadline(),
        _ => search
            .with_all
            .case
            .solved
            .as_ref()
            .map(|solved| solved.optimum.makespan().low()),
    }
}

/// The workshop without the kept pairs. It is solved before the search can use up the time.
pub(super) fn figures_before(
    workshop: &Workshop,
    search: &Search<'_>,
    session: &Session<'_>,
) -> Result<Figures, SolveError> {
    if search.problem.kept.is_empty() {
        return Ok(search.with_none.figures.clone());
    }
    let evaluation = Evaluation::new(Instance::new(workshop), &search.objective, None, session)?;
    Ok(evaluation.figures(workshop.deadline()))
}

pub(super) struct Writer<'a, 's> {
    pub search: &'a mut Search<'s>,
    session: &'a Session<'a>,
    /// For the figures that the search had no need of.
    control: Control,
    before: Figures,
}

impl<'a, 's> Writer<'a, 's> {
    /// `before` has the figures of `workshop`.
    pub fn new(
        workshop: &Workshop,
        before: Figures,
        search: &'a mut Search<'s>,
        session: &'a Session<'a>,
    ) -> Result<Self, SolveError> {
        let is_nearly_over = session.control.check().is_err()
            || session.control.remaining().is_some_and(|left| left < GRACE);
        let mut writer = Self {
            search,
            session,
            control: if is_nearly_over {
                Control::default().with_time_limit(GRACE)
            } else {
                session.control.clone()
            },
            before,
        };
        writer.before = writer.completed(&writer.before, || Instance::new(workshop))?;
        Ok(writer)
    }

    /// `known`, with what it leaves out if there is time for that.
    fn completed(
        &self,
        known: &Figures,
        instance: impl FnOnce() -> Instance,
    ) -> Result<Figures, SolveError> {
        let session = &self.session.under(&self.control);
        let mut figures = known.clone();
        if known.left_out {
            let workshop = &self.search.problem.workshop;
            let case = Case::quickest(instance(), workshop.deadline(), Request::default(), session);
            match case.and_then(|case| figures_of(workshop, case, session)) {
                Err(error) if error.stopped().is_some() => session
                    .warn("a robustness is left out, because there was no time left to compute it"),
                whole => figures = whole?,
            }
        }
        session.note_enclosures(
            [&figures.makespan, &figures.robustness, &figures.potential]
                .into_iter()
                .flatten(),
        );
        Ok(figures)
    }

    fn figures(&self, set: &VerifiedSet) -> Result<Figures, SolveError> {
        self.completed(&set.figures, || {
            self.search.problem.instance(&set.selection)
        })
    }

    /// Pairs that cost nothing may have come along unneeded; they are dropped while there is time.
    pub fn lean_choice(
        &mut self,
        set: &VerifiedSet,
        requirement: &Requirement,
        claim: Claim,
    ) -> Result<Choice, SolveError> {
        let is_free = |&at: &usize| self.search.problem.candidates[at].cost.is_zero();
        if set.selection.iter().any(is_free) && claim.optimal {
            let pruned = self
                .search
                .prune(set.selection.clone(), requirement, self.session);
            match pruned.and_then(|selection| self.search.verified_set(&selection, self.session)) {
                Err(error) if error.stopped().is_some() => {}
                lean => return self.choice(&lean?, claim),
            }
        }
        self.choice(set, claim)
    }

    pub fn choice(
        &self,
        set: &VerifiedSet,
        Claim { optimal, bound }: Claim,
    ) -> Result<Choice, SolveError> {
        let (problem, selection, figures) =
            (self.search.problem, &set.selection, self.figures(set)?);
        let chosen = selection.iter().map(|&at| {
            (
                problem.candidates[at].product,
                problem.candidates[at].placement.machine,
            )
        });
        let mut pairs: Vec<_> = chosen.chain(problem.kept.iter().copied()).collect();
        pairs.sort_unstable();
        let less = |a: &Option<Num>, b: &Option<Num>| {
            a.as_ref()
                .zip(b.as_ref())
                .map(|(a, b)| (a - b).max(&Num::ZERO))
        };
        Ok(Choice {
            add: pairs
                .into_iter()
                .map(|(product, machine)| Pair::new(&problem.workshop, product, machine))
                .collect(),
            cost: (&set.cost + problem.kept_cost()).into(),
            robustness_gain: less(&figures.robustness, &self.before.robustness),
            makespan_gain: less(&self.before.makespan, &figures.makespan),
            figures,
            optimal,
            gap: bound.as_ref().map(Bound::gap).or(optimal.then_some(0.0)),
            bound_on: bound.as_ref().map(|bound| bound.on),
            bound: bound.map(|bound| bound.best.into()),
        })
    }

    /// Also says why, if the answer is not `proved`.
    pub fn outlook(
        &self,
        Ending {
            reachable,
            proved,
            stopped,
        }: Ending,
    ) -> Result<Outlook, SolveError> {
        let Search {
            problem,
            with_all,
            backend,
            has_no_solver,
            ..
        } = &*self.search;
        match stopped {
            _ if proved || *has_no_solver => {}
            Some(Stopped::Cancelled) => self
                .session
                .warn("the search was interrupted, so this is the best found so far"),
            None => self.session.warn(
                "the search could not prove its answer: costs or values differ too finely, or the \
                 backend's own limits ended it",
            ),
            _ => self.session.warn(
                "the search ended before its proof, so this is the best found so far; a longer \
                 time limit may improve or prove it",
            ),
        }
        let obstacle = match with_all.binding() {
            None => Set::new(&problem.workshop, with_all.case.instance.stranded(), []),
            Some(binding) => Set::new(
                &problem.workshop,
                binding.products.iter().copied(),
                binding.machines(),
            ),
        };
        Ok(Outlook {
            reachable,
            before: self.before.clone(),
            attainable: self.completed(&with_all.figures(problem.workshop.deadline()), || {
                with_all.case.instance.clone()
            })?,
            obstacle: Some(obstacle).filter(|set| !set.confined().is_empty()),
            backend: backend.clone(),
            candidates: problem.kept.len() + problem.workshop.qualifiable_pairs(),
        })
    }
}
