//! A form of a program that microlp solves by its primal method.
//!
//! With no negative cost it takes its dual method, whose tiny pivots on nearly uniform times can end
//! far from any feasible point. Multiplying the variables and every bound by a factor λ, keeping the
//! cost within 1 and maximising λ makes the origin feasible, and the optimum one over λ.

use qualcap_core::lp::{Column, LinearProgram, LpSolution, LpStatus};

/// λ is its last column. `None` unless every variable runs from 0 up, at a cost of at least 0.
pub(crate) fn homogeneous(program: &LinearProgram) -> Option<LinearProgram> {
    let is_plain = |column: &Column| {
        column.cost >= 0.0 && *column == Column::real(column.cost, 0.0, f64::INFINITY)
    };
    if !program.columns().iter().all(is_plain) {
        return None;
    }
    let mut form = LinearProgram::default();
    for _ in program.columns() {
        form.add_column(Column::real(0.0, 0.0, f64::INFINITY));
    }
    let factor = form.add_column(Column::real(-1.0, 0.0, f64::INFINITY));
    for row in program.rows() {
        let less = |bound: f64| {
            row.entries
                .iter()
                .copied()
                .chain((bound != 0.0).then_some((factor, -bound)))
        };
        if row.lower == row.upper {
            form.add_row(0.0, 0.0, less(row.upper));
            continue;
        }
        if row.lower.is_finite() {
            form.add_row(0.0, f64::INFINITY, less(row.lower));
        }
        if row.upper.is_finite() {
            form.add_row(f64::NEG_INFINITY, 0.0, less(row.upper));
        }
    }
    let costs = program
        .columns()
        .iter()
        .map(|column| column.cost)
        .enumerate();
    form.add_row(
        f64::NEG_INFINITY,
        1.0,
        costs.filter(|&(_, cost)| cost > 0.0),
    );
    Some(form)
}

/// The program's optimum, if the form has one with λ above 0.
pub(crate) fn original(program: &LinearProgram, of_form: &LpSolution) -> Option<LpSolution> {
    let (&factor, values) = of_form.values.split_last()?;
    let values: Vec<_> = values.iter().map(|value| value / factor).collect();
    let is_optimal = of_form.status == LpStatus::Optimal && factor > 0.0;
    is_optimal.then(|| LpSolution::optimal(program.objective(&values), values))
}
