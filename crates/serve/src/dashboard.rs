//! An open file: the edits on top of it, the states that undo goes back to, and what is on show. A
//! change is solved before it is taken, so one that fails leaves everything as it was.

use std::sync::Arc;
use std::time::Duration;

use qualcap_driver::{Control, Depth, Driver, ErrorKind, Remedy, SolveError, Stopped};
use qualcap_report::html::{Order, Solved, State, Studies, Window};

use crate::action::Action;
use crate::edits::Edits;

/// Past so many qualified pairs in all periods, a change shows its verdict first, and its margins
/// with the studies.
const FEW_PAIRS: usize = 1000;

/// What a request solves with.
#[derive(Clone, Copy)]
pub(crate) struct Means<'a> {
    pub driver: &'a Driver,
    pub control: &'a Control,
}

pub(crate) struct Dashboard {
    pub solved: Solved,
    history: Vec<State>,
    order: Order,
    window: Window,
    /// The slower studies of what is shown, once they have been made.
    studies: Option<Studies>,
    /// Rises with each change.
    pub revision: u64,
    /// Rises when another file comes up, which gives the numbers of products and machines another
    /// meaning.
    pub opened: u64,
}

pub(crate) fn explained(error: SolveError) -> String {
    if error.kind() == ErrorKind::Stopped(Stopped::Cancelled) {
        return "that was cancelled, and nothing was changed".to_owned();
    }
    error.worded(|remedy| match remedy {
        Remedy::RaiseTimeLimit => {
            "nothing was changed, so start qualcap serve with a higher --time-limit".to_owned()
        }
        other => other.to_string(),
    })
}

impl Means<'_> {
    fn solve(self, state: State) -> Result<Solved, SolveError> {
        let workshop = &state.file.workshop;
        let is_small = workshop.qualified_pairs() * workshop.periods().len().max(1) <= FEW_PAIRS;
        let depth = if is_small {
            Depth::Full
        } else {
            Depth::Verdict
        };
        let solved = Solved::new(state, depth, &self.driver.under(self.control))?;
        // The planner may already have been told that nothing was changed.
        self.control.check()?;
        Ok(solved)
    }
}

impl Dashboard {
    pub fn new(state: State, means: Means<'_>) -> Result<Self, SolveError> {
        let solved = means.solve(state)?;
        Ok(Self {
            order: Order::new(&solved.subject()),
            solved,
            history: Vec::new(),
            window: Window::default(),
            studies: None,
            revision: 0,
            // A page that is left over from an earlier server must not match.
            opened: u64::from(std::process::id()) << 20,
        })
    }

    pub fn can_undo(&self) -> bool {
        !self.history.is_empty()
    }

    pub fn views(&self) -> String {
        self.solved.subject().views(&self.order, &self.window)
    }

    /// The parts of the page that the studies fill or complete. `None` if they were cancelled.
    pub fn study_views(&mut self, means: Means<'_>, limit: Duration) -> Option<String> {
        let was_shallow = self.solved.depth == Depth::Verdict;
        let (solved, studies) = self.studied(means, limit)?;
        let parts = solved.subject().study_views(studies);
        Some(if was_shallow {
            parts + &self.views()
        } else {
            parts
        })
    }

    /// Each study may take `limit`. `None` if they were cancelled.
    pub fn studied(&mut self, means: Means<'_>, limit: Duration) -> Option<(&Solved, &Studies)> {
        if self.studies.is_none() {
            let studies = Studies::new(&self.solved, means.driver, means.control, limit);
            self.deepen(means, limit);
            self.studies = (means.control.check() != Err(Stopped::Cancelled)).then_some(studies);
        }
        Some((&self.solved, self.studies.as_ref()?))
    }

    /// Adds the margins, if there is time.
    fn deepen(&mut self, means: Means<'_>, limit: Duration) {
        if self.solved.depth == Depth::Full {
            return;
        }
        let call = means.driver.under(&means.control.with_time_limit(limit));
        let Ok(mut full) = Solved::new(self.solved.state.clone(), Depth::Full, &call) else {
            return;
        };
        if means.control.check().is_err() {
            return;
        }
        if let Some(period) = self.solved.period() {
            full.turn_to(period);
        }
        if full.state.edits.is_empty() {
            self.order = Order::new(&full.subject());
        }
        self.solved = full;
    }

    pub fn act(&mut self, action: Action, means: Means<'_>) -> Result<(), String> {
        match action {
            Action::Sort => self.order = Order::new(&self.solved.subject()),
            Action::Find { axis, value } => self.window.find(axis, value),
            Action::Page { axis, page } => self.window.turn(axis, page),
            Action::Centre { value } => self
                .window
                .show_centre(value.parse().map_err(|_| "there is no such work centre")?),
            Action::Period { period } => self.turn_to(period)?,
            Action::Undo => {
                let earlier = self
                    .history
                    .last()
                    .ok_or("there is nothing to undo")?
                    .clone();
                self.show(means.solve(earlier).map_err(explained)?);
                self.history.pop();
            }
            change => {
                let state = self.edited(change)?;
                if state.edits != self.solved.state.edits {
                    self.take(state, means)?;
                }
            }
        }
        Ok(())
    }

    fn edited(&self, change: Action) -> Result<State, String> {
        let mut state = self.solved.state.clone();
        let mut edits = Edits {
            list: state.edits,
            shown: self.solved.subject().workshop,
            baseline: &state.file.workshop,
        };
        match change {
            Action::Toggle { product, machine } => edits.toggle(product, machine)?,
            Action::Apply {
                pairs,
                tools,
                demands,
            } => {
                for (product, machine) in pairs {
                    if !edits.is_qualified(product, machine)? {
                        edits.toggle(product, machine)?;
                    }
                }
                for (machine, count) in tools {
                    edits.add_tools(machine, count)?;
                }
                for (product, value) in demands {
                    edits.set_demand(product, &value)?;
                }
            }
            Action::Switch { machine } => edits.switch(machine)?,
            Action::Count { machine, value } => edits.set_count(machine, &value)?,
            Action::Availability { machine, value } => edits.set_availability(machine, &value)?,
            Action::Demand { product, value } => edits.set_demand(product, &value)?,
            Action::Scale { value } => edits.scale(&value)?,
            Action::Deadline { value } => edits.set_deadline(&value)?,
            Action::Reset => edits.list.clear(),
            _ => {}
        }
        state.edits = edits.list;
        Ok(state)
    }

    fn turn_to(&mut self, period: usize) -> Result<(), String> {
        if period >= self.solved.workshop.periods().len() {
            return Err("there is no such period; reload this page".to_owned());
        }
        self.solved.turn_to(period);
        self.order = Order::new(&self.solved.subject());
        self.window.show_centre(0);
        self.studies = None;
        self.revision += 1;
        Ok(())
    }

    /// Goes on to another state, which may be of another file.
    pub fn take(&mut self, state: State, means: Means<'_>) -> Result<(), String> {
        let solved = means.solve(state).map_err(explained)?;
        self.history.push(self.solved.state.clone());
        self.show(solved);
        Ok(())
    }

    fn show(&mut self, mut solved: Solved) {
        if !Arc::ptr_eq(&solved.state.file, &self.solved.state.file) {
            self.order = Order::new(&solved.subject());
            self.window = Window::default();
            self.opened += 1;
        } else if let Some(period) = self.solved.period() {
            solved.turn_to(period);
        }
        self.solved = solved;
        self.studies = None;
        self.revision += 1;
    }
}
