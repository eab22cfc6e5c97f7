//! Robustness, by flows or by the paper's rectangles.

use qualcap_core::certificate::Limit;
use qualcap_core::instance::Instance;
use qualcap_core::solver::Loads;
use qualcap_core::{Num, PeriodView, Rational};

use crate::results::{Assessment, Tolerance};
use crate::solve::SolvedCase;
use crate::{Remedy, Session, Set, SolveError, nearest_rectangle};

/// How robustness is computed. Both ways give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// A few flows, in polynomial time.
    #[default]
    Flow,
    /// The paper's way: the nearest of all rectangles, whose number can be exponential. Uniform
    /// machines only.
    Mrz,
}

pub(crate) fn required_deadline(deadline: Option<&Rational>) -> Result<&Rational, SolveError> {
    deadline.ok_or_else(|| {
        SolveError::invalid("this needs a deadline").with_remedy(Remedy::GiveDeadline)
    })
}

pub fn assess(
    period: &PeriodView<'_>,
    method: Method,
    session: &Session<'_>,
) -> Result<Assessment, SolveError> {
    let deadline = required_deadline(period.deadline())?;
    let case = SolvedCase::new(Instance::new(period), Some(deadline), Loads::Any, session)?;
    let bottleneck = case.bottleneck(period, session);
    Ok(Assessment {
        bottleneck,
        tolerance: tolerance(period, &case, deadline, method, session)?,
    })
}

pub(crate) fn tolerance(
    period: &PeriodView<'_>,
    case: &SolvedCase,
    deadline: &Rational,
    method: Method,
    session: &Session<'_>,
) -> Result<Tolerance, SolveError> {
    let met = case.meeting(deadline).is_some();
    let makespan = case.makespan();
    let mut result = Tolerance {
        deadline: Some(deadline.into()),
        meets_deadline: Some(met),
        overrun: makespan
            .filter(|_| !met)
            .map(|time| time - &deadline.into()),
        ceiling: ceiling(&case.instance, deadline),
        ..Tolerance::default()
    };
    if let Some(limit) = limit(case, deadline, method, session)? {
        let ceiling = result.ceiling.as_ref();
        result.potential = ceiling.map(|ceiling| potential(&limit.value, ceiling));
        result.limiting = Some(Set::of(period, &limit.inequality));
        result.weakest_product = Some(period.product(limit.product).name().clone());
        result.robustness = Some(limit.value);
    }
    let figures = [&result.robustness, &result.ceiling, &result.potential];
    session.note_enclosures(figures.into_iter().flatten());
    Ok(result)
}

pub(crate) fn potential(robustness: &Num, ceiling: &Num) -> Num {
    match ceiling {
        _ if ceiling.high().is_zero() => Rational::ONE.into(),
        _ if ceiling.low().is_zero() => Num::between(Rational::ZERO, Rational::ONE),
        _ => (robustness / ceiling).min(&Rational::ONE.into()),
    }
}

/// The distance to E0, where it holds.
pub(crate) fn ceiling(instance: &Instance, deadline: &Rational) -> Option<Num> {
    let (work, speed) = instance.totals()?;
    let slack = &(&speed * &deadline.into()) - &work;
    let heaviest = instance
        .products()
        .map(|product| instance.work_of_product(product, |_| true))
        .max()
        .filter(|work| !work.is_zero())?;
    (!slack.high().is_negative()).then(|| &slack.max(&Num::ZERO) / &heaviest.into())
}

/// The checked robustness; `None` if the deadline is missed or no product needs capacity.
pub(crate) fn limit(
    case: &SolvedCase,
    deadline: &Rational,
    method: Method,
    session: &Session<'_>,
) -> Result<Option<Limit>, SolveError> {
    let (Some(solved), Some(met)) = (&case.solved, case.meeting(deadline)) else {
        return Ok(None);
    };
    let nearest = match method {
        Method::Flow => None,
        Method::Mrz => nearest_rectangle::of(&case.instance, deadline, session)?,
    };
    // Rectangles show that no more fits. That as much does is proved by flows with either method.
    let limit = solved.margins.robustness(met, session.control)?;
    Ok(match (limit, nearest) {
        (Some(limit), Some((product, cut))) => Some(limit.attained_by(met, product, cut)?),
        (limit, _) => limit,
    })
}
