//! The slower questions behind a page. One that takes too long is left out, and the page says so.

use std::time::Duration;

use qualcap_driver::{
    Answer, Control, Driver, Error, Goal, Recommendation, Restrictions, Sensitivity, Shortlist, Stopped, Workshop,
};

/// More than a page suggests, since it merges those that differ only in their machine.
const RANKED: usize = 40;

/// An error is the sentence that stands in place of its view.
pub struct Studies {
    pub(crate) sensitivity: Result<Sensitivity, String>,
    pub(crate) ranking: Result<Shortlist, String>,
    /// The cheapest way to meet a deadline that is missed.
    pub(crate) remedy: Option<Recommendation>,
    pub(crate) warnings: Vec<String>,
}

impl Studies {
    /// Each question may take `limit`. `late` says that the workshop misses its deadline.
    pub fn new(driver: &mut Driver, control: &Control, limit: Duration, workshop: &Workshop, late: bool) -> Self {
        let (mut warnings, free) = (Vec::new(), Restrictions::default());
        driver.set_control(control.with_time_limit(limit));
        let sensitivity = taken(driver.sensitivity(workshop), "sensitivity", &mut warnings);
        driver.set_control(control.with_time_limit(limit));
        let ranking = taken(driver.rank(workshop, RANKED, &free), "qualify", &mut warnings);
        driver.set_control(control.with_time_limit(limit / 3));
        let remedy =
            late.then(|| taken(driver.qualify(workshop, &Goal::MeetDeadline, &free), "qualify", &mut warnings));
        let remedy = remedy.and_then(|remedy| remedy.map_err(|why| warnings.push(why)).ok());
        Self { sensitivity, ranking, remedy, warnings }
    }
}

fn taken<T>(answer: Result<Answer<T>, Error>, command: &str, warnings: &mut Vec<String>) -> Result<T, String> {
    let answer = answer.map_err(|error| match error {
        Error::Stopped(Stopped::TimeLimit) => {
            format!("This took too long to include. Raise --time-limit, or run `qualcap {command}`.")
        }
        other => format!("This is left out: {other}."),
    })?;
    for warning in answer.warnings {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    Ok(answer.result)
}
