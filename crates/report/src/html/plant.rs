//! The tables of a plant's periods, work centres and products.

use qualcap_core::text::{counted, list, typed};
use qualcap_driver::{Analysis, InPeriod, Num};

use super::{MOST_NAMES, Subject, shown};
use crate::view::numbers::{self, Side};

const MOST_CENTRES: usize = 12;
const MOST_PRODUCTS: usize = 40;

pub(crate) struct Plant {
    /// Empty unless there are several.
    pub periods: Vec<PeriodRow>,
    /// Empty unless they say more than the machines do.
    pub centres: Vec<CentreRow>,
    pub centres_left_out: String,
    /// Empty unless there are routes; the matrix has the products then.
    pub products: Vec<ProductRow>,
    pub products_left_out: String,
}

pub(crate) struct PeriodRow {
    pub name: String,
    pub is_shown: bool,
    pub utilisation: String,
    pub bottleneck: String,
    pub outcome: String,
}

pub(crate) struct CentreRow {
    pub machines: String,
    pub utilisation: String,
    pub makespan: String,
}

pub(crate) struct ProductRow {
    pub id: usize,
    pub name: String,
    pub demand: String,
    pub typed_demand: String,
}

fn utilisation(share: Option<&Num>) -> String {
    share.map(numbers::utilisation).unwrap_or_default()
}

fn outcome(result: &Analysis) -> String {
    match (&result.shortfall, &result.tolerance.robustness) {
        (Some(least), _) => format!(
            "missed: drop {}",
            numbers::units(&least.demand_to_drop, Side::Up)
        ),
        (None, Some(units)) => format!("room for {}", numbers::units(units, Side::Down)),
        (None, None) => match &result.bottleneck.makespan {
            Some(time) => format!("takes {}", numbers::time(time, Side::Up)),
            None => "no plan".to_owned(),
        },
    }
}

fn left_out(count: usize, most: usize, noun: &str) -> String {
    match count.saturating_sub(most) {
        0 => String::new(),
        rest => format!("Not shown: {}.", counted(rest, &format!("more {noun}"))),
    }
}

impl Plant {
    pub fn new(
        Subject {
            workshop,
            analysis,
            periods,
            ..
        }: &Subject<'_>,
    ) -> Self {
        let period = |InPeriod { name, result, .. }: &InPeriod<Analysis>| PeriodRow {
            name: shown(name),
            is_shown: workshop.find_period(name).is_ok(),
            utilisation: utilisation(
                result
                    .centres
                    .first()
                    .and_then(|worst| worst.utilisation.as_ref()),
            ),
            bottleneck: list(&result.bottleneck.critical.machines, 3),
            outcome: outcome(result),
        };
        let says_more = analysis.centres.len() > 1
            && analysis
                .centres
                .iter()
                .any(|centre| centre.machines.len() > 1);
        let centres = if says_more {
            &analysis.centres[..]
        } else {
            &[]
        };
        let mut products: Vec<_> = analysis
            .products
            .iter()
            .enumerate()
            .filter(|_| workshop.has_routes())
            .collect();
        products
            .sort_by_key(|(_, row)| (row.headroom.is_none(), row.headroom.as_ref().map(Num::low)));
        Self {
            periods: periods
                .iter()
                .filter(|_| periods.len() > 1)
                .map(period)
                .collect(),
            centres: (centres.iter().take(MOST_CENTRES))
                .map(|centre| CentreRow {
                    machines: list(&centre.machines, MOST_NAMES),
                    utilisation: utilisation(centre.utilisation.as_ref()),
                    makespan: centre
                        .makespan
                        .as_ref()
                        .map(|time| numbers::time(time, Side::Up))
                        .unwrap_or_default(),
                })
                .collect(),
            centres_left_out: left_out(centres.len(), MOST_CENTRES, "work centre"),
            products_left_out: left_out(products.len(), MOST_PRODUCTS, "product"),
            products: (products.into_iter().take(MOST_PRODUCTS))
                .map(|(id, row)| ProductRow {
                    id,
                    name: shown(&row.name),
                    demand: numbers::units(&row.demand, Side::Up),
                    typed_demand: typed(row.demand.low()),
                })
                .collect(),
        }
    }
}
