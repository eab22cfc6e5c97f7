//! A dual simplex for the most of the demand that can be kept under some cuts.
//!
//! Every variable lies between 0 and 1: the share of a product that is kept, or the slack of a cut.
//! So any basis is dual feasible once each other variable is at the bound that its gain points to.
//! Ties go to the first variable, which is Bland's rule, so exact pivots end.

use qualcap_core::{BackendError, Control};

use crate::number::{Scalar, too_few_digits};

/// Rounding can make pivots go round in circles. They are given up after this many for each
/// variable.
const MOST_PIVOTS_EACH: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Product(usize),
    Slack(usize),
}

/// A linear function of the variables that are not basic.
#[derive(Clone)]
struct Linear<S> {
    constant: S,
    slopes: Vec<S>,
}

impl<S: Scalar> Linear<S> {
    fn add(&mut self, factor: &S, other: &Self) {
        self.constant = self.constant.plus(&factor.times(&other.constant));
        for (slope, other) in self.slopes.iter_mut().zip(&other.slopes) {
            if *other != S::ZERO {
                *slope = slope.plus(&factor.times(other));
            }
        }
    }
}

struct Row<S> {
    variable: Variable,
    value: Linear<S>,
}

/// A variable that is not basic.
#[derive(Clone, Copy)]
struct Column {
    variable: Variable,
    is_at_one: bool,
}

pub(super) struct Tableau<S> {
    rows: Vec<Row<S>>,
    columns: Vec<Column>,
    kept: Linear<S>,
    /// What rounding may explain.
    noise: S,
}

fn size<S: Scalar>(value: &S) -> S {
    if *value < S::ZERO {
        value.negated()
    } else {
        value.clone()
    }
}

impl<S: Scalar> Tableau<S> {
    /// With all of each product's demand kept.
    pub fn new(demands: Vec<S>) -> Self {
        let column = |product| Column {
            variable: Variable::Product(product),
            is_at_one: true,
        };
        Self {
            rows: Vec::new(),
            columns: (0..demands.len()).map(column).collect(),
            kept: Linear {
                constant: S::ZERO,
                slopes: demands,
            },
            noise: S::of_float(1e3 * S::NOISE),
        }
    }

    /// Adds the cut with this number: the kept shares of the products' `needs` are within
    /// `capacity`.
    pub fn add_cut(&mut self, number: usize, needs: &[S], capacity: S) {
        let slope = |column: &Column| match column.variable {
            Variable::Product(product) => needs[product].negated(),
            Variable::Slack(_) => S::ZERO,
        };
        let mut value = Linear {
            constant: capacity,
            slopes: self.columns.iter().map(slope).collect(),
        };
        for row in &self.rows {
            if let Variable::Product(product) = row.variable
                && needs[product] != S::ZERO
            {
                value.add(&needs[product].negated(), &row.value);
            }
        }
        self.rows.push(Row {
            variable: Variable::Slack(number),
            value,
        });
    }

    fn value_of(&self, row: &Row<S>) -> S {
        let terms = row.value.slopes.iter().zip(&self.columns);
        let at_one = terms.filter(|(slope, column)| column.is_at_one && **slope != S::ZERO);
        S::sum(at_one.map(|(slope, _)| slope.clone())).plus(&row.value.constant)
    }

    /// Pivots until every basic variable is within its bounds.
    pub fn solve(&mut self, control: &Control) -> Result<(), BackendError> {
        let mut pivots = 0;
        while let Some((row, is_above)) = self.first_out_of_bounds() {
            control.check()?;
            pivots += 1;
            if !S::IS_EXACT && pivots > MOST_PIVOTS_EACH * (self.rows.len() + self.columns.len()) {
                return Err(too_few_digits());
            }
            let column = self
                .cheapest_remedy(row, is_above)
                .ok_or_else(too_few_digits)?;
            self.pivot(row, column);
            self.columns[column].is_at_one = is_above;
        }
        Ok(())
    }

