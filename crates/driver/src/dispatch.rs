//! Puts each of the analysis's problems to the chosen backends, and rejects what does not pass the
//! checks.

use std::cell::Cell;
use std::collections::BTreeMap;

use qualcap_analysis::{Backends, Session};
use qualcap_core::instance::Instance;
use qualcap_core::solver::{Repair, Request, Solved, StudySolver};
use qualcap_core::tolerance::{BOUND_ABSOLUTE, BOUND_RELATIVE, FEASIBILITY, WRONG_MAKESPAN};
use qualcap_native::Native;

use crate::backend::Backend;
use crate::lp::{LinearProgram, LpSolution, LpStatus, SolveOptions};
use crate::mrz::{BitMatrix, Count, Visitor};
use crate::registry::NATIVE;
use crate::selection::Selection;
use crate::{BackendError, Control, SolveError, Stopped};

/// `known` is the objective of a point that the program is sure to have.
fn verify_milp(
    program: &LinearProgram,
    solution: &LpSolution,
    known: Option<f64>,
) -> Result<(), BackendError> {
    program.verify(solution, FEASIBILITY)?;
    let bound = if solution.status == LpStatus::Infeasible {
        f64::INFINITY
    } else {
        solution.bound
    };
    let rules_out_known =
        known.is_some_and(|known| bound > known + BOUND_ABSOLUTE + BOUND_RELATIVE * known);
    if rules_out_known || solution.status == LpStatus::Unbounded {
        return Err(BackendError::Rejected(
            "it rules out a set that has been verified".to_owned(),
        ));
    }
    Ok(())
}

impl Backends for Selection {
    fn solve(
        &self,
        instance: &Instance,
        request: Request<'_>,
        session: &Session<'_>,
    ) -> Result<(String, Solved), SolveError> {
        let attempt = |name: &str, backend: &Backend, options: &SolveOptions| {
            let solved =
                backend
                    .workshop_solver()?
                    .solve(instance, request, options, session.control)?;
            if solved.relative_error() > WRONG_MAKESPAN {
                let claimed = solved.estimate.makespan;
                let makespan = solved.optimum.makespan();
                return Err(BackendError::Rejected(format!(
                    "it calls {claimed} optimal, and the makespan is {makespan}"
                )));
            }
            match solved.estimate.repair {
                Some(Repair::Tolerances) => session.warn(format!(
                    "tolerances hid the true critical set in the plan from {name}, so it was \
                     repaired in exact arithmetic"
                )),
                Some(Repair::Infeasible) => session.warn(format!(
                    "the plan from {name} was a little infeasible, so it was repaired in exact \
                     arithmetic"
                )),
                None => {}
            }
            Ok((name.to_owned(), solved))
        };
        let choices = self.workshop_choices();
        self.chain(&choices, Backend::solves_workshops, session, attempt)
    }

    fn quickest(&self) -> (&str, &dyn StudySolver) {
        (NATIVE, &Native)
    }

    fn check_milp(&self) -> Result<(), SolveError> {
        self.check_milp_setting()
    }

    fn choose(
        &self,
        program: &LinearProgram,
        known: Option<f64>,
        discredited: &mut BTreeMap<String, BackendError>,
        control: &Control,
        session: &Session<'_>,
    ) -> Result<(String, LpSolution), SolveError> {
        let attempt = |name: &str, backend: &Backend, _: &SolveOptions| {
            let solver = backend.milp_solver()?;
            if let Some(how) = discredited.get(name) {
                return Err(how.clone());
            }
            let solution = match solver.solve(program, &self.search_options(name, control)) {
                Err(BackendError::Stopped(_)) => LpSolution::without_point(LpStatus::Limit),
                solution => solution?,
            };
            if let Err(how) = verify_milp(program, &solution, known) {
                discredited.insert(name.to_owned(), how.clone());
                return Err(how);
            }
            Ok((name.to_owned(), solution))
        };
        let choices = self.milp_choices();
        self.chain(&choices, Backend::solves_integers, session, attempt)
    }

    fn facets(
        &self,
        matrix: &BitMatrix,
        session: &Session<'_>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), SolveError> {
        Ok(qualcap_native::facets(matrix, session.control, visit)?)
    }

    fn enumerate(
        &self,
        matrix: &BitMatrix,
        session: &Session<'_>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), SolveError> {
        // Rectangles that have been passed on cannot be taken back, so a fallback is only possible
        // before the first.
        let untouched = Cell::new(true);
        let attempt = |_: &str, backend: &Backend, options: &SolveOptions| {
            backend.enumerate(matrix, &options.control, &mut |rows, columns| {
                untouched.set(false);
                visit(rows, columns)
            })
        };
        self.chain_while(
            || untouched.get(),
            &self.enumerator_choices(),
            Backend::lists_rectangles,
            session,
            attempt,
        )
    }

    fn count(&self, matrix: &BitMatrix, session: &Session<'_>) -> Result<Count, SolveError> {
        let attempt = |_: &str, backend: &Backend, options: &SolveOptions| {
            let count = backend.count(matrix, &options.control)?;
            let reached_own_limit = !count.complete && session.control.check().is_ok();
            if reached_own_limit {
                Err(Stopped::TimeLimit.into())
            } else {
                Ok(count)
            }
        };
        let choices = self.enumerator_choices();
        self.chain(&choices, Backend::lists_rectangles, session, attempt)
    }
}
