//! What was read, with the edits on top.

use std::sync::Arc;

use qualcap_driver::Workshop;
use qualcap_report::Source;
use qualcap_report::document::{self, Document};
use qualcap_report::html::{File, State};

use crate::edits::Change;
use crate::errors::Failure;
use crate::reply::Style;

#[derive(Clone)]
pub(crate) struct Edited {
    pub state: State,
    /// The state's edits, as they were asked for.
    pub changes: Vec<Change>,
    /// `None` while there are no edits.
    edited: Option<Arc<Workshop>>,
}

impl Edited {
    pub fn new(file: File) -> Self {
        Self {
            state: State::new(file, Vec::new()),
            changes: Vec::new(),
            edited: None,
        }
    }

    pub fn current(&self) -> &Workshop {
        self.edited.as_deref().unwrap_or(&self.state.file.workshop)
    }

    pub fn source(&self) -> &Source {
        &self.state.file.source
    }

    /// It starts with the edits, if there are any.
    pub fn document(&self, style: Style) -> Document {
        let mut document = style.document(Some(self.current()), self.source().clone());
        if !self.state.edits.is_empty() {
            document::edits(
                &mut document,
                self.state.edits.iter().map(ToString::to_string),
            );
        }
        document
    }

    pub fn with(mut self, changes: Vec<Change>) -> Result<Self, Failure> {
        if changes.is_empty() {
            return Ok(self);
        }
        let mut workshop = self.current().clone();
        for change in changes {
            let edit = change.edit(&workshop)?;
            workshop
                .apply(&edit)
                .map_err(|error| Failure::Usage(format!("cannot {edit}: {error}")))?;
            self.state.edits.push(edit);
            self.changes.push(change);
        }
        self.edited = Some(workshop.into());
        Ok(self)
    }
}
