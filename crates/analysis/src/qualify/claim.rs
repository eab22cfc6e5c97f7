//! What a search has proved of a set.

use std::cmp::Reverse;

use qualcap_core::{Num, Rational};

use super::oracle::{Oracle, VerifiedSet};
use super::quality::{Quality, Requirement};
use super::results::Bounded;

/// What is proved of a set.
pub(super) struct Claim {
    pub optimal: bool,
    pub bound: Option<Bound>,
}

/// The best that any set could do, beside what the set does.
pub(super) struct Bound {
    pub on: Bounded,
    pub best: Rational,
    own: Rational,
}

impl Bound {
    pub fn gap(&self) -> f64 {
        let Self { best, own, .. } = self;
        if best == own {
            0.0
        } else {
            ((best - own) / best.max(own)).to_f64().abs()
        }
    }
}

impl Claim {
    /// With no bound.
    pub fn bare(optimal: bool) -> Self {
        let bound = None;
        Self { optimal, bound }
    }

    /// That no set which meets `requirement` is cheaper.
    pub fn on_cost(oracle: &Oracle<'_>, set: &VerifiedSet, requirement: &Requirement) -> Self {
        if oracle.bounds.undecided {
            return Self::bare(false);
        }
        let lower_bound = oracle.bounds.on(requirement);
        let kept = oracle.problem.kept_cost();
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
    pub fn within(oracle: &Oracle<'_>, set: &VerifiedSet, budget: &Rational) -> Self {
        if oracle.rules_out(&oracle.best(budget).quality.beyond(), budget) {
            return Self::on_cost(oracle, set, &set.quality.matched());
        }
        let too_dear = oracle.out_of_reach(budget);
        let bound = match (&set.quality.lower, &too_dear.quality) {
            (Quality::Robustness(own), Quality::Robustness(most)) => Some(Bound {
                on: Bounded::Robustness,
                best: most.clone(),
                own: own.clone(),
            }),
            (Quality::Makespan(Reverse(own)), _) => {
                let least = least_makespan(oracle, &too_dear);
                // Both are in the time of the set's worst case.
                least.map(|best| Bound {
                    on: Bounded::Makespan,
                    best: best * &set.stretch,
                    own: own * &set.stretch,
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
fn least_makespan<'a>(oracle: &'a Oracle<'_>, too_dear: &'a Requirement) -> Option<&'a Rational> {
    match (&too_dear.quality, &oracle.with_all.quality.upper) {
        (Quality::Makespan(Reverse(least)), _) => Some(least),
        _ if *too_dear == Requirement::DEADLINE => oracle.objective.deadline(),
        (_, Quality::Makespan(Reverse(least))) => Some(least),
        _ if oracle.problem.cases.len() > 1 => None,
        _ => oracle.with_all.worst().result.makespan().map(Num::low),
    }
}
