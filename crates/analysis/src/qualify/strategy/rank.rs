//! The best single additions. A pair is solved only if it meets, alone, every cover that the worst
//! of the best so far sets, so most are never tried.

use qualcap_core::{Rational, Stopped};

use super::cheapest::{Target, minimise_cost};
use super::until_stopped;
use crate::qualify::candidate::Candidate;
use crate::qualify::cover::{Cover, NEARLY_MET};
use crate::qualify::machine_covers::machine_covers;
use crate::qualify::oracle::{Oracle, VerifiedSet};
use crate::qualify::pool::Pool;
use crate::qualify::problem::SelectionProblem;
use crate::qualify::quality::Requirement;
use crate::{Session, SolveError};

pub(in crate::qualify) struct Group {
    pub set: VerifiedSet,
    /// Whether no smaller or cheaper one exists.
    pub proved: bool,
    pub stopped: Option<Stopped>,
}

/// Closes the candidates that do not meet each of the covers alone.
fn sift(open: &mut [bool], covers: impl IntoIterator<Item = Cover>) {
    for cover in covers {
        let mut still_open = vec![false; open.len()];
        let terms = cover.terms.iter();
        for term in terms.filter(|term| term.share >= 1.0 - NEARLY_MET) {
            still_open[term.candidate] = open[term.candidate];
        }
        open.copy_from_slice(&still_open);
    }
}

/// Fills `best` with up to `count` candidates that beat the empty set: best first, and cheapest
/// first among equals.
pub(in crate::qualify) fn rank(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    count: usize,
    best: &mut Vec<VerifiedSet>,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    // What a candidate must meet to get on the list.
    let mut threshold = oracle.with_none.quality.beyond();
    let candidates = oracle.problem.candidates.iter();
    let mut open: Vec<_> = candidates
        .map(|candidate| !candidate.is_later_tool())
        .collect();
    let evaluation = oracle.verify(&[], session)?;
    sift(&mut open, machine_covers(oracle.problem, &threshold));
    sift(&mut open, pool.learn(oracle, &[], &evaluation, &threshold));

    for candidate in most_promising_first(oracle.problem, &open, &evaluation.worst().loads()) {
        if !open[candidate] || !threshold.is_met_by(&oracle.with_all.quality) {
            continue;
        }
        let evaluation = oracle.verify(&[candidate], session)?;
        let quality = &evaluation.quality;
        if threshold.is_met_by(quality) {
            let place = best
                .iter()
                .position(|known| known.quality.beyond().is_met_by(quality));
            let set = VerifiedSet::new(oracle.problem, &[candidate], &evaluation);
            best.insert(place.unwrap_or(best.len()), set);
            best.truncate(count);
            if let Some(last) = best.get(count - 1)
                && last.quality.beyond() > threshold
            {
                threshold = last.quality.beyond();
                sift(&mut open, machine_covers(oracle.problem, &threshold));
                sift(&mut open, pool.covers(&threshold));
            }
        }
        // The cuts of a pair that passes are kept too, for when the threshold rises.
        let failed = if threshold.is_met_by(quality) {
            &Requirement::NOTHING
        } else {
            &threshold
        };
        let covers = pool.learn(oracle, &[candidate], &evaluation, failed);
        sift(&mut open, covers);
    }
    Ok(())
}

/// The cheapest first, and then those that free much work on idle machines, which soon raises
/// the threshold.
fn most_promising_first(problem: &SelectionProblem, open: &[bool], loads: &[f64]) -> Vec<usize> {
    let candidates = &problem.candidates;
    let freed = |candidate: &Candidate| {
        let operation = problem.operation(candidate.operation()?);
        Some(operation.demand * operation.placements.first()?.rough_time)
    };
    let promise = |candidate| freed(candidate).unwrap_or(0.0) - loads[candidate.machine().index()];
    let promises: Vec<_> = candidates.iter().map(promise).collect();
    let mut order: Vec<_> = (0..open.len())
        .filter(|&candidate| open[candidate])
        .collect();
    order.sort_by(|&a, &b| {
        candidates[a]
            .cost
            .cmp(&candidates[b].cost)
            .then(promises[b].total_cmp(&promises[a]))
    });
    order
}

/// The fewest pairs that meet `requirement`, and the cheapest of those.
pub(in crate::qualify) fn smallest_group(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    requirement: &Requirement,
    session: &Session<'_>,
) -> Result<Group, SolveError> {
    let fewest = cheapest_at(oracle, |_| Rational::ONE, &[], requirement, session)?;
    let costs = oracle.problem.candidates.iter().map(|own| &own.cost);
    if costs.clone().min() == costs.max() || fewest.stopped.is_some() {
        return Ok(fewest);
    }
    // A pair more now costs more than the whole of the set that is known.
    let surcharge = oracle.problem.cost(&fewest.set.selection) + pool.costs.above(&Rational::ZERO);
    let price = |cost: &Rational| cost + &surcharge;
    match cheapest_at(oracle, price, &fewest.set.selection, requirement, session) {
        Err(error) if error.stopped().is_some() => Ok(Group {
            proved: false,
            stopped: error.stopped(),
            ..fewest
        }),
        cheapest => cheapest,
    }
}

/// A search of its own, at other prices.
fn cheapest_at(
    whole: &mut Oracle<'_>,
    price: impl Fn(&Rational) -> Rational,
    start: &[usize],
    requirement: &Requirement,
    session: &Session<'_>,
) -> Result<Group, SolveError> {
    let problem = whole.problem.priced(price);
    let oracle = &mut Oracle::new(&problem, whole.objective.clone(), session)?;
    let pool = &mut Pool::new(oracle);
    let target = Target::proved(requirement, None);
    let ending = oracle
        .verify(start, session)
        .and_then(|_| minimise_cost(oracle, pool, target, session));
    let stopped = until_stopped(ending)?;
    let best = oracle
        .cheapest(requirement)
        .expect("the requirement can be met");
    whole.bounds.learn_of_backends(&oracle.bounds);
    Ok(Group {
        set: VerifiedSet {
            cost: whole.problem.cost(&best.selection),
            ..best.clone()
        },
        proved: best.cost <= oracle.bounds.on(requirement),
        stopped,
    })
}
