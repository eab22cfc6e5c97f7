//! The slower questions of a page.

use std::time::Duration;

use qualcap_driver::{Advice, Control, Driver, Sensitivity, SolveError};

use super::solved::Solved;

pub struct Studies {
    pub(super) advice: Advice,
    pub(super) sensitivity: Result<Sensitivity, SolveError>,
    pub(super) warnings: Vec<String>,
}

impl Studies {
    /// Each may take `limit`, so one that takes too long costs only its own panel.
    pub fn new(solved: &Solved, driver: &Driver, control: &Control, limit: Duration) -> Self {
        let subject = solved.subject();
        let advice = driver.under(control).advice(
            &solved.workshop,
            solved.period(),
            subject.analysis,
            limit,
        );
        let sensitivity = driver
            .under(&control.with_time_limit(limit))
            .sensitivity(subject.workshop);
        let mut warnings = advice.warnings;
        warnings.retain(|warning| !subject.warnings.contains(warning));
        Self {
            advice: advice.result,
            sensitivity: sensitivity.map(|answer| answer.result),
            warnings,
        }
    }
}
