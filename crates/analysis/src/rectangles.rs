//! The paper's system: each rectangle with its balance condition C_k, its inequality E_k and its
//! distance.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use qualcap_core::instance::{Components, Instance, Uniform};
use qualcap_core::mrz::{BitMatrix, MatrixTooLarge, bit_set, contains, members};
use qualcap_core::{MachineId, Num, OperationId, PeriodView, Plant, ProductId, Rational};

use crate::results::{Rectangle, Rectangles};
use crate::{Remedy, Session, Set, SolveError};

/// A list is held in memory, so it ends at about this many bytes.
const MOST_BYTES: usize = 1 << 30;

/// Which rectangles are wanted. The default lists them all.
#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
#[non_exhaustive]
pub struct RectangleQuery {
    /// Count them without listing them.
    pub count_only: bool,
    /// Only those whose inequality is not implied by the others.
    pub facets: bool,
    /// Rectangles of ones instead, which have no inequalities.
    pub invert: bool,
    /// Stop after this many.
    pub limit: Option<u64>,
}

/// The qualification matrix Q.
pub fn matrix(plant: &Plant) -> Result<BitMatrix, MatrixTooLarge> {
    let mut matrix = BitMatrix::new(plant.operations().len(), plant.machines().len())?;
    for (row, operation) in plant.operations().iter().enumerate() {
        for machine in operation.qualified() {
            matrix.set(row, machine.index());
        }
    }
    Ok(matrix)
}

pub fn rectangles(
    period: &PeriodView<'_>,
    query: RectangleQuery,
    session: &Session<'_>,
) -> Result<Rectangles, SolveError> {
    require_an_end(period, query)?;
    let matrix = if query.invert {
        matrix(period)?.inverted()
    } else {
        matrix(period)?
    };
    if query.count_only && !query.facets && query.limit.is_none() {
        let count = session.backends.count(&matrix, session)?;
        return Ok(Rectangles {
            count: count.found,
            complete: count.complete,
            total: None,
            rectangles: None,
        });
    }
    let system = System::new(period, !query.invert && !query.count_only, session);
    let mut list = Vec::new();
    let mut count = 0u64;
    let mut bytes = 0;
    let mut complete = true;
    let mut visit = |rows: &[u64], columns: &[u64]| {
        if query.limit == Some(count) || bytes > MOST_BYTES {
            complete = false;
            return ControlFlow::Break(());
        }
        count += 1;
        if count.is_multiple_of(1024) {
            // The enumerator sees the same control, and stops itself.
            let _ = session.control.report("rectangles", count, query.limit);
        }
        if !query.count_only {
            let rectangle = system.rectangle(rows, columns);
            bytes +=
                size_of::<Rectangle>() + 16 * (rectangle.products.len() + rectangle.machines.len());
            list.push(rectangle);
        }
        ControlFlow::Continue(())
    };
    let ending = if query.facets {
        session.backends.facets(&matrix, session, &mut visit)
    } else {
        session.backends.enumerate(&matrix, session, &mut visit)
    };
    match ending {
        Err(error) if error.stopped().is_some() => complete = false,
        other => other?,
    }
    if bytes > MOST_BYTES && !complete {
        session
            .warn("the list stops at 1 GB; ask only for their count or the facets, or set a limit");
    }
    let all_rows = bit_set(matrix.rows(), 0..matrix.rows());
    let everything = system.rectangle(&all_rows, &bit_set(matrix.columns(), []));
    let total = everything.work.is_some().then_some(everything);
    for row in total.iter().chain(&list) {
        session.note_enclosures(row.work.iter().chain(&row.distance));
    }
    Ok(Rectangles {
        count,
        complete,
        total,
        rectangles: (!query.count_only).then_some(list),
    })
}

/// The work of some operations, and the speed of the machines that are not `unused`.
pub(crate) fn work_and_speed(
    instance: &Instance,
    uniform: &Uniform,
    operations: impl Iterator<Item = OperationId> + Clone,
    unused: &[u64],
) -> (Num, Num) {
    let usable = (0..instance.machine_count()).filter(|&at| !contains(unused, at));
    let work = operations.map(|id| &instance.work()[id.index()]);
    let speeds = usable.map(|at| &uniform.speeds()[at]);
    let bits = instance.exact_bits();
    (Num::sum(work, bits), Num::sum(speeds, bits))
}

