//! The named form: lists of machines and products and, for a plant, of operations.

use std::collections::HashSet;

use qualcap_core::text::quoted;
use qualcap_core::{
    Field, MachineSpec, Place, ProductSpec, Rational, StepSpec, Workshop, WorkshopBuilder,
    tool_count,
};

use super::faults::Faults;
use super::keys::{ByPeriod, Document, MachineEntry, OperationEntry, ProductEntry, StepEntry};
use crate::syntax::Step::{Index, Key};
use crate::syntax::{Either, Entries, Scalar, Step};

pub(super) fn path(place: &Place) -> Vec<Step> {
    match *place {
        Place::Machine { index, field, .. } => vec![Key("machines"), Index(index), Key(field)],
        Place::Product { index, field, .. } => vec![Key("products"), Index(index), Key(field)],
        Place::Operation { index, field, .. } => vec![Key("operations"), Index(index), Key(field)],
        Place::Step { product, index, .. } => {
            vec![Key("products"), Index(product), Key("route"), Index(index)]
        }
        _ => Vec::new(),
    }
}

pub(super) fn describe<S: Scalar>(
    document: &Document<S>,
    products: &[ProductEntry<S>],
    faults: &mut Faults,
) -> WorkshopBuilder {
    let operations = document.operations.as_deref().unwrap_or_default();
    let mut builder = match &document.machines {
        Some(machines) => Workshop::builder(machines.iter().enumerate().map(|(index, entry)| {
            entry.spec(&mut Item::new("machines", index, &entry.name, faults))
        })),
        None => {
            let mut seen = HashSet::new();
            let of_operations = operations.iter().map(OperationEntry::pairs);
            let all = of_operations.chain(products.iter().map(ProductEntry::pairs));
            let names = all
                .flat_map(Pairs::machines)
                .filter(|name| seen.insert(*name));
            Workshop::builder(names.map(MachineSpec::new))
        }
    };
    for (index, entry) in operations.iter().enumerate() {
        let item = &mut Item::new("operations", index, &entry.name, faults);
        builder.operation(
            entry
                .pairs()
                .add_to(ProductSpec::new(item.name, 0), item)
                .into(),
        );
    }
    for (index, entry) in products.iter().enumerate() {
        let item = &mut Item::new("products", index, &entry.name, faults);
        if entry.qualified.is_none() && entry.route.is_none() && operations.is_empty() {
            item.fail(
                "qualified",
                "the key is missing; list its machines, or give it a `route`",
            );
        }
        builder.product(entry.spec(item));
    }
    builder
}

/// An entry of one of the lists, whose numbers are being read.
struct Item<'a, 'f> {
    list: &'static str,
    index: usize,
    name: &'a str,
    faults: &'f mut Faults,
}

impl<'a, 'f> Item<'a, 'f> {
    fn new(
        list: &'static str,
        index: usize,
        name: &'a impl Scalar,
        faults: &'f mut Faults,
    ) -> Self {
        Self {
            list,
            index,
            name: name.text(),
            faults,
        }
    }

    fn fail(&mut self, key: &'static str, fault: &str) {
        let message = format!("{}: {fault}", describe_field(self.list, self.name, key));
        self.faults
            .add(&[Key(self.list), Index(self.index), Key(key)], message);
    }

    fn number(&mut self, field: Field, value: &impl Scalar) -> Rational {
        let path = [Key(self.list), Index(self.index), Key(field.key())];
        self.faults.number(value, &path, || {
            describe_field(self.list, self.name, field.key())
        })
    }

    fn numbers(
        &mut self,
        field: Field,
        entries: &'a Entries<impl Scalar>,
    ) -> Vec<(&'a str, Rational)> {
        let entries = entries.0.iter();
        entries
            .map(|(name, value)| (name.as_str(), self.number(field, value)))
            .collect()
    }

