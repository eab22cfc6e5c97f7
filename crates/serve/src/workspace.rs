//! What is on the page: a file, the edits on top of it, and the states that undo goes back to. A
//! change is solved before it is taken, so one that fails leaves everything as it was.

use std::sync::Arc;
use std::time::Duration;

use qualcap_driver::{
    Analysis, Answer, Call, Control, Driver, Edit, Figures, Hint, Remedy, SolveError, Stopped,
    Studies, Workshop,
};
use qualcap_report::html::{Order, Subject, Window, leading_period};
use serde::Serialize;

use crate::action::Action;

/// A workshop as it was read.
pub struct File {
    pub name: String,
    pub workshop: Workshop,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Screen {
    /// Rises with each change.
    revision: u64,
    /// Rises when another file comes up, which gives the numbers of products and machines another
    /// meaning.
    opened: u64,
    views: String,
    proof: String,
    can_undo: bool,
    edited: bool,
}

#[derive(Clone)]
struct State {
    file: Arc<File>,
    /// For each period, or for the whole if there are none.
    baseline: Vec<Figures>,
    edits: Vec<Edit>,
    /// Where its solve ended, for the next state to start from.
    hint: Hint,
}

/// A state, solved.
struct Shown {
    state: State,
    workshop: Workshop,
    answer: Answer<Analysis>,
    /// The position of the period on show, with the workshop in it.
    period: Option<(usize, Workshop)>,
    warnings: Vec<String>,
}

pub struct Workspace {
    driver: Driver,
    time_limit: Duration,
    shown: Shown,
    history: Vec<State>,
    order: Order,
    window: Window,
    revision: u64,
    opened: u64,
    /// The slower studies of what is shown, once they have been made.
    studies: Option<Answer<Studies>>,
}

fn explained(error: SolveError) -> String {
    error.worded(|remedy| match remedy {
        Remedy::RaiseTimeLimit => {
            "nothing was changed, so start qualcap serve with a higher --time-limit".to_owned()
        }
        other => other.to_string(),
    })
}

fn in_time(control: &Control) -> Result<(), String> {
    control.check().map_err(|why| explained(why.into()))
}

impl Shown {
    fn new(mut state: State, call: &Call<'_>) -> Result<Self, SolveError> {
        let mut workshop = state.file.workshop.clone();
        state
            .edits
            .iter()
            .try_for_each(|edit| workshop.apply(edit))
            .map_err(SolveError::invalid)?;
        let answer = call.analyze_from(&workshop, &mut state.hint)?;
        let warnings = state
            .file
            .warnings
            .iter()
            .cloned()
            .chain(answer.warnings.iter().cloned())
            .collect();
        Ok(Self {
            state,
            period: leading_period(&workshop, &answer).map(|at| (at, workshop.in_period(at))),
            workshop,
            answer,
            warnings,
        })
    }

    fn turn_to(&mut self, period: usize) -> Result<(), String> {
        if period >= self.workshop.periods().len() {
            return Err("there is no such period; reload this page".to_owned());
        }
        self.period = Some((period, self.workshop.in_period(period)));
        Ok(())
    }

    fn open(file: File, edits: Vec<Edit>, call: &Call<'_>) -> Result<Self, SolveError> {
        let figures = |workshop: &Workshop| call.figures(workshop).map(|answer| answer.result);
        let baseline = match file.workshop.periods().len() {
            0 => vec![figures(&file.workshop)?],
            count => (0..count)
                .map(|at| figures(&file.workshop.in_period(at)))
                .collect::<Result<_, _>>()?,
        };
        Self::new(
            State {
                baseline,
                file: Arc::new(file),
                edits,
                hint: Hint::default(),
            },
            call,
        )
    }

    fn subject(&self) -> Subject<'_> {
        let State {
            file,
            baseline,
            edits,
            ..
        } = &self.state;
        let (workshop, analysis, baseline) = match &self.period {
            Some((at, workshop)) => (workshop, &self.answer.periods[*at].result, &baseline[*at]),
            None => (&self.workshop, &self.answer.result, &baseline[0]),
        };
        let changes = (!edits.is_empty()).then_some((&edits[..], baseline));
        Subject {
            name: &file.name,
            workshop,
            analysis,
            periods: &self.answer.periods,
            changes,
            warnings: &self.warnings,
        }
    }
}

