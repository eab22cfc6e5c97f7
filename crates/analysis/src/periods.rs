//! Asks a question of each period, and finds the tightest.

use std::cmp::Reverse;

use qualcap_core::{PeriodView, Plant, Rational};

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
    plant: &Plant,
    figures: impl Iterator<Item = &'a Figures>,
) -> usize {
    let periods = plant.periods().zip(figures);
    let ranked = periods.map(|(period, figures)| Tightness::of(figures, period.deadline()));
    let tightest = ranked
        .zip(0..)
        .map(|(tightness, position)| (tightness, Reverse(position)))
        .max();
    tightest.map_or(0, |(_, Reverse(position))| position)
}

fn in_each<T: Send>(
    plant: &Plant,
    session: &Session<'_>,
    question: impl Fn(&PeriodView<'_>, &Session<'_>) -> Result<T, SolveError> + Sync,
) -> Result<Vec<T>, SolveError> {
    session.map("periods", plant.period_count(), |at, _, session| {
        question(&plant.period(at), session)
    })
}

/// The position of the tightest period; 0 if there are not several.
fn tightest(plant: &Plant, session: &Session<'_>) -> Result<usize, SolveError> {
    if plant.period_count() < 2 {
        return Ok(0);
    }
    let figures = in_each(plant, session, summarise_period)?;
    Ok(position_of_tightest(plant, figures.iter()))
}

/// The answer for every period, led by the tightest. `figures` gives a result's own, if it has
/// them.
pub fn every_period<T: Clone + Send>(
    plant: &Plant,
    session: Session<'_>,
    figures: fn(&T) -> Option<Figures>,
    question: impl Fn(&PeriodView<'_>, &Session<'_>) -> Result<T, SolveError> + Sync,
) -> Result<Answer<T>, SolveError> {
    let results = match plant.only_period() {
        Some(only) if only.name().is_none() => {
            return question(&only, &session).map(|result| session.finish(result));
        }
        Some(only) => vec![question(&only, &session)?],
        None => in_each(plant, &session, question)?,
    };
    let position = match results.iter().map(figures).collect::<Option<Vec<_>>>() {
        Some(figures) => position_of_tightest(plant, figures.iter()),
        None => tightest(plant, &session)?,
    };
    let mut answer = session.finish(results[position].clone());
    answer.period = plant.period(position).name().cloned();
    for (name, result) in plant.period_names().cloned().zip(results) {
        answer.periods.push(InPeriod { name, result });
    }
    Ok(answer)
}

/// The answer for the tightest period alone.
pub fn tightest_period<T>(
    plant: &Plant,
    session: Session<'_>,
    question: impl FnOnce(&PeriodView<'_>, &Session<'_>) -> Result<T, SolveError>,
) -> Result<Answer<T>, SolveError> {
    let position = tightest(plant, &session)?;
    let result = question(&plant.period(position), &session)?;
    let mut answer = session.finish(result);
    answer.period = plant.period(position).name().cloned();
    Ok(answer)
}
