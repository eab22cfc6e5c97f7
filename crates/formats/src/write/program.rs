//! The paper's linear program, for any other solver. R_i_j is the time that machine j spends on
//! product i. Both formats hold floats, so rates are rounded to the nearest one.

use qualcap_core::PeriodView;
use qualcap_core::instance::Instance;
use qualcap_core::text::printable;

/// The row of an operation that needs capacity. Numbers count from 1.
struct Demand {
    number: usize,
    units: f64,
    /// Each of its machines' number and rate.
    rates: Vec<(usize, f64)>,
}

fn demands(period: &PeriodView<'_>) -> Vec<Demand> {
    let instance = Instance::new(period);
    let demand = |id| {
        let rate = |pair| {
            let rate = instance.time(id, pair).recip().to_f64();
            (instance.machine_of(pair).index() + 1, rate)
        };
        Demand {
            rates: instance.pairs(id).map(rate).collect(),
            units: instance.demand(id).to_f64(),
            number: id.index() + 1,
        }
    };
    instance.operations().map(demand).collect()
}

/// Comments that start with `mark`.
fn legend(period: &PeriodView<'_>, mark: char) -> String {
    // Readers limit the length of a line, comments included.
    let short = |name: &str| printable(name).chars().take(50).collect::<String>();
    let mut text = format!("{mark} R_i_j is the time that machine j spends on product i\n");
    for (number, operation) in (1..).zip(period.operations()) {
        text += &format!("{mark} product {number}: {}\n", short(operation.name()));
    }
    for (number, machine) in (1..).zip(period.machines()) {
        text += &format!("{mark} machine {number}: {}\n", short(machine.name()));
    }
    text
}

pub(super) fn lp(period: &PeriodView<'_>) -> String {
    let mut text = legend(period, '\\') + "Minimize\n makespan: Cmax\nSubject To\n";
    let mut loads = vec![String::new(); period.machines().len()];
    for Demand {
        number,
        units,
        rates,
    } in demands(period)
    {
        let no_terms = if rates.is_empty() { " 0 Cmax" } else { "" };
        text += &format!(" demand_{number}:{no_terms}\n");
        for (machine, rate) in rates {
            text += &format!("  + {rate:?} R_{number}_{machine}\n");
            loads[machine - 1] += &format!("  + R_{number}_{machine}\n");
        }
        text += &format!("  = {units:?}\n");
    }
    for (machine, terms) in (1..).zip(loads) {
        text += &format!(" load_{machine}:\n{terms}  - Cmax <= 0\n");
    }
    text + "End\n"
}

pub(super) fn mps(period: &PeriodView<'_>) -> String {
    let mut rows = "NAME qualcap FREE\nROWS\n N makespan\n".to_owned();
    let mut makespan = "COLUMNS\n Cmax makespan 1\n".to_owned();
    let mut columns = String::new();
    let mut sides = "RHS\n".to_owned();
    for Demand {
        number,
        units,
        rates,
    } in demands(period)
    {
        rows += &format!(" E demand_{number}\n");
        for (machine, rate) in rates {
            columns +=
                &format!(" R_{number}_{machine} demand_{number} {rate:?} load_{machine} 1\n");
        }
        sides += &format!(" RHS demand_{number} {units:?}\n");
    }
    for machine in 1..=period.machines().len() {
        rows += &format!(" L load_{machine}\n");
        makespan += &format!(" Cmax load_{machine} -1\n");
    }
    legend(period, '*') + &rows + &makespan + &columns + &sides + "ENDATA\n"
}
