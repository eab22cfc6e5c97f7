//! Cheap sets that meet some covers, found without a solver.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::qualify::candidate::Selection;
use crate::qualify::costs::Costs;
use crate::qualify::cover::{Cover, NEARLY_MET, ROUNDING};
use crate::qualify::problem::SelectionProblem;

/// A cover's *strain* falls by a factor of e for each 1/STEEPNESS that is added to its value.
const STEEPNESS: f64 = 20.0;
/// A round of exchanges visits every term for each pair of the set. Past this many visits there are
/// none.
const MOST_VISITS: usize = 20_000_000;
const EXCHANGE_ROUNDS: usize = 6;

/// A candidate's part in one cover.
struct Entry {
    cover: usize,
    share: f64,
    /// What it multiplies the cover's strain by.
    relief: f64,
}

pub(super) struct Covering<'a> {
    problem: &'a SelectionProblem<'a>,
    costs: &'a Costs,
    covers: &'a [Cover],
    columns: BTreeMap<usize, Vec<Entry>>,
}

/// A set, with its value in each cover.
#[derive(Clone)]
struct Draft {
    chosen: BTreeSet<usize>,
    values: Vec<f64>,
}

impl Draft {
    fn is_good(&self) -> bool {
        self.values.iter().all(|&value| value >= 1.0 - ROUNDING)
    }
}

impl<'a> Covering<'a> {
    pub fn new(problem: &'a SelectionProblem<'a>, costs: &'a Costs, covers: &'a [Cover]) -> Self {
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for (number, cover) in covers.iter().enumerate() {
            for term in &cover.terms {
                columns.entry(term.candidate).or_default().push(Entry {
                    cover: number,
                    share: term.share,
                    relief: (-STEEPNESS * term.share).exp(),
                });
            }
        }
        Self {
            problem,
            costs,
            covers,
            columns,
        }
    }

    /// A set that meets the covers if any does, made from `start`. It is not lowered below a cost
    /// of `least`, in the objective's units.
    pub fn cheap_set(&self, start: &[usize], least: f64) -> Selection {
        let mut draft = Draft {
            chosen: BTreeSet::new(),
            values: vec![0.0; self.covers.len()],
        };
        for &candidate in start {
            self.add(&mut draft, candidate);
        }
        self.exchange(&mut draft);
        self.complete(&mut draft);
        self.prune(&mut draft);
        self.exchange_if_good(&mut draft);
        while self.cost(&draft) > least
            && let Some(cheaper) = self.with_one_less(&draft)
        {
            draft = cheaper;
        }
        draft.chosen.into_iter().collect()
    }

    fn cost(&self, draft: &Draft) -> f64 {
        draft.chosen.iter().map(|&at| self.costs.of[at]).sum()
    }

    fn column(&self, candidate: usize) -> &[Entry] {
        self.columns.get(&candidate).map_or(&[], Vec::as_slice)
    }

    /// With any tools that come before it.
    fn add(&self, draft: &mut Draft, mut candidate: usize) {
        while draft.chosen.insert(candidate) {
            for entry in self.column(candidate) {
                draft.values[entry.cover] += entry.share;
            }
            candidate -= usize::from(self.problem.candidates[candidate].is_later_tool());
        }
    }

    fn remove(&self, draft: &mut Draft, candidate: usize) {
        draft.chosen.remove(&candidate);
        for entry in self.column(candidate) {
            draft.values[entry.cover] -= entry.share;
        }
    }

    fn pairs(&self, draft: &Draft) -> Vec<usize> {
        let is_pair = |&at: &usize| self.problem.candidates[at].operation().is_some();
        draft.chosen.iter().copied().filter(is_pair).collect()
    }

