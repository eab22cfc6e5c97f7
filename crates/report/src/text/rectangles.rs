//! The text of `mrz`: the rectangles with their balance conditions, then the system E0 and E_k.

use std::collections::HashSet;

use qualcap_core::text::counted;
use qualcap_driver::{Num, Rectangle, RectangleQuery, Rectangles, Workshop};

use super::Page;

pub fn rectangles(
    page: &mut Page,
    workshop: &Workshop,
    result: &Rectangles,
    query: RectangleQuery,
) {
    let count = counted(
        result.count as usize,
        if query.facets {
            "facet"
        } else {
            "maximal rectangle"
        },
    );
    let kind = if query.invert { "ones" } else { "zeros" };
    let kind = if query.facets {
        String::new()
    } else {
        format!(" of {kind}")
    };
    let cut_short = if result.complete {
        ""
    } else {
        " so far. The result is incomplete: a limit was reached"
    };
    page.line(&format!("{count}{kind}{cut_short}."));
    let Some(list) = &result.rectangles else {
        return;
    };

    // A facet with no zero column is E0 itself.
    let proper = list
        .iter()
        .filter(|rectangle| !rectangle.machines.is_empty());
    let mut rows: Vec<(usize, &Rectangle)> = (1..).zip(proper).collect();
    rows.sort_by_key(|(_, row)| (row.distance.is_none(), row.distance.as_ref().map(Num::low)));
    let total = result.total.as_ref();
    let with_ideal = total.filter(|total| total.allows_balance.is_some() || !workshop.has_routes());
    let ideal = with_ideal.and_then(|total| total.level.as_ref());
    if !rows.is_empty() {
        let machines = if query.invert {
            "Are all qualified on"
        } else {
            "Cannot use"
        };
        let header = [
            "k",
            if workshop.has_routes() {
                "Operations"
            } else {
                "Products"
            },
            machines,
            if ideal.is_some() {
                "Ck: work ÷ usable speed ≤ ideal makespan"
            } else {
                ""
            },
        ];
        page.table("rectangle", &header, &rows, |page, (k, row)| {
            let level = row
                .level
                .as_ref()
                .map_or("no speed".to_owned(), |level| format!("{level:#}"));
            let balance = match (ideal, row.allows_balance) {
                (Some(ideal), Some(true)) => format!("holds: {level} ≤ {ideal:#}"),
                (Some(ideal), Some(false)) => format!("fails: {level} > {ideal:#}"),
                (Some(_), None) => "too close to tell".to_owned(),
                (None, _) => String::new(),
            };
            vec![
                k.to_string(),
                page.names(row.operations.as_ref().unwrap_or(&row.products)),
                page.names(&row.machines),
                balance,
            ]
        });
    }
    let has_e0 = !query.facets || rows.len() < list.len();
    match (&result.total, workshop.deadline()) {
        (Some(total), Some(deadline)) => {
            if has_e0 {
                rows.insert(0, (0, total));
            }
            system(page, workshop, &Num::from(deadline), &rows);
        }
        (total, _) => {
            if query.facets && has_e0 {
                page.line("0  all the products together");
            }
            if total.is_some() {
                page.line("");
                page.line(
                    "For the inequalities and their distances, pass --deadline X or put \
                     `deadline` in the file.",
                );
            }
        }
    }
}

fn system(page: &mut Page, workshop: &Workshop, deadline: &Num, rows: &[(usize, &Rectangle)]) {
    page.line("");
    page.line(
        "The deadline is met exactly when every inequality holds. The least distance is the \
         robustness.",
    );
    page.table(
        "row",
        &["", "Inequality", "Work", "Capacity", "Distance"],
        rows,
        |page, (k, row)| {
            let unusable: HashSet<_> = row.machines.iter().collect();
            let usable = workshop
                .machines()
                .iter()
                .map(|machine| machine.name())
                .filter(|name| !unusable.contains(name));
            let inequality = format!(
                "work({}) ≤ {deadline:#} × speed({})",
                page.names(row.operations.as_ref().unwrap_or(&row.products)),
                page.names(usable)
            );
            let short = |value: &Option<Num>| {
                value
                    .as_ref()
                    .map_or(String::new(), |value| format!("{value:#}"))
            };
            let distance = match &row.distance {
                Some(distance) if distance.high().is_negative() => format!("{distance}, broken"),
                Some(distance) => distance.to_string(),
                None => "unlimited".to_owned(),
            };
            vec![
                format!("E{k}"),
                inequality,
                short(&row.work),
                short(&row.capacity),
                distance,
            ]
        },
    );
}
