//! A file with its edits, solved and turned to one period.

use std::sync::Arc;

use qualcap_driver::{Analysis, Answer, Call, Depth, Edit, Figures, Hint, SolveError, Workshop};

use super::{Changes, Studies, Subject};
use crate::document::{self, Document};
use crate::json::{Envelope, WithPeriods};
use crate::view::{Fractions, Source};

/// A workshop as it was read.
pub struct File {
    pub name: String,
    pub workshop: Workshop,
    pub source: Source,
}

/// All that it takes to come back to a page.
#[derive(Clone)]
pub struct State {
    pub file: Arc<File>,
    pub edits: Vec<Edit>,
    /// The figures with no edit, for each period or for the whole. Empty until they are known.
    baseline: Vec<Figures>,
    /// Where its solve ended, for the next state to start from.
    hint: Hint,
}

impl State {
    pub fn new(file: File, edits: Vec<Edit>) -> Self {
        Self {
            file: Arc::new(file),
            edits,
            baseline: Vec::new(),
            hint: Hint::default(),
        }
    }
}

pub struct Solved {
    pub state: State,
    /// With the edits, and all its periods.
    pub workshop: Workshop,
    pub answer: Answer<Analysis>,
    pub depth: Depth,
    /// The position of the period on show, with the workshop in it.
    period: Option<(usize, Workshop)>,
}

fn figures_by_period(answer: &Answer<Analysis>) -> Vec<Figures> {
    match &answer.periods[..] {
        [] => vec![answer.figures()],
        periods => periods
            .iter()
            .map(|period| period.result.figures())
            .collect(),
    }
}

impl Solved {
    /// It is turned to the period to speak of first.
    pub fn new(mut state: State, depth: Depth, call: &Call<'_>) -> Result<Self, SolveError> {
        let mut workshop = state.file.workshop.clone();
        state
            .edits
            .iter()
            .try_for_each(|edit| workshop.apply(edit))
            .map_err(SolveError::invalid)?;
        let answer = call.analyze_from(&workshop, depth, &mut state.hint)?;
        if state.edits.is_empty() {
            state.baseline = figures_by_period(&answer);
        } else if state.baseline.is_empty() {
            let unedited =
                call.analyze_from(&state.file.workshop, Depth::Verdict, &mut Hint::default())?;
            state.baseline = figures_by_period(&unedited);
        }
        let period =
            document::leading_period(&workshop, &answer).map(|at| (at, workshop.in_period(at)));
        Ok(Self {
            state,
            workshop,
            answer,
            depth,
            period,
        })
    }

    /// The position of the period on show, if there are periods.
    pub fn period(&self) -> Option<usize> {
        self.period.as_ref().map(|(at, _)| *at)
    }

    /// `period` is the position of one that there is.
    pub fn turn_to(&mut self, period: usize) {
        self.period = Some((period, self.workshop.in_period(period)));
    }

    pub fn subject(&self) -> Subject<'_> {
        let State {
            file,
            baseline,
            edits,
            ..
        } = &self.state;
        let (workshop, analysis, deadline_before) = match &self.period {
            Some((at, workshop)) => (
                workshop,
                &self.answer.periods[*at].result,
                file.workshop.periods()[*at].length(),
            ),
            None => (
                &self.workshop,
                &self.answer.result,
                file.workshop.deadline(),
            ),
        };
        let changes = Changes {
            edits,
            before: &baseline[self.period().unwrap_or(0)],
            deadline_before,
        };
        Subject {
            name: &file.name,
            workshop,
            analysis,
            depth: self.depth,
            changes: (!edits.is_empty()).then_some(changes),
            source: &file.source,
            warnings: &self.answer.warnings,
            periods: &self.answer.periods,
        }
    }

    /// The reader's, and then the solver's.
    pub fn warnings(&self) -> Vec<String> {
        [&self.state.file.source.warnings[..], &self.answer.warnings].concat()
    }

    /// The workbook of `analyze`, for the period on show.
    pub fn workbook(&self, studies: &Studies) -> Result<Vec<u8>, String> {
        let Subject {
            workshop,
            analysis,
            source,
            ..
        } = self.subject();
        let mut document = Document::new(Some(workshop), source.clone(), Fractions::Short);
        document.show_all_rows();
        if !self.state.edits.is_empty() {
            document::edits(
                &mut document,
                self.state.edits.iter().map(ToString::to_string),
            );
        }
        document::in_period(
            &mut document,
            &self.workshop,
            &self.answer,
            self.period(),
            document::analysis,
        );
        document::actions(&mut document, workshop, analysis, &studies.advice);
        Envelope::new(
            WithPeriods::from(&self.answer),
            Some(&self.workshop),
            &self.warnings(),
        )
        .workbook(&document)
    }
}
