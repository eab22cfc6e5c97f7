//! A workshop as a table: a grid where that can hold it, and otherwise a pair list.

use std::collections::BTreeSet;

use qualcap_core::{Rational, Workshop};

use super::prefers_rates;
use super::sheet::{Sheet, Value};

/// Larger grids are mostly empty, and too wide to read.
const MOST_GRID_MACHINES: usize = 200;

fn sheet(workshop: &Workshop, header: Vec<Value>, body: Vec<Vec<Value>>) -> Option<Sheet> {
    let deadline = workshop.deadline().map(|deadline| vec![Value::text("deadline"), Value::exact(deadline)]);
    let at = usize::from(deadline.is_some());
    Some(Sheet {
        name: "qualifications".to_owned(),
        header: at,
        rows: deadline.into_iter().chain([header]).chain(body).collect(),
    })
}

pub(super) fn grid(workshop: &Workshop) -> Option<Sheet> {
    let (products, machines) = (workshop.products(), workshop.machines());
    if machines.len() > MOST_GRID_MACHINES
        || products.iter().any(|product| product.times().is_some() || !product.costs().is_empty())
    {
        return None;
    }
    let row = |start: [Value; 3], rest: Vec<Value>| start.into_iter().chain(rest).collect::<Vec<_>>();
    let mut body = vec![
        row(
            [Value::text("speed"), Value::Empty, Value::Empty],
            machines.iter().map(|machine| Value::exact(machine.speed())).collect(),
        ),
        row(
            [Value::text("availability"), Value::Empty, Value::Empty],
            machines.iter().map(|machine| Value::exact(machine.availability())).collect(),
        ),
    ];
    for product in products {
        let marks = workshop.machine_ids().map(|id| match (product.is_qualified(id), product.allows(id)) {
            (true, _) => Value::text("x"),
            (_, true) => Value::Empty,
            _ => Value::text("n/a"),
        });
        body.push(row(
            [Value::text(product.name()), Value::exact(product.demand()), Value::exact(product.speed_factor())],
            marks.collect(),
        ));
    }
    let names = machines.iter().map(|machine| Value::text(machine.name())).collect();
    sheet(workshop, row(["product", "demand", "speed_factor"].map(Value::text), names), body)
}

pub(super) fn pair_list(workshop: &Workshop) -> Option<Sheet> {
    let times = workshop.products().iter().flat_map(|product| product.times().unwrap_or_default());
    let as_rates = prefers_rates(times.map(|entry| &entry.1));
    let header = [
        "product",
        "machine",
        "status",
        if as_rates { "rate" } else { "time" },
        "cost",
        "demand",
        "speed_factor",
        "qualifiable",
        "speed",
        "availability",
    ];
    let row = |cells: Vec<(usize, Value)>| {
        let mut row = vec![Value::Empty; header.len()];
        cells.into_iter().for_each(|(column, value)| row[column] = value);
        row
    };
    let mut body = Vec::new();
    for machine in workshop.machines() {
        body.push(row(vec![
            (1, Value::text(machine.name())),
            (8, Value::exact(machine.speed())),
            (9, Value::exact(machine.availability())),
        ]));
    }
    for product in workshop.products() {
        let name = Value::text(product.name());
        let factor = if product.times().is_some() { Value::Empty } else { Value::exact(product.speed_factor()) };
        let scope = Value::text(if product.qualifiable().is_some() { "listed" } else { "any" });
        body.push(row(vec![(0, name.clone()), (5, Value::exact(product.demand())), (6, factor), (7, scope)]));
        let (times, costs) = (product.times().unwrap_or_default(), product.costs());
        let listed = product.qualified().iter().chain(product.qualifiable().unwrap_or_default()).copied();
        for id in listed.chain(times.iter().chain(costs).map(|entry| entry.0)).collect::<BTreeSet<_>>() {
            let given = |entries: &[(_, Rational)]| {
                entries.binary_search_by_key(&id, |entry| entry.0).ok().map(|at| entries[at].1.clone())
            };
            let time = given(times).map(|time| if as_rates { time.recip() } else { time });
            let [time, cost] = [time, given(costs)].map(|value| value.as_ref().map_or(Value::Empty, Value::exact));
            let status = if product.is_qualified(id) {
                "qualified"
            } else if product.allows(id) || product.qualifiable().is_none() {
                "qualifiable"
            } else {
                "n/a"
            };
            body.push(row(vec![
                (0, name.clone()),
                (1, Value::text(workshop.machine(id).name())),
                (2, Value::text(status)),
                (3, time),
                (4, cost),
            ]));
        }
    }
    sheet(workshop, header.map(Value::text).into(), body)
}
