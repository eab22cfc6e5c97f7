//! Lower bounds on cost, and the integer solver that most of them rest on. If the solver is caught
//! out, all of them are forgotten.

use std::collections::BTreeMap;

use qualcap_core::lp::{LinearProgram, LpSolution};
use qualcap_core::{BackendError, Control, Rational};

use super::quality::{QualityBounds, Requirement};
use crate::{ErrorKind, Session, SolveError};

/// No set that meets the requirement costs less.
struct LowerBound {
    requirement: Requirement,
    cost: Rational,
}

#[derive(Default)]
pub(super) struct Bounds {
    known: Vec<LowerBound>,
    /// Whether a set was turned down only because its enclosure holds the target.
    pub undecided: bool,
    /// The MILP backend that last answered.
    pub backend: Option<String>,
    /// Whether no MILP backend can be relied on any more.
    pub has_no_solver: bool,
    /// The MILP backends that have been caught out, each with how.
    pub discredited: BTreeMap<String, BackendError>,
}

impl Bounds {
    /// No set that meets `requirement` costs less.
    pub fn on(&self, requirement: &Requirement) -> Rational {
        let implied = self
            .known
            .iter()
            .filter(|known| known.requirement <= *requirement);
        implied
            .map(|known| &known.cost)
            .max()
            .cloned()
            .unwrap_or_default()
    }

    pub fn raise(&mut self, requirement: &Requirement, cost: Rational) {
        if cost > self.on(requirement) {
            let requirement = requirement.clone();
            self.known.push(LowerBound { requirement, cost });
        }
    }

    /// The requirements that are known to cost more than `budget`.
    pub fn dearer_than(&self, budget: &Rational) -> impl Iterator<Item = Requirement> {
        let dear = self.known.iter().filter(move |known| known.cost > *budget);
        dear.map(|known| known.requirement.clone())
    }

    /// Holds the bounds against a set that has been verified.
    pub fn confront(&mut self, quality: &QualityBounds, cost: &Rational, session: &Session<'_>) {
        let is_refuted =
            |bound: &LowerBound| bound.requirement.is_met_by(quality) && *cost < bound.cost;
        if self.known.iter().any(is_refuted) {
            self.known.clear();
            self.give_up(
                "a verified set costs less than a bound that it claimed",
                session,
            );
        }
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
            (session.backends).choose(program, known, &mut self.discredited, control, session);
        if self.discredited.len() > discredited_before {
            self.known.clear();
        }
        match answer {
            Ok((backend, solution)) => {
                self.backend = Some(backend);
                Ok(Some(solution))
            }
            Err(error) if error.kind() == ErrorKind::Unanswered => {
                self.give_up(&error.to_string().replace('\n', "; "), session);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Takes over what another search found out about the backends.
    pub fn learn_of_backends(&mut self, other: &Self) {
        self.backend = other.backend.clone().or(self.backend.take());
        self.has_no_solver |= other.has_no_solver;
        self.discredited.extend(other.discredited.clone());
    }

    fn give_up(&mut self, why: &str, session: &Session<'_>) {
        self.has_no_solver = true;
        session.warn(format!(
            "the search went on without an integer solver, so its answer may not be the best: \
             {why}"
        ));
    }
}
