//! microlp, through good_lp: the LP and MILP backend that is built in, because it needs nothing but
//! Rust.

mod homogeneous;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolutionStatus, SolverModel,
    WithTimeLimit, variable,
};
use qualcap_core::lp::{LinearProgram, LpSolution, LpSolver, LpStatus, SolveOptions};
use qualcap_core::text::quoted;
use qualcap_core::tolerance::FEASIBILITY;
use qualcap_core::{BackendError, Instant, Stopped};

use self::homogeneous::{homogeneous, original};

/// The backend. It has no options.
#[derive(Clone, Copy, Debug)]
pub struct Microlp;

impl LpSolver for Microlp {
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        if let Some((name, _)) = options.options.first() {
            return Err(BackendError::BadOption(format!(
                "it has no options; remove {}",
                quoted(name)
            )));
        }
        match program.screen()? {
            Some(answer) => Ok(answer),
            None if program.has_integers() => run_apart(run_guarded, program, options),
            None => run_apart(run_linear, program, options),
        }
    }

    fn solves_integers(&self) -> bool {
        true
    }
}

/// Where the homogeneous form gives no optimum, the program's own form says why.
fn run_linear(program: &LinearProgram, options: &SolveOptions) -> Result<LpSolution, BackendError> {
    let of_form = homogeneous(program).and_then(|form| run_guarded(&form, options).ok());
    let found = of_form.and_then(|solution| original(program, &solution));
    match found.filter(|solution| program.verify(solution, FEASIBILITY).is_ok()) {
        Some(solution) => Ok(solution),
        None => run_guarded(program, options),
    }
}

fn run_guarded(
    program: &LinearProgram,
    options: &SolveOptions,
) -> Result<LpSolution, BackendError> {
    catch_unwind(AssertUnwindSafe(|| run(program, options)))
        .unwrap_or_else(|_| Err(BackendError::Failed("it panicked".to_owned())))
}

/// microlp cannot be interrupted, so it gets a thread that can be left behind. That ends at
/// its time limit. Where there are no threads, as in a browser, it runs on this one.
fn run_apart(
    run: fn(&LinearProgram, &SolveOptions) -> Result<LpSolution, BackendError>,
    program: &LinearProgram,
    options: &SolveOptions,
) -> Result<LpSolution, BackendError> {
    let (sender, receiver) = mpsc::channel();
    let started = Instant::now();
    let its_program = program.clone();
    let its_options = options.clone();
    let job = move || drop(sender.send(run(&its_program, &its_options)));
    if std::thread::Builder::new().spawn(job).is_err() {
        return run(program, options);
    }
    loop {
        if let Ok(answer) = receiver.recv_timeout(Duration::from_millis(50)) {
            return answer;
        }
        if options
            .control
            .report("seconds in the solver", started.elapsed().as_secs(), None)
            == Err(Stopped::Cancelled)
        {
            return Err(Stopped::Cancelled.into());
        }
    }
}

fn run(program: &LinearProgram, options: &SolveOptions) -> Result<LpSolution, BackendError> {
    let mut problem = ProblemVariables::new();
    let start = program.start().filter(|_| program.has_integers());
    let variables: Vec<_> = (program.columns().iter().enumerate())
        .map(|(at, column)| {
            let mut bounded = variable().min(column.lower).max(column.upper);
            if let Some(start) = start {
                bounded = bounded.initial(start[at]);
            }
            problem.add(if column.integer {
                bounded.integer()
            } else {
                bounded
            })
        })
        .collect();
    let objective: Expression = program
        .columns()
        .iter()
        .zip(&variables)
        .map(|(column, &x)| column.cost * x)
        .sum();
    let mut model = problem.minimise(objective).using(good_lp::microlp);
    for row in program.rows().iter().filter(|row| !row.entries.is_empty()) {
        let sum: Expression = row
            .entries
            .iter()
            .map(|&(column, coefficient)| coefficient * variables[column])
            .sum();
        if row.lower == row.upper {
            model.add_constraint(sum.eq(row.upper));
            continue;
        }
        if row.lower.is_finite() {
            model.add_constraint(sum.clone().geq(row.lower));
        }
        if row.upper.is_finite() {
            model.add_constraint(sum.leq(row.upper));
        }
    }
    if let Some(limit) = options.control.remaining() {
        model = model.with_time_limit(limit.as_secs_f64());
    }
    match model.solve() {
        Ok(solution) => {
            let values: Vec<_> = variables.iter().map(|&x| solution.value(x)).collect();
            let objective = program.objective(&values);
            Ok(match solution.status() {
                SolutionStatus::Optimal => LpSolution::optimal(objective, values),
                _ => LpSolution::feasible(objective, f64::NEG_INFINITY, values),
            })
        }
        Err(ResolutionError::Infeasible) => Ok(LpSolution::without_point(LpStatus::Infeasible)),
        Err(ResolutionError::Unbounded) => Ok(LpSolution::without_point(LpStatus::Unbounded)),
        // good_lp has no status for a time-out without a point; this is the only `Other` that it
        // returns for microlp.
        Err(ResolutionError::Other(_)) => Ok(LpSolution::without_point(LpStatus::Limit)),
        Err(error) => Err(BackendError::Failed(error.to_string())),
    }
}
