//! What a page or a workbook suggests doing next. Each question has its own time, so one that takes
//! too long costs only its own answer.

use std::time::Duration;

use qualcap_core::Workshop;

use crate::results::Analysis;
use crate::{Goal, Recommendation, Restrictions, Session, Shortlist, SolveError, qualify, rank};

/// More than is suggested, since those that differ only in their machine are merged.
const RANKED: usize = 24;

pub struct Advice {
    pub ranking: Result<Shortlist, SolveError>,
    /// The cheapest way to meet the deadline, if that is missed.
    pub rescue: Option<Result<Recommendation, SolveError>>,
    /// Whether the workshop offers no pair and prices no tool, so that each tool counts as 1.
    pub counts_tools: bool,
}

/// The ranking may take `limit`. The search for a rescue uses all the time it has, so it gets a
/// third. Where there are periods, they are for the one at `period`, as `analysis` is.
pub fn advice(
    workshop: &Workshop,
    period: Option<usize>,
    analysis: &Analysis,
    limit: Duration,
    session: &Session<'_>,
) -> Advice {
    let mut restrictions = Restrictions::default();
    if let Some(at) = period {
        restrictions = restrictions.period(workshop.periods()[at].name());
    }
    let prices_tools = workshop
        .machines()
        .iter()
        .any(|machine| machine.tool_cost().is_some());
    let counts_tools = workshop.qualifiable_pairs() == 0 && !prices_tools;
    if counts_tools {
        restrictions = restrictions.tool_cost(1);
    }
    let within = |limit| session.control.with_time_limit(limit);
    let is_late = analysis.tolerance.meets_deadline == Some(false);
    Advice {
        ranking: rank(
            workshop,
            RANKED,
            &restrictions,
            &session.under(&within(limit)),
        ),
        rescue: is_late.then(|| {
            qualify(
                workshop,
                &Goal::MeetDeadline,
                &restrictions,
                &session.under(&within(limit / 3)),
            )
        }),
        counts_tools,
    }
}
