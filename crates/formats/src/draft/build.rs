//! Describes a complete draft to the workshop's builder, and places the faults that it finds.

use qualcap_core::plant::{Owner, Varies};
use qualcap_core::{Field, Place, Plant, Rational, Spec, StatedTime};

use super::numbers::Numbers;
use super::parts::{Draft, Machine, Pair, Product, Routes};
use super::roster::Entry;
use crate::choices::Cells;
use crate::error::{Code, ReadError};
use crate::place::At;
use crate::report::Report;
use crate::words::content::Status;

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
    let share = facts
        .numbers
        .get(Field::Availability)
        .unwrap_or(&Rational::ONE);
    share * worked.or(facts.calendar.clone()).unwrap_or(Rational::ONE)
}

fn length(period: &Entry<Option<StatedTime>>, draft: &Draft) -> Option<Rational> {
    period.facts.as_ref()?.in_unit(draft.time_unit)
}

/// `span` is as for [`availability`].
fn numbers(mut facts: Machine, span: Option<&Rational>, draft: &Draft) -> Numbers {
    *facts.numbers.slot(Field::Availability) = Some(availability(&facts, span, draft));
    facts.numbers
}

fn machine_spec(draft: &Draft, id: usize) -> Spec<'_> {
    let Entry { name, facts, .. } = &draft.machines.entries[id];
    let mut spec =
        numbers(facts.clone(), draft.working_span.as_ref(), draft).add_to(Spec::new(name));
    let by_period = draft.calendar.machines.get(&id);
    let mut periods = Vec::new();
    for (at, period) in draft.calendar.periods.entries.iter().enumerate() {
        let mut own = by_period
            .and_then(|all| all[at].clone())
            .unwrap_or_default();
        own.is_down |= facts.is_down;
        own.fill_from(facts.clone());
        let span = length(period, draft).or(draft.working_span.clone());
        periods.push((&*period.name, numbers(own, span.as_ref(), draft)));
    }
    for field in Owner::Machine
        .fields()
        .filter(|field| field.varies() == Varies::ByPeriod)
    {
        if periods.iter().any(|(_, own)| own.has(field)) {
            let values = periods.iter().filter_map(|(name, own)| {
                Some((*name, own.get(field).or(field.default())?.clone()))
            });
            spec = spec.with_each(field, values);
        }
    }
    spec
}

/// A product that is sold, with its demand.
fn with_demand<'a>(draft: &'a Draft, id: usize, entry: &'a Entry<Product>) -> Spec<'a> {
    let spec = entry.facts.numbers.add_to(Spec::new(&entry.name));
    let Some(demands) = draft.calendar.demands.get(&id) else {
        return spec.with(
            Field::Demand,
            entry.facts.demand.clone().unwrap_or_default(),
        );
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
    spec.with_each(Field::Demand, names.zip(demands))
}

fn with_pairs<'a>(draft: &'a Draft, spec: Spec<'a>, product: &'a Product) -> Spec<'a> {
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
    let mut spec = spec.qualified(with(Status::Qualified).map(name));
    if let Some(factor) = &product.speed_factor {
        spec = spec.with(Field::SpeedFactor, factor.clone());
    }
    if product.pairs.iter().any(|pair| pair.terms.is_some()) {
        for field in Owner::Operation.fields() {
            let given = |pair: &Pair| Some((name(pair), pair.terms.as_ref()?.get(field)?.clone()));
            let given: Vec<_> = product.pairs.iter().filter_map(given).collect();
            if !given.is_empty() {
                spec = spec.with_each(field, given);
            }
        }
    }
    let is_timed = product.is_timed();
    let spec = match draft.values.filter(|_| is_timed) {
        Some(Cells::Rate) => spec.with_each(Field::Rates, values),
        Some(Cells::Time) => spec.with_each(Field::Times, values),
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

pub(super) fn build(draft: &Draft, file: &str, report: &mut Report) -> Result<Plant, ReadError> {
    let mut builder = Plant::builder((0..draft.machines.len()).map(|id| machine_spec(draft, id)));
    for period in &draft.calendar.periods.entries {
        builder.period(&period.name, length(period, draft));
    }
    for (id, entry) in draft.products.entries.iter().enumerate() {
        match draft.routes {
            Some(_) => builder.operation(with_pairs(
                draft,
                entry.facts.numbers.add_to(Spec::new(&entry.name)),
                &entry.facts,
            )),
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
            let steps = steps.iter().map(|step| {
                let operation = &draft.products.entries[step.operation].name;
                step.numbers.add_to(Spec::new(operation))
            });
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
            .map_err(|error| error.coded(Code::Invalid))
            .and(Err(ReadError::whole(file, "is not a valid workshop")))
    })
}
