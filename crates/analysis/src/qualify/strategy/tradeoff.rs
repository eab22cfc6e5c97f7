//! Cost against quality: the best that a budget buys, and the whole frontier. Both ask for cheapest
//! sets again and again.

use std::cmp::Reverse;

use qualcap_core::Rational;

use super::cheapest::{Effort, FEW, Target, minimise_cost, try_for};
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
    if oracle.problem.candidates.len() > FEW {
        if let Some(next) = next(oracle) {
            try_for(
                oracle,
                pool,
                Target::new(&next, cap, Effort::Quick),
                0.1,
                session,
            )?;
        }
        let mut aim = oracle.with_all.quality.upper.clone();
        for _ in 0..HALVINGS {
            let Some(middle) = between(oracle, &oracle.best(budget).quality.upper, &aim, 0.5)
            else {
                break;
            };
            try_for(
                oracle,
                pool,
                Target::new(&middle, cap, Effort::Quick),
                0.1,
                session,
            )?;
            if !middle.is_met_by(&oracle.best(budget).quality) {
                aim = middle.quality;
            }
        }
    }
    while let Some(next) = next(oracle) {
        let (low, high) = (
            &oracle.best(budget).quality.upper,
            oracle.out_of_reach(budget).quality,
        );
        if let Some(middle) = between(oracle, low, &high, 0.5) {
            try_for(
                oracle,
                pool,
                Target::new(&middle, cap, Effort::Full),
                0.25,
                session,
            )?;
        }
        minimise_cost(oracle, pool, Target::new(&next, cap, Effort::Full), session)?;
        if !next.is_met_by(&oracle.best(budget).quality) {
            break;
        }
    }
    minimise_cost(
        oracle,
        pool,
        Target::new(&oracle.best(budget).quality.matched(), None, Effort::Full),
        session,
    )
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
    if oracle.problem.candidates.len() > FEW && ceiling.is_none() {
        try_for(
            oracle,
            pool,
            Target::new(start, None, Effort::Quick),
            0.1,
            session,
        )?;
        let first = oracle
            .cheapest(start)
            .map_or(Quality::Stranded, |first| first.quality.upper.clone());
        try_for(
            oracle,
            pool,
            Target::new(&oracle.with_all.quality.matched(), None, Effort::Quick),
            0.1,
            session,
        )?;
        for step in 1..SPREAD {
            if let Some(point) = between(
                oracle,
                &first,
                &oracle.with_all.quality.lower,
                f64::from(step) / f64::from(SPREAD),
            ) {
                try_for(
                    oracle,
                    pool,
                    Target::new(&point, None, Effort::Quick),
                    0.1,
                    session,
                )?;
            }
        }
    }
    let mut next = start.clone();
    while next.is_met_by(&oracle.with_all.quality) {
        minimise_cost(
            oracle,
            pool,
            Target::new(&next, None, Effort::Full),
            session,
        )?;
        if oracle
            .cheapest(&next)
            .zip(ceiling)
            .is_some_and(|(found, most)| found.cost > *most)
        {
            break;
        }
        next = oracle
            .cheapest(&next)
            .map_or(&oracle.with_all.quality, |found| &found.quality)
            .beyond();
    }
    Ok(())
}
