//! Where the load is: in which work centres, and from which products.

use qualcap_core::certificate::Inequality;
use qualcap_core::instance::{Components, Instance};
use qualcap_core::{Num, OperationId, Plant, ProductId, Rational};

use crate::results::{MachineMargin, ProductLoad, WorkCentre};

/// Worst first. A machine that is down stays in the centre that it is qualified in.
pub(crate) fn centres(plant: &Plant, machines: &[MachineMargin]) -> Vec<WorkCentre> {
    let components = Components::of_plant(plant);
    let mut members = vec![Vec::new(); components.count];
    for (machine, centre) in machines.iter().zip(components.of_member) {
        if let Some(centre) = centre {
            members[centre].push(machine);
        }
    }
    let centre = |members: Vec<&MachineMargin>| {
        let busiest = members
            .iter()
            .rev()
            .max_by_key(|row| (row.critical, row.load.as_ref().map(Num::high)))?;
        Some(WorkCentre {
            name: busiest.name.clone(),
            machines: members.iter().map(|row| row.name.clone()).collect(),
            makespan: busiest.load.clone(),
            utilisation: busiest.utilisation.clone(),
        })
    };
    let mut centres: Vec<_> = members.into_iter().filter_map(centre).collect();
    centres.sort_by(|a, b| {
        b.makespan
            .as_ref()
            .map(Num::high)
            .cmp(&a.makespan.as_ref().map(Num::high))
    });
    centres
}

/// Each product's part of what the critical cut prices, most first.
pub(crate) fn on_bottleneck(
    plant: &Plant,
    instance: &Instance,
    critical: &Inequality,
) -> Vec<ProductLoad> {
    let capacity = critical.capacity.high();
    let mut weights = vec![0.0; instance.machine_count()];
    for (machine, weight) in &critical.cut.0 {
        weights[machine.index()] = (weight / capacity).to_f64();
    }
    let mut prices = vec![0.0; instance.operation_count()];
    for &operation in &critical.operations {
        let price = |pair| {
            weights[instance.machine_of(pair).index()] * instance.rough_time_of(operation, pair)
        };
        prices[operation.index()] = instance
            .pairs(operation)
            .map(price)
            .reduce(f64::min)
            .unwrap_or(0.0);
    }
    let load = |product: ProductId| {
        let cost = |(operation, passes): (OperationId, &Rational)| {
            prices[operation.index()] * passes.to_f64()
        };
        let time = instance.route(product).map(cost).sum::<f64>()
            * instance.orders()[product.index()].to_f64();
        let name = plant.product(product).name().clone();
        (time > 0.0).then_some(ProductLoad {
            name,
            time,
            share: 0.0,
        })
    };
    let mut loads: Vec<_> = instance.products().filter_map(load).collect();
    let total: f64 = loads.iter().map(|load| load.time).sum();
    for load in &mut loads {
        load.share = load.time / total;
    }
    loads.sort_by(|a, b| b.time.total_cmp(&a.time));
    loads
}
