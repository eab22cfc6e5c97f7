//! What stands round a result in JSON, which every front end gives alike.

use qualcap_core::Plant;
use qualcap_driver::{Answer, InPeriod, Name, TimeUnit};
use qualcap_formats::write::{Sheet, tables_of, to_xlsx_after};
use serde::Serialize;

use crate::document::Document;
use crate::view::WhatIf;

/// In seconds.
#[derive(Clone, Copy, Serialize)]
pub struct Timing {
    pub read: f64,
    pub solve: f64,
}

/// An answer without its warnings, which the envelope gives after the reader's.
#[derive(Serialize)]
pub struct WithPeriods<'a, T> {
    #[serde(flatten)]
    result: &'a T,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<&'a Name>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    periods: &'a [InPeriod<T>],
}

impl<'a, T> From<&'a Answer<T>> for WithPeriods<'a, T> {
    fn from(answer: &'a Answer<T>) -> Self {
        Self {
            result: &answer.result,
            period: answer.period.as_ref(),
            periods: &answer.periods,
        }
    }
}

#[derive(Serialize)]
pub struct Envelope<'a, T> {
    schema_version: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub what_if: Option<&'a WhatIf>,
    #[serde(flatten)]
    result: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_unit: Option<Option<TimeUnit>>,
    warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timing: Option<Timing>,
}

impl<'a, T: Serialize> Envelope<'a, T> {
    /// `plant` is the one that the result is about, if any.
    pub fn new(result: T, plant: Option<&Plant>, warnings: &'a [String]) -> Self {
        Self {
            schema_version: 1,
            what_if: None,
            result,
            time_unit: plant.map(Plant::time_unit),
            warnings,
            timing: None,
        }
    }

    pub fn tables(&self) -> Result<Vec<Sheet>, String> {
        serde_json::to_value(self)
            .map(|json| tables_of(&json))
            .map_err(|error| error.to_string())
    }

    /// The document's sheets, and then the tables.
    pub fn workbook(&self, document: &Document) -> Result<Vec<u8>, String> {
        to_xlsx_after(
            |book| document.add_sheets(book, self.warnings),
            &self.tables()?,
        )
    }
}