    /// Takes what gives the most for its cost, until the covers are met.
    fn complete(&self, draft: &mut Draft) {
        loop {
            let useful = |entry: &Entry| match 1.0 - draft.values[entry.cover] {
                lacking if lacking > NEARLY_MET => entry.share.min(lacking),
                _ => 0.0,
            };
            let open = self
                .columns
                .iter()
                .filter(|(at, _)| !draft.chosen.contains(at));
            let offers = open.map(|(&at, column)| {
                (self.costs.per_cost(column.iter().map(useful).sum(), at), at)
            });
            match offers.rev().max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((worth, best)) if worth > 0.0 => self.add(draft, best),
                _ => return,
            }
        }
    }

    /// Drops what is not needed, the dearest first.
    fn prune(&self, draft: &mut Draft) {
        let mut order: Vec<_> = draft.chosen.iter().rev().copied().collect();
        order.sort_by(|&a, &b| self.costs.of[b].total_cmp(&self.costs.of[a]));
        for candidate in order {
            let next = candidate + 1;
            let is_held =
                draft.chosen.contains(&next) && self.problem.candidates[next].is_later_tool();
            let is_spare = |entry: &Entry| draft.values[entry.cover] - entry.share >= 1.0;
            if !is_held && self.column(candidate).iter().all(is_spare) {
                self.remove(draft, candidate);
            }
        }
    }

    /// Exchanges pairs for others that cost no more, to lower the covers' strain. A set that meets
    /// them with room to spare is far likelier to meet those that are not known yet.
    fn exchange(&self, draft: &mut Draft) {
        let terms: usize = self.columns.values().map(Vec::len).sum();
        if terms * draft.chosen.len() > MOST_VISITS {
            return;
        }
        for _ in 0..EXCHANGE_ROUNDS {
            let before = draft.chosen.clone();
            for pair in self.pairs(draft) {
                self.remove(draft, pair);
                let best = self.best_in_place_of(pair, draft);
                self.add(draft, best);
            }
            if draft.chosen == before {
                return;
            }
        }
    }

    fn exchange_if_good(&self, draft: &mut Draft) {
        let mut exchanged = draft.clone();
        self.exchange(&mut exchanged);
        if exchanged.is_good() {
            *draft = exchanged;
        }
    }

    /// `pair` has been taken out, and may come back. The gains of one operation do not add up, so
    /// no operation gets a second pair.
    fn best_in_place_of(&self, pair: usize, draft: &Draft) -> usize {
        let operation = |at: usize| self.problem.candidates[at].operation();
        let taken: HashSet<_> = draft
            .chosen
            .iter()
            .filter_map(|&at| operation(at))
            .collect();
        let strains: Vec<_> = draft
            .values
            .iter()
            .map(|value| (-STEEPNESS * value).exp())
            .collect();
        let relief = |column: &[Entry]| -> f64 {
            column
                .iter()
                .map(|entry| strains[entry.cover] * (1.0 - entry.relief))
                .sum()
        };
        let mut best = pair;
        let mut most = relief(self.column(pair));
        for (&other, column) in &self.columns {
            if self.costs.of[other] <= self.costs.of[pair]
                && relief(column) > most * (1.0 + ROUNDING)
                && operation(other).is_some_and(|id| !taken.contains(&id))
            {
                (best, most) = (other, relief(column));
            }
        }
        best
    }

    /// A good set without one of the pairs that is missed least, if exchanges can make up for it.
    fn with_one_less(&self, draft: &Draft) -> Option<Draft> {
        const TRIED: usize = 6;
        let loss = |at: usize| -> f64 {
            let lacking = |entry: &Entry| (1.0 + entry.share - draft.values[entry.cover]).max(0.0);
            self.column(at).iter().map(lacking).sum()
        };
        let mut pairs = self.pairs(draft);
        pairs.retain(|&at| self.costs.of[at] > 0.0);
        pairs.sort_by(|&a, &b| loss(a).total_cmp(&loss(b)));
        pairs.into_iter().take(TRIED).find_map(|pair| {
            let mut fewer = draft.clone();
            self.remove(&mut fewer, pair);
            self.exchange(&mut fewer);
            fewer.is_good().then_some(fewer)
        })
    }
}
