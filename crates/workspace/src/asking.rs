//! All that a question is asked about.

use qualcap_driver::{Call, Question, Request, Response, Scenario, SolveError};

use crate::Edited;

/// It owns what a [`Request`] borrows.
pub struct Asking {
    pub edited: Edited,
    pub scenarios: Vec<Scenario>,
    /// For a comparison: each with its name, `edited` among them.
    pub compared: Vec<(String, Edited)>,
    /// From reading those.
    pub warnings: Vec<String>,
}

impl Asking {
    pub fn about(edited: Edited) -> Self {
        Self {
            edited,
            scenarios: Vec::new(),
            compared: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn add_scenarios(&mut self, (scenarios, warnings): (Vec<Scenario>, Vec<String>)) {
        self.scenarios.extend(scenarios);
        self.warnings.extend(warnings);
    }

    pub fn ask(&self, call: &Call<'_>, question: &Question) -> Result<Response, SolveError> {
        let compared = self.compared.iter();
        let compared: Vec<_> = compared.map(|(name, own)| (&**name, own.plant())).collect();
        call.ask(Request {
            plant: self.edited.plant(),
            question,
            scenarios: &self.scenarios,
            compared: &compared,
        })
    }
}
