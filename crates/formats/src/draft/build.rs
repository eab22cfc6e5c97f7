//! Describes a complete draft to the workshop's builder, and places the faults that it finds.

use qualcap_core::{
    MachineSpec, PeriodSpec, Place, ProductSpec, Rational, StatedTime, StepSpec, Workshop,
    tool_count,
};

use super::parts::{Draft, Machine, Pair, Product, Routes, Step};
use super::roster::Entry;
use crate::error::ReadError;
use crate::place::At;
use crate::report::Report;
use crate::settings::Cells;
use crate::words::content::Status;

fn or_one(value: &Option<Rational>) -> Rational {
    value.clone().unwrap_or(Rational::ONE)
}

/// `span` is what its working hours are a share of.
fn availability(facts: &Machine, span: Option<&Rational>, draft: &Draft) -> Rational {
    if facts.is_down {
        return Rational::ZERO;
    }
    let hours = facts
        .hours
        .as_ref()
        .and_then(|hours| hours.in_unit(draft.time_unit));
    let worked = hours
        .zip(span.filter(|span| span.is_positive()))
        .map(|(hours, span)| hours / span);
    or_one(&facts.availability) * or_one(&worked.or(facts.calendar.clone()))
}

fn length(period: &Entry<Option<StatedTime>>, draft: &Draft) -> Option<Rational> {
    period.facts.as_ref()?.in_unit(draft.time_unit)
}

fn machine_spec(draft: &Draft, id: usize) -> MachineSpec<'_> {
    let Entry { name, facts, .. } = &draft.machines.entries[id];
    let mut spec = MachineSpec::new(name)
        .speed(or_one(&facts.speed))
        .availability(availability(facts, draft.working_span.as_ref(), draft))
        .count(facts.count.as_ref().and_then(tool_count).unwrap_or(1))
        .efficiency(or_one(&facts.efficiency));
    if let Some(cost) = &facts.tool_cost {
        spec = spec.tool_cost(cost.clone());
    }
    let by_period = draft.calendar.machines.get(&id);
    let (mut shares, mut counts) = (Vec::new(), Vec::new());
    for (at, period) in draft.calendar.periods.entries.iter().enumerate() {
        let mut own = by_period
            .and_then(|all| all[at].clone())
            .unwrap_or_default();
        own.is_down |= facts.is_down;
        own.fill_from(facts.clone());
        let span = length(period, draft).or(draft.working_span.clone());
        shares.push((&*period.name, availability(&own, span.as_ref(), draft)));
        counts.push((&*period.name, or_one(&own.count)));
    }
    if shares.is_empty() {
        spec
    } else {
        spec.availability_by_period(shares).count_by_period(counts)
    }
}

/// A product that is sold, with its demand.
fn with_demand<'a>(draft: &'a Draft, id: usize, entry: &'a Entry<Product>) -> ProductSpec<'a> {
    let Some(demands) = draft.calendar.demands.get(&id) else {
        return ProductSpec::new(&entry.name, entry.facts.demand.clone().unwrap_or_default());
    };
    let names = draft
        .calendar
        .periods
        .entries
        .iter()
        .map(|period| &*period.name);
    let demands = demands
        .iter()
        .map(|demand| demand.clone().unwrap_or_default());
    ProductSpec::new(&entry.name, 0).demand_by_period(names.zip(demands))
}

fn step_spec<'a>(draft: &'a Draft, step: &Step) -> StepSpec<'a> {
    StepSpec::new(&draft.products.entries[step.operation].name)
        .visits(or_one(&step.visits))
        .yield_share(or_one(&step.yield_share))
}

