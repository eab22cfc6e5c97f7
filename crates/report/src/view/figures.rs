//! A configuration's three figures, in words.

use qualcap_core::text::percent;
use qualcap_driver::{Figures, Num};
use serde::Serialize;

use super::wording::Digits;

/// The effect of the what-if edits. Field names are the JSON keys.
#[derive(Serialize)]
pub struct WhatIf {
    pub edits: Vec<String>,
    pub before: Figures,
    pub after: Figures,
}

#[derive(PartialEq)]
pub(crate) struct FigureWords {
    pub makespan: String,
    pub robustness: String,
    pub potential: Option<String>,
}

impl FigureWords {
    pub fn new(figures: &Figures, digits: Digits) -> Self {
        let robustness = match (&figures.robustness, figures.meets_deadline) {
            (Some(robustness), _) => digits.in_table(robustness),
            _ if figures.left_out => "out of time".to_owned(),
            (None, Some(true)) => "unlimited".to_owned(),
            (None, Some(false)) => "deadline missed".to_owned(),
            (None, None) => "no deadline".to_owned(),
        };
        Self {
            makespan: makespan(figures.makespan.as_ref(), digits),
            robustness,
            potential: figures
                .potential
                .as_ref()
                .map(|share| percent(share.to_f64())),
        }
    }
}

pub(crate) fn makespan(value: Option<&Num>, digits: Digits) -> String {
    value.map_or("no plan".to_owned(), |value| digits.in_table(value))
}
