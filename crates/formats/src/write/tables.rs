//! A workshop as a table: a grid where that can hold it, and otherwise a pair list.

use std::collections::BTreeSet;

use qualcap_core::{Machine, MachineId, Product, Rational, Workshop};

use super::prefers_rates;
use super::sheet::{Sheet, Value};
use crate::role::HIGHEST_PLAIN_EFFICIENCY;

/// Larger grids are mostly empty, and too wide to read.
const MOST_GRID_MACHINES: usize = 200;

/// Something that is said of each machine, as a grid's row or a pair list's column.
struct Fact {
    title: &'static str,
    value: fn(&Machine) -> Value,
}

fn efficiency(machine: &Machine) -> Value {
    match machine.efficiency() {
        high if high.to_f64() > HIGHEST_PLAIN_EFFICIENCY => {
            Value::Text(super::spelt(&(high * Rational::from(100))) + "%")
        }
        plain => Value::exact(plain),
    }
}

fn facts(workshop: &Workshop) -> Vec<Fact> {
    let mut facts = vec![
        Fact {
            title: "speed",
            value: |machine| Value::exact(machine.speed()),
        },
        Fact {
            title: "availability",
            value: |machine| Value::exact(machine.availability()),
        },
    ];
    if workshop
        .machines()
        .iter()
        .any(|machine| machine.count() != 1)
    {
        facts.push(Fact {
            title: "count",
            value: |machine| Value::exact(&machine.count().into()),
        });
    }
    if workshop
        .machines()
        .iter()
        .any(|machine| *machine.efficiency() != Rational::ONE)
    {
        facts.push(Fact {
            title: "efficiency",
            value: efficiency,
        });
    }
    if workshop
        .machines()
        .iter()
        .any(|machine| machine.tool_cost().is_some())
    {
        facts.push(Fact {
            title: "tool_cost",
            value: |machine| machine.tool_cost().map_or(Value::Empty, Value::exact),
        });
    }
    facts
}

/// Whether the demand has a sheet of its own.
pub(super) fn has_demand_apart(workshop: &Workshop) -> bool {
    workshop.has_routes() || !workshop.periods().is_empty()
}

/// A title with the workshop's unit of time, after `per` for a rate.
pub(super) fn with_unit(workshop: &Workshop, title: &str, per: &str) -> Value {
    Value::Text(
        workshop
            .time_unit()
            .map_or(title.to_owned(), |unit| format!("{title} ({per}{unit})")),
    )
}

fn sheet(workshop: &Workshop, header: Vec<Value>, body: Vec<Vec<Value>>) -> Option<Sheet> {
    let deadline = workshop
        .deadline()
        .filter(|_| workshop.periods().is_empty())
        .map(|deadline| vec![with_unit(workshop, "deadline", ""), Value::exact(deadline)]);
    let unit = workshop
        .quantity_unit()
        .map(|unit| vec![Value::text("quantity_unit"), Value::text(unit)]);
    let above: Vec<_> = deadline.into_iter().chain(unit).collect();
    Some(Sheet {
        name: "qualifications".to_owned(),
        header: above.len(),
        rows: above.into_iter().chain([header]).chain(body).collect(),
    })
}

pub(super) fn grid(workshop: &Workshop) -> Option<Sheet> {
    let (products, machines) = (workshop.products(), workshop.machines());
    let has_pair_values = |product: &Product| {
        product.times().is_some() || !product.costs().is_empty() || !product.lead_times().is_empty()
    };
    if machines.len() > MOST_GRID_MACHINES
        || has_demand_apart(workshop)
        || products.iter().any(has_pair_values)
        || machines.iter().any(|machine| machine.tool_cost().is_some())
    {
        return None;
    }
    let mut body = Vec::new();
    for Fact { title, value } in facts(workshop) {
        body.push(
            [Value::text(title), Value::Empty, Value::Empty]
                .into_iter()
                .chain(machines.iter().map(value))
                .collect(),
        );
    }
    for product in products {
        let marks =
            workshop
                .machine_ids()
                .map(|id| match (product.is_qualified(id), product.allows(id)) {
                    (true, _) => Value::text("x"),
                    (_, true) => Value::Empty,
                    _ => Value::text("n/a"),
                });
        let start = [
            Value::text(product.name()),
            Value::exact(product.demand()),
            Value::exact(product.speed_factor()),
        ];
        body.push(start.into_iter().chain(marks).collect());
    }
    let start = [
        Value::text("product"),
        Value::text("demand"),
        with_unit(workshop, "speed_factor", "per "),
    ];
    sheet(
        workshop,
        start
            .into_iter()
            .chain(machines.iter().map(|machine| Value::text(machine.name())))
            .collect(),
        body,
    )
}

