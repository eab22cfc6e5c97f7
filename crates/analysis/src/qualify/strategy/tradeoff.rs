//! Cost against quality: the best that a budget buys, and the whole frontier. Both ask for cheapest
//! sets again and again.

use std::cmp::Reverse;

use qualcap_core::Rational;

use super::cheapest::{FEW, Target, minimise_cost, try_for};
use crate::qualify::oracle::Oracle;
use crate::qualify::pool::Pool;
use crate::qualify::quality::{Quality, Requirement};
use crate::{Session, SolveError};

/// Quick halvings of the range of qualities, before any proof is tried.
const HALVINGS: usize = 8;
/// Quick points spread over the frontier, so that a run which is stopped has options throughout.
const SPREAD: i32 = 8;

/// A quality about `share` of the way from `low` up to `high`, if there is room for one.
fn between(oracle: &Oracle<'_>, low: &Quality, high: &Quality, share: f64) -> Option<Requirement> {
    let mix = |a: &Rational, b: &Rational| {
        // Few digits keep the fractions short.
        format!("{:.5e}", a.to_f64() + share * (b.to_f64() - a.to_f64()))
            .parse::<Rational>()
            .ok()
    };
    let quality = match (low, high) {
        (Quality::Makespan(Reverse(a)), Quality::Makespan(Reverse(b))) => {
            Quality::makespan(&mix(a, b)?)
        }
        (Quality::Makespan(Reverse(a)), Quality::Robustness(b)) if b.is_zero() => {
            Quality::makespan(&mix(a, oracle.objective.deadline()?)?)
        }
        (Quality::Makespan(_), _) => Quality::Robustness(Rational::ZERO),
        (Quality::Robustness(a), Quality::Robustness(b)) => Quality::Robustness(mix(a, b)?),
        _ => return None,
    };
    (*low < quality && quality < *high && quality <= oracle.with_all.quality.lower)
        .then(|| Requirement::reach(quality))
}

fn try_quickly(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    requirement: &Requirement,
    cap: Option<&Rational>,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    try_for(oracle, pool, Target::quick(requirement, cap), 0.1, session)
}

/// Finds the best quality within `budget`, and then the cheapest set that has it.
pub(in crate::qualify) fn spend(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    budget: &Rational,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    let cap = Some(budget);
    let next = |oracle: &Oracle<'_>| {
        Some(oracle.best(budget).quality.beyond()).filter(|next| !oracle.rules_out(next, budget))
    };

    // 1. Halve the range of qualities by heuristics alone.
    if oracle.problem.candidates.len() > FEW {
        if let Some(next) = next(oracle) {
            try_quickly(oracle, pool, &next, cap, session)?;
        }
        let mut aim = oracle.with_all.quality.upper.clone();
        for _ in 0..HALVINGS {
            let Some(middle) = between(oracle, &oracle.best(budget).quality.upper, &aim, 0.5)
            else {
                break;
            };
            try_quickly(oracle, pool, &middle, cap, session)?;
            if !middle.is_met_by(&oracle.best(budget).quality) {
                aim = middle.quality;
            }
        }
    }

    // 2. Ask for a better set until it is proved that there is none.
    while let Some(next) = next(oracle) {
        let low = &oracle.best(budget).quality.upper;
        let high = oracle.out_of_reach(budget).quality;
        if let Some(middle) = between(oracle, low, &high, 0.5) {
            try_for(oracle, pool, Target::proved(&middle, cap), 0.25, session)?;
        }
        minimise_cost(oracle, pool, Target::proved(&next, cap), session)?;
        if !next.is_met_by(&oracle.best(budget).quality) {
            break;
        }
    }

    // 3. The cheapest set that is as good.
    let best = oracle.best(budget).quality.matched();
    minimise_cost(oracle, pool, Target::proved(&best, None), session)
}

/// Finds the cheapest set that meets `start`, then the cheapest that is better, and so on to
/// the best, or to the first that costs more than `ceiling`.
pub(in crate::qualify) fn trace(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    start: &Requirement,
    ceiling: Option<&Rational>,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    // 1. Spread some points over the frontier by heuristics alone.
    if oracle.problem.candidates.len() > FEW && ceiling.is_none() {
        try_quickly(oracle, pool, start, None, session)?;
        let first = oracle
            .cheapest(start)
            .map_or(Quality::Stranded, |first| first.quality.upper.clone());
        let last = oracle.with_all.quality.matched();
        try_quickly(oracle, pool, &last, None, session)?;
        for step in 1..SPREAD {
            let share = f64::from(step) / f64::from(SPREAD);
            if let Some(point) = between(oracle, &first, &oracle.with_all.quality.lower, share) {
                try_quickly(oracle, pool, &point, None, session)?;
            }
        }
    }

    // 2. Prove one point after another.
    let mut next = start.clone();
    while next.is_met_by(&oracle.with_all.quality) {
        minimise_cost(oracle, pool, Target::proved(&next, None), session)?;
        let Some(found) = oracle.cheapest(&next) else {
            break;
        };
        if ceiling.is_some_and(|most| found.cost > *most) {
            break;
        }
        next = found.quality.beyond();
    }
    Ok(())
}
