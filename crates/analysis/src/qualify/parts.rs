//! Parts of a plant that no candidate links. A set meets a requirement if it does so in each, so
//! they are searched apart, and their costs and bounds add up.

use std::time::{Duration, Instant};

use qualcap_core::instance::Components;
use qualcap_core::{Control, MachineId, Rational, Stopped};

use super::candidate::{Operation, Selection};
use super::case::Case;
use super::cheapest::Effort;
use super::problem::SelectionProblem;
use super::quality::Requirement;
use super::search::{Search, until_stopped};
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

impl Search<'_> {
    /// Looks for the cheapest set that meets a requirement which can be met, part by part.
    pub fn minimise_by_part(
        &mut self,
        requirement: &Requirement,
        session: &Session<'_>,
    ) -> Result<Option<Stopped>, SolveError> {
        let is_free = requirement.is_met_by(&self.with_none.quality);
        let parts = if is_free {
            Vec::new()
        } else {
            parts(self.problem)
        };
        if parts.is_empty() {
            return until_stopped(self.minimise_cost(requirement, None, Effort::Full, session));
        }

        let (mut searches, started) = (Vec::new(), Instant::now());
        let mut stopped = until_stopped(parts.iter().try_for_each(|part| {
            searches.push(Search::new(&part.problem, self.objective.clone(), session)?);
            Ok(())
        }))?;
        let grace = GRACE + 2 * started.elapsed();
        // Every part gets a good set before any is proved, and the last round has what time is
        // left.
        for effort in [Effort::Quick, Effort::Full, Effort::Full] {
            if stopped.is_none() {
                stopped =
                    until_stopped(self.take_turns(&mut searches, requirement, effort, session))?;
            }
        }

        let (mut selection, mut lower_bound) = (Selection::new(), Rational::ZERO);
        for (at, part) in parts.iter().enumerate() {
            match searches
                .get(at)
                .and_then(|search| Some((search, search.cheapest(requirement)?)))
            {
                Some((search, best)) => {
                    selection.extend(best.selection.iter().map(|&own| part.numbers[own]));
                    lower_bound += &search.lower_bound(requirement);
                    self.undecided |= search.undecided;
                }
                None => selection.extend(&part.numbers),
            }
        }
        selection.sort_unstable();
        self.raise_lower_bound(requirement, lower_bound);
        let ending = until_stopped(self.verify(&selection, session).map(drop))?;
        if ending.is_some() {
            let control = Control::default().with_time_limit(grace);
            until_stopped(self.verify(&selection, &session.under(&control)).map(drop))?;
        }
        Ok(stopped.or(ending))
    }

    /// Gives each part that is not proved yet its share of the time that is left.
    fn take_turns(
        &mut self,
        searches: &mut [Search<'_>],
        requirement: &Requirement,
        effort: Effort,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        let is_open = |search: &&mut Search<'_>| {
            search
                .cheapest(requirement)
                .is_some_and(|best| best.cost > search.lower_bound(requirement))
        };
        let open: Vec<_> = searches.iter_mut().filter(is_open).collect();
        let count = open.len();
        for (done, search) in open.into_iter().enumerate() {
            search.learn_of_backends(self);
            let ending = search.try_for(
                requirement,
                None,
                effort,
                1.0 / (count - done) as f64,
                session,
            );
            self.learn_of_backends(search);
            ending?;
        }
        Ok(())
    }
}
