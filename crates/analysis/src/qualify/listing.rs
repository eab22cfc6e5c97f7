//! A set's pairs and tools by name, with their costs and dates.

use qualcap_core::{MachineId, Name, Rational};

use super::dates::{Dates, Entry, FirstNeed};
use super::problem::SelectionProblem;
use super::restrict::PairId;
use super::results::{Addition, Purchase};
use crate::Pair;

pub(super) struct Listing<'a> {
    pub problem: &'a SelectionProblem<'a>,
    pub selection: &'a [usize],
    /// Without them, everything is started in the first period.
    pub dates: Option<Dates>,
}

impl Listing<'_> {
    /// In input order.
    pub fn additions(&self) -> Vec<Addition> {
        let chosen = self.selection.iter().filter_map(|&at| {
            let candidate = &self.problem.candidates[at];
            Some((
                (candidate.operation()?, candidate.machine()),
                Entry::of(candidate),
            ))
        });
        let kept = self
            .problem
            .kept
            .iter()
            .map(|&pair| (pair, Entry::Kept(pair)));
        let mut pairs: Vec<_> = chosen.chain(kept).collect();
        pairs.sort_unstable_by_key(|&(pair, _)| pair);

        let plant = self.problem.plant;
        let addition = |((operation, machine), entry): (PairId, Entry)| Addition {
            pair: Pair::new(plant, operation, machine),
            cost: plant.operation(operation).cost(machine).into(),
            start_by: self.start_by(entry, plant.operation(operation).lead_time(machine)),
            need: self.first_need(entry).map(|first| first.need.clone()),
        };
        pairs.into_iter().map(addition).collect()
    }

    /// In input order.
    pub fn purchases(&self) -> Vec<Purchase> {
        let machines = self.problem.plant.machine_ids();
        let purchase = |(machine, count): (MachineId, u32)| {
            let first = self
                .problem
                .tools_of(machine)
                .next()
                .filter(|_| count > 0)?;
            Some(Purchase {
                machine: self.problem.plant.machine(machine).name().clone(),
                count,
                cost: (&self.problem.candidates[first].cost * Rational::from(count)).into(),
                need: self
                    .first_need(Entry::Tools(machine))
                    .map(|first| first.need.clone()),
            })
        };
        machines
            .zip(self.problem.bought(self.selection))
            .filter_map(purchase)
            .collect()
    }

    fn first_need(&self, entry: Entry) -> Option<&FirstNeed> {
        self.dates.as_ref()?.get(&entry)
    }

    fn start_by(&self, entry: Entry, lead_time: usize) -> Option<Name> {
        let position = match self.dates {
            Some(_) => self.first_need(entry)?.period.checked_sub(lead_time)?,
            None => 0,
        };
        self.problem.plant.period(position).name().cloned()
    }
}
