//! The text of what-if edits, `compare`, `sensitivity` and `simulate`.

use qualcap_core::text::{counted, grouped, list, one_tool_of, percent};
use qualcap_driver::{Configurations, Figures, Name, Num, Pair, Sensitivity, Simulation, Workshop};

use super::Page;
use crate::view::{self, Digits, FigureWords, WhatIf};

fn brief(value: &Num) -> String {
    Digits::Exact.in_table(value)
}

/// The cells under "Makespan", "Robustness" and "Potential".
pub(super) fn figures(found: &Figures) -> [String; 3] {
    let FigureWords {
        makespan,
        robustness,
        potential,
    } = FigureWords::new(found, Digits::Exact);
    let makespan = format!("{makespan} {}", view::cases::case(found))
        .trim_end()
        .to_owned();
    [makespan, robustness, potential.unwrap_or_default()]
}

pub(super) fn pairs(page: &mut Page, pairs: &[Pair]) -> String {
    page.names(
        &pairs
            .iter()
            .map(|pair| Name::from(format!("{}:{}", pair.product, pair.machine)))
            .collect::<Vec<_>>(),
    )
}

pub fn what_if(page: &mut Page, change: &WhatIf) {
    page.item("What if", &format!("{}?", list(&change.edits, usize::MAX)));
    before_and_after(
        page,
        &[("Before", &change.before), ("After", &change.after)],
    );
    page.line("");
}

pub(super) fn before_and_after(page: &mut Page, rows: &[(&str, &Figures)]) {
    page.table(
        "row",
        &["", "Makespan", "Robustness", "Potential"],
        rows,
        |_, (when, found)| {
            [(*when).to_owned()]
                .into_iter()
                .chain(figures(found))
                .collect()
        },
    );
}

pub fn configurations(page: &mut Page, result: &Configurations) {
    let header = [
        "Configuration",
        "Qualifications",
        "Makespan",
        "Robustness",
        "Potential",
        "Dominated by",
    ];
    page.table(
        "configuration",
        &header,
        &result.configurations,
        |_, row| {
            [row.name.clone(), grouped(row.qualifications as u64)]
                .into_iter()
                .chain(figures(&row.figures))
                .chain([row.dominated_by.join(", ")])
                .collect()
        },
    );
    if let [first, others @ ..] = &result.configurations[..]
        && !others.is_empty()
    {
        let header = ["Configuration", &format!("Adds to {}", first.name), "Lacks"];
        page.table("configuration", &header, others, |page, row| {
            vec![
                row.name.clone(),
                pairs(page, &row.added),
                pairs(page, &row.removed),
            ]
        });
    }
    if !result.scenarios.is_empty() {
        page.table(
            "row",
            &[
                "Scenario",
                "Configuration",
                "Makespan",
                "Robustness",
                "Potential",
                "",
            ],
            &result.scenarios,
            |_, row| {
                let note = if row.fastest { "fastest" } else { "" };
                [row.scenario.clone(), row.configuration.clone()]
                    .into_iter()
                    .chain(figures(&row.figures))
                    .chain([note.to_owned()])
                    .collect()
            },
        );
    }
}

pub fn sensitivity(page: &mut Page, workshop: &Workshop, result: &Sensitivity) {
    super::workshop::bottleneck(page, workshop, &result.bottleneck);
    let single = pairs(page, &result.single_machine);
    page.item(
        "One machine",
        &format!(
            "{}s with only one running tool: {single}.",
            view::row_title(workshop)
        ),
    );
    if !result.curve.is_empty() {
        let header = [
            "From extra units",
            "Worst makespan",
            "Each further unit adds",
            "If it is",
            "On",
        ];
        page.table("piece", &header, &result.curve, |page, row| {
            vec![
                brief(&row.extra),
                brief(&row.makespan),
                brief(&row.slope),
                row.product.to_string(),
                page.names(&row.machines),
            ]
        });
    }
    page.table(
        "machine",
        &["Machine down", "Makespan", ""],
        &result.outages,
        |page, row| {
            let note = match row.meets_deadline {
                _ if !row.stranded.is_empty() => format!("strands {}", page.names(&row.stranded)),
                Some(false) => "misses the deadline".to_owned(),
                _ => String::new(),
            };
            vec![
                one_tool_of(&row.machine, row.count),
                view::makespan(row.makespan.as_ref(), Digits::Exact),
                note,
            ]
        },
    );
}

pub fn simulation(page: &mut Page, result: &Simulation) {
    let Simulation {
        deadline,
        interval: [low, high],
        ..
    } = result;
    let (odds, met) = (percent(result.probability), grouped(result.met as u64));
    page.item(
        "Odds",
        &format!(
            "{odds}: the deadline of {deadline} is met in {met} of {}. The 95% interval is {} to \
             {}.",
            counted(result.samples, "scenario"),
            percent(*low),
            percent(*high)
        ),
    );
    page.item(
        "Served",
        &format!(
            "On average, {} of the demand can be made by the deadline.",
            percent(result.served)
        ),
    );
    page.item("Demand", &format!("From {}.", result.distribution));
    page.table(
        "quantile",
        &["Quantile", "Makespan"],
        &result.quantiles,
        |_, row| {
            vec![
                percent(row.share),
                view::makespan(row.makespan.as_ref(), Digits::Rounded),
            ]
        },
    );
    let mut machines: Vec<_> = result.machines.iter().collect();
    machines.sort_by(|a, b| b.critical.total_cmp(&a.critical));
    page.table(
        "machine",
        &["Machine", "Critical in"],
        &machines,
        |_, row| vec![row.name.to_string(), percent(row.critical)],
    );
}
