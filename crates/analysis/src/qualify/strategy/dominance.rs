//! Pairs that a cheapest set of some covers can do without. One pair *dominates* another if it
//! costs no more, and has at least its share in every cover. A set of at most k pairs that holds a
//! pair with dominators from k operations can exchange it for one of those.

use std::collections::{BTreeMap, HashSet};

use crate::qualify::costs::Costs;
use crate::qualify::cover::Cover;
use crate::qualify::problem::SelectionProblem;

struct Column {
    candidate: usize,
    /// In each cover.
    shares: Vec<f64>,
}

/// The candidates of `covers` among which some cheapest set is, if one costs at most `most` in the
/// objective's units.
pub(super) fn undominated(
    problem: &SelectionProblem,
    costs: &Costs,
    covers: &[Cover],
    most: f64,
) -> Vec<usize> {
    let mut shares = BTreeMap::new();
    for (at, cover) in covers.iter().enumerate() {
        let terms = cover.terms.iter();
        for term in terms.filter(|term| costs.affordable[term.candidate]) {
            shares
                .entry(term.candidate)
                .or_insert_with(|| vec![0.0; covers.len()])[at] = term.share;
        }
    }
    let mut columns: Vec<_> = shares
        .into_iter()
        .map(|(candidate, shares)| Column { candidate, shares })
        .collect();

    // A pair comes after those that dominate it.
    let cost = |column: &Column| costs.of[column.candidate];
    let total = |column: &Column| column.shares.iter().sum::<f64>();
    columns.sort_by(|a, b| {
        cost(a)
            .total_cmp(&cost(b))
            .then(total(b).total_cmp(&total(a)))
    });
    let most_pairs = columns
        .first()
        .map_or(0.0, |cheapest| (most / cost(cheapest) + 1e-6).floor());

    let operation = |column: &Column| problem.candidates[column.candidate].operation();
    let mut kept: Vec<Column> = Vec::new();
    for column in columns {
        let dominates = |other: &&Column| {
            other
                .shares
                .iter()
                .zip(&column.shares)
                .all(|(more, less)| more >= less)
        };
        let rivals: HashSet<_> = kept
            .iter()
            .filter(dominates)
            .filter_map(operation)
            .collect();
        let is_needless =
            operation(&column).is_some() && rivals.len() as f64 >= most_pairs.max(1.0);
        if !is_needless || cost(&column) == 0.0 || most_pairs.is_nan() {
            kept.push(column);
        }
    }
    kept.into_iter().map(|column| column.candidate).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::qualify::cover::Term;
    use crate::qualify::problem::tests::one_busy_machine;

    fn kept(most: u32) -> Vec<usize> {
        let problem = one_busy_machine();
        let terms = (0..)
            .zip([0.9, 0.8, 0.5, 0.4])
            .map(|(candidate, share)| Term { candidate, share });
        undominated(
            &problem,
            &Costs::new(&problem, &most.into()),
            &[terms.collect()],
            most.into(),
        )
    }

    #[test]
    fn a_set_of_one_pair_needs_only_the_best() {
        assert_eq!(kept(1), [0]);
    }

    #[test]
    fn dominators_of_one_operation_count_once() {
        assert_eq!(kept(2), [0, 1, 2]);
    }
}
