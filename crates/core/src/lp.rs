//! General sparse linear and mixed-integer programs, and the trait for solving them. Nothing here
//! knows about workshops, and qualcap checks every answer that comes back.

use serde::{Deserialize, Serialize};

use crate::{BackendError, Control};

/// A solver of linear programs, and perhaps of mixed-integer ones.
pub trait LpSolver: Send + Sync {
    /// Minimises `program`.
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError>;

    /// Whether it honours [`Column::integer`].
    fn solves_integers(&self) -> bool {
        false
    }
}

/// How to run one solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The time left, and whether to give up.
    pub control: Control,
    /// The backend's own options from the configuration, as names and values.
    pub options: Vec<(String, String)>,
}

impl SolveOptions {
    /// Options with these limits and settings.
    pub fn new(control: Control, options: Vec<(String, String)>) -> Self {
        Self { control, options }
    }

    /// The seconds left, or fewer if one of the solver's own options for a time limit says so.
    #[doc(hidden)]
    pub fn seconds(&self, is_limit: impl Fn(&str) -> bool) -> Option<f64> {
        let own = self.options.iter().filter(|(name, _)| is_limit(name));
        let own = own.filter_map(|(_, value)| value.trim().parse().ok());
        let left = self.control.remaining().map(|left| left.as_secs_f64());
        own.chain(left).reduce(f64::min)
    }
}

/// A variable.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    /// Its coefficient in the objective.
    pub cost: f64,
    /// Its lower bound, perhaps minus infinity.
    pub lower: f64,
    /// Its upper bound, perhaps infinity.
    pub upper: f64,
    /// Whether it must be a whole number.
    pub integer: bool,
}

impl Column {
    /// A real variable.
    pub fn real(cost: f64, lower: f64, upper: f64) -> Self {
        Self {
            cost,
            lower,
            upper,
            integer: false,
        }
    }

    /// A whole-number variable.
    pub fn integer(cost: f64, lower: f64, upper: f64) -> Self {
        Self {
            cost,
            lower,
            upper,
            integer: true,
        }
    }
}

/// The constraint `lower ≤ Σ coefficient × column ≤ upper`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Perhaps minus infinity.
    pub lower: f64,
    /// Perhaps infinity.
    pub upper: f64,
    /// Column numbers, each at most once, with their coefficients.
    pub entries: Vec<(usize, f64)>,
}

/// A program to be minimised.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LinearProgram {
    columns: Vec<Column>,
    rows: Vec<Row>,
    start: Option<Vec<f64>>,
}

impl LinearProgram {
    /// Adds a variable and returns its number.
    pub fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Adds a constraint.
    pub fn add_row(
        &mut self,
        lower: f64,
        upper: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.rows.push(Row {
            lower,
            upper,
            entries: entries.into_iter().collect(),
        });
    }

    /// Offers a feasible point, which a solver is free to ignore.
    pub fn set_start(&mut self, values: Vec<f64>) {
        self.start = Some(values);
    }

    /// The variables.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The constraints.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The feasible point on offer.
    pub fn start(&self) -> Option<&[f64]> {
        self.start.as_deref()
    }

