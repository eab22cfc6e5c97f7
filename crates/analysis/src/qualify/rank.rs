//! The best single additions. A pair is solved only if it meets, alone, every cover that the worst
//! of the best so far sets, so most are never tried.

use qualcap_core::{Rational, Stopped};

use super::candidate::Candidate;
use super::cheapest::Effort;
use super::cover::{Cover, NEARLY_MET};
use super::machine_covers::machine_covers;
use super::quality::Requirement;
use super::search::{Search, VerifiedSet, until_stopped};
use crate::{Session, SolveError};

pub(super) struct Group {
    pub set: VerifiedSet,
    /// Whether no smaller or cheaper one exists.
    pub proved: bool,
    pub stopped: Option<Stopped>,
}

/// Closes the candidates that do not meet each of the covers alone.
fn sift(open: &mut [bool], covers: impl IntoIterator<Item = Cover>) {
    for cover in covers {
        let mut still_open = vec![false; open.len()];
        for term in cover
            .terms
            .iter()
            .filter(|term| term.share >= 1.0 - NEARLY_MET)
        {
            still_open[term.candidate] = open[term.candidate];
        }
        open.copy_from_slice(&still_open);
    }
}

impl Search<'_> {
    /// Fills `best` with up to `count` candidates that beat the empty set: best first, and cheapest
    /// first among equals.
    pub fn rank(
        &mut self,
        count: usize,
        best: &mut Vec<VerifiedSet>,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        // What a candidate must meet to get on the list.
        let mut threshold = self.with_none.quality.beyond();
        let candidates = self.problem.candidates.iter();
        let mut open: Vec<_> = candidates
            .map(|candidate| !candidate.is_later_tool())
            .collect();
        let evaluation = self.verify(&[], session)?;
        sift(&mut open, machine_covers(self.problem, &threshold));
        sift(&mut open, self.learn(&[], &evaluation, &threshold));

        for candidate in self.most_promising_first(&open, &evaluation.worst().loads()) {
            if !open[candidate] || !threshold.is_met_by(&self.with_all.quality) {
                continue;
            }
            let evaluation = self.verify(&[candidate], session)?;
            let quality = &evaluation.quality;
            if threshold.is_met_by(quality) {
                let place = best
                    .iter()
                    .position(|known| known.quality.beyond().is_met_by(quality));
                let set = VerifiedSet::new(self.problem, &[candidate], &evaluation);
                best.insert(place.unwrap_or(best.len()), set);
                best.truncate(count);
                if let Some(last) = best.get(count - 1)
                    && last.quality.beyond() > threshold
                {
                    threshold = last.quality.beyond();
                    sift(&mut open, machine_covers(self.problem, &threshold));
                    sift(&mut open, self.covers(&threshold));
                }
            }
            // The cuts of a pair that passes are kept too, for when the threshold rises.
            let failed = if threshold.is_met_by(quality) {
                &Requirement::NOTHING
            } else {
                &threshold
            };
            sift(&mut open, self.learn(&[candidate], &evaluation, failed));
        }
        Ok(())
    }

    /// The cheapest first, and then those that free much work on idle machines, which soon raises
    /// the threshold.
    fn most_promising_first(&self, open: &[bool], loads: &[f64]) -> Vec<usize> {
        let candidates = &self.problem.candidates;
        let freed = |candidate: &Candidate| {
            let operation = self.problem.operation(candidate.operation()?);
            Some(operation.demand * operation.placements.first()?.rough_time)
        };
        let promise =
            |candidate| freed(candidate).unwrap_or(0.0) - loads[candidate.machine().index()];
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
    pub fn smallest_group(
        &mut self,
        requirement: &Requirement,
        session: &Session<'_>,
    ) -> Result<Group, SolveError> {
        let fewest = self.cheapest_at(|_| Rational::ONE, &[], requirement, session)?;
        let costs = self
            .problem
            .candidates
            .iter()
            .map(|candidate| &candidate.cost);
        if costs.clone().min() == costs.max() || fewest.stopped.is_some() {
            return Ok(fewest);
        }
        // A pair more now costs more than the whole of the set that is known.
        let surcharge =
            self.problem.cost(&fewest.set.selection) + self.costs.above(&Rational::ZERO);
        match self.cheapest_at(
            |cost| cost + &surcharge,
            &fewest.set.selection,
            requirement,
            session,
        ) {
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
        &mut self,
        price: impl Fn(&Rational) -> Rational,
        start: &[usize],
        requirement: &Requirement,
        session: &Session<'_>,
    ) -> Result<Group, SolveError> {
        let problem = self.problem.priced(price);
        let mut search = Search::new(&problem, self.objective.clone(), session)?;
        let ending = search
            .verify(start, session)
            .and_then(|_| search.minimise_cost(requirement, None, Effort::Full, session));
        let stopped = until_stopped(ending)?;
        let best = search
            .cheapest(requirement)
            .expect("the requirement can be met");
        let proved = best.cost <= search.lower_bound(requirement);
        self.learn_of_backends(&search);
        Ok(Group {
            set: VerifiedSet {
                cost: self.problem.cost(&best.selection),
                ..best.clone()
            },
            proved,
            stopped,
        })
    }
}