    fn step<S: Scalar>(&mut self, at: usize, entry: &'a Either<S, StepEntry<S>>) -> StepSpec<'a> {
        let entry = match entry {
            Either::Scalar(operation) => return StepSpec::new(operation.text()),
            Either::Map(entry) => entry,
        };
        let mut number = |field: Field, value: &Option<S>| {
            let path = [
                Key(self.list),
                Index(self.index),
                Key("route"),
                Index(at),
                Key(field.key()),
            ];
            let what = || format!("product {}, step {}, {field}", quoted(self.name), at + 1);
            value.as_ref().map_or(Rational::ONE, |value| {
                self.faults.number(value, &path, what)
            })
        };
        StepSpec::new(entry.operation.text())
            .visits(number(Field::Visits, &entry.visits))
            .yield_share(number(Field::Yield, &entry.yield_share))
    }
}

fn describe_field(list: &str, name: &str, key: &str) -> String {
    format!("{} {}, {key}", list.trim_end_matches('s'), quoted(name))
}

impl<S: Scalar> MachineEntry<S> {
    fn spec<'a>(&'a self, item: &mut Item<'a, '_>) -> MachineSpec<'a> {
        let mut spec = MachineSpec::new(item.name);
        if let Some(speed) = &self.speed {
            spec = spec.speed(item.number(Field::Speed, speed));
        }
        spec = match &self.availability {
            Some(ByPeriod::Scalar(share)) => {
                spec.availability(item.number(Field::Availability, share))
            }
            Some(ByPeriod::Map(shares)) => {
                spec.availability_by_period(item.numbers(Field::Availability, shares))
            }
            None => spec,
        };
        if let Some(efficiency) = &self.efficiency {
            spec = spec.efficiency(item.number(Field::Efficiency, efficiency));
        }
        if let Some(cost) = &self.tool_cost {
            spec = spec.tool_cost(item.number(Field::ToolCost, cost));
        }
        match &self.count {
            Some(ByPeriod::Scalar(count)) => {
                let count = item.number(Field::Count, count);
                if let Some(fault) = Field::Count.fault(&count) {
                    item.fail(Field::Count.key(), &fault);
                }
                spec.count(tool_count(&count).unwrap_or(1))
            }
            Some(ByPeriod::Map(counts)) => spec.count_by_period(item.numbers(Field::Count, counts)),
            None => spec,
        }
    }
}

/// What a product or an operation says of machines.
struct Pairs<'a, S> {
    speed_factor: &'a Option<S>,
    qualified: &'a [S],
    qualifiable: &'a Option<Vec<S>>,
    rates: &'a Option<Entries<S>>,
    times: &'a Option<Entries<S>>,
    costs: &'a Option<Entries<S>>,
    lead_times: &'a Option<Entries<S>>,
}

impl<'a, S: Scalar> Pairs<'a, S> {
    /// The machines it names, for a file that does not list them.
    fn machines(self) -> impl Iterator<Item = &'a str> {
        let timed = self
            .rates
            .iter()
            .chain(self.times)
            .flat_map(|entries| &entries.0);
        let listed = self
            .qualified
            .iter()
            .chain(self.qualifiable.iter().flatten());
        listed
            .map(Scalar::text)
            .chain(timed.map(|(machine, _)| machine.as_str()))
    }

    fn add_to(self, spec: ProductSpec<'a>, item: &mut Item<'a, '_>) -> ProductSpec<'a> {
        let mut spec = spec.qualified(self.qualified.iter().map(Scalar::text));
        if let Some(factor) = self.speed_factor {
            spec = spec.speed_factor(item.number(Field::SpeedFactor, factor));
        }
        if let Some(machines) = self.qualifiable {
            spec = spec.qualifiable(machines.iter().map(Scalar::text));
        }
        if let Some(rates) = self.rates {
            spec = spec.rates(item.numbers(Field::Rates, rates));
        }
        if let Some(times) = self.times {
            spec = spec.times(item.numbers(Field::Times, times));
        }
        if let Some(costs) = self.costs {
            spec = spec.costs(item.numbers(Field::Costs, costs));
        }
        if let Some(periods) = self.lead_times {
            spec = spec.lead_times(item.numbers(Field::LeadTimes, periods));
        }
        spec
    }
}

impl<S: Scalar> OperationEntry<S> {
    fn pairs(&self) -> Pairs<'_, S> {
        Pairs {
            speed_factor: &self.speed_factor,
            qualified: &self.qualified,
            qualifiable: &self.qualifiable,
            rates: &self.rates,
            times: &self.times,
            costs: &self.costs,
            lead_times: &self.lead_times,
        }
    }
}

impl<S: Scalar> ProductEntry<S> {
    fn pairs(&self) -> Pairs<'_, S> {
        Pairs {
            speed_factor: &self.speed_factor,
            qualified: self.qualified.as_deref().unwrap_or_default(),
            qualifiable: &self.qualifiable,
            rates: &self.rates,
            times: &self.times,
            costs: &self.costs,
            lead_times: &self.lead_times,
        }
    }

    fn spec<'a>(&'a self, item: &mut Item<'a, '_>) -> ProductSpec<'a> {
        let mut spec = match &self.demand {
            ByPeriod::Scalar(demand) => {
                ProductSpec::new(item.name, item.number(Field::Demand, demand))
            }
            ByPeriod::Map(demands) => ProductSpec::new(item.name, 0)
                .demand_by_period(item.numbers(Field::Demand, demands)),
        };
        if let Some(route) = &self.route {
            spec = spec.route(
                route
                    .iter()
                    .enumerate()
                    .map(|(at, step)| item.step(at, step)),
            );
        }
        self.pairs().add_to(spec, item)
    }
}
