//! HiGHS as an LP and MILP backend. Building it needs cmake, libclang and a C++ compiler.

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsModelStatus, HighsSolutionStatus, HighsStatus, Model, RowProblem, Sense};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};
use qualcap_core::lp::{LinearProgram, LpSolution, LpSolver, LpStatus, SolveOptions};
use qualcap_core::text::quoted;
use qualcap_core::{BackendError, Control, Stopped};

/// HiGHS calls a relative gap of 1e-4 optimal unless told otherwise.
const DEFAULTS: [(&str, &str); 3] = [("threads", "1"), ("mip_rel_gap", "0"), ("mip_abs_gap", "0")];

/// The backend. Its options are HiGHS's own, such as `solver: ipm`.
#[derive(Clone, Copy, Debug)]
pub struct Highs;

impl LpSolver for Highs {
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        if let Some(answer) = program.screen()? {
            return Ok(answer);
        }
        let start = program.start().filter(|_| program.has_integers());
        let mut solution = run(program, start, options)?;
        // HiGHS 1.16.0 can hand a start back as optimal, with a lower objective than it has.
        let misled = solution.status.has_point()
            && (program.objective(&solution.values) - solution.objective).abs() > 1e-3;
        if misled && start.is_some() {
            solution = run(program, None, options)?;
        }
        let is_cut_off = options
            .options
            .iter()
            .any(|(name, _)| name == "objective_bound");
        Ok(if is_cut_off && program.has_integers() {
            solution.unproved()
        } else {
            solution
        })
    }

    fn solves_integers(&self) -> bool {
        true
    }
}

fn run(
    program: &LinearProgram,
    start: Option<&[f64]>,
    options: &SolveOptions,
) -> Result<LpSolution, BackendError> {
    let failed = |status| BackendError::Failed(format!("HiGHS refused the program ({status:?})"));
    let mut problem = RowProblem::default();
    let columns: Vec<_> = (program.columns().iter())
        .map(|column| {
            problem.add_column_with_integrality(
                column.cost,
                column.lower..=column.upper,
                column.integer,
            )
        })
        .collect();
    for row in program.rows() {
        problem.add_row(
            row.lower..=row.upper,
            row.entries
                .iter()
                .map(|&(column, value)| (columns[column], value)),
        );
    }
    let mut model = problem.try_optimise(Sense::Minimise).map_err(failed)?;
    let own = options
        .options
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()));
    // HiGHS parses a string into an option of any type.
    for (name, value) in DEFAULTS.into_iter().chain(own) {
        if name.contains('\0') || value.contains('\0') || model.try_set_option(name, value).is_err()
        {
            let message = format!(
                "it does not accept {} for the option {}; see HiGHS's list of options",
                quoted(value),
                quoted(name)
            );
            return Err(BackendError::BadOption(message));
        }
    }
    if let Some(seconds) = options.seconds(|name| name == "time_limit") {
        model
            .try_set_option("time_limit", seconds)
            .map_err(|_| failed(HighsStatus::Error))?;
    }
    if let Some(start) = start {
        model
            .try_set_solution(Some(start), None, None, None)
            .map_err(failed)?;
    }
    watch(&mut model, &options.control);
    let solved = model.try_solve().map_err(failed)?;
    let point = || solved.get_solution().columns().to_vec();
    let bound = solved
        .double_info_value(c"mip_dual_bound")
        .ok()
        .filter(|_| program.has_integers());
    match solved.status() {
        // With a gap allowed in its options, HiGHS says "optimal" of a point that is merely within
        // it.
        HighsModelStatus::Optimal
            if bound.is_some_and(|bound| {
                solved.objective_value() - bound > 1e-6 * bound.abs().max(1.0)
            }) =>
        {
            Ok(LpSolution::feasible(
                solved.objective_value(),
                bound.unwrap_or(f64::NEG_INFINITY),
                point(),
            ))
        }
        HighsModelStatus::Optimal => Ok(LpSolution::optimal(solved.objective_value(), point())),
        HighsModelStatus::Infeasible => Ok(LpSolution::without_point(LpStatus::Infeasible)),
        HighsModelStatus::Unbounded | HighsModelStatus::UnboundedOrInfeasible => {
            program.infeasible_or_unbounded(&Highs, options)
        }
        HighsModelStatus::ReachedTimeLimit
        | HighsModelStatus::ReachedInterrupt
        | HighsModelStatus::ReachedIterationLimit
        | HighsModelStatus::ReachedSolutionLimit => {
            if solved.primal_solution_status() != HighsSolutionStatus::Feasible {
                return Ok(LpSolution::without_point(LpStatus::Limit));
            }
            Ok(LpSolution::feasible(
                solved.objective_value(),
                bound.unwrap_or(f64::NEG_INFINITY),
                point(),
            ))
        }
        status => Err(BackendError::Failed(format!(
            "HiGHS ended with the status {status:?}"
        ))),
    }
}

/// Lets `control` interrupt branch and bound. It must outlive the solve.
#[allow(unsafe_code)]
fn watch(model: &mut Model, control: &Control) {
    unsafe extern "C" fn poll(
        _: c_int,
        _: *const c_char,
        _: *const HighsCallbackDataOut,
        reply: *mut HighsCallbackDataIn,
        control: *mut c_void,
    ) {
        // SAFETY: HiGHS hands back the control given below, and a reply to fill in or none.
        if let (Some(reply), control) = unsafe { (reply.as_mut(), &*control.cast::<Control>()) } {
            reply.user_interrupt = (control.check() == Err(Stopped::Cancelled)).into();
        }
    }
    // SAFETY: the model is live, and only reads the control.
    unsafe {
        highs_sys::Highs_setCallback(
            model.as_mut_ptr(),
            Some(poll),
            std::ptr::from_ref(control).cast_mut().cast(),
        );
        highs_sys::Highs_startCallback(model.as_mut_ptr(), highs_sys::kHighsCallbackMipInterrupt);
    }
}