fn with_pairs<'a>(
    draft: &'a Draft,
    spec: ProductSpec<'a>,
    product: &'a Product,
) -> ProductSpec<'a> {
    let machines = &draft.machines.entries;
    let name = |pair: &Pair| &*machines[pair.machine as usize].name;
    let with = |status| {
        product
            .pairs
            .iter()
            .filter(move |pair| pair.status == status)
    };
    let values = product
        .pairs
        .iter()
        .filter_map(|pair| Some((name(pair), pair.value.clone()?)));
    let terms = || {
        product
            .pairs
            .iter()
            .filter_map(|pair| Some((name(pair), pair.terms.as_deref()?)))
    };
    let spec = spec
        .speed_factor(or_one(&product.speed_factor))
        .qualified(with(Status::Qualified).map(name))
        .costs(terms().filter_map(|(machine, terms)| Some((machine, terms.cost.clone()?))))
        .lead_times(
            terms().filter_map(|(machine, terms)| Some((machine, terms.lead_time.clone()?))),
        );
    let is_timed = product.is_timed();
    let spec = match draft.values.filter(|_| is_timed) {
        Some(Cells::Rate) => spec.rates(values),
        Some(Cells::Time) => spec.times(values),
        None => spec,
    };
    if product.only_listed == Some(true) || is_timed && product.rules_out() {
        spec.qualifiable(
            with(Status::NotYet)
                .filter(|pair| !is_timed || pair.value.is_some())
                .map(name),
        )
    } else if product.rules_out() {
        let mut allowed = vec![true; machines.len()];
        for pair in with(Status::Never) {
            allowed[pair.machine as usize] = false;
        }
        spec.qualifiable(
            machines
                .iter()
                .zip(allowed)
                .filter(|&(_, allowed)| allowed)
                .map(|(machine, _)| &*machine.name),
        )
    } else {
        spec
    }
}

fn place_of<'a>(place: &Place, draft: &'a Draft) -> Option<&'a At> {
    Some(match (place, &draft.routes) {
        (Place::Machine { index, .. }, _) => &draft.machines.entries[*index].at,
        (Place::Period { index, .. }, _) => &draft.calendar.periods.entries[*index].at,
        (Place::Product { index, .. }, Some(routes)) => &routes.products.entries[*index].at,
        (Place::Step { product, index, .. }, Some(routes)) => &routes.steps[*product][*index].at,
        (Place::Product { index, .. } | Place::Operation { index, .. }, _) => {
            &draft.products.entries[*index].at
        }
        _ => return None,
    })
}

pub(super) fn build(draft: &Draft, file: &str, report: &mut Report) -> Result<Workshop, ReadError> {
    let mut builder =
        Workshop::builder((0..draft.machines.len()).map(|id| machine_spec(draft, id)));
    for period in &draft.calendar.periods.entries {
        let spec = PeriodSpec::new(&period.name);
        builder.period(
            length(period, draft)
                .into_iter()
                .fold(spec, PeriodSpec::length),
        );
    }
    for (id, entry) in draft.products.entries.iter().enumerate() {
        match draft.routes {
            Some(_) => builder.operation(
                with_pairs(draft, ProductSpec::new(&entry.name, 0), &entry.facts).into(),
            ),
            None => builder.product(with_pairs(
                draft,
                with_demand(draft, id, entry),
                &entry.facts,
            )),
        };
    }
    if let Some(Routes {
        products, steps, ..
    }) = &draft.routes
    {
        for (id, (entry, steps)) in products.entries.iter().zip(steps).enumerate() {
            let steps = steps.iter().map(|step| step_spec(draft, step));
            builder.product(with_demand(draft, id, entry).route(steps));
        }
    }
    if let Some(unit) = &draft.quantity_unit {
        builder.quantity_unit(unit);
    }
    if let Some(unit) = draft.time_unit {
        builder.time_unit(unit);
    }
    if let Some(deadline) = draft
        .deadline
        .as_ref()
        .and_then(|deadline| deadline.in_unit(draft.time_unit))
    {
        builder.deadline(deadline);
    }
    builder.build().or_else(|invalid| {
        for problem in invalid.problems {
            match place_of(&problem.place, draft) {
                Some(at) => report.fail(at, problem.message),
                None => report.fail(file, problem.message),
            }
        }
        (0..invalid.omitted).for_each(|_| report.fail(file, "has a further fault"));
        report
            .check()
            .and(Err(ReadError::whole(file, "is not a valid workshop")))
    })
}
