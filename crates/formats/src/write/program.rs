//! The paper's linear program, for any other solver. R_i_j is the time that machine j spends on
//! product i. Both formats hold floats, so rates are rounded to the nearest one.

use qualcap_core::PeriodView;
use qualcap_core::instance::Instance;
use qualcap_core::text::printable;

/// A product's number and demand, and each of its machines' number and rate.
type Demand = (usize, f64, Vec<(usize, f64)>);

struct Program {
    legend: Vec<String>,
    /// Of the products that need capacity.
    demands: Vec<Demand>,
    machines: usize,
}

fn program(period: &PeriodView<'_>) -> Program {
    let instance = Instance::new(period);
    // Readers limit the length of a line, comments included.
    let short = |name: &str| printable(name).chars().take(50).collect::<String>();
    let products = (1..)
        .zip(period.operations())
        .map(|(number, product)| format!("product {number}: {}", short(product.name())));
    let machines = (1..)
        .zip(period.machines())
        .map(|(number, machine)| format!("machine {number}: {}", short(machine.name())));
    let demands = instance.operations().map(|id| {
        let rates = instance.pairs(id).map(|pair| {
            (
                instance.machine_of(pair).index() + 1,
                instance.time(id, pair).recip().to_f64(),
            )
        });
        (
            id.index() + 1,
            instance.demand(id).to_f64(),
            rates.collect(),
        )
    });
    let legend = ["R_i_j is the time that machine j spends on product i".to_owned()]
        .into_iter()
        .chain(products)
        .chain(machines);
    Program {
        legend: legend.collect(),
        demands: demands.collect(),
        machines: instance.machine_count(),
    }
}

pub(super) fn lp(period: &PeriodView<'_>) -> String {
    let Program {
        legend,
        demands,
        machines,
    } = program(period);
    let mut lines: Vec<_> = legend.iter().map(|line| format!("\\ {line}")).collect();
    lines.push("Minimize\n makespan: Cmax\nSubject To".to_owned());
    let mut loads = vec![String::new(); machines];
    for (product, demand, rates) in demands {
        lines.push(format!(
            " demand_{product}:{}",
            if rates.is_empty() { " 0 Cmax" } else { "" }
        ));
        for (machine, rate) in rates {
            lines.push(format!("  + {rate:?} R_{product}_{machine}"));
            loads[machine - 1] += &format!("  + R_{product}_{machine}\n");
        }
        lines.push(format!("  = {demand:?}"));
    }
    lines.extend(
        (1..)
            .zip(loads)
            .map(|(machine, terms)| format!(" load_{machine}:\n{terms}  - Cmax <= 0")),
    );
    lines.join("\n") + "\nEnd\n"
}

pub(super) fn mps(period: &PeriodView<'_>) -> String {
    let Program {
        legend,
        demands,
        machines,
    } = program(period);
    let mut lines: Vec<_> = legend.iter().map(|line| format!("* {line}")).collect();
    lines.push("NAME qualcap FREE\nROWS\n N makespan".to_owned());
    lines.extend(
        demands
            .iter()
            .map(|(product, ..)| format!(" E demand_{product}")),
    );
    lines.extend((1..=machines).map(|machine| format!(" L load_{machine}")));
    lines.push("COLUMNS\n Cmax makespan 1".to_owned());
    lines.extend((1..=machines).map(|machine| format!(" Cmax load_{machine} -1")));
    for (product, _, rates) in &demands {
        lines.extend(rates.iter().map(|(machine, rate)| {
            format!(" R_{product}_{machine} demand_{product} {rate:?} load_{machine} 1")
        }));
    }
    lines.push("RHS".to_owned());
    lines.extend(
        demands
            .iter()
            .map(|(product, demand, _)| format!(" RHS demand_{product} {demand:?}")),
    );
    lines.join("\n") + "\nENDATA\n"
}
