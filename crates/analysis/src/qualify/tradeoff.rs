//! Cost against quality: the best that a budget buys, and the whole frontier. Both ask for cheapest
//! sets again and again.

use std::cmp::Reverse;

use qualcap_core::Rational;

use super::cheapest::{Effort, FEW};
use super::quality::{Quality, Requirement};
use super::search::{Search, until_stopped};
use crate::{Session, SolveError};

/// Quick halvings of the range of qualities, before any proof is tried.
const HALVINGS: usize = 8;
/// Quick points spread over the frontier, so that a run which is stopped has options throughout.
const SPREAD: i32 = 8;

impl Search<'_> {
    /// A quality about `share` of the way from `low` up to `high`, if there is room for one.
    fn between(&self, low: &Quality, high: &Quality, share: f64) -> Option<Requirement> {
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
                Quality::makespan(&mix(a, self.objective.deadline()?)?)
            }
            (Quality::Makespan(_), _) => Quality::Robustness(Rational::ZERO),
            (Quality::Robustness(a), Quality::Robustness(b)) => Quality::Robustness(mix(a, b)?),
            _ => return None,
        };
        (*low < quality && quality < *high && quality <= self.with_all.quality.lower)
            .then(|| Requirement::reach(quality))
    }

    /// A minimisation that may use only `share` of the time that is left.
    pub fn try_for(
        &mut self,
        requirement: &Requirement,
        cap: Option<&Rational>,
        effort: Effort,
        share: f64,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        let control = session.control.share(share);
        until_stopped(self.minimise_cost(requirement, cap, effort, &session.under(&control)))?;
        Ok(session.control.check()?)
    }

    /// Finds the best quality within `budget`, and then the cheapest set that has it.
    pub fn spend(&mut self, budget: &Rational, session: &Session<'_>) -> Result<(), SolveError> {
        let cap = Some(budget);
        let next = |search: &Self| {
            Some(search.best(budget).quality.beyond())
                .filter(|next| !search.rules_out(next, budget))
        };
        if self.problem.candidates.len() > FEW {
            if let Some(next) = next(self) {
                self.try_for(&next, cap, Effort::Quick, 0.1, session)?;
            }
            let mut aim = self.with_all.quality.upper.clone();
            for _ in 0..HALVINGS {
                let Some(middle) = self.between(&self.best(budget).quality.upper, &aim, 0.5) else {
                    break;
                };
                self.try_for(&middle, cap, Effort::Quick, 0.1, session)?;
                if !middle.is_met_by(&self.best(budget).quality) {
                    aim = middle.quality;
                }
            }
        }
        while let Some(next) = next(self) {
            let (low, high) = (
                &self.best(budget).quality.upper,
                self.out_of_reach(budget).quality,
            );
            if let Some(middle) = self.between(low, &high, 0.5) {
                self.try_for(&middle, cap, Effort::Full, 0.25, session)?;
            }
            self.minimise_cost(&next, cap, Effort::Full, session)?;
            if !next.is_met_by(&self.best(budget).quality) {
                break;
            }
        }
        self.minimise_cost(
            &self.best(budget).quality.matched(),
            None,
            Effort::Full,
            session,
        )
    }

    /// Finds the cheapest set that meets `start`, then the cheapest that is better, and so on to
    /// the best, or to the first that costs more than `ceiling`.
    pub fn trace(
        &mut self,
        start: &Requirement,
        ceiling: Option<&Rational>,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        if self.problem.candidates.len() > FEW && ceiling.is_none() {
            self.try_for(start, None, Effort::Quick, 0.1, session)?;
            let first = self
                .cheapest(start)
                .map_or(Quality::Stranded, |first| first.quality.upper.clone());
            self.try_for(
                &self.with_all.quality.matched(),
                None,
                Effort::Quick,
                0.1,
                session,
            )?;
            for step in 1..SPREAD {
                if let Some(point) = self.between(
                    &first,
                    &self.with_all.quality.lower,
                    f64::from(step) / f64::from(SPREAD),
                ) {
                    self.try_for(&point, None, Effort::Quick, 0.1, session)?;
                }
            }
        }
        let mut next = start.clone();
        while next.is_met_by(&self.with_all.quality) {
            self.minimise_cost(&next, None, Effort::Full, session)?;
            if self
                .cheapest(&next)
                .zip(ceiling)
                .is_some_and(|(found, most)| found.cost > *most)
            {
                break;
            }
            next = self
                .cheapest(&next)
                .map_or(&self.with_all.quality, |found| &found.quality)
                .beyond();
        }
        Ok(())
    }
}
