//! The worst-case makespan against added demand, and each machine down in turn.
//!
//! The curve is the upper envelope of one line for each cut and product, and is the inverse of
//! robustness as a function of the deadline. So the robustness at the height where two known lines
//! cross either confirms a breakpoint there, or gives a line that passes above it.

use std::cmp::Reverse;
use std::collections::HashSet;

use qualcap_core::certificate::{Cut, Inequality};
use qualcap_core::instance::Instance;
use qualcap_core::solver::{Hint, Loads, Request};
use qualcap_core::tolerance::{ACCURATE_BITS, error_at};
use qualcap_core::{MachineId, Name, Num, PeriodView, ProductId, Rational};
use serde::Serialize;

use crate::results::Bottleneck;
use crate::robustness::limit;
use crate::solve::SolvedCase;
use crate::{Method, Pair, Session, SolveError, names};

/// A straight piece of the curve. It runs to the start of the next, and the last one for ever.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Piece {
    /// The added units at which it starts.
    pub extra: Num,
    /// The worst-case makespan there.
    pub makespan: Num,
    /// What each further unit adds to it.
    pub slope: Num,
    /// The product that does the harm.
    pub product: Name,
    /// The machines that then hold the demand up.
    pub machines: Vec<Name>,
}

/// The workshop with one tool down: a machine, or one of its group.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outage {
    /// The machine.
    pub machine: Name,
    /// `None` if that strands a product.
    pub makespan: Option<Num>,
    /// `None` if there is no deadline.
    pub meets_deadline: Option<bool>,
    /// The products left with demand and no machine.
    pub stranded: Vec<Name>,
    /// The number of tools that the machine has before the outage.
    pub count: u32,
}

/// What more demand, or a machine less, would do.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The workshop as it is.
    #[serde(flatten)]
    pub bottleneck: Bottleneck,
    /// Empty if some product has no machine, since any of that one is then too much.
    pub curve: Vec<Piece>,
    /// Each running machine, worst first.
    pub outages: Vec<Outage>,
    /// The products that have just one running tool. In a plant, the operations.
    pub single_machine: Vec<Pair>,
}

pub fn sensitivity(
    period: &PeriodView<'_>,
    session: &Session<'_>,
) -> Result<Sensitivity, SolveError> {
    let case = SolvedCase::new(Instance::new(period), None, Loads::Any, session)?;
    let bottleneck = case.bottleneck(period, session);
    let curve = curve(period, &case, session)?;
    let running: Vec<_> = period.running().collect();
    let mut outages = session.map("outages", running.len(), |at, _, session| {
        outage(period, running[at], case.hint(), session)
    })?;
    outages.sort_by_cached_key(|outage| {
        let makespan = outage.makespan.as_ref().map(Num::high);
        Reverse((outage.stranded.len(), makespan.cloned()))
    });
    let single_machine = period
        .operation_ids()
        .filter_map(|id| Some(Pair::new(period, id, period.sole_tool(id)?)));
    session.note_enclosures(curve.iter().map(|piece| &piece.makespan));
    session.note_enclosures(outages.iter().flat_map(|outage| &outage.makespan));
    Ok(Sensitivity {
        bottleneck,
        curve,
        outages,
        single_machine: single_machine.collect(),
    })
}

fn outage(
    period: &PeriodView<'_>,
    down: MachineId,
    hint: Option<&Hint>,
    session: &Session<'_>,
) -> Result<Outage, SolveError> {
    let instance = without_one_tool(period, down);
    let mut hint = hint.cloned().unwrap_or_default();
    hint.critical.retain(|&machine| machine != down);
    let request = Request::new(Loads::Any, Some(&hint));
    let deadline = period.deadline();
    let case = SolvedCase::solve(instance, deadline, request, session)?;
    Ok(Outage {
        machine: period.machine(down).name().clone(),
        makespan: case.makespan().cloned(),
        meets_deadline: deadline.map(|deadline| case.meeting(deadline).is_some()),
        stranded: names::of_products(period, case.instance.stranded_products()),
        count: period.count(down),
    })
}

fn without_one_tool(period: &PeriodView<'_>, down: MachineId) -> Instance {
    let tools = |machine| period.count(machine) - u32::from(machine == down);
    Instance::of_tools(period, tools)
}

struct Line {
    start: Num,
    slope: Num,
    product: ProductId,
    machines: Vec<MachineId>,
}

impl Line {
    fn new(instance: &Instance, product: ProductId, inequality: &Inequality) -> Option<Self> {
        let start = inequality.level()?;
        let price = inequality.cut.price_of_product(instance, product)?;
        Some(Self {
            start,
            slope: &Num::from(price) / &inequality.capacity,
            product,
            machines: inequality.machines().collect(),
        })
    }

