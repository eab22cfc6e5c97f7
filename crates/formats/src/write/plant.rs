//! The sheets that a plant, or a workshop with periods, has beside its qualifications.

use qualcap_core::{Period, Rational, Workshop};

use super::sheet::{Sheet, Value};
use super::tables::{has_demand_apart, with_unit};

pub(super) fn sheets(workshop: &Workshop) -> Vec<Sheet> {
    let routes = workshop.has_routes().then(|| routes(workshop));
    let demand = has_demand_apart(workshop).then(|| demand(workshop));
    [routes, demand, machines(workshop)]
        .into_iter()
        .flatten()
        .collect()
}

fn sheet(name: &str, header: Vec<Value>, body: Vec<Vec<Value>>) -> Sheet {
    Sheet {
        name: name.to_owned(),
        header: 0,
        rows: [header].into_iter().chain(body).collect(),
    }
}

fn titles(titles: &[&str]) -> Vec<Value> {
    titles.iter().copied().map(Value::text).collect()
}

fn routes(workshop: &Workshop) -> Sheet {
    let mut body = Vec::new();
    for id in workshop.product_ids() {
        for (at, step) in workshop.route(id).iter().enumerate() {
            body.push(vec![
                Value::text(workshop.product(id).name()),
                Value::exact(&Rational::from(at + 1)),
                Value::text(workshop.operation(step.operation()).name()),
                Value::exact(step.visits()),
                Value::exact(step.yield_share()),
            ]);
        }
    }
    sheet(
        "routes",
        titles(&["product", "step", "operation", "visits", "yield"]),
        body,
    )
}

fn demand(workshop: &Workshop) -> Sheet {
    let (mut header, mut body) = (titles(&["product", "demand"]), Vec::new());
    if workshop.periods().is_empty() {
        for product in workshop.products() {
            body.push(vec![
                Value::text(product.name()),
                Value::exact(product.demand()),
            ]);
        }
        return sheet("demand", header, body);
    }
    header.extend([
        Value::text("period"),
        with_unit(workshop, "period_length", ""),
    ]);
    for period in workshop.periods() {
        for id in workshop.product_ids() {
            body.push(vec![
                Value::text(workshop.product(id).name()),
                Value::exact(period.demand(id)),
                Value::text(period.name()),
                period.length().map_or(Value::Empty, Value::exact),
            ]);
        }
    }
    sheet("demand", header, body)
}

/// `None` if no machine changes from period to period.
fn machines(workshop: &Workshop) -> Option<Sheet> {
    let differ = |pair: &[Period]| {
        let (a, b) = (&pair[0], &pair[1]);
        workshop
            .machine_ids()
            .any(|id| a.availability(id) != b.availability(id) || a.count(id) != b.count(id))
    };
    workshop.periods().windows(2).any(differ).then_some(())?;
    let mut body = Vec::new();
    for id in workshop.machine_ids() {
        for period in workshop.periods() {
            body.push(vec![
                Value::text(workshop.machine(id).name()),
                Value::text(period.name()),
                Value::exact(period.availability(id)),
                Value::exact(&period.count(id).into()),
            ]);
        }
    }
    Some(sheet(
        "machines",
        titles(&["machine", "period", "availability", "count"]),
        body,
    ))
}
