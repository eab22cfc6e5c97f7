//! Seeded small plants, and plants that must give the same answers as others.

use qualcap_core::instance::Fractions;
use qualcap_driver::{
    Machine, MachineId, MachineSpec, Operation, PeriodSpec, ProductSpec, Rational, StepSpec,
    Workshop, WorkshopBuilder,
};
use rand::RngExt;

use crate::number;
use crate::random::{Times, rng, timed_workshop, workshop};

pub fn machine_spec<'a>(name: &'a str, machine: &Machine) -> MachineSpec<'a> {
    MachineSpec::new(name)
        .speed(machine.speed().clone())
        .availability(machine.availability().clone())
        .efficiency(machine.efficiency().clone())
}

/// A builder with the same machines.
pub fn same_machines(shop: &Workshop) -> WorkshopBuilder {
    let machines = shop.machines().iter();
    Workshop::builder(
        machines.map(|machine| machine_spec(machine.name(), machine).count(machine.count())),
    )
}

/// An operation again, with `names` in place of each of its machines.
pub fn operation_spec<'a>(
    operation: &'a Operation,
    names: impl Fn(MachineId) -> Vec<&'a str>,
) -> ProductSpec<'a> {
    let mut spec = ProductSpec::new(operation.name(), 0)
        .speed_factor(operation.speed_factor().clone())
        .qualified(operation.qualified().iter().flat_map(|&id| names(id)));
    if let Some(machines) = operation.qualifiable() {
        spec = spec.qualifiable(machines.iter().flat_map(|&id| names(id)));
    }
    if let Some(times) = operation.times() {
        let each = |(id, time): &(MachineId, Rational)| {
            let time = time.clone();
            names(*id).into_iter().map(move |name| (name, time.clone()))
        };
        spec = spec.times(times.iter().flat_map(each));
    }
    spec
}

pub fn add_operation(builder: &mut WorkshopBuilder, shop: &Workshop, operation: &Operation) {
    builder.operation(operation_spec(operation, |id| vec![shop.machine(id).name()]).into());
}

/// Up to 4 products on routes through the products of `shop`, with no deadline.
pub fn routed(shop: &Workshop, seed: u64, periods: usize) -> Workshop {
    let rng = &mut rng(seed ^ 0x5eed);
    let periods = &["W1", "W2", "W3"][..periods];
    let mut builder = same_machines(shop);
    for period in periods {
        builder.period(PeriodSpec::new(period));
    }
    for operation in shop.operations() {
        add_operation(&mut builder, shop, operation);
    }
    for product in 1..=rng.random_range(1..=4) {
        let mut steps = Vec::new();
        for _ in 0..rng.random_range(1..=5) {
            let operation = &shop.operations()[rng.random_range(0..shop.operations().len())];
            let visits = ["1", "1", "1", "2", "3", "0.35"][rng.random_range(0..6)];
            let share = ["1", "1", "1", "0.98", "1/2"][rng.random_range(0..5)];
            steps.push(
                StepSpec::new(operation.name())
                    .visits(number(visits))
                    .yield_share(number(share)),
            );
        }
        let name = format!("G{product}");
        let mut demand = || [0, 1, 1, 2, 7, 40][rng.random_range(0..6)];
        let mut spec = ProductSpec::new(&name, demand()).route(steps);
        if !periods.is_empty() {
            spec = spec.demand_by_period(periods.iter().map(|&period| (period, demand())));
        }
        builder.product(spec);
    }
    builder.build().unwrap()
}

/// Uniform for a third of the seeds, and else with one of the hard kinds of times.
pub fn plant(seed: u64, periods: usize) -> Workshop {
    let shop = match seed % 3 {
        0 => workshop(seed / 3, false),
        1 => workshop(seed / 3, true),
        _ => timed_workshop(
            seed,
            Times::ALL[(seed / 3 % 6) as usize],
            Fractions::Carried,
        ),
    };
    routed(&shop, seed, periods)
}
