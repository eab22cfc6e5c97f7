//! Asks a question of each period, and finds the tightest.

use std::cmp::Reverse;

use qualcap_core::{Rational, Workshop};

use crate::figures::summarise_period;
use crate::results::{Answer, InPeriod};
use crate::{Figures, Session, SolveError};

/// From the easiest period to the hardest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Unlimited,
    Robust(Reverse<Rational>),
    /// The makespan over the deadline, or by itself where there is none.
    Load(Rational),
    /// There is work, and no time at all.
    Closed(Rational),
    Stranded,
}

impl Tightness {
    fn of(figures: &Figures, deadline: Option<&Rational>) -> Self {
        let Some(makespan) = figures.makespan.as_ref().map(|time| time.high().clone()) else {
            return Self::Stranded;
        };
        match (deadline, &figures.robustness) {
            (None, _) => Self::Load(makespan),
            (_, Some(robustness)) => Self::Robust(Reverse(robustness.low().clone())),
            _ if figures.meets_deadline == Some(true) => Self::Unlimited,
            (Some(deadline), None) if deadline.is_zero() => Self::Closed(makespan),
            (Some(deadline), None) => Self::Load(makespan / deadline),
        }
    }
}

/// The position of the first of the tightest periods, given the figures of each.
pub(crate) fn position_of_tightest<'a>(
    workshop: &Workshop,
    figures: impl Iterator<Item = &'a Figures>,
) -> usize {
    let periods = workshop.periods().iter().zip(figures);
    let ranked = periods.map(|(period, figures)| Tightness::of(figures, period.length()));
    let tightest = ranked
        .zip(0..)
        .map(|(tightness, position)| (tightness, Reverse(position)))
        .max();
    tightest.map_or(0, |(_, Reverse(position))| position)
}

fn in_each<T: Send>(
    workshop: &Workshop,
    session: &Session<'_>,
    question: impl Fn(&Workshop, &Session<'_>) -> Result<T, SolveError> + Sync,
) -> Result<Vec<T>, SolveError> {
    session.map("periods", workshop.periods().len(), |at, _, session| {
        question(&workshop.in_period(at), session)
    })
}

/// The position of the tightest period; 0 if there are not several.
fn tightest(workshop: &Workshop, session: &Session<'_>) -> Result<usize, SolveError> {
    if workshop.periods().len() < 2 {
        return Ok(0);
    }
    let figures = in_each(workshop, session, summarise_period)?;
    Ok(position_of_tightest(workshop, figures.iter()))
}

/// The answer for every period, led by the tightest. `figures` gives a result's own, if it has
/// them.
pub fn every_period<T: Clone + Send>(
    workshop: &Workshop,
    session: Session<'_>,
    figures: fn(&T) -> Option<Figures>,
    question: impl Fn(&Workshop, &Session<'_>) -> Result<T, SolveError> + Sync,
) -> Result<Answer<T>, SolveError> {
    let results = match workshop.periods() {
        [] => return question(workshop, &session).map(|result| session.finish(result)),
        [_] => vec![question(workshop, &session)?],
        _ => in_each(workshop, &session, question)?,
    };
    let position = match results.iter().map(figures).collect::<Option<Vec<_>>>() {
        Some(figures) => position_of_tightest(workshop, figures.iter()),
        None => tightest(workshop, &session)?,
    };
    let mut answer = session.finish(results[position].clone());
    answer.period = Some(workshop.periods()[position].name().clone());
    for (period, result) in workshop.periods().iter().zip(results) {
        let name = period.name().clone();
        answer.periods.push(InPeriod { name, result });
    }
    Ok(answer)
}

/// The answer for the tightest period alone.
pub fn tightest_period<T>(
    workshop: &Workshop,
    session: Session<'_>,
    question: impl FnOnce(&Workshop, &Session<'_>) -> Result<T, SolveError>,
) -> Result<Answer<T>, SolveError> {
    if workshop.periods().is_empty() {
        return question(workshop, &session).map(|result| session.finish(result));
    }
    let position = tightest(workshop, &session)?;
    let result = question(&workshop.in_period(position), &session)?;
    let mut answer = session.finish(result);
    answer.period = Some(workshop.periods()[position].name().clone());
    Ok(answer)
}
