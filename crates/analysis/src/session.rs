//! What one question is answered with: backends, limits, and the warnings gathered on the way.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use qualcap_core::instance::Instance;
use qualcap_core::lp::{LinearProgram, LpSolution};
use qualcap_core::mrz::{BitMatrix, Count, Visitor};
use qualcap_core::solver::{Hint, Request, Solved, StudySolver};
use qualcap_core::{BackendError, Control, Num};
use rayon::prelude::*;

use crate::SolveError;
use crate::results::Answer;

/// The driver's side: it picks backends, and falls back when one fails.
pub trait Backends: Sync {
    /// Fails if the configuration names an integer solver that cannot be used.
    fn check_milp(&self) -> Result<(), SolveError>;

    /// The MILP backend's name and its answer within `control`, checked to be feasible. An answer
    /// that contradicts a point with the objective `known` is rejected. A backend that is rejected
    /// joins `discredited`, and is not asked again.
    fn choose(
        &self,
        program: &LinearProgram,
        known: Option<f64>,
        discredited: &mut BTreeMap<String, BackendError>,
        control: &Control,
        session: &Session<'_>,
    ) -> Result<(String, LpSolution), SolveError>;

    /// Solves an instance with no stranded product, and names the backend that did.
    fn solve(
        &self,
        instance: &Instance,
        request: Request<'_>,
        session: &Session<'_>,
    ) -> Result<(String, Solved), SolveError>;

    /// The solver for side figures, and for the thousands of solves inside a search: the quickest,
    /// whatever backend is configured. It comes with its name.
    fn quickest(&self) -> (&str, &dyn StudySolver);

    /// The rectangles whose inequalities the others do not imply.
    fn facets(
        &self,
        matrix: &BitMatrix,
        session: &Session<'_>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), SolveError>;

    fn enumerate(
        &self,
        matrix: &BitMatrix,
        session: &Session<'_>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), SolveError>;

    fn count(&self, matrix: &BitMatrix, session: &Session<'_>) -> Result<Count, SolveError>;
}

pub struct Session<'a> {
    pub backends: &'a dyn Backends,
    pub control: &'a Control,
    warnings: Rc<RefCell<Vec<String>>>,
}

impl<'a> Session<'a> {
    pub fn new(backends: &'a dyn Backends, control: &'a Control) -> Self {
        Self {
            backends,
            control,
            warnings: Rc::default(),
        }
    }

    /// The same backends and warnings under other limits.
    pub(crate) fn under<'b>(&'b self, control: &'b Control) -> Session<'b> {
        Session {
            backends: self.backends,
            control,
            warnings: self.warnings.clone(),
        }
    }

    pub fn warn(&self, warning: impl Into<String>) {
        let warning = warning.into();
        let mut warnings = self.warnings.borrow_mut();
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Answers `count` neighbouring problems on every core. Each gets a hint, which it can replace
    /// for the next. Batches are fixed, so neither answers nor warnings depend on the number of
    /// threads.
    pub(crate) fn map<T: Send>(
        &self,
        task: &str,
        count: usize,
        answer: impl Fn(usize, &mut Hint, &Session<'_>) -> Result<T, SolveError> + Sync,
    ) -> Result<Vec<T>, SolveError> {
        let backends = self.backends;
        let control = self.control;
        let quiet = control.silent();
        let done = AtomicU64::new(0);
        let size = count / 64 + 1;
        let batch = |number: usize| {
            let session = Session::new(backends, &quiet);
            let mut hint = Hint::default();
            let answers = (number * size..count.min((number + 1) * size)).map(|at| {
                let done = done.fetch_add(1, Ordering::Relaxed);
                control.report(task, done, Some(count as u64))?;
                answer(at, &mut hint, &session)
            });
            let answers = answers.collect::<Result<Vec<_>, SolveError>>();
            session.finish(answers)
        };
        let mut all = Vec::with_capacity(count);
        let batches = (0..count.div_ceil(size)).into_par_iter().map(batch);
        for answers in batches.collect::<Vec<_>>() {
            for warning in answers.warnings {
                self.warn(warning);
            }
            all.extend(answers.result?);
        }
        Ok(all)
    }

    /// Says so if any of these results is an enclosure.
    pub(crate) fn note_enclosures<'n>(&self, results: impl IntoIterator<Item = &'n Num>) {
        let is_enclosed = |result: &&Num| result.exact().is_none();
        for result in results.into_iter().filter(is_enclosed) {
            self.warn(if result.is_narrow() {
                "some fractions are too long to carry, so those values are proven to within 1e-12 \
                 of their size instead, and sets that tie to that accuracy are not told apart"
            } else {
                "some values are so close to 0 that their proven bounds are wider than 1e-12 of \
                 their size"
            });
        }
    }

    pub fn finish<T>(self, result: T) -> Answer<T> {
        Answer {
            result,
            period: None,
            periods: Vec::new(),
            warnings: self.warnings.take(),
        }
    }
}