    /// Whether any variable must be whole.
    pub fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.integer)
    }

    /// The objective at a point.
    pub fn objective(&self, values: &[f64]) -> f64 {
        self.columns
            .iter()
            .zip(values)
            .map(|(column, value)| column.cost * value)
            .sum()
    }

    /// Refuses what makes solvers abort or misread: NaNs, huge numbers, unknown or repeated
    /// columns. Answers a program that has no variables or crossed bounds, which they get wrong.
    /// `None` means: go on and solve it.
    pub fn screen(&self) -> Result<Option<LpSolution>, BackendError> {
        let modest = |value: f64| value.abs() < 1e15;
        let bounds = |lower: f64, upper: f64| {
            (modest(lower) || lower == f64::NEG_INFINITY)
                && (modest(upper) || upper == f64::INFINITY)
        };
        let mut last_row = vec![usize::MAX; self.columns.len()];
        let sound = self
            .columns
            .iter()
            .all(|column| modest(column.cost) && bounds(column.lower, column.upper))
            && self.start().is_none_or(|start| {
                start.len() == self.columns.len() && start.iter().all(|&v| modest(v))
            })
            && self.rows.iter().enumerate().all(|(number, row)| {
                let mut fresh = |column: usize| {
                    last_row
                        .get_mut(column)
                        .is_some_and(|last| std::mem::replace(last, number) != number)
                };
                bounds(row.lower, row.upper)
                    && row
                        .entries
                        .iter()
                        .all(|&(column, value)| modest(value) && fresh(column))
            });
        if !sound {
            return Err(BackendError::Unsupported(
                "the program has a number beyond 1e15, a NaN or a bad column".to_owned(),
            ));
        }
        let hopeless = |row: &Row| {
            row.lower > row.upper || row.entries.is_empty() && (row.lower > 0.0 || row.upper < 0.0)
        };
        if self.rows.iter().any(hopeless)
            || self
                .columns
                .iter()
                .any(|column| column.lower > column.upper)
        {
            return Ok(Some(LpSolution::without_point(LpStatus::Infeasible)));
        }
        Ok(self
            .columns
            .is_empty()
            .then(|| LpSolution::optimal(0.0, Vec::new())))
    }

    /// For a solver that cannot tell infeasible from unbounded: settles it by solving again without
    /// costs.
    pub fn infeasible_or_unbounded(
        &self,
        solver: &dyn LpSolver,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        let falls = |column: &Column| {
            column.cost > 0.0 && column.lower.is_infinite()
                || column.cost < 0.0 && column.upper.is_infinite()
        };
        if !self.columns.iter().any(falls) {
            return Ok(LpSolution::without_point(LpStatus::Infeasible));
        }
        let mut free = self.clone();
        free.columns.iter_mut().for_each(|column| column.cost = 0.0);
        let status = solver.solve(&free, options)?.status;
        Ok(LpSolution::without_point(if status.has_point() {
            LpStatus::Unbounded
        } else {
            status
        }))
    }

    /// For a program that is known to have an optimum: accepts only a nearly feasible point that is
    /// said to be one.
    #[doc(hidden)]
    pub fn verify_optimal(&self, solution: &LpSolution) -> Result<(), BackendError> {
        match solution.status {
            LpStatus::Optimal => self.verify(solution, crate::tolerance::REPAIRABLE),
            LpStatus::Feasible | LpStatus::Limit => Err(crate::Stopped::TimeLimit.into()),
            status => Err(BackendError::Rejected(format!(
                "it says {status:?} of a program that has an optimum"
            ))),
        }
    }

    /// Checks that a solution's point satisfies the program within `tolerance` and has the
    /// objective it claims.
    pub fn verify(&self, solution: &LpSolution, tolerance: f64) -> Result<(), BackendError> {
        let reject = |why: String| Err(BackendError::Rejected(why));
        let values = &solution.values;
        if !solution.status.has_point() {
            return Ok(());
        }
        if values.len() != self.columns.len() || !values.iter().all(|value| value.is_finite()) {
            return reject("it does not hold a finite value for each variable".to_owned());
        }
        let within = |lower: f64, value: f64, upper: f64, size: f64| {
            (lower - tolerance * size.max(1.0)..=upper + tolerance * size.max(1.0)).contains(&value)
        };
        for (number, (column, &value)) in self.columns.iter().zip(values).enumerate() {
            let whole = !column.integer || (value - value.round()).abs() <= tolerance;
            if !whole || !within(column.lower, value, column.upper, value.abs()) {
                return reject(format!(
                    "the plan is infeasible: variable {number} cannot be {value}"
                ));
            }
        }
        for (number, row) in self.rows.iter().enumerate() {
            let terms = row
                .entries
                .iter()
                .map(|&(column, coefficient)| coefficient * values[column]);
            if !within(
                row.lower,
                terms.clone().sum(),
                row.upper,
                terms.map(f64::abs).sum(),
            ) {
                return reject(format!(
                    "the plan is infeasible: it breaks constraint {number}"
                ));
            }
        }
        let objective = self.objective(values);
        if !within(objective, solution.objective, objective, objective.abs()) {
            return reject(format!(
                "it claims the objective {}, and its own plan gives {objective}",
                solution.objective
            ));
        }
        if !within(
            f64::NEG_INFINITY,
            solution.bound,
            objective,
            objective.abs(),
        ) {
            return reject(format!(
                "it claims the lower bound {}, and its own plan gives {objective}",
                solution.bound
            ));
        }
        Ok(())
    }
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LpStatus {
    /// The point is optimal, with no gap allowed.
    Optimal,
    /// A limit was reached; the point is feasible.
    Feasible,
    /// No point is feasible.
    Infeasible,
    /// The objective has no lower bound.
    Unbounded,
    /// A limit was reached before any feasible point was found.
    Limit,
}

impl LpStatus {
    /// Whether a point comes with this status.
    pub fn has_point(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }
}

/// A solver's answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LpSolution {
    /// How the solve ended.
    pub status: LpStatus,
    /// The objective at the point.
    pub objective: f64,
    /// No feasible point has a lower objective. Minus infinity if nothing is known.
    pub bound: f64,
    /// The point: a value for each variable, or none.
    pub values: Vec<f64>,
}

impl LpSolution {
    /// An optimal point.
    pub fn optimal(objective: f64, values: Vec<f64>) -> Self {
        Self {
            status: LpStatus::Optimal,
            objective,
            bound: objective,
            values,
        }
    }

    /// The best point found before a limit.
    pub fn feasible(objective: f64, bound: f64, values: Vec<f64>) -> Self {
        Self {
            status: LpStatus::Feasible,
            objective,
            bound,
            values,
        }
    }

    /// The same point, with no claim that there is no better.
    #[doc(hidden)]
    #[must_use]
    pub fn unproved(self) -> Self {
        match self.status {
            LpStatus::Optimal | LpStatus::Feasible => {
                Self::feasible(self.objective, f64::NEG_INFINITY, self.values)
            }
            LpStatus::Infeasible | LpStatus::Limit => Self::without_point(LpStatus::Limit),
            LpStatus::Unbounded => self,
        }
    }

    /// An ending with no point.
    pub fn without_point(status: LpStatus) -> Self {
        Self {
            status,
            objective: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            values: Vec::new(),
        }
    }
}
