//! CBC as an LP and MILP backend. It links the system's CBC library.
//!
//! CBC prints even when silenced, aborts on failed assertions, and ignores its time limit on a pure
//! LP. Run it as a plugin, where the worker process contains all three.

use coin_cbc::raw::SecondaryStatus;
use coin_cbc::{Model, Sense};
use qualcap_core::BackendError;
use qualcap_core::lp::{LinearProgram, LpSolution, LpSolver, LpStatus, SolveOptions};

/// With preprocessing, CBC 2.10 calls wrong answers optimal.
const DEFAULTS: [(&str, &str); 5] = [
    ("preprocess", "off"),
    ("logLevel", "0"),
    ("ratioGap", "0"),
    ("allowableGap", "0"),
    ("timeMode", "elapsed"),
];

/// The backend. Its options are CBC's command-line parameters; CBC ignores those it does not know.
/// With `increment`, `cutoff` or `preprocess` it claims proofs that it does not have, so its integer
/// answers then come with none.
#[derive(Clone, Copy, Debug)]
pub struct Cbc;

impl LpSolver for Cbc {
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        if let Some(answer) = program.screen()? {
            return Ok(answer);
        }
        let solution = run(program, options)?;
        let spoils_proof = |(name, value): &(String, String)| {
            means(name, "increment", 3)
                || means(name, "cutoff", 4)
                || means(name, "preprocess", 5) && !value.eq_ignore_ascii_case("off")
        };
        let is_spoilt = program.has_integers() && options.options.iter().any(spoils_proof);
        Ok(if is_spoilt {
            solution.unproved()
        } else {
            solution
        })
    }

    fn solves_integers(&self) -> bool {
        true
    }
}

/// CBC takes a parameter in any case, and cut short to as few as `shortest` letters.
fn means(name: &str, parameter: &str, shortest: usize) -> bool {
    let name = name.trim_start_matches('-').to_ascii_lowercase();
    name.len() >= shortest && parameter.starts_with(&name)
}

fn run(program: &LinearProgram, options: &SolveOptions) -> Result<LpSolution, BackendError> {
    let mut model = Model::default();
    model.set_obj_sense(Sense::Minimize);
    model.set_log_level(0);
    let mut columns = Vec::new();
    for column in program.columns() {
        let added = if column.integer {
            model.add_integer()
        } else {
            model.add_col()
        };
        model.set_col_lower(added, column.lower);
        model.set_col_upper(added, column.upper);
        model.set_obj_coeff(added, column.cost);
        columns.push(added);
    }
    for row in program.rows() {
        let added = model.add_row();
        model.set_row_lower(added, row.lower);
        model.set_row_upper(added, row.upper);
        row.entries
            .iter()
            .for_each(|&(column, value)| model.set_weight(added, columns[column], value));
    }
    let own = options
        .options
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()));
    DEFAULTS
        .into_iter()
        .chain(own)
        .for_each(|(name, value)| model.set_parameter(name, value));
    if let Some(seconds) = options.seconds(|name| means(name, "seconds", 3)) {
        model.set_parameter("seconds", &seconds.to_string());
    }
    let solution = model.solve();
    let raw = solution.raw();
    let point = || columns.iter().map(|&column| solution.col(column)).collect();
    // CBC says "optimal" of a point within an allowed gap, and "infeasible" when time runs out
    // in its first LP.
    let within_gap = matches!(raw.secondary_status(), SecondaryStatus::StoppedOnGap);
    let out_of_time = raw.is_seconds_limit_reached() || options.control.check().is_err();
    if raw.is_proven_optimal() && !within_gap {
        Ok(LpSolution::optimal(raw.obj_value(), point()))
    } else if within_gap
        || out_of_time
        || raw.is_node_limit_reached()
        || raw.is_solution_limit_reached()
    {
        // With no incumbent, CBC still hands out a plausible vector.
        let found = LpSolution::feasible(raw.obj_value(), raw.best_possible_value(), point());
        Ok(if program.verify(&found, 1e-6).is_ok() {
            found
        } else {
            LpSolution::without_point(LpStatus::Limit)
        })
    } else if raw.is_proven_infeasible() || raw.is_continuous_unbounded() {
        program.infeasible_or_unbounded(&Cbc, options)
    } else {
        Err(BackendError::Failed(format!(
            "CBC ended with the status {:?}",
            raw.secondary_status()
        )))
    }
}