/// The first product with the most work on these operations in a unit, if any has some. `set` is in
/// order.
pub(crate) fn heaviest_product(
    instance: &Instance,
    uniform: &Uniform,
    set: &[OperationId],
) -> Option<(ProductId, Rational)> {
    let heaviest = if instance.has_routes() {
        let is_in_set = |id| set.binary_search(&id).is_ok();
        let work = |product| (product, instance.work_of_product(product, is_in_set));
        instance.products().map(work).min_by(|a, b| b.1.cmp(&a.1))
    } else {
        let slowest = set.iter().min_by_key(|&&id| Reverse(uniform.unit_work(id)));
        slowest.map(|&id| (id.own_product(), uniform.unit_work(id).clone()))
    };
    heaviest.filter(|(_, work)| work.is_positive())
}

/// Each choice of work centres is a rectangle, so a plant with many has too many to go through.
fn require_an_end(period: &PeriodView<'_>, query: RectangleQuery) -> Result<(), SolveError> {
    const MOST_CENTRES: usize = 40;
    if !period.has_routes() || query.facets || query.invert || query.limit.is_some() {
        return Ok(());
    }
    match Components::of_plant(period).count {
        ..=MOST_CENTRES => Ok(()),
        count => Err(SolveError::unanswered(format!(
            "with {count} work centres there are at least 2^{count} − 2 rectangles"
        ))
        .with_remedy(Remedy::AskForFacets)),
    }
}

struct System<'a> {
    period: &'a PeriodView<'a>,
    /// `None` where there are no inequalities.
    uniform: Option<Instance>,
    ideal: Option<Num>,
}

impl<'a> System<'a> {
    fn new(period: &'a PeriodView<'a>, wanted: bool, session: &Session<'_>) -> Self {
        let instance = wanted.then(|| Instance::new(period));
        let totals = instance.as_ref().and_then(Instance::totals);
        // A plant's inequalities need speeds only within each centre.
        let has_speeds = |instance: &Instance| {
            totals.is_some() || instance.has_routes() && instance.uniform().is_some()
        };
        let uniform = instance.filter(has_speeds);
        if wanted && uniform.is_none() {
            session.warn(
                "the inequalities need a speed for each machine, and this workshop has rates for \
                 pairs; `analyze` gives its robustness",
            );
        }
        let is_idle = totals
            .as_ref()
            .is_some_and(|(_, speed)| !speed.low().is_positive());
        Self {
            period,
            uniform: uniform.filter(|_| !is_idle),
            ideal: totals
                .filter(|_| !is_idle)
                .map(|(work, speed)| &work / &speed),
        }
    }

    fn rectangle(&self, rows: &[u64], columns: &[u64]) -> Rectangle {
        let set = members(rows).map(OperationId::new);
        let unused = members(columns).map(MachineId::new);
        let named = Set::new(self.period, set.clone(), unused);
        let mut rectangle = Rectangle {
            products: named.products,
            machines: named.machines,
            operations: named.operations,
            ..Rectangle::default()
        };
        let Some(instance) = &self.uniform else {
            return rectangle;
        };
        let Some(uniform) = instance.uniform() else {
            return rectangle;
        };
        let (work, speed) = work_and_speed(instance, uniform, set.clone(), columns);
        rectangle.level = speed.low().is_positive().then(|| &work / &speed);
        rectangle.allows_balance = match (&self.ideal, &rectangle.level) {
            (None, _) => None,
            (Some(ideal), Some(level)) => level.compare(ideal).map(|order| order.is_le()),
            (Some(_), None) => Some(work.high().is_zero()),
        };
        if let Some(deadline) = self.period.deadline() {
            let capacity = &speed * &deadline.into();
            let heaviest = heaviest_product(instance, uniform, &set.collect::<Vec<_>>());
            rectangle.distance = heaviest.map(|(_, unit)| &(&capacity - &work) / &unit.into());
            rectangle.capacity = Some(capacity);
        }
        rectangle.work = Some(work);
        rectangle
    }
}
