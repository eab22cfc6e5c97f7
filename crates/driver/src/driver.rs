//! The questions that can be asked.

use std::path::PathBuf;
use std::sync::Arc;

use qualcap_analysis::Session;

use crate::backend::Backend;
use crate::lp::LpSolver;
use crate::mrz::RectangleEnumerator;
use crate::registry::Registry;
use crate::{
    Analysis, Answer, Assessment, BackendList, Check, Config, Configurations, Control, Demands, Error, Figures, Goal,
    Method, Recommendation, RectangleQuery, Rectangles, Restrictions, Scenario, Sensitivity, Shortlist, Simulation,
    Solution, Workshop,
};

/// Answers questions about workshops. Every makespan it returns has passed the certificate checker.
///
/// Plugins are loaded when first needed, and their workers live as long as the driver.
pub struct Driver {
    pub(crate) config: Config,
    pub(crate) registry: Registry,
    control: Control,
}

impl Default for Driver {
    fn default() -> Self {
        Self::new(Config::default())
    }
}

impl Driver {
    /// A driver that chooses backends as `config` says.
    pub fn new(config: Config) -> Self {
        Self { registry: Registry::new(&config), config, control: Control::default() }
    }

    /// Sets the executable that plugins run in: `qualcap`, or a program that calls
    /// [`serve_if_worker`](crate::serve_if_worker). The default is a `qualcap` beside this program or on `PATH`.
    pub fn set_worker(&mut self, executable: impl Into<PathBuf>) {
        self.registry.set_worker(executable.into());
    }

    /// Adds an LP solver that runs in this process, in place of any backend of that name.
    pub fn add_lp_solver(&mut self, name: &str, solver: impl LpSolver + 'static) {
        self.registry.add(name, "added by the program", Backend { lp: Some(Arc::new(solver)), ..Backend::default() });
    }

    /// Adds a rectangle enumerator that runs in this process, in place of any backend of that name.
    pub fn add_enumerator(&mut self, name: &str, enumerator: impl RectangleEnumerator + 'static) {
        self.registry.add(
            name,
            "added by the program",
            Backend { rectangles: Some(Arc::new(enumerator)), ..Backend::default() },
        );
    }

    /// Every backend, with where it came from or why it did not load.
    pub fn backends(&self) -> Answer<BackendList> {
        let session = Session::new(self, &self.control);
        self.registry.warnings().for_each(|warning| session.warn(warning));
        session.finish(self.registry.list())
    }

    /// Runs the backends side by side, and both robustness methods, and compares them.
    pub fn check(&self, workshop: &Workshop) -> Result<Answer<Check>, Error> {
        self.ask(|session| crate::check::run(self, workshop, session))
    }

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

    /// The makespan and, if there is a deadline, the robustness and potential.
    pub fn figures(&self, workshop: &Workshop) -> Result<Answer<Figures>, Error> {
        self.ask(|session| qualcap_analysis::summarise(workshop, session))
    }

    /// Named configurations side by side, under their own demand and under each scenario.
    pub fn compare(
        &self,
        workshops: &[(&str, &Workshop)],
        scenarios: &[Scenario],
    ) -> Result<Answer<Configurations>, Error> {
        self.ask(|session| qualcap_analysis::compare(workshops, scenarios, session))
    }

    /// The worst-case makespan against added demand, and each machine down in turn.
    pub fn sensitivity(&self, workshop: &Workshop) -> Result<Answer<Sensitivity>, Error> {
        self.ask(|session| qualcap_analysis::sensitivity(workshop, session))
    }

    /// The odds of meeting the workshop's deadline.
    pub fn simulate(&self, workshop: &Workshop, demands: Demands<'_>) -> Result<Answer<Simulation>, Error> {
        self.ask(|session| qualcap_analysis::simulate(workshop, demands, session))
    }

    /// The best set of qualifications for a goal. If the control stops the search, the best so far, with its gap.
    ///
    /// ```
    /// use qualcap_driver::{Driver, Goal, ReadOptions, Restrictions};
    ///
    /// let text = "{Q: [[1, 0, 0]], N: [10], tau: 6}";
    /// let mut shop = ReadOptions::default().read_from(text.as_bytes(), "shop.yaml")?.workshop;
    /// let rules = Restrictions::default().forbid("P1", "M2");
    /// let answer = Driver::default().qualify(&shop, &Goal::MeetDeadline, &rules)?;
    /// assert!(answer.choice.optimal && &*answer.choice.add[0].machine == "M3");
    /// answer.choice.edits().try_for_each(|edit| shop.apply(&edit))?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn qualify(
        &self,
        workshop: &Workshop,
        goal: &Goal,
        restrictions: &Restrictions,
    ) -> Result<Answer<Recommendation>, Error> {
        self.ask_of_milp(|session| qualcap_analysis::qualify(workshop, goal, restrictions, session))
    }

    /// Cost against robustness, from the cheapest set that meets the deadline; with no deadline, against makespan.
    pub fn frontier(&self, workshop: &Workshop, restrictions: &Restrictions) -> Result<Answer<Shortlist>, Error> {
        self.ask_of_milp(|session| qualcap_analysis::frontier(workshop, restrictions, session))
    }

    /// The best `count` single additions, or the smallest group that helps if no single one does.
    pub fn rank(
        &self,
        workshop: &Workshop,
        count: usize,
        restrictions: &Restrictions,
    ) -> Result<Answer<Shortlist>, Error> {
        self.ask_of_milp(|session| qualcap_analysis::rank(workshop, count, restrictions, session))
    }

    /// A wrong `milp` setting is an error even where the answer turns out to need no solver.
    fn ask_of_milp<T>(&self, question: impl FnOnce(&Session<'_>) -> Result<T, Error>) -> Result<Answer<T>, Error> {
        self.check_milp_setting()?;
        // A search uses all the time it has, so a little is kept for verifying its answer.
        self.ask_under(&self.control.share(0.985), question)
    }

    fn ask<T>(&self, question: impl FnOnce(&Session<'_>) -> Result<T, Error>) -> Result<Answer<T>, Error> {
        self.ask_under(&self.control, question)
    }

    fn ask_under<T>(
        &self,
        control: &Control,
        question: impl FnOnce(&Session<'_>) -> Result<T, Error>,
    ) -> Result<Answer<T>, Error> {
        let session = Session::new(self, control);
        let result = question(&session)?;
        Ok(session.finish(result))
    }
}