impl Workspace {
    /// Solves the file with `edits` on top. Each request may then take `time_limit`.
    pub fn new(
        driver: Driver,
        file: File,
        edits: Vec<Edit>,
        time_limit: Duration,
    ) -> Result<Self, SolveError> {
        let control = Control::default().with_time_limit(time_limit);
        let shown = Shown::open(file, edits, &driver.under(&control))?;
        let (order, window) = (Order::new(&shown.subject()), Window::default());
        // A page that is left over from an earlier server must not match.
        let opened = u64::from(std::process::id()) << 20;
        Ok(Self {
            driver,
            time_limit,
            shown,
            history: Vec::new(),
            order,
            window,
            revision: 0,
            opened,
            studies: None,
        })
    }

    pub(crate) fn time_limit(&self) -> Duration {
        self.time_limit
    }

    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn workshop(&self) -> &Workshop {
        &self.shown.workshop
    }

    pub(crate) fn screen(&self) -> Screen {
        let (
            subject,
            Self {
                revision, opened, ..
            },
        ) = (self.shown.subject(), self);
        let (views, proof) = (
            subject.views(&self.order, Some(&self.window)),
            subject.proof(),
        );
        Screen {
            revision: *revision,
            opened: *opened,
            views,
            proof,
            can_undo: !self.history.is_empty(),
            edited: subject.changes.is_some(),
        }
    }

    /// The studies as a part of the live page. `None` if `control` was cancelled.
    pub(crate) fn studies(&mut self, control: &Control) -> Option<String> {
        self.make_studies(control);
        Some(self.shown.subject().live_studies(self.studies.as_ref()?))
    }

    pub(crate) fn report(&mut self) -> Option<String> {
        self.make_studies(&Control::default());
        Some(self.shown.subject().report(self.studies.as_ref()?))
    }

    fn make_studies(&mut self, control: &Control) {
        if self.studies.is_none() {
            let (workshop, analysis) = (&self.shown.workshop, self.shown.subject().analysis);
            let period = self.shown.period.as_ref().map(|(at, _)| *at);
            let studies =
                self.driver
                    .under(control)
                    .studies(workshop, period, analysis, self.time_limit / 3);
            self.studies = (control.check() != Err(Stopped::Cancelled)).then_some(studies);
        }
    }

    pub(crate) fn open(&mut self, file: File, control: &Control) -> Result<(), String> {
        let shown =
            Shown::open(file, Vec::new(), &self.driver.under(control)).map_err(explained)?;
        self.take(shown, control)
    }

    pub(crate) fn act(
        &mut self,
        action: Action,
        opened: u64,
        control: &Control,
    ) -> Result<(), String> {
        if opened != self.opened && !matches!(action, Action::Undo) {
            return Err("a different file has been opened since; reload this page".to_owned());
        }
        match action {
            Action::Sort => self.order = Order::new(&self.shown.subject()),
            Action::Find { axis, value } => {
                (self.window.find[axis.min(1)], self.window.page[axis.min(1)]) = (value, 0)
            }
            Action::Page { axis, page } => self.window.page[axis.min(1)] = page,
            Action::Period { period } => {
                self.shown.turn_to(period)?;
                (self.studies, self.revision) = (None, self.revision + 1);
            }
            Action::Undo => {
                let earlier = self
                    .history
                    .last()
                    .ok_or("there is nothing to undo")?
                    .clone();
                let shown = Shown::new(earlier, &self.driver.under(control)).map_err(explained)?;
                in_time(control)?;
                self.show(shown);
                self.history.pop();
            }
            change => {
                let mut state = self.shown.state.clone();
                state.edits = change.applied(
                    self.shown.subject().workshop,
                    &state.file.workshop,
                    state.edits,
                )?;
                if state.edits != self.shown.state.edits {
                    self.take(
                        Shown::new(state, &self.driver.under(control)).map_err(explained)?,
                        control,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn take(&mut self, shown: Shown, control: &Control) -> Result<(), String> {
        in_time(control)?;
        self.history.push(self.shown.state.clone());
        self.show(shown);
        Ok(())
    }

    fn show(&mut self, mut shown: Shown) {
        if !Arc::ptr_eq(&shown.state.file, &self.shown.state.file) {
            (self.order, self.window, self.opened) = (
                Order::new(&shown.subject()),
                Window::default(),
                self.opened + 1,
            );
        } else if let Some((period, _)) = self.shown.period {
            shown.period = Some((period, shown.workshop.in_period(period)));
        }
        (self.shown, self.studies, self.revision) = (shown, None, self.revision + 1);
    }
}
