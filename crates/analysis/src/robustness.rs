//! Robustness, by flows or by the paper's rectangles.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use qualcap_core::certificate::{Cut, Limit};
use qualcap_core::instance::Instance;
use qualcap_core::mrz::{BitMatrix, bit_set, members};
use qualcap_core::solver::Loads;
use qualcap_core::{MachineId, Num, ProductId, Rational, Workshop};

use crate::rectangles::work_and_speed;
use crate::results::{Assessment, Set, Tolerance};
use crate::solve::Case;
use crate::{Remedy, Session, SolveError};

/// How robustness is computed. Both ways give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A few flows, in polynomial time.
    #[default]
    Flow,
    /// The paper's way: the nearest of all rectangles, whose number can be exponential. Uniform
    /// machines only.
    Mrz,
}

pub(crate) fn required_deadline(workshop: &Workshop) -> Result<&Rational, SolveError> {
    workshop.deadline().ok_or_else(|| {
        SolveError::invalid("this needs a deadline").with_remedy(Remedy::GiveDeadline)
    })
}

pub fn assess(
    workshop: &Workshop,
    method: Method,
    session: &Session<'_>,
) -> Result<Assessment, SolveError> {
    let deadline = required_deadline(workshop)?;
    let case = Case::new(Instance::new(workshop), Some(deadline), Loads::Any, session)?;
    let bottleneck = case.bottleneck(workshop, session);
    Ok(Assessment {
        bottleneck,
        tolerance: tolerance(workshop, &case, deadline, method, session)?,
    })
}

pub(crate) fn tolerance(
    workshop: &Workshop,
    case: &Case,
    deadline: &Rational,
    method: Method,
    session: &Session<'_>,
) -> Result<Tolerance, SolveError> {
    let met = case.meeting(deadline).is_some();
    let mut result = Tolerance {
        deadline: Some(deadline.into()),
        meets_deadline: Some(met),
        overrun: case
            .solved
            .as_ref()
            .filter(|_| !met)
            .map(|solved| solved.optimum.makespan() - &deadline.into()),
        ceiling: ceiling(&case.instance, deadline),
        ..Tolerance::default()
    };
    if let Some(Limit {
        value,
        product,
        inequality,
        ..
    }) = limit(case, deadline, method, session)?
    {
        result.potential = result
            .ceiling
            .as_ref()
            .map(|ceiling| potential(&value, ceiling));
        result.limiting = Some(Set::new(
            workshop,
            inequality.products.iter().copied(),
            inequality.machines(),
        ));
        result.weakest_product = Some(workshop.product(product).name().clone());
        result.robustness = Some(value);
    }
    session.note_enclosures(
        [&result.robustness, &result.ceiling, &result.potential]
            .into_iter()
            .flatten(),
    );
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
    let (uniform, (work, speed)) = (instance.uniform()?, instance.totals()?);
    let slack = &(&speed * &deadline.into()) - &work;
    let heaviest = instance
        .products()
        .map(|product| uniform.unit_work(product))
        .max()
        .filter(|work| !work.is_zero())?;
    (!slack.high().is_negative()).then(|| &slack.max(&Num::ZERO) / &heaviest.into())
}

/// The checked robustness; `None` if the deadline is missed or no product needs capacity.
pub(crate) fn limit(
    case: &Case,
    deadline: &Rational,
    method: Method,
    session: &Session<'_>,
) -> Result<Option<Limit>, SolveError> {
    let (Some(solved), Some(met)) = (&case.solved, case.meeting(deadline)) else {
        return Ok(None);
    };
    let nearest = match method {
        Method::Flow => None,
        Method::Mrz => nearest_rectangle(&case.instance, deadline, session)?,
    };
    // Rectangles show that no more fits. That as much does is proved by flows with either method.
    let limit = solved.margins.robustness(met, session.control)?;
    Ok(match (limit, nearest) {
        (Some(limit), Some((product, cut))) => Some(limit.attained_by(met, product, cut)?),
        (limit, _) => limit,
    })
}

/// The derived order puts the nearest first. Ties go as with flows: to the slowest product, then
/// the largest set.
#[derive(PartialEq, PartialOrd)]
struct Nearness<'a> {
    distance: Rational,
    unit_work: Reverse<&'a Rational>,
    slowest: ProductId,
    products: Reverse<usize>,
}

/// The weakest product and the cut of the nearest of E0 and every E_k.
fn nearest_rectangle(
    instance: &Instance,
    deadline: &Rational,
    session: &Session<'_>,
) -> Result<Option<(ProductId, Cut)>, SolveError> {
    let Some(uniform) = instance.uniform() else {
        let why = "rectangles give the robustness of uniform machines only, and these rates are \
                   unrelated";
        return Err(SolveError::invalid(why).with_remedy(Remedy::UseFlows));
    };
    let products: Vec<_> = instance.products().collect();
    let mut matrix = BitMatrix::new(products.len(), instance.machine_count())?;
    for (row, &product) in products.iter().enumerate() {
        for machine in instance.machines(product) {
            matrix.set(row, machine.index());
        }
    }

    let mut nearest: Option<(Nearness<'_>, Vec<u64>)> = None;
    let mut weigh = |rows: &[u64], unused: &[u64]| {
        let set = members(rows).map(|row| products[row]);
        let Some(slowest) = set
            .clone()
            .min_by_key(|&product| Reverse(uniform.unit_work(product)))
        else {
            return;
        };
        let unit_work = uniform.unit_work(slowest);
        let (work, speed) = work_and_speed(instance, uniform, set.clone(), unused);
        let slack = (&(&speed * &deadline.into()) - &work).max(&Num::ZERO);
        let distance = &slack / &unit_work.into();
        let nearness = Nearness {
            distance: distance.high().clone(),
            unit_work: Reverse(unit_work),
            slowest,
            products: Reverse(set.count()),
        };
        if nearest.as_ref().is_none_or(|(known, _)| nearness < *known) {
            nearest = Some((nearness, rows.to_vec()));
        }
    };
    weigh(
        &bit_set(products.len(), 0..products.len()),
        &bit_set(instance.machine_count(), []),
    );
    let mut seen = 0u64;
    session
        .backends
        .enumerate(&matrix, session, &mut |rows, unused| {
            seen += 1;
            if seen.is_multiple_of(1024) {
                // The enumerator sees the same control, and stops itself.
                let _ = session.control.report("rectangles", seen, None);
            }
            weigh(rows, unused);
            ControlFlow::Continue(())
        })?;

    let Some((nearness, rows)) = nearest else {
        return Ok(None);
    };
    let machines: BTreeSet<MachineId> = members(&rows)
        .flat_map(|row| instance.machines(products[row]))
        .copied()
        .collect();
    Ok(Some((
        nearness.slowest,
        Cut::of_machines(uniform, machines),
    )))
}
