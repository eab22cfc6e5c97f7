//! When each item of a set is first needed, and what for. Period by period, the items that no
//! earlier period needs are left out one by one, as long as the set still does without them. So the
//! dates hold together, and no one of them can be put off further.

use std::cmp::Reverse;
use std::collections::HashMap;

use qualcap_core::MachineId;

use super::candidate::Candidate;
use super::case::Case;
use super::evaluation::{Evaluator, Outcome};
use super::problem::SelectionProblem;
use super::quality::{Objective, Requirement};
use super::restrict::PairId;
use super::results::Need;
use crate::{Session, SolveError};

/// A part of a set that has one date.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Kept(PairId),
    Chosen(PairId),
    /// All that are bought for a group.
    Tools(MachineId),
}

impl Entry {
    pub fn of(candidate: &Candidate) -> Self {
        match candidate.operation() {
            Some(operation) => Self::Chosen((operation, candidate.machine())),
            None => Self::Tools(candidate.machine()),
        }
    }
}

/// The first case that fails without an entry.
pub(super) struct FirstNeed {
    pub period: usize,
    pub need: Need,
}

/// An entry that no case needs has none.
pub(super) type Dates = HashMap<Entry, FirstNeed>;

pub(super) struct Dating<'a> {
    pub problem: &'a SelectionProblem<'a>,
    pub objective: &'a Objective,
    pub requirement: &'a Requirement,
    pub session: &'a Session<'a>,
}

impl Dating<'_> {
    /// `selection` meets the requirement.
    pub fn dates(&self, selection: &[usize]) -> Result<Dates, SolveError> {
        // The longest lead times are put off first, and kept pairs last.
        let chosen = selection
            .iter()
            .rev()
            .map(|&at| Entry::of(&self.problem.candidates[at]));
        let mut entries: Vec<_> = chosen.collect();
        entries.dedup();
        entries.sort_by_key(|&entry| Reverse(self.lead_time(entry)));
        entries.extend(self.problem.kept.iter().copied().map(Entry::Kept));

        let mut dates = Dates::new();
        for cases in self.problem.cases.chunk_by(|a, b| a.period() == b.period()) {
            let is_open = |entry: &Entry| !dates.contains_key(entry);
            let open: Vec<_> = entries.iter().copied().filter(is_open).collect();
            let mut cases = cases.to_vec();
            if open.is_empty() || self.failure(selection, &open, &mut cases)?.is_none() {
                continue;
            }
            let mut left_out = Vec::new();
            for entry in open {
                left_out.push(entry);
                cases.sort_by_key(|case| !self.concerns(entry, case));
                if self.lead_time(entry) <= cases[0].lead_time
                    && let Some(outcome) = self.failure(selection, &left_out, &mut cases)?
                {
                    left_out.pop();
                    dates.insert(entry, self.first_need(&outcome));
                }
            }
        }
        Ok(dates)
    }

    fn lead_time(&self, entry: Entry) -> usize {
        match entry {
            Entry::Kept((operation, machine)) | Entry::Chosen((operation, machine)) => {
                self.problem.plant.operation(operation).lead_time(machine)
            }
            Entry::Tools(_) => 0,
        }
    }

    /// Whether a case's outage is one that an entry is likely to be for.
    fn concerns(&self, entry: Entry, case: &Case) -> bool {
        case.outage.is_some_and(|down| match entry {
            Entry::Kept((operation, _)) | Entry::Chosen((operation, _)) => {
                self.problem.plant.operation(operation).is_qualified(down)
            }
            Entry::Tools(machine) => machine == down,
        })
    }

    /// The first of `cases` that fails without some entries. That case is moved to the front.
    fn failure(
        &self,
        selection: &[usize],
        left_out: &[Entry],
        cases: &mut [Case],
    ) -> Result<Option<Outcome>, SolveError> {
        let is_in = |&at: &usize| !left_out.contains(&Entry::of(&self.problem.candidates[at]));
        let rest: Vec<_> = selection.iter().copied().filter(is_in).collect();
        let kept = self.problem.kept.iter().copied();
        let withheld: Vec<_> = kept
            .filter(|&pair| left_out.contains(&Entry::Kept(pair)))
            .collect();
        let narrower = (!withheld.is_empty()).then(|| self.problem.without(&withheld));
        let evaluator = Evaluator::new(narrower.as_ref().unwrap_or(self.problem), self.objective);
        for at in 0..cases.len() {
            let outcome = evaluator.in_case(&rest, &cases[at], self.session)?;
            if !self.requirement.is_met_by(&outcome.quality) {
                let outcome = self.plainest(outcome, evaluator, &rest, cases)?;
                cases[..=at].rotate_right(1);
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    /// An outage is not given as the reason if the same fails with every tool running.
    fn plainest(
        &self,
        failed: Outcome,
        evaluator: Evaluator<'_>,
        selection: &[usize],
        cases: &[Case],
    ) -> Result<Outcome, SolveError> {
        let is_plainer =
            |case: &&Case| case.outage.is_none() && case.position < failed.case.position;
        let mut plainer = cases.iter().filter(is_plainer);
        if let Some(plain) = plainer.find(|case| case.shares_demand_with(&failed.case)) {
            let outcome = evaluator.in_case(selection, plain, self.session)?;
            if !self.requirement.is_met_by(&outcome.quality) {
                return Ok(outcome);
            }
        }
        Ok(failed)
    }

    fn first_need(&self, outcome: &Outcome) -> FirstNeed {
        let plant = self.problem.plant;
        let obstacle = outcome.obstacle(plant).unwrap_or_default();
        FirstNeed {
            period: outcome.case.period(),
            need: Need {
                needed_in: outcome.case.period_name(),
                scenario: outcome.case.scenario_name(),
                outage: outcome.case.outage_name(plant),
                relieves: obstacle.machines,
            },
        }
    }
}
