//! The questions that have a list of sets for an answer.

use qualcap_core::{Plant, Rational};

use super::answer::{Landmarks, Writer};
use super::claim::Claim;
use super::goals::search_control;
use super::missed::Hopeless;
use super::oracle::{Oracle, VerifiedSet};
use super::pool::Pool;
use super::problem::SelectionProblem;
use super::quality::Requirement;
use super::results::{Restrictions, Shortlist};
use super::strategy::{self, until_stopped};
use crate::{Session, SolveError};

pub fn frontier(
    plant: &Plant,
    restrictions: &Restrictions,
    session: &Session<'_>,
) -> Result<Shortlist, SolveError> {
    let mut problem = SelectionProblem::new(plant, restrictions, session)?;
    let control = search_control(&problem, session)?;
    let searching = &session.under(&control);
    let aside = problem.set_aside_late(Hopeless::All, searching)?;
    let mut next = problem
        .deadline
        .as_ref()
        .map_or(Requirement::ANY_PLAN, |_| Requirement::DEADLINE);
    let ceiling = ceiling(&problem, &next, searching)?;
    if let Some(ceiling) = &ceiling {
        problem.offer_tools_within(ceiling);
    }
    let oracle = &mut Oracle::for_best(&problem, searching)?;
    let pool = &mut Pool::new(oracle);
    let landmarks = Landmarks::new(oracle, searching)?;
    let reachable = next.is_met_by(&oracle.with_all.quality);
    let mut stopped = None;
    if reachable {
        let most = ceiling.as_ref();
        stopped = until_stopped(strategy::trace(oracle, pool, &next, most, searching))?;
    }

    let mut points: Vec<(VerifiedSet, Claim)> = Vec::new();
    let mut complete = true;
    while let Some(point) = oracle.cheapest(&next) {
        let passed = ceiling.as_ref().filter(|&most| point.cost > *most);
        if let Some(ceiling) = passed.filter(|_| !points.is_empty()) {
            complete &= oracle.rules_out(&next, ceiling);
            break;
        }
        complete &= point.cost <= oracle.bounds.on(&next);
        next = point.quality.beyond();
        let mut claim = Claim::on_cost(oracle, point, &point.quality.matched());
        claim.optimal &= oracle.rules_out(&next, &point.cost);
        points.push((point.clone(), claim));
    }
    let mut writer = Writer::new(landmarks, oracle, session)?;
    let options = points
        .into_iter()
        .map(|(point, claim)| writer.lean_choice(pool, &point, &point.quality.matched(), claim));
    let options = options.collect::<Result<_, _>>()?;
    writer.warn_unless(complete, stopped);
    Ok(Shortlist {
        options,
        complete,
        needs_group: false,
        up_to_cost: ceiling.map(|cost| (cost + problem.kept_cost()).into()),
        outlook: writer.outlook(reachable, aside)?,
    })
}

/// The cost at which a frontier is cut off, if tools can be bought and it has a start.
fn ceiling(
    problem: &SelectionProblem,
    start: &Requirement,
    session: &Session<'_>,
) -> Result<Option<Rational>, SolveError> {
    if !problem.has_tools() {
        return Ok(None);
    }
    let oracle = &mut Oracle::for_best(problem, session)?;
    let pool = &mut Pool::new(oracle);
    if start.is_met_by(&oracle.with_all.quality) {
        let control = session.control.share(0.3);
        strategy::minimise_by_part(oracle, pool, start, &session.under(&control))?;
    }
    Ok(oracle
        .cheapest(start)
        .map(|first| &first.cost + problem.frontier_allowance()))
}

pub fn rank(
    plant: &Plant,
    count: usize,
    restrictions: &Restrictions,
    session: &Session<'_>,
) -> Result<Shortlist, SolveError> {
    let mut problem = SelectionProblem::new(plant, restrictions, session)?;
    let control = search_control(&problem, session)?;
    let searching = &session.under(&control);
    let aside = problem.set_aside_late(Hopeless::Unimproved, searching)?;
    problem.offer_tools_to_help();
    let oracle = &mut Oracle::for_best(&problem, searching)?;
    let pool = &mut Pool::new(oracle);
    // Gains are those of the ranked additions alone.
    let landmarks = Landmarks::from_kept_pairs(oracle, searching)?;
    let better = oracle.with_none.quality.beyond();
    let mut sets = Vec::new();
    let ranked = strategy::rank(oracle, pool, count.max(1), &mut sets, searching);
    let mut stopped = until_stopped(ranked)?;
    let mut complete = stopped.is_none();
    if sets.is_empty() && better.is_met_by(&oracle.with_all.quality) {
        if let Some(why) = stopped {
            return Err(why.into());
        }
        let group = strategy::smallest_group(oracle, pool, &better, searching)?;
        (complete, stopped) = (group.proved, group.stopped);
        sets.push(group.set);
    }

    let reachable = Requirement::ANY_PLAN.is_met_by(&oracle.with_all.quality);
    let writer = Writer::new(landmarks, oracle, session)?;
    let option =
        |set: &VerifiedSet| writer.choice(set, &set.quality.matched(), Claim::bare(complete));
    let options = sets.iter().map(option).collect::<Result<_, _>>()?;
    writer.warn_unless(complete, stopped);
    Ok(Shortlist {
        options,
        complete,
        needs_group: sets.iter().any(|set| set.selection.len() > 1),
        up_to_cost: None,
        outlook: writer.outlook(reachable, aside)?,
    })
}
