//! The panel of products: their demand, and how much more fits or has to go.

use std::collections::HashMap;

use qualcap_driver::{Depth, Num, ProductId};

use super::chart::{Chart, Field, scale, size};
use super::pager::{List, Paging};
use super::{Order, Subject, Window, panel};
use crate::view::numbers::{Figure, Side};
use crate::view::{Cell, row};

const PAGING: Paging = Paging {
    list: List::Products,
    noun: "product",
    size: 20,
};

/// The figure that stands beside each product's demand.
struct Margins {
    title: &'static str,
    lead: &'static str,
    side: Side,
    /// What stands where there is no value.
    otherwise: &'static str,
    values: Vec<Option<Num>>,
}

impl Margins {
    fn new(subject: &Subject<'_>, ids: &[ProductId]) -> Self {
        let analysis = subject.analysis;
        let rows = ids.iter().map(|id| &analysis.products[id.index()]);
        let headroom = Self {
            title: "Headroom",
            lead: "Headroom is the most of one product alone that can be added.",
            side: Side::Down,
            otherwise: match subject.depth {
                Depth::Full => "unlimited",
                Depth::Verdict => "…",
            },
            values: rows.clone().map(|row| row.headroom.clone()).collect(),
        };
        match analysis.tolerance.meets_deadline {
            Some(true) => headroom,
            None => Self {
                lead: "Headroom needs a deadline.",
                otherwise: "",
                ..headroom
            },
            Some(false) => {
                let cuts = analysis.shortfall.iter().flat_map(|least| &least.products);
                let cuts: HashMap<_, _> = cuts.map(|cut| (&cut.name, &cut.units)).collect();
                Self {
                    title: "Drop",
                    lead: "One way to meet the deadline by dropping the least demand.",
                    side: Side::Up,
                    otherwise: "",
                    values: rows
                        .map(|row| cuts.get(&row.name).copied().cloned())
                        .collect(),
                }
            }
        }
    }
}

pub(super) fn products(subject: &Subject<'_>, order: &Order, window: Option<&Window>) -> String {
    let period = &subject.period;
    let analysis = subject.analysis;
    let (ids, pager) = PAGING.page(&order.weakest, |id| period.product(id).name(), window);
    let margins = Margins::new(subject, &ids);
    let wording = subject.wording();

    let mut chart = Chart::new(ids.iter().zip(&margins.values).map(|(&id, value)| {
        let name = period.product(id).name();
        let is_weakest = analysis.tolerance.weakest_product.as_ref() == Some(name) && period.products().len() > 1;
        row! {
            "Product" => &**name,
            wording.units_title(margins.title) => Cell::units(value.as_ref(), margins.side).or(margins.otherwise),
            "" => if is_weakest { "weakest" } else { "" },
        }
    }));
    let scale = scale(margins.values.iter().map(size));
    for ((bar, id), value) in chart.bars.iter_mut().zip(&ids).zip(&margins.values) {
        let product = &analysis.products[id.index()];
        let at = id.index();
        bar.draw(size(value) * scale);
        bar.fields.push(Field {
            title: wording.units_title("Demand"),
            id: format!("demand-{at}"),
            label: subject.dated(format!("Demand for {}", product.name)),
            value: Figure::given(&product.demand).text(),
            action: format!(r#"{{"do":"demand","product":{at}}}"#),
        });
    }
    chart.is_live = window.is_some();
    chart.pager = pager;
    panel("products", &subject.dated("Products"), margins.lead, &chart)
}
