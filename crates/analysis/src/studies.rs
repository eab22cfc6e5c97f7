//! The slower questions behind a page. Each has its own time, so one that takes too long costs only
//! its own view.

use std::time::Duration;

use qualcap_core::Workshop;

use crate::results::Analysis;
use crate::{
    Goal, Recommendation, Restrictions, Sensitivity, Session, Shortlist, SolveError, qualify, rank,
    sensitivity,
};

/// More than a page suggests, since it merges those that differ only in their machine.
const RANKED: usize = 40;

pub struct Studies {
    pub sensitivity: Result<Sensitivity, SolveError>,
    pub ranking: Result<Shortlist, SolveError>,
    /// The cheapest way to meet the deadline, if that is missed.
    pub rescue: Option<Result<Recommendation, SolveError>>,
}

/// The first two studies may each take `limit`. The search for a rescue uses all the time it has,
/// so it gets a third.
/// Where there are periods, they are for the one at `period`, as `analysis` is.
pub fn studies(
    workshop: &Workshop,
    period: Option<usize>,
    analysis: &Analysis,
    limit: Duration,
    session: &Session<'_>,
) -> Studies {
    let within = |limit| session.control.with_time_limit(limit);
    let alone = period.map(|at| workshop.in_period(at));
    let mut free = Restrictions::default();
    if let Some(at) = period {
        free = free.period(workshop.periods()[at].name());
    }
    let is_late = analysis.tolerance.meets_deadline == Some(false);
    Studies {
        sensitivity: sensitivity(
            alone.as_ref().unwrap_or(workshop),
            &session.under(&within(limit)),
        ),
        ranking: rank(workshop, RANKED, &free, &session.under(&within(limit))),
        rescue: is_late.then(|| {
            qualify(
                workshop,
                &Goal::MeetDeadline,
                &free,
                &session.under(&within(limit / 3)),
            )
        }),
    }
}
