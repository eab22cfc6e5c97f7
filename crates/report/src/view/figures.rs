//! A configuration's headline figures, as cells.

use qualcap_driver::Figures;
use serde::Serialize;

use super::cases;
use super::numbers::Side;
use super::table::{Cell, Row, row};
use super::wording::Wording;

/// The effect of the what-if edits. Field names are the JSON keys.
#[derive(Serialize)]
pub struct WhatIf {
    pub edits: Vec<String>,
    pub before: Figures,
    pub after: Figures,
}

pub(crate) fn makespan(figures: &Figures) -> Cell {
    Cell::time(figures.makespan.as_ref(), Side::Up).or("no plan")
}

/// Empty where there is no deadline.
pub(crate) fn robustness(figures: &Figures) -> Cell {
    Cell::units(figures.robustness.as_ref(), Side::Down).or(match figures.meets_deadline {
        _ if figures.left_out => "out of time",
        Some(true) => "unlimited",
        Some(false) => "missed",
        None => "",
    })
}

pub(crate) fn all(figures: &Figures, wording: &Wording) -> Row {
    row! {
        wording.time_title("Makespan") => makespan(figures),
        wording.units_title("Robustness") => robustness(figures),
        "Potential" => Cell::share(figures.potential.as_ref()),
        "Worst case" => cases::case(figures),
    }
}
