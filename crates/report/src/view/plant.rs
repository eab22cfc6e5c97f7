//! What there is to say of routes, work centres and periods.

use std::cmp::Reverse;

use qualcap_core::text::{counted, percent};
use qualcap_driver::{Analysis, Bottleneck, Name, Num, Rational, Shortfall, TimeUnit, Workshop};

use super::numbers::{self, Side};
use super::wording::{Statement, Topic, Wording};

pub(crate) fn unit_noun(workshop: &Workshop) -> &str {
    workshop.quantity_unit().unwrap_or("units")
}

/// What the machines are qualified for.
pub(crate) fn row_noun(workshop: &Workshop) -> &'static str {
    if workshop.has_routes() {
        "operation"
    } else {
        "product"
    }
}

pub(crate) fn row_title(workshop: &Workshop) -> &'static str {
    if workshop.has_routes() {
        "Operation"
    } else {
        "Product"
    }
}

pub(crate) fn is_missed(result: &Bottleneck, deadline: Option<&Rational>) -> bool {
    let is_late = |makespan: &Num| deadline.is_some_and(|deadline| makespan.low() > deadline);
    result.makespan.as_ref().is_none_or(is_late)
}

/// The period to speak of first: the first that is missed, or else the tightest.
pub(crate) struct Lead {
    pub position: usize,
    missed: usize,
}

impl Lead {
    /// `are_missed` has an entry for each period that has a result. `None` if there are no periods.
    pub fn new(workshop: &Workshop, tightest: Option<&Name>, are_missed: &[bool]) -> Option<Self> {
        let tightest = workshop.find_period(tightest?).ok()?;
        Some(Self {
            position: are_missed
                .iter()
                .position(|&is_missed| is_missed)
                .unwrap_or(tightest),
            missed: are_missed.iter().filter(|&&is_missed| is_missed).count(),
        })
    }

    pub fn statement(&self, workshop: &Workshop) -> Statement {
        let name = workshop.periods()[self.position].name();
        let all = counted(workshop.periods().len(), "period");
        Topic::Period.says(match self.missed {
            _ if workshop.periods().len() == 1 => format!("{name}."),
            0 => format!("{name}, the tightest of {all}."),
            1 => format!("{name}, the only one of {all} that is missed."),
            missed => format!("{name}, the first of {missed} that are missed, of {all}."),
        })
    }
}

/// "a week" where the deadline is one.
fn span(workshop: &Workshop) -> &'static str {
    let lasts_one = |unit| {
        let known = workshop.time_unit().zip(workshop.deadline());
        known.is_some_and(|(own, deadline)| own.convert(deadline, unit) == Rational::ONE)
    };
    if lasts_one(TimeUnit::Week) {
        "a week"
    } else if lasts_one(TimeUnit::Day) {
        "a day"
    } else {
        "by the deadline"
    }
}

pub(crate) fn capacity(workshop: &Workshop, result: &Analysis) -> Option<Statement> {
    let capacity = numbers::units(result.capacity.as_ref()?, Side::Down);
    let mut steps = workshop.product_ids().flat_map(|id| workshop.route(id));
    // Where nothing is lost on the way, as many are started as are finished.
    let verb = if steps.any(|step| *step.yield_share() < Rational::ONE) {
        "finish"
    } else {
        "start"
    };
    let demand = result
        .products
        .iter()
        .fold(Num::ZERO, |sum, row| &sum + &row.demand);
    Some(Topic::Capacity.says(format!(
        "In this mix, the plant could {verb} {capacity} {} {}. The demand is {}.",
        unit_noun(workshop),
        span(workshop),
        numbers::units(&demand, Side::Up),
    )))
}

/// Which products load the critical machines, and by how much each.
pub(crate) fn bottleneck_load(result: &Analysis, wording: &mut Wording) -> Option<Statement> {
    let loads = result.bottleneck_products.iter();
    let shares: Vec<Name> = loads
        .map(|load| format!("{} ({})", load.name, percent(load.share)).into())
        .collect();
    (!shares.is_empty())
        .then(|| Topic::Load.says(format!("That load comes from {}.", wording.names(&shares))))
}

pub(crate) fn shortfall(
    workshop: &Workshop,
    least: &Shortfall,
    wording: &mut Wording,
) -> Vec<Statement> {
    let mut products: Vec<_> = least.products.iter().collect();
    products.sort_by(|a, b| b.units.high().cmp(a.units.high()));
    let cuts = products
        .iter()
        .map(|cut| format!("{} of {}", numbers::units(&cut.units, Side::Up), cut.name));
    let cuts: Vec<Name> = cuts.map(Name::from).collect();
    let total = numbers::units(&least.demand_to_drop, Side::Up);
    let noun = match unit_noun(workshop) {
        "units" if total == "1" => "unit",
        noun => noun,
    };
    let mut statements = vec![Topic::Shortfall.says(format!(
        "At the least, drop {total} {noun}: {}.",
        wording.names(&cuts)
    ))];

    if let Some(total) = &least.overtime {
        let mut machines: Vec<_> = least.machines.iter().collect();
        machines.sort_by(|a, b| b.time.high().cmp(a.time.high()));
        let unit = workshop
            .time_unit()
            .map_or(String::new(), |unit| format!(" {unit}"));
        let times = machines
            .iter()
            .map(|row| format!("{} on {}", numbers::time(&row.time, Side::Up), row.name));
        let times: Vec<Name> = times.map(Name::from).collect();
        let total = numbers::time(total, Side::Up);
        statements.push(Topic::Overtime.says(format!(
            "Or add {total}{unit} of overtime: {}.",
            wording.names(&times)
        )));
    }
    statements.extend(tools_short(least, wording));
    statements
}

fn tools_short(least: &Shortfall, wording: &mut Wording) -> Option<Statement> {
    let mut groups: Vec<_> = least.tools.iter().collect();
    groups.sort_by_key(|tools| Reverse(tools.count));
    let total = groups.iter().map(|tools| tools.count as usize).sum();
    let each = groups
        .iter()
        .map(|tools| format!("{} to {}", tools.count, tools.machine).into());
    let each: Vec<Name> = each.collect();
    (total > 0).then(|| {
        Topic::Tools.says(format!(
            "Or add {}: {}.",
            counted(total, "tool"),
            wording.names(&each)
        ))
    })
}
