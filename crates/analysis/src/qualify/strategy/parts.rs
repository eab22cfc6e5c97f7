//! Parts of a plant that no candidate links. A set meets a requirement if it does so in each, so
//! they are searched apart, and their costs and bounds add up.

use std::time::Duration;

use qualcap_core::instance::Components;
use qualcap_core::{Control, Instant, MachineId, Rational, Stopped};

use super::cheapest::{Target, minimise_cost, try_for};
use super::until_stopped;
use crate::qualify::bounds::Bounds;
use crate::qualify::candidate::{Operation, Selection};
use crate::qualify::case::Case;
use crate::qualify::oracle::Oracle;
use crate::qualify::pool::Pool;
use crate::qualify::problem::SelectionProblem;
use crate::qualify::quality::Requirement;
use crate::{Session, SolveError};

/// Each part's solves pass over the whole plant, so past this many, centres share a part.
const MOST_PARTS: usize = 128;
/// The least time that the parts' sets have to be verified in together, once a search is stopped.
const GRACE: Duration = Duration::from_secs(1);

struct Part<'w> {
    problem: SelectionProblem<'w>,
    /// For each of its candidates, the number in the whole.
    numbers: Vec<usize>,
}

/// Those with candidates; none if it is all one.
fn parts<'w>(problem: &SelectionProblem<'w>) -> Vec<Part<'w>> {
    let machines = |operation| {
        problem
            .placements_of(operation)
            .map(|placement| placement.machine)
            .collect()
    };
    let rows: Vec<Vec<_>> = problem.operations.iter().map(machines).collect();
    let components = Components::of_machines(
        problem.plant.machines().len(),
        rows.iter().map(Vec::as_slice),
    );
    if components.count < 2 {
        return Vec::new();
    }
    let part_of =
        |machine: MachineId| components.of_member[machine.index()].map(|at| at % MOST_PARTS);
    let mut members = vec![Vec::<&Operation>::new(); components.count.min(MOST_PARTS)];
    for (operation, row) in problem.operations.iter().zip(&rows) {
        members[row.first().and_then(|&first| part_of(first)).unwrap_or(0)].push(operation);
    }

    let part = |(number, operations): (usize, &Vec<&Operation>)| {
        let has_machine = |machine| part_of(machine) == Some(number);
        let (mut problem, numbers) = problem.part(operations, has_machine);
        // An outage elsewhere asks nothing new, once the case with no outage is there.
        problem.cases.dedup_by(|later: &mut Case, earlier| {
            later.shares_demand_with(earlier)
                && later.stretch >= earlier.stretch
                && later.outage.is_some_and(|machine| !has_machine(machine))
        });
        Part { problem, numbers }
    };
    let all = members.iter().enumerate().map(part);
    all.filter(|part| !part.numbers.is_empty()).collect()
}

/// The search of one part.
struct Search<'a> {
    oracle: Oracle<'a>,
    pool: Pool<'a>,
}

/// Looks for the cheapest set that meets a requirement which can be met, part by part.
pub(in crate::qualify) fn minimise_by_part(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    requirement: &Requirement,
    session: &Session<'_>,
) -> Result<Option<Stopped>, SolveError> {
    let is_free = requirement.is_met_by(&oracle.with_none.quality);
    let parts = if is_free {
        Vec::new()
    } else {
        parts(oracle.problem)
    };
    let proved = Target::proved(requirement, None);
    if parts.is_empty() {
        return until_stopped(minimise_cost(oracle, pool, proved, session));
    }

    // 1. Start a search for each part.
    let started = Instant::now();
    let mut searches = Vec::new();
    let mut stopped = until_stopped(parts.iter().try_for_each(|part| {
        let oracle = Oracle::new(&part.problem, oracle.objective.clone(), session)?;
        searches.push(Search {
            pool: Pool::new(&oracle),
            oracle,
        });
        Ok(())
    }))?;
    let grace = GRACE + 2 * started.elapsed();

    // 2. Every part gets a good set before any is proved, and the last round has what time is left.
    for target in [Target::quick(requirement, None), proved, proved] {
        if stopped.is_none() {
            let ending = take_turns(&mut oracle.bounds, &mut searches, target, session);
            stopped = until_stopped(ending)?;
        }
    }

    // 3. Add up their sets and bounds. A part that has no set takes all its candidates.
    let mut selection = Selection::new();
    let mut lower_bound = Rational::ZERO;
    for (at, part) in parts.iter().enumerate() {
        let own = searches.get(at).map(|search| &search.oracle);
        let Some((own, best)) = own.and_then(|own| Some((own, own.cheapest(requirement)?))) else {
            selection.extend(&part.numbers);
            continue;
        };
        selection.extend(best.selection.iter().map(|&own| part.numbers[own]));
        lower_bound += &own.bounds.on(requirement);
        oracle.bounds.undecided |= own.bounds.undecided;
    }
    selection.sort_unstable();
    oracle.bounds.raise(requirement, lower_bound);

    // 4. Verify the whole set, even if the time is up.
    let ending = until_stopped(oracle.verify(&selection, session).map(drop))?;
    if ending.is_some() {
        let control = Control::default().with_time_limit(grace);
        let verified = oracle.verify(&selection, &session.under(&control));
        until_stopped(verified.map(drop))?;
    }
    Ok(stopped.or(ending))
}

/// Gives each part that is not proved yet its share of the time that is left. What one finds out
/// about the backends reaches the others through `shared`.
fn take_turns(
    shared: &mut Bounds,
    searches: &mut [Search<'_>],
    target: Target<'_>,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    let is_open = |Search { oracle, .. }: &&mut Search<'_>| {
        let best = oracle.cheapest(target.requirement);
        best.is_some_and(|best| best.cost > oracle.bounds.on(target.requirement))
    };
    let open: Vec<_> = searches.iter_mut().filter(is_open).collect();
    let count = open.len();
    for (done, Search { oracle, pool }) in open.into_iter().enumerate() {
        oracle.bounds.learn_of_backends(shared);
        let ending = try_for(oracle, pool, target, 1.0 / (count - done) as f64, session);
        shared.learn_of_backends(&oracle.bounds);
        ending?;
    }
    Ok(())
}
