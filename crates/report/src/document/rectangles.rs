//! The document of `mrz`: the rectangles with their balance conditions, then the system E0 and E_k.

use std::collections::HashSet;

use qualcap_core::PeriodView;
use qualcap_core::text::counted;
use qualcap_driver::{Num, Rectangle, RectangleQuery, Rectangles};

use super::Document;
use crate::view::numbers::{Figure, Side};
use crate::view::{Cell, row, row_title};

pub fn rectangles(
    document: &mut Document,
    period: &PeriodView<'_>,
    result: &Rectangles,
    query: RectangleQuery,
) {
    let (noun, kind) = match (query.facets, query.invert) {
        (true, _) => ("facet", ""),
        (false, true) => ("maximal rectangle", " of ones"),
        (false, false) => ("maximal rectangle", " of zeros"),
    };
    let count = counted(result.count as usize, noun);
    let cut_short = if result.complete {
        ""
    } else {
        " so far. The result is incomplete: a limit was reached"
    };
    document.paragraph(format!("{count}{kind}{cut_short}."));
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
    let with_ideal = total.filter(|total| total.allows_balance.is_some() || !period.has_routes());
    let ideal = with_ideal.and_then(|total| total.level.as_ref());
    document.table("rectangle", None, &rows, |wording, (k, row)| {
        let balance = match row.allows_balance {
            _ if ideal.is_none() => "",
            Some(true) => "holds",
            Some(false) => "fails",
            None => "too close to tell",
        };
        let level = Cell::time(row.level.as_ref().filter(|_| ideal.is_some()), Side::Up);
        row! {
            "k" => k.to_string(),
            format!("{}s", row_title(period)) => wording.names(row.operations.as_ref().unwrap_or(&row.products)),
            if query.invert { "Are all qualified on" } else { "Cannot use" } => wording.names(&row.machines),
            "Work ÷ usable speed" => level,
            "Ck" => balance,
        }
    });
    if let Some(ideal) = ideal.filter(|_| !rows.is_empty()) {
        let ideal = document.wording.time(ideal, Side::Up);
        document.paragraph(format!(
            "Ck holds if work ÷ usable speed is at most the ideal makespan of {ideal}."
        ));
    }
    let has_e0 = !query.facets || rows.len() < list.len();
    match (&result.total, period.deadline()) {
        (Some(total), Some(deadline)) => {
            if has_e0 {
                rows.insert(0, (0, total));
            }
            system(document, period, &Num::from(deadline), &rows);
        }
        (total, _) => {
            if query.facets && has_e0 {
                document.paragraph("One facet is all the products together.");
            }
            if total.is_some() {
                document.paragraph("For the inequalities and their distances, give a deadline.");
            }
        }
    }
}

fn system(
    document: &mut Document,
    period: &PeriodView<'_>,
    deadline: &Num,
    rows: &[(usize, &Rectangle)],
) {
    document.paragraph(
        "The deadline is met exactly when every inequality holds. The least distance is the \
         robustness.",
    );
    let deadline = Figure::given(deadline).text();
    document.table("row", None, rows, |wording, (k, row)| {
        let unusable: HashSet<_> = row.machines.iter().collect();
        let machines = period.machines().iter().map(|machine| machine.name());
        let usable = wording.names(machines.filter(|name| !unusable.contains(name)));
        let confined = wording.names(row.operations.as_ref().unwrap_or(&row.products));
        let distance = row.distance.as_ref();
        let is_broken = distance.is_some_and(|distance| distance.high().is_negative());
        row! {
            "" => format!("E{k}"),
            "Inequality" => format!("work({confined}) ≤ {deadline} × speed({usable})"),
            "Work" => Cell::time(row.work.as_ref(), Side::Up),
            "Capacity" => Cell::time(row.capacity.as_ref(), Side::Down),
            "Distance" => Cell::units(distance, Side::Down).or("unlimited"),
            "" => if is_broken { "broken" } else { "" },
        }
    });
}
