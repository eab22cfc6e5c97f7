//! The paper's way to the robustness: the nearest of E0 and every rectangle's E_k.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use qualcap_core::certificate::Cut;
use qualcap_core::instance::Instance;
use qualcap_core::mrz::{BitMatrix, bit_set, members};
use qualcap_core::{Num, OperationId, ProductId, Rational};

use crate::rectangles::{heaviest_product, work_and_speed};
use crate::{Remedy, Session, SolveError};

/// The derived order puts the nearest first. Ties go as with flows: to the slowest product, then
/// the largest set.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Nearness {
    distance: Rational,
    unit_work: Reverse<Rational>,
    slowest: ProductId,
    operations: Reverse<usize>,
}

/// The weakest product, and the cut of the nearest inequality.
pub(crate) fn of(
    instance: &Instance,
    deadline: &Rational,
    session: &Session<'_>,
) -> Result<Option<(ProductId, Cut)>, SolveError> {
    let named = |(nearness, cut): (Nearness, Cut)| (nearness.slowest, cut);
    if !instance.has_routes() {
        return Ok(nearest(instance, deadline, session)?.map(named));
    }
    // A set that spans several centres is no nearer than its nearest part, and there are far more.
    let mut found = Vec::new();
    for centre in instance.centres() {
        if let Some((mut nearness, cut)) = nearest(&centre.instance, deadline, session)? {
            nearness.slowest = centre.products()[nearness.slowest.index()];
            found.push((nearness, cut.out_of(&centre)));
        }
    }
    Ok(found.into_iter().min_by(|a, b| a.0.cmp(&b.0)).map(named))
}

fn nearest(
    instance: &Instance,
    deadline: &Rational,
    session: &Session<'_>,
) -> Result<Option<(Nearness, Cut)>, SolveError> {
    let Some(uniform) = instance.uniform() else {
        let why = "rectangles give the robustness of uniform machines only, and these rates are \
                   unrelated";
        return Err(SolveError::invalid(why).with_remedy(Remedy::UseFlows));
    };
    let operations: Vec<_> = instance.operations().collect();
    let mut matrix = BitMatrix::new(operations.len(), instance.machine_count())?;
    for (row, &operation) in operations.iter().enumerate() {
        for machine in instance.machines(operation) {
            matrix.set(row, machine.index());
        }
    }

    let mut nearest: Option<(Nearness, Vec<OperationId>)> = None;
    let mut weigh = |rows: &[u64], unused: &[u64]| {
        let set: Vec<_> = members(rows).map(|row| operations[row]).collect();
        let Some((slowest, unit_work)) = heaviest_product(instance, uniform, &set) else {
            return;
        };
        let (work, speed) = work_and_speed(instance, uniform, set.iter().copied(), unused);
        let slack = (&(&speed * &deadline.into()) - &work).max(&Num::ZERO);
        let nearness = Nearness {
            distance: slack.high() / &unit_work,
            unit_work: Reverse(unit_work),
            slowest,
            operations: Reverse(set.len()),
        };
        if nearest.as_ref().is_none_or(|(known, _)| nearness < *known) {
            nearest = Some((nearness, set));
        }
    };
    weigh(
        &bit_set(operations.len(), 0..operations.len()),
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

    Ok(nearest.map(|(nearness, set)| {
        let machines: BTreeSet<_> = set.iter().flat_map(|&id| instance.machines(id)).collect();
        (
            nearness,
            Cut::of_machines(uniform, machines.into_iter().copied()),
        )
    }))
}
