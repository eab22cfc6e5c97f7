//! The driver: its backends, and the questions that can be asked of it.

use std::path::PathBuf;
use std::sync::Arc;

use qualcap_analysis::Session;

use crate::backend::Backend;
use crate::home::Home;
use crate::lp::LpSolver;
use crate::mrz::RectangleEnumerator;
use crate::selection::Selection;
use crate::{
    Analysis, Answer, Assessment, BackendList, Call, Check, Config, Configurations, Control,
    Demands, Error, Figures, Goal, Method, Recommendation, RectangleQuery, Rectangles,
    Restrictions, Scenario, Sensitivity, Shortlist, Simulation, Solution, Workshop,
};

/// Answers questions about workshops. Every makespan it returns has passed the certificate checker.
///
/// Plugins are loaded when first needed, and their workers live as long as the driver.
pub struct Driver {
    selection: Selection,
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
        Self::at(Home::of_program(), config)
    }

    /// The same for one of qualcap's own front ends.
    #[doc(hidden)]
    pub fn at(home: Home, config: Config) -> Self {
        Self {
            selection: Selection::new(config, home),
            control: Control::default(),
        }
    }

    /// Sets the executable that plugins run in: `qualcap`, or a program that calls
    /// [`serve_if_worker`](crate::serve_if_worker). The default is a `qualcap` beside this program
    /// or on `PATH`.
    pub fn set_worker(&mut self, executable: impl Into<PathBuf>) {
        self.selection.registry.set_worker(executable.into());
    }

    /// Adds an LP solver that runs in this process, in place of any backend of that name.
    pub fn add_lp_solver(&mut self, name: &str, solver: impl LpSolver + 'static) {
        self.selection.registry.add(
            name,
            "added by the program",
            Backend::of_lp(Arc::new(solver)),
        );
    }

    /// Adds a rectangle enumerator that runs in this process, in place of any backend of that name.
    pub fn add_enumerator(&mut self, name: &str, enumerator: impl RectangleEnumerator + 'static) {
        self.selection.registry.add(
            name,
            "added by the program",
            Backend {
                rectangles: Some(Arc::new(enumerator)),
                ..Backend::default()
            },
        );
    }

    /// Every backend, with where it came from or why it did not load.
    pub fn backends(&self) -> Answer<BackendList> {
        let session = Session::new(&self.selection, &self.control);
        self.selection
            .registry
            .warnings()
            .for_each(|warning| session.warn(warning));
        session.finish(self.selection.registry.list())
    }

    /// Runs the backends side by side, and both robustness methods, and compares them.
    pub fn check(&self, workshop: &Workshop) -> Result<Answer<Check>, Error> {
        Ok(self.under(&self.control).check(workshop)?)
    }

    /// Sets the time limit, cancellation and progress listener of the questions that follow.
    pub fn set_control(&mut self, control: Control) {
        self.control = control;
    }

    /// Asks under other limits than the driver's own, and with errors that can be taken apart.
    ///
    /// ```
    /// use std::time::Duration;
    /// use qualcap_driver::{Control, Driver, Method, ReadOptions, Remedy};
    ///
    /// let shop = ReadOptions::default().read_from("{Q: [[1]], N: [10]}".as_bytes(), "shop.yaml")?.workshop;
    /// let (driver, control) = (Driver::default(), Control::default().with_time_limit(Duration::from_secs(60)));
    /// let error = driver.under(&control).robustness(&shop, Method::Flow).unwrap_err();
    /// assert_eq!(error.remedy(), Some(Remedy::GiveDeadline));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn under(&self, control: &Control) -> Call<'_> {
        Call {
            selection: &self.selection,
            control: control.clone(),
        }
    }

    /// The makespan, the critical set and an optimal plan.
    pub fn solve(&self, workshop: &Workshop) -> Result<Answer<Solution>, Error> {
        Ok(self.under(&self.control).solve(workshop)?)
    }

    /// The robustness at the workshop's deadline.
    pub fn robustness(
        &self,
        workshop: &Workshop,
        method: Method,
    ) -> Result<Answer<Assessment>, Error> {
        Ok(self.under(&self.control).robustness(workshop, method)?)
    }

    /// Both of those, with the most even loads and a margin for each product and machine.
    pub fn analyze(&self, workshop: &Workshop) -> Result<Answer<Analysis>, Error> {
        Ok(self.under(&self.control).analyze(workshop)?)
    }

    /// The maximal rectangles of zeros. A list that a limit cuts short is returned, marked
    /// incomplete.
    pub fn rectangles(
        &self,
        workshop: &Workshop,
        query: RectangleQuery,
    ) -> Result<Answer<Rectangles>, Error> {
        Ok(self.under(&self.control).rectangles(workshop, query)?)
    }

    /// The makespan and, if there is a deadline, the robustness and potential.
    pub fn figures(&self, workshop: &Workshop) -> Result<Answer<Figures>, Error> {
        Ok(self.under(&self.control).figures(workshop)?)
    }

    /// Named configurations side by side, under their own demand and under each scenario.
    pub fn compare(
        &self,
        workshops: &[(&str, &Workshop)],
        scenarios: &[Scenario],
    ) -> Result<Answer<Configurations>, Error> {
        Ok(self.under(&self.control).compare(workshops, scenarios)?)
    }

    /// The worst-case makespan against added demand, and each machine down in turn.
    pub fn sensitivity(&self, workshop: &Workshop) -> Result<Answer<Sensitivity>, Error> {
        Ok(self.under(&self.control).sensitivity(workshop)?)
    }

    /// The odds of meeting the workshop's deadline.
    pub fn simulate(
        &self,
        workshop: &Workshop,
        demands: Demands<'_>,
    ) -> Result<Answer<Simulation>, Error> {
        Ok(self.under(&self.control).simulate(workshop, demands)?)
    }

    /// The best set of qualifications for a goal. If the control stops the search, the best so far,
    /// with its gap.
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
        Ok(self
            .under(&self.control)
            .qualify(workshop, goal, restrictions)?)
    }

    /// Cost against robustness, from the cheapest set that meets the deadline; with no deadline,
    /// against makespan.
    pub fn frontier(
        &self,
        workshop: &Workshop,
        restrictions: &Restrictions,
    ) -> Result<Answer<Shortlist>, Error> {
        Ok(self.under(&self.control).frontier(workshop, restrictions)?)
    }

    /// The best `count` single additions, or the smallest group that helps if no single one does.
    pub fn rank(
        &self,
        workshop: &Workshop,
        count: usize,
        restrictions: &Restrictions,
    ) -> Result<Answer<Shortlist>, Error> {
        Ok(self
            .under(&self.control)
            .rank(workshop, count, restrictions)?)
    }
}