/// The columns that not every pair list has.
#[derive(Clone, Copy)]
struct Optional {
    lead_time: bool,
    demand: bool,
}

/// A row of a pair list, up to the facts about machines.
#[derive(Default)]
struct Row {
    product: Value,
    machine: Value,
    status: Value,
    pace: Value,
    cost: Value,
    lead_time: Value,
    demand: Value,
    speed_factor: Value,
    qualifiable: Value,
}

impl Row {
    fn with(self, optional: Optional, facts: impl Iterator<Item = Value>) -> Vec<Value> {
        let mut cells = vec![
            self.product,
            self.machine,
            self.status,
            self.pace,
            self.cost,
        ];
        cells.extend(optional.lead_time.then_some(self.lead_time));
        cells.extend(optional.demand.then_some(self.demand));
        cells.extend([self.speed_factor, self.qualifiable]);
        cells.extend(facts);
        cells
    }

    fn of_product(product: &Product) -> Self {
        Self {
            product: Value::text(product.name()),
            demand: Value::exact(product.demand()),
            speed_factor: if product.times().is_some() {
                Value::Empty
            } else {
                Value::exact(product.speed_factor())
            },
            qualifiable: Value::text(if product.qualifiable().is_some() {
                "listed"
            } else {
                "any"
            }),
            ..Self::default()
        }
    }

    fn of_pair(
        workshop: &Workshop,
        product: &Product,
        id: MachineId,
        pace: fn(&Rational) -> Rational,
    ) -> Self {
        let given = |entries: &[(MachineId, Rational)], shown: fn(&Rational) -> Rational| {
            let found = entries.binary_search_by_key(&id, |&(machine, _)| machine);
            found.map_or(Value::Empty, |at| Value::exact(&shown(&entries[at].1)))
        };
        let status = if product.is_qualified(id) {
            "qualified"
        } else if product.allows(id) || product.qualifiable().is_none() {
            "qualifiable"
        } else {
            "n/a"
        };
        Self {
            product: Value::text(product.name()),
            machine: Value::text(workshop.machine(id).name()),
            status: Value::text(status),
            pace: given(product.times().unwrap_or_default(), pace),
            cost: given(product.costs(), Rational::clone),
            lead_time: given(product.lead_times(), Rational::clone),
            ..Self::default()
        }
    }
}

pub(super) fn pair_list(workshop: &Workshop) -> Option<Sheet> {
    let times = workshop
        .operations()
        .iter()
        .flat_map(|product| product.times().unwrap_or_default());
    let (pace_title, pace): (_, fn(&Rational) -> Rational) =
        match prefers_rates(times.map(|(_, time)| time)) {
            true => (with_unit(workshop, "rate", "per "), Rational::recip),
            false => (with_unit(workshop, "time", ""), Rational::clone),
        };
    let optional = Optional {
        lead_time: workshop
            .operations()
            .iter()
            .any(|row| !row.lead_times().is_empty()),
        demand: !has_demand_apart(workshop),
    };
    let facts = facts(workshop);
    let no_facts = || facts.iter().map(|_| Value::Empty);
    let mut body = Vec::new();
    for machine in workshop.machines() {
        let row = Row {
            machine: Value::text(machine.name()),
            ..Row::default()
        };
        body.push(row.with(optional, facts.iter().map(|fact| (fact.value)(machine))));
    }
    for product in workshop.operations() {
        body.push(Row::of_product(product).with(optional, no_facts()));
        let listed = product
            .qualified()
            .iter()
            .chain(product.qualifiable().unwrap_or_default());
        let valued = product
            .times()
            .unwrap_or_default()
            .iter()
            .chain(product.costs())
            .chain(product.lead_times())
            .map(|(id, _)| id);
        for &id in listed.chain(valued).collect::<BTreeSet<_>>() {
            body.push(Row::of_pair(workshop, product, id, pace).with(optional, no_facts()));
        }
    }
    let header = Row {
        product: Value::text(workshop.operation_noun()),
        machine: Value::text("machine"),
        status: Value::text("status"),
        pace: pace_title,
        cost: Value::text("cost"),
        lead_time: Value::text("lead_time"),
        demand: Value::text("demand"),
        speed_factor: Value::text("speed_factor"),
        qualifiable: Value::text("qualifiable"),
    };
    sheet(
        workshop,
        header.with(optional, facts.iter().map(|fact| Value::text(fact.title))),
        body,
    )
}
