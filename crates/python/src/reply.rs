//! An answer in the forms that the package makes its results of.

use pyo3::prelude::*;
use qualcap_core::Plant;
use qualcap_report::document::{Document, Hints};
use qualcap_report::{Fractions, Source};
use serde::Serialize;

const WIDTH: usize = 100;
const HINTS: Hints = Hints {
    for_deadline: "For a deadline, pass `deadline` when you read the workshop, or to `edit`.",
    for_candidates: r#"To make every blank of a grid a candidate, read it with assume_time="slowest"."#,
    for_the_rest: "Long lists are shortened. Pass all=True, or use `table`, for the rest.",
};

/// The keywords about text.
#[derive(Clone, Copy, Default, FromPyObject)]
pub(crate) struct Style {
    all: bool,
    exact: bool,
}

impl Style {
    pub fn document(self, plant: Option<&Plant>, source: Source) -> Document {
        let mut document = Document::new(
            plant,
            source,
            if self.exact {
                Fractions::All
            } else {
                Fractions::Short
            },
        );
        if self.all {
            document.show_all();
        }
        document
    }
}

#[pyclass(frozen, get_all, module = "qualcap._native")]
pub(crate) struct Reply {
    json: String,
    text: String,
    html: String,
    /// Those that the user has not had yet.
    warnings: Vec<String>,
}

impl Reply {
    pub fn new(json: &impl Serialize, document: &Document, warnings: Vec<String>) -> Self {
        Self {
            json: serde_json::to_string(json).expect("a result has only keys that are text"),
            text: document.to_text(WIDTH, &HINTS),
            html: document.to_html(&HINTS),
            warnings,
        }
    }
}
