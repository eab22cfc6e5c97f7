//! The questions that can be asked.

use qualcap_analysis::Session;

use crate::{Analysis, Answer, Assessment, Control, Error, Method, RectangleQuery, Rectangles, Solution, Workshop};

/// Answers questions about workshops. Every makespan it returns has passed the certificate checker.
#[derive(Default)]
pub struct Driver {
    control: Control,
}

impl Driver {
    /// Sets the time limit, cancellation and progress listener of the questions that follow.
    pub fn set_control(&mut self, control: Control) {
        self.control = control;
    }

    /// The makespan, the critical set and an optimal plan.
    pub fn solve(&self, workshop: &Workshop) -> Result<Answer<Solution>, Error> {
        self.ask(|session| qualcap_analysis::solve(workshop, session))
    }

    /// The robustness at the workshop's deadline.
    pub fn robustness(&self, workshop: &Workshop, method: Method) -> Result<Answer<Assessment>, Error> {
        self.ask(|session| qualcap_analysis::assess(workshop, method, session))
    }

    /// Both of those, with the most even loads and a margin for each product and machine.
    pub fn analyze(&self, workshop: &Workshop) -> Result<Answer<Analysis>, Error> {
        self.ask(|session| qualcap_analysis::analyze(workshop, session))
    }

    /// The maximal rectangles of zeros. A list that a limit cuts short is returned, marked incomplete.
    pub fn rectangles(&self, workshop: &Workshop, query: RectangleQuery) -> Result<Answer<Rectangles>, Error> {
        self.ask(|session| qualcap_analysis::rectangles(workshop, query, session))
    }

    fn ask<T>(&self, question: impl FnOnce(&Session<'_>) -> Result<T, Error>) -> Result<Answer<T>, Error> {
        let session = Session::new(self, &self.control);
        let result = question(&session)?;
        Ok(session.finish(result))
    }
}
