//! The questions, under the limits of one caller.

use std::time::Duration;

use qualcap_analysis::{Advice, Depth, Session, every_period, tightest_period};
use qualcap_core::solver::Hint;

use crate::selection::Selection;
use crate::{
    Analysis, Answer, Assessment, Check, Configurations, Control, Demands, Figures, Goal, InPeriod,
    Method, Recommendation, RectangleQuery, Rectangles, Restrictions, Scenario, Sensitivity,
    Shortlist, Simulation, Solution, SolveError, Workshop,
};

/// A driver's questions under one [`Control`], from [`Driver::under`](crate::Driver::under).
/// Threads that share a driver can each have their own.
pub struct Call<'a> {
    pub(crate) selection: &'a Selection,
    pub(crate) control: Control,
}

impl Call<'_> {
    /// Runs the backends side by side, and both robustness methods, and compares them.
    pub fn check(&self, workshop: &Workshop) -> Result<Answer<Check>, SolveError> {
        let mut answer = self.ask_each(workshop, |workshop, session| {
            crate::check::run(self.selection, workshop, session)
        })?;
        // A fault in any period leads.
        let periods = || answer.periods.iter();
        let disagreeing = periods().find(|period| !period.result.agree);
        let failed = || {
            periods().find(|period| !period.result.complete && period.result.stranded.is_empty())
        };
        if let Some(InPeriod { name, result, .. }) = disagreeing.or_else(failed).cloned() {
            (answer.period, answer.result) = (Some(name), result);
        }
        Ok(answer)
    }

    /// The makespan, the critical set and an optimal plan.
    pub fn solve(&self, workshop: &Workshop) -> Result<Answer<Solution>, SolveError> {
        self.ask_each(workshop, qualcap_analysis::solve)
    }

    /// The robustness at the workshop's deadline.
    pub fn robustness(
        &self,
        workshop: &Workshop,
        method: Method,
    ) -> Result<Answer<Assessment>, SolveError> {
        every_period(
            workshop,
            self.session(),
            |found: &Assessment| Some(found.figures()),
            |workshop, session| qualcap_analysis::assess(workshop, method, session),
        )
    }

    /// Both of those, with the most even loads and a margin for each product and machine.
    pub fn analyze(&self, workshop: &Workshop) -> Result<Answer<Analysis>, SolveError> {
        self.analyze_from(workshop, Depth::Full, &mut Hint::default())
    }

    /// The same, starting where the analysis of a similar workshop left `hint`.
    #[doc(hidden)]
    pub fn analyze_from(
        &self,
        workshop: &Workshop,
        depth: Depth,
        hint: &mut Hint,
    ) -> Result<Answer<Analysis>, SolveError> {
        if workshop.periods().is_empty() {
            return self.ask(|session| qualcap_analysis::analyze(workshop, depth, hint, session));
        }
        every_period(
            workshop,
            self.session(),
            |found: &Analysis| Some(found.figures()),
            |workshop, session| {
                qualcap_analysis::analyze(workshop, depth, &mut Hint::default(), session)
            },
        )
    }

    /// The maximal rectangles of zeros. A list that a limit cuts short is returned, marked
    /// incomplete.
    pub fn rectangles(
        &self,
        workshop: &Workshop,
        query: RectangleQuery,
    ) -> Result<Answer<Rectangles>, SolveError> {
        tightest_period(workshop, self.session(), |workshop, session| {
            qualcap_analysis::rectangles(workshop, query, session)
        })
    }

    /// The makespan and, if there is a deadline, the robustness and potential.
    pub fn figures(&self, workshop: &Workshop) -> Result<Answer<Figures>, SolveError> {
        self.ask(|session| qualcap_analysis::summarise(workshop, session))
    }

    /// Named configurations side by side, under their own demand and under each scenario.
    pub fn compare(
        &self,
        workshops: &[(&str, &Workshop)],
        scenarios: &[Scenario],
    ) -> Result<Answer<Configurations>, SolveError> {
        self.ask(|session| qualcap_analysis::compare(workshops, scenarios, session))
    }

    /// The worst-case makespan against added demand, and each machine down in turn.
    pub fn sensitivity(&self, workshop: &Workshop) -> Result<Answer<Sensitivity>, SolveError> {
        self.ask_each(workshop, qualcap_analysis::sensitivity)
    }

    /// The odds of meeting the workshop's deadline.
    pub fn simulate(
        &self,
        workshop: &Workshop,
        demands: Demands<'_>,
    ) -> Result<Answer<Simulation>, SolveError> {
        self.ask_each(workshop, |workshop, session| {
            qualcap_analysis::simulate(workshop, demands, session)
        })
    }

    /// The best set of qualifications for a goal. If the control stops the search, the best so far,
    /// with its gap.
    pub fn qualify(
        &self,
        workshop: &Workshop,
        goal: &Goal,
        restrictions: &Restrictions,
    ) -> Result<Answer<Recommendation>, SolveError> {
        self.ask(|session| qualcap_analysis::qualify(workshop, goal, restrictions, session))
    }

    /// Cost against robustness, from the cheapest set that meets the deadline; with no deadline,
    /// against makespan.
    pub fn frontier(
        &self,
        workshop: &Workshop,
        restrictions: &Restrictions,
    ) -> Result<Answer<Shortlist>, SolveError> {
        self.ask(|session| qualcap_analysis::frontier(workshop, restrictions, session))
    }

    /// The best `count` single additions, or the smallest group that helps if no single one does.
    pub fn rank(
        &self,
        workshop: &Workshop,
        count: usize,
        restrictions: &Restrictions,
    ) -> Result<Answer<Shortlist>, SolveError> {
        self.ask(|session| qualcap_analysis::rank(workshop, count, restrictions, session))
    }

    /// What a page or a workbook suggests doing next, with each question within `limit`.
    #[doc(hidden)]
    pub fn advice(
        &self,
        workshop: &Workshop,
        period: Option<usize>,
        analysis: &Analysis,
        limit: Duration,
    ) -> Answer<Advice> {
        let session = self.session();
        let advice = qualcap_analysis::advice(workshop, period, analysis, limit, &session);
        session.finish(advice)
    }

    fn session(&self) -> Session<'_> {
        Session::new(self.selection, &self.control)
    }

    /// For a question whose result does not say how tight its period is.
    fn ask_each<T: Clone + Send>(
        &self,
        workshop: &Workshop,
        question: impl Fn(&Workshop, &Session<'_>) -> Result<T, SolveError> + Sync,
    ) -> Result<Answer<T>, SolveError> {
        every_period(workshop, self.session(), |_| None, question)
    }

    fn ask<T>(
        &self,
        question: impl FnOnce(&Session<'_>) -> Result<T, SolveError>,
    ) -> Result<Answer<T>, SolveError> {
        let session = self.session();
        let result = question(&session)?;
        Ok(session.finish(result))
    }
}
