//! Work that is stopped: a side figure is left out, and the answer says so.

use std::sync::atomic::{AtomicUsize, Ordering};

use qualcap_driver::lp::{LinearProgram, LpSolution, LpSolver, SolveOptions};
use qualcap_driver::{BackendError, Config, Control, Driver, Goal, Restrictions, Stopped};
use qualcap_microlp::Microlp;
use qualcap_tests::yaml;

/// The deadline needs A on the second machine too.
const LATE: &str = "
deadline: 30
products:
  - {name: A, demand: 40, qualified: [M1], times: {M1: 1, M2: 2}}
  - {name: B, demand: 1, qualified: [M1, M2], times: {M1: 3, M2: 1}}
  - {name: C, demand: 1, qualified: [M1, M2], times: {M1: 1, M2: 1}}
  - {name: D, demand: 0, qualified: [M2], times: {M2: 1}}
  - {name: E, demand: 0, qualified: [M1], times: {M1: 1}}";

#[test]
fn a_set_is_given_without_the_robustness_that_there_was_no_time_for() {
    let control = Control::default();
    let switch = control.clone();
    let watched = control.with_progress(move |progress| {
        if progress.task == "spare times" {
            switch.cancel();
        }
    });
    let driver = Driver::default();
    let call = driver.under(&watched);
    let found = call
        .qualify(&yaml(LATE), &Goal::MeetDeadline, &Restrictions::default())
        .unwrap();
    let figures = &found.choice.figures;
    assert_eq!(found.choice.add.len(), 1);
    assert_eq!(
        figures.makespan.as_ref().unwrap().to_string(),
        "82/3 (27.33)"
    );
    assert!(found.choice.optimal && figures.meets_deadline == Some(true));
    assert!(figures.left_out && figures.robustness.is_none());
    assert_eq!(
        found.warnings,
        ["a robustness is left out, because there was no time left to compute it"]
    );
}

/// Answers once, and then has the run stopped.
struct Once(AtomicUsize);

impl LpSolver for Once {
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        if self.0.fetch_add(1, Ordering::Relaxed) == 0 {
            return Microlp.solve(program, options);
        }
        options.control.cancel();
        Err(Stopped::Cancelled.into())
    }
}

#[test]
fn an_analysis_is_given_without_the_attainable_robustness() {
    let mut driver = Driver::new(Config::default().with_backend("once"));
    driver.add_lp_solver("once", Once(AtomicUsize::new(0)));
    let found = driver.analyze(&yaml(LATE)).unwrap();
    assert!(found.shortfall.is_some() && found.attainable_robustness.is_none());
    assert_eq!(
        found.warnings,
        ["attainable robustness is left out, because there was no time left to compute it"]
    );
}
