//! The driver: its backends and its limits.

use std::path::PathBuf;
use std::sync::Arc;

use qualcap_analysis::Session;

use crate::backend::Backend;
use crate::lp::LpSolver;
use crate::mrz::RectangleEnumerator;
use crate::registry::Registry;
use crate::selection::Selection;
use crate::{Answer, BackendList, Call, Config, Control};

/// Answers questions about workshops. Every makespan it returns has passed the certificate checker.
///
/// Plugins are loaded when first needed, and their workers live as long as the driver.
pub struct Driver {
    pub(crate) selection: Selection,
    pub(crate) control: Control,
}

impl Driver {
    /// A driver that has only the built-in backends, and so needs no files and no other process.
    #[doc(hidden)]
    pub fn without_plugins(config: Config) -> Self {
        let registry = Registry::built_in();
        Self {
            selection: Selection { config, registry },
            control: Control::default(),
        }
    }

    /// Sets the executable that plugins run in: `qualcap`, or a program that calls
    /// [`serve_if_worker`](crate::serve_if_worker). The default is a `qualcap` beside this program
    /// or on `PATH`.
    pub fn set_worker(&mut self, executable: impl Into<PathBuf>) {
        self.selection.registry.worker = Some(executable.into());
    }

    /// Adds an LP solver that runs in this process, in place of any backend of that name.
    pub fn add_lp_solver(&mut self, name: &str, solver: impl LpSolver + 'static) {
        self.add(name, Backend::of_lp(Arc::new(solver)));
    }

    /// Adds a rectangle enumerator that runs in this process, in place of any backend of that name.
    pub fn add_enumerator(&mut self, name: &str, enumerator: impl RectangleEnumerator + 'static) {
        let backend = Backend {
            rectangles: Some(Arc::new(enumerator)),
            ..Backend::default()
        };
        self.add(name, backend);
    }

    fn add(&mut self, name: &str, backend: Backend) {
        let origin = "added by the program";
        self.selection.registry.add(name, origin, backend);
    }

    /// Every backend, with where it came from or why it did not load.
    pub fn backends(&self) -> Answer<BackendList> {
        let session = Session::new(&self.selection, &self.control);
        for warning in &self.selection.registry.warnings {
            session.warn(warning);
        }
        session.finish(self.selection.registry.list())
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
}
