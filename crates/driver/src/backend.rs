//! One backend's turn at a problem: run it, make its answer exact, and check it.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::sync::Arc;

use qualcap_analysis::Solved;
use qualcap_core::instance::{Instance, Uniform};
use qualcap_native::{Bitset, Request};
use qualcap_symbolic::{Finished, Model, Unrelated};

use crate::lp::{LpSolver, SolveOptions};
use crate::mrz::{BitMatrix, Count, RectangleEnumerator, Visitor};
use crate::{BackendError, Control, MachineId, Rational};

#[derive(Default)]
pub(crate) struct Backend {
    /// Whether it is the transportation solver.
    pub native: bool,
    pub lp: Option<Arc<dyn LpSolver>>,
    pub rectangles: Option<Arc<dyn RectangleEnumerator>>,
    /// Whether qualcap's own algorithms answer: they heed the control, and their rectangles are not checked one by one.
    pub is_own: bool,
}

/// A certified makespan, with what the backend itself said.
pub(crate) struct Attempt {
    pub solved: Solved,
    pub numerical: f64,
    /// The critical machines that the backend's plan points to.
    pub critical: Vec<MachineId>,
    /// Whether tolerances hid the truth, so that the exact stage had to correct the backend.
    pub repaired: bool,
}

impl Attempt {
    pub fn relative_error(&self) -> f64 {
        let exact = self.solved.optimum.makespan().to_f64();
        (self.numerical - exact).abs() / if exact == 0.0 { 1.0 } else { exact }
    }
}

impl Backend {
    pub fn solves_integers(&self) -> bool {
        self.lp.as_ref().is_some_and(|lp| lp.solves_integers())
    }

    pub fn capabilities(&self) -> Vec<&'static str> {
        let offers = [
            ("transportation", self.native),
            ("lp", self.lp.is_some()),
            ("milp", self.solves_integers()),
            ("mrz", self.rectangles.is_some()),
        ];
        offers.into_iter().filter(|offer| offer.1).map(|offer| offer.0).collect()
    }

    /// `options` bound the backend itself, and `control` the exact stage after it.
    pub fn solve(
        &self,
        name: &str,
        instance: &Instance,
        request: Request<'_>,
        options: &SolveOptions,
        control: &Control,
    ) -> Result<Attempt, BackendError> {
        let by_flows = |uniform: &Uniform, request: Request<'_>, control: &Control| {
            Solved::by_flows(name, instance, uniform, request, control)
        };
        let machines = |solved: &Solved| solved.optimum.critical().machines().collect::<Vec<_>>();
        let Some(lp) = &self.lp else {
            let why = if self.native {
                "it solves uniform machines only, and these rates are unrelated"
            } else {
                "it only lists rectangles"
            };
            let uniform = instance.uniform().filter(|_| self.native);
            let uniform = uniform.ok_or_else(|| BackendError::Unsupported(format!("{why}; use --backend auto")))?;
            if !options.options.is_empty() {
                return Err(BackendError::BadOption("it has no options; remove them".to_owned()));
            }
            let solved = by_flows(uniform, request, &options.control)?;
            return Ok(Attempt {
                numerical: solved.optimum.makespan().to_f64(),
                critical: machines(&solved),
                repaired: false,
                solved,
            });
        };
        let model = Model::new(instance);
        let plan = model.read(&lp.solve(model.program(), options)?)?;
        Ok(if let Some(uniform) = instance.uniform() {
            // The flow solver starts at the level of the backend's critical set; if that is right, one flow proves it.
            let critical = plan.critical_machines(instance);
            let solved = by_flows(uniform, Request { hint: &critical, ..request }, control)?;
            Attempt { numerical: plan.makespan, repaired: critical != machines(&solved), critical, solved }
        } else {
            let Finished { optimum, repaired, state } =
                Unrelated::finish(instance, &plan, request.even_loads, request.sharp, control)?;
            let load_accuracy =
                if state.is_exact() { Rational::ONE } else { Rational::ONE - Rational::from(1u64 << 42).recip() };
            let solved = Solved { backend: name.to_owned(), optimum, load_accuracy, unrelated: Some(state) };
            Attempt { numerical: plan.makespan, repaired, critical: machines(&solved), solved }
        })
    }

    fn enumerator(&self) -> Result<&dyn RectangleEnumerator, BackendError> {
        self.rectangles.as_deref().ok_or_else(|| {
            BackendError::Unsupported("it lists no rectangles; use native or nourine-raynaud".to_owned())
        })
    }

    /// A foreign enumerator's rectangles must each be maximal and new, and as many as the native count.
    pub fn enumerate(
        &self,
        matrix: &BitMatrix,
        control: &Control,
        visit: &mut Visitor<'_>,
    ) -> Result<(), BackendError> {
        if self.is_own {
            return self.enumerator()?.enumerate(matrix, control, visit);
        }
        let (mut seen, mut wrong, mut whole) = (HashSet::new(), false, true);
        self.enumerator()?.enumerate(matrix, control, &mut |rows, columns| {
            wrong = wrong || !matrix.is_maximal_rectangle(rows, columns) || !seen.insert(seen.hasher().hash_one(rows));
            whole = whole && !wrong && visit(rows, columns).is_continue();
            if whole { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        if wrong {
            return Err(BackendError::Rejected(
                "it gave a rectangle that is not maximal, or gave one twice".to_owned(),
            ));
        }
        if whole {
            let expected = Bitset.count(matrix, control)?.found;
            control.check()?;
            if expected != seen.len() as u64 {
                return Err(BackendError::Rejected(format!("it gave {} of the {expected} rectangles", seen.len())));
            }
        }
        Ok(())
    }

    pub fn count(&self, matrix: &BitMatrix, control: &Control) -> Result<Count, BackendError> {
        /// Counts by way of the checked listing.
        struct Checked<'a>(&'a Backend);

        impl RectangleEnumerator for Checked<'_> {
            fn enumerate(
                &self,
                matrix: &BitMatrix,
                control: &Control,
                visit: &mut Visitor<'_>,
            ) -> Result<(), BackendError> {
                self.0.enumerate(matrix, control, visit)
            }
        }
        if self.is_own { self.enumerator()?.count(matrix, control) } else { Checked(self).count(matrix, control) }
    }
}