    fn at(&self, extra: &Num) -> Num {
        &self.start + &(&self.slope * extra)
    }

    fn is_flatter_than(&self, other: &Self) -> bool {
        self.slope.high() < other.slope.low()
    }
}

/// A line with the slope that wins in the end: that of the weakest product in an empty plant.
fn steepest_route(instance: &Instance, session: &Session<'_>) -> Result<Option<Line>, SolveError> {
    let empty = instance.with_demand(vec![Rational::ZERO; instance.product_count()]);
    let empty = SolvedCase::quickest(empty, None, Request::default(), session)?;
    let Some(found) = limit(&empty, &Rational::ONE, Method::Flow, session)? else {
        return Ok(None);
    };
    let inequality = Inequality::new(instance, found.inequality.cut)?;
    Ok(Line::new(instance, found.product, &inequality))
}

/// The line that wins in the end: the product with the least total rate, alone on its machines.
fn steepest(instance: &Instance, session: &Session<'_>) -> Result<Option<Line>, SolveError> {
    if instance.has_routes() {
        return steepest_route(instance, session);
    }
    let total_rate = |id| -> Rational {
        let rate = |pair| instance.time(id, pair).recip();
        instance.pairs(id).map(rate).sum()
    };
    let totals: Vec<_> = instance.operations().map(total_rate).collect();
    let least = totals.iter().min();
    let mut seen = HashSet::new();
    let mut best: Option<Line> = None;
    for (operation, total) in instance.operations().zip(&totals) {
        if Some(total) != least {
            continue;
        }
        let cut = Cut::of_operation(instance, operation);
        if seen.insert(cut.clone()) {
            let inequality = Inequality::new(instance, cut)?;
            let line = Line::new(instance, operation.own_product(), &inequality);
            let rivals = line.into_iter().chain(best);
            best = rivals.max_by(|a, b| a.start.high().cmp(b.start.high()));
        }
    }
    Ok(best)
}

fn curve(
    period: &PeriodView<'_>,
    case: &SolvedCase,
    session: &Session<'_>,
) -> Result<Vec<Piece>, SolveError> {
    let (instance, Some(solved)) = (&case.instance, &case.solved) else {
        return Ok(Vec::new());
    };
    if instance.without_machine().next().is_some() {
        session.warn("there is no worst-case curve, because some product has no running machine");
        return Ok(Vec::new());
    }
    let makespan = solved.optimum.makespan();
    let tangent = |height: &Rational| -> Result<_, SolveError> {
        let quiet = session.control.silent();
        let height = height.max(makespan.high());
        let found = limit(case, height, Method::Flow, &session.under(&quiet))?;
        Ok(found.and_then(|found| Line::new(instance, found.product, &found.inequality)))
    };
    // 1. The critical cut gives a line through the start. With no demand there is none, and the
    // last line is the curve.
    let critical = solved.optimum.critical();
    let prices = critical.cut.prices_of_products(instance)?;
    let dearest = instance
        .products()
        .min_by_key(|product| Reverse(&prices[product.index()]));
    let first = dearest.and_then(|product| Line::new(instance, product, critical));
    let mut ahead = Vec::from_iter(steepest(instance, session)?);
    ahead.extend(first);
    let Some(mut left) = ahead.pop() else {
        return Ok(Vec::new());
    };
    let mut pieces = Vec::new();
    let mut from = Num::ZERO;
    let piece = |line: &Line, extra: Num| Piece {
        makespan: line.at(&extra),
        extra,
        slope: line.slope.clone(),
        product: period.product(line.product).name().clone(),
        machines: names::of_machines(period, line.machines.iter().copied()),
    };
    while let Some(right) = ahead.pop() {
        session
            .control
            .report("pieces of the curve", pieces.len() as u64, None)?;
        if !left.is_flatter_than(&right) {
            continue;
        }

        // 2. Look for a line above the point where the next two cross.
        let crossing =
            (&(&left.start - &right.start) / &(&right.slope - &left.slope)).max(&Num::ZERO);
        let height = left.at(&crossing);
        // Where weights are floats, the same line comes back slightly different each time.
        let margin = if height.exact().is_some() {
            Rational::ZERO
        } else {
            height.high() * error_at(ACCURATE_BITS)
        };
        let above = |line: &Line| {
            *line.at(&crossing).low() > height.high() + &margin
                && left.is_flatter_than(line)
                && !right.is_flatter_than(line)
        };

        // 3. If there is none, a piece ends there.
        if let Some(middle) = tangent(height.high())?.filter(above) {
            ahead.extend([right, middle]);
        } else {
            if crossing.low() > from.high() {
                pieces.push(piece(&left, std::mem::replace(&mut from, crossing)));
            }
            left = right;
        }
    }
    pieces.push(piece(&left, from));
    Ok(pieces)
}