    /// Its row, and whether it is above 1 rather than below 0.
    fn first_out_of_bounds(&self) -> Option<(usize, bool)> {
        let mut order: Vec<_> = (0..self.rows.len()).collect();
        order.sort_unstable_by_key(|&row| self.rows[row].variable);
        order.into_iter().find_map(|row| {
            let value = self.value_of(&self.rows[row]);
            let is_above = value > S::ONE.plus(&self.noise);
            (is_above || value < self.noise.negated()).then_some((row, is_above))
        })
    }

    /// The column that brings a row back at the least loss.
    fn cheapest_remedy(&self, row: usize, is_above: bool) -> Option<usize> {
        let mut best: Option<(S, Variable, usize)> = None;
        for (at, column) in self.columns.iter().enumerate() {
            let slope = &self.rows[row].value.slopes[at];
            let would_lower = (*slope > S::ZERO) == column.is_at_one;
            if would_lower != is_above || size(slope) <= self.noise {
                continue;
            }
            let remedy = (size(&self.kept.slopes[at].over(slope)), column.variable, at);
            if best.as_ref().is_none_or(|best| remedy < *best) {
                best = Some(remedy);
            }
        }
        best.map(|(_, _, column)| column)
    }

    fn pivot(&mut self, row: usize, column: usize) {
        // 1. Solve the row for the column's variable.
        let old = &self.rows[row].value;
        let inverse = S::ONE.over(&old.slopes[column]);
        let factor = inverse.negated();
        let mut solved = Linear {
            constant: old.constant.times(&factor),
            slopes: old
                .slopes
                .iter()
                .map(|slope| slope.times(&factor))
                .collect(),
        };
        solved.slopes[column] = inverse;

        // 2. Put that in everywhere else.
        let others = self
            .rows
            .iter_mut()
            .enumerate()
            .filter(|&(at, _)| at != row);
        for value in others
            .map(|(_, other)| &mut other.value)
            .chain([&mut self.kept])
        {
            let factor = std::mem::replace(&mut value.slopes[column], S::ZERO);
            if factor != S::ZERO {
                value.add(&factor, &solved);
            }
        }
        self.rows[row].value = solved;
        std::mem::swap(
            &mut self.rows[row].variable,
            &mut self.columns[column].variable,
        );
    }

    /// The share of each product that is kept.
    pub fn shares(&self) -> Vec<S> {
        let mut shares = vec![S::ZERO; self.columns.len()];
        for column in self.columns.iter().filter(|column| column.is_at_one) {
            if let Variable::Product(product) = column.variable {
                shares[product] = S::ONE;
            }
        }
        for row in &self.rows {
            if let Variable::Product(product) = row.variable {
                shares[product] = self.value_of(row);
            }
        }
        shares
    }

    /// The cuts that are full, each with the demand that one more unit of its capacity would keep.
    pub fn full_cuts(&self) -> Vec<(usize, S)> {
        let full = |(column, gain): (&Column, &S)| match column.variable {
            Variable::Slack(cut) => Some((cut, gain.negated())),
            Variable::Product(_) => None,
        };
        self.columns
            .iter()
            .zip(&self.kept.slopes)
            .filter_map(full)
            .collect()
    }

    /// Goes as far as it can to the basis of `other`, whose full cuts are all that have been added.
    pub fn follow<T>(&mut self, other: &Tableau<T>) {
        for basic in &other.rows {
            let Variable::Product(column) = basic.variable else {
                continue;
            };
            let weight = |row: &usize| self.rows[*row].value.slopes[column].float().abs();
            let of_slacks = (0..self.rows.len())
                .filter(|&row| matches!(self.rows[row].variable, Variable::Slack(_)));
            let best = of_slacks.max_by(|a, b| weight(a).total_cmp(&weight(b)));
            if let Some(row) = best.filter(|row| weight(row) > self.noise.float()) {
                self.pivot(row, column);
                self.columns[column].is_at_one = false;
            }
        }
        for old in &other.columns {
            if let Variable::Product(product) = old.variable {
                self.columns[product].is_at_one = old.is_at_one;
            }
        }
        for (column, gain) in self.columns.iter_mut().zip(&self.kept.slopes) {
            if *gain != S::ZERO {
                column.is_at_one = *gain > S::ZERO;
            }
        }
    }
}
