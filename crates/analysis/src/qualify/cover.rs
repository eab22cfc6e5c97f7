//! Covers: inequalities over the candidates that every good enough set satisfies.

use super::costs::Costs;
use super::problem::SelectionProblem;

/// Far more than the rounding of a few float operations.
pub(super) const ROUNDING: f64 = 1e-10;
/// A cover that lacks no more than this counts as met where more is to be added to it. It is above
/// [`ROUNDING`], so nothing is added for rounding's sake.
pub(super) const NEARLY_MET: f64 = 1e-9;
/// Solvers drop tiny coefficients, which would tighten a cover; raising them to this only loosens
/// it.
pub(super) const SMALLEST_SHARE: f64 = 1e-6;

/// The shares of the chosen candidates must add up to 1. The terms are in candidate order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cover {
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Term {
    pub candidate: usize,
    /// Above 0, and at most 1.
    pub share: f64,
}

impl FromIterator<Term> for Cover {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let terms: Vec<_> = terms.into_iter().collect();
        debug_assert!(terms.is_sorted_by(|a, b| a.candidate < b.candidate));
        debug_assert!(
            terms
                .iter()
                .all(|term| term.share > 0.0 && term.share <= 1.0)
        );
        Self { terms }
    }
}

impl Cover {
    /// The cover that any one of these candidates meets.
    pub fn any_of(candidates: impl Iterator<Item = usize>) -> Self {
        candidates
            .map(|candidate| Term {
                candidate,
                share: 1.0,
            })
            .collect()
    }

    /// The sum of the shares, where `chosen` says how far each candidate is chosen.
    pub fn value(&self, chosen: impl Fn(usize) -> f64) -> f64 {
        self.terms
            .iter()
            .map(|term| term.share * chosen(term.candidate))
            .sum()
    }

    pub fn is_met_by(&self, marks: &[bool]) -> bool {
        self.value(|candidate| f64::from(marks[candidate])) >= 1.0 - ROUNDING
    }

    /// The same cover for subsets of the marked candidates.
    pub fn within(mut self, marks: &[bool]) -> Self {
        self.terms.retain(|term| marks[term.candidate]);
        self
    }

    /// Each tool stands alone.
    pub fn by_operation<'a>(
        &'a self,
        problem: &'a SelectionProblem,
    ) -> impl Iterator<Item = &'a [Term]> {
        let candidate = |term: &Term| &problem.candidates[term.candidate];
        self.terms
            .chunk_by(move |a, b| candidate(a).shares_operation_with(candidate(b)))
    }

    /// A lower bound, in the objective's units, that needs no solver: each operation offers its
    /// best share at its least cost, and the last one taken may be taken in part.
    pub fn least_cost(&self, problem: &SelectionProblem, costs: &Costs) -> f64 {
        struct Offer {
            cost: f64,
            share: f64,
        }
        let offer = |terms: &[Term]| Offer {
            cost: terms
                .iter()
                .map(|term| costs.of[term.candidate])
                .fold(f64::INFINITY, f64::min),
            share: terms.iter().map(|term| term.share).fold(0.0, f64::max),
        };
        let mut offers: Vec<_> = self.by_operation(problem).map(offer).collect();
        offers.sort_by(|a, b| (a.cost / a.share).total_cmp(&(b.cost / b.share)));
        let mut total = 0.0;
        let mut left = 1.0 - ROUNDING;
        for Offer { cost, share } in offers {
            total += cost * (left / share).min(1.0);
            left = (left - share).max(0.0);
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use qualcap_core::Rational;

    use super::super::problem::tests::one_busy_machine;
    use super::*;

    fn cover(shares: [f64; 4]) -> Cover {
        (0..)
            .zip(shares)
            .map(|(candidate, share)| Term { candidate, share })
            .collect()
    }

    #[test]
    fn shares_must_add_up_to_one() {
        let cover = cover([0.7, 0.1, 0.3, 0.2]);
        assert!(cover.is_met_by(&[true, false, true, false]));
        assert!(!cover.is_met_by(&[true, false, false, true]));
    }

    #[test]
    fn the_bound_counts_each_operation_once_and_the_last_in_part() {
        let problem = one_busy_machine();
        let bound = cover([0.75, 0.75, 0.5, 0.5])
            .least_cost(&problem, &Costs::new(&problem, &Rational::from(4)));
        assert!((1.4999..=1.5).contains(&bound), "{bound}");
    }
}
