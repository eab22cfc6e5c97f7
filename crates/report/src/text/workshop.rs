//! The text of `solve`, `robustness` and `analyze`.

use qualcap_core::text::{rounded, short, with_count};
use qualcap_driver::{Analysis, Assessment, Bottleneck, Num, Solution, Workshop};

use super::Page;
use crate::view;
use crate::view::numbers::{self, Side};

pub(super) fn bottleneck(page: &mut Page, workshop: &Workshop, result: &Bottleneck) {
    page.item("Workshop", &view::size(workshop));
    page.say(|wording| view::bottleneck(workshop, result, wording));
}

pub fn solution(page: &mut Page, workshop: &Workshop, result: &Solution) {
    bottleneck(page, workshop, &result.bottleneck);
    if !result.plan.is_empty() {
        let mut rows: Vec<_> = result.plan.iter().collect();
        rows.sort_by(|a, b| b.time.total_cmp(&a.time));
        page.table(
            "assignment",
            &[view::row_title(workshop), "Machine", "Time", "Quantity"],
            &rows,
            |_, row| {
                vec![
                    row.product.to_string(),
                    row.machine.to_string(),
                    rounded(row.time),
                    rounded(row.quantity),
                ]
            },
        );
    }
}

pub fn assessment(page: &mut Page, workshop: &Workshop, result: &Assessment) {
    bottleneck(page, workshop, &result.bottleneck);
    page.say(|wording| view::tolerance(workshop, &result.tolerance, wording));
}

/// Where every centre is one machine, the table of machines says it all.
fn centres(page: &mut Page, result: &Analysis) {
    if result.centres.len() < 2
        || result
            .centres
            .iter()
            .all(|centre| centre.machines.len() == 1)
    {
        return;
    }
    let utilisation = if result.tolerance.deadline.is_some() {
        "Utilisation"
    } else {
        ""
    };
    let header = ["Work centre of", utilisation, "Makespan", "Machines"];
    page.table("work centre", &header, &result.centres, |page, centre| {
        vec![
            centre.name.to_string(),
            centre
                .utilisation
                .as_ref()
                .map(numbers::utilisation)
                .unwrap_or_default(),
            centre
                .makespan
                .as_ref()
                .map(|time| numbers::time(time, Side::Up))
                .unwrap_or_default(),
            page.names(&centre.machines),
        ]
    });
}

pub fn analysis(page: &mut Page, workshop: &Workshop, result: &Analysis) {
    page.item("Workshop", &view::size(workshop));
    page.say(|wording| view::analysis(workshop, result, wording));
    if result.bottleneck.makespan.is_none() {
        return;
    }
    let met = result.tolerance.meets_deadline == Some(true);
    centres(page, result);
    let mut machines: Vec<_> = result.machines.iter().zip(workshop.machines()).collect();
    machines.sort_by(|a, b| {
        b.0.load
            .as_ref()
            .map(Num::high)
            .cmp(&a.0.load.as_ref().map(Num::high))
    });
    page.table(
        "machine",
        &[
            "Machine",
            if workshop.deadline().is_some() {
                "Utilisation"
            } else {
                ""
            },
            "Load",
            if met { "Spare time" } else { "" },
            "",
        ],
        &machines,
        |_, (row, machine)| {
            let note = if row.critical {
                "bottleneck"
            } else if machine.is_up() {
                ""
            } else {
                "down"
            };
            vec![
                with_count(&row.name, row.count),
                row.utilisation
                    .as_ref()
                    .map(numbers::utilisation)
                    .unwrap_or_default(),
                short(&row.load, ""),
                short(&row.spare_time, ""),
                note.to_owned(),
            ]
        },
    );
    if met {
        let mut products: Vec<_> = result.products.iter().collect();
        products.sort_by_key(|row| (row.headroom.is_none(), row.headroom.as_ref().map(Num::low)));
        page.table(
            "product",
            &["Product", "Demand", "Headroom"],
            &products,
            |_, row| {
                vec![
                    row.name.to_string(),
                    format!("{:#}", row.demand),
                    short(&row.headroom, "unlimited"),
                ]
            },
        );
    }
}
