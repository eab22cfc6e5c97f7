//! The proof that closes a page.

use askama::Template;
use qualcap_core::text::{counted, list};
use qualcap_driver::{Name, Num};

use super::{MOST_NAMES, Subject, shown};
use crate::view::row_noun;

#[derive(Template)]
#[template(path = "proof.html")]
pub(crate) struct Proof {
    rows: Vec<(&'static str, String)>,
}

fn names(names: &[Name], noun: &str) -> String {
    if names.len() > 3 * MOST_NAMES {
        format!("{} ({})", counted(names.len(), noun), list(names, 3))
    } else {
        list(names, MOST_NAMES)
    }
}

/// The fraction, or the bounds that stand in for it.
fn precisely(value: &Num) -> String {
    let [low, high] = value.bounds();
    match value.exact().map(ToString::to_string) {
        Some(exact) if exact.len() <= 200 => format!("exactly {exact}"),
        Some(exact) => {
            format!(
                "between {low} and {high} (the fraction has {} characters; the JSON result holds \
                 it)",
                exact.len()
            )
        }
        None => format!("proved to lie between {low} and {high}"),
    }
}

impl Proof {
    pub fn new(
        Subject {
            workshop, analysis, ..
        }: &Subject<'_>,
    ) -> Self {
        let (bottleneck, tolerance) = (&analysis.bottleneck, &analysis.tolerance);
        let solver = bottleneck
            .backend
            .as_ref()
            .map_or("none, as a product has no machine".to_owned(), |name| {
                format!("{}, with its answer checked", shown(name))
            });
        let mut rows = vec![(
            "Backend",
            format!("{solver}; qualcap {}", env!("CARGO_PKG_VERSION")),
        )];
        rows.extend(
            bottleneck
                .makespan
                .as_ref()
                .map(|makespan| ("Makespan", precisely(makespan))),
        );
        if let Some(certificate) = &analysis.certificate {
            let weights = list(
                certificate
                    .weights
                    .iter()
                    .map(|weight| format!("{} × {}", weight.machine, weight.weight)),
                12,
            );
            let (products, work, capacity) = (
                names(bottleneck.critical.confined(), row_noun(workshop)),
                &certificate.work,
                &certificate.capacity,
            );
            rows.push((
                "No later",
                format!(
                    "A plan of {} makes the whole demand by then. It is the one drawn above.",
                    counted(analysis.plan.len(), "assignment")
                ),
            ));
            rows.push((
                "No sooner",
                format!(
                    "Weigh machine time as {weights}. Then {products} need at least {work} of it, \
                     and these machines supply {capacity} for each unit of time."
                ),
            ));
        }
        if let (Some(robustness), Some(limiting)) = (&tolerance.robustness, &tolerance.limiting) {
            let (products, machines) = (
                names(limiting.confined(), row_noun(workshop)),
                names(&limiting.machines, "machine"),
            );
            rows.push((
                "Robustness",
                format!(
                    "{}. The limit is {products}, on {machines}.",
                    precisely(robustness)
                ),
            ));
        }
        Self { rows }
    }
}
