//! Work that is stopped: a side figure is left out, and the answer says so.

use qualcap_driver::{Control, Driver, Goal, Restrictions};
use qualcap_tests::{integer_driver, yaml};

/// The deadline needs A on the second machine too.
const LATE: &str = "
deadline: 30
products:
  - {name: A, demand: 40, qualified: [M1], times: {M1: 1, M2: 2}}
  - {name: B, demand: 1, qualified: [M1, M2], times: {M1: 3, M2: 1}}
  - {name: C, demand: 1, qualified: [M1, M2], times: {M1: 1, M2: 1}}
  - {name: D, demand: 0, qualified: [M2], times: {M2: 1}}
  - {name: E, demand: 0, qualified: [M1], times: {M1: 1}}";

/// Only a robustness needs spare times.
fn stopping_at_spare_times() -> Control {
    let control = Control::default();
    let switch = control.clone();
    control.with_progress(move |progress| {
        if progress.task == "spare times" {
            switch.cancel();
        }
    })
}

#[test]
fn a_set_is_given_without_the_robustness_that_there_was_no_time_for() {
    let driver = integer_driver("microlp");
    let call = driver.under(&stopping_at_spare_times());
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

#[test]
fn an_analysis_is_given_without_the_attainable_robustness() {
    let (driver, control) = (Driver::default(), stopping_at_spare_times());
    let found = driver.under(&control).analyze(&yaml(LATE)).unwrap();
    assert!(found.shortfall.is_some() && found.attainable_robustness.is_none());
    assert_eq!(
        found.warnings,
        ["attainable robustness is left out, because there was no time left to compute it"]
    );
}
