//! What a page or a workbook suggests doing next. Each question has its own time, so one that takes
//! too long costs only its own answer.

use std::time::Duration;

use qualcap_core::PeriodView;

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
/// third. They are for `period`, as `analysis` is.
pub fn advice(
    period: &PeriodView<'_>,

    analysis: &Analysis,
    limit: Duration,
    session: &Session<'_>,
) -> Advice {
    let mut restrictions = Restrictions::default();
    if let Some(name) = period.name() {
        restrictions = restrictions.period(name);
    }
    let prices_tools = period
        .machines()
        .iter()
        .any(|machine| machine.tool_cost().is_some());
    let counts_tools = period.qualifiable_pairs() == 0 && !prices_tools;
    if counts_tools {
        restrictions = restrictions.tool_cost(1);
    }
    let within = |limit| session.control.with_time_limit(limit);
    let is_late = analysis.tolerance.meets_deadline == Some(false);
    Advice {
        ranking: rank(
            period,
            RANKED,
            &restrictions,
            &session.under(&within(limit)),
        ),
        rescue: is_late.then(|| {
            qualify(
                period,
                &Goal::MeetDeadline,
                &restrictions,
                &session.under(&within(limit / 3)),
            )
        }),
        counts_tools,
    }
}
