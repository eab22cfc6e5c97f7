//! What one backend can do, and the checks on rectangles that are not qualcap's own.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::sync::Arc;

use qualcap_core::solver::WorkshopSolver;
use qualcap_native::{Bitset, LpBacked};

use crate::lp::LpSolver;
use crate::mrz::{BitMatrix, Count, RectangleEnumerator, Visitor};
use crate::{BackendError, Control};

#[derive(Default)]
pub(crate) struct Backend {
    pub workshops: Option<Arc<dyn WorkshopSolver>>,
    pub lp: Option<Arc<dyn LpSolver>>,
    pub rectangles: Option<Arc<dyn RectangleEnumerator>>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Origin {
    /// qualcap's own algorithms: they heed the control, and their rectangles are not checked one by
    /// one.
    Own,
    #[default]
    Foreign,
}

impl Backend {
    /// An LP solver, which solves workshops too.
    pub fn of_lp(solver: Arc<dyn LpSolver>) -> Self {
        Self {
            workshops: Some(Arc::new(LpBacked(solver.clone()))),
            lp: Some(solver),
            ..Self::default()
        }
    }

    pub fn solves_workshops(&self) -> bool {
        self.workshops.is_some()
    }

    pub fn solves_integers(&self) -> bool {
        self.milp_solver().is_ok()
    }

    pub fn lists_rectangles(&self) -> bool {
        self.rectangles.is_some()
    }

    pub fn capabilities(&self) -> Vec<&'static str> {
        let offers = [
            (
                "transportation",
                self.solves_workshops() && self.lp.is_none(),
            ),
            ("lp", self.lp.is_some()),
            ("milp", self.solves_integers()),
            ("mrz", self.lists_rectangles()),
        ];
        offers
            .into_iter()
            .filter_map(|(name, is_offered)| is_offered.then_some(name))
            .collect()
    }

    pub fn workshop_solver(&self) -> Result<&dyn WorkshopSolver, BackendError> {
        self.workshops
            .as_deref()
            .ok_or_else(|| BackendError::Unsupported("it only lists rectangles".to_owned()))
    }

    pub fn milp_solver(&self) -> Result<&dyn LpSolver, BackendError> {
        let solver = self.lp.as_deref().filter(|lp| lp.solves_integers());
        solver.ok_or_else(|| BackendError::Unsupported("it solves no integer programs".to_owned()))
    }

    fn enumerator(&self) -> Result<&dyn RectangleEnumerator, BackendError> {
        self.rectangles.as_deref().ok_or_else(|| {
            BackendError::Unsupported(
                "it lists no rectangles; use native or nourine-raynaud".to_owned(),
            )
        })
    }

    /// A foreign enumerator's rectangles must each be maximal and new, and as many as the native
    /// count.
    pub fn enumerate(
        &self,
        matrix: &BitMatrix,
        control: &Control,
        visit: &mut Visitor<'_>,
    ) -> Result<(), BackendError> {
        if self.origin == Origin::Own {
            return self.enumerator()?.enumerate(matrix, control, visit);
        }
        let mut seen = HashSet::new();
        let mut wrong = false;
        let mut whole = true;
        self.enumerator()?
            .enumerate(matrix, control, &mut |rows, columns| {
                wrong = wrong
                    || !matrix.is_maximal_rectangle(rows, columns)
                    || !seen.insert(seen.hasher().hash_one(rows));
                whole = whole && !wrong && visit(rows, columns).is_continue();
                if whole {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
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
                return Err(BackendError::Rejected(format!(
                    "it gave {} of the {expected} rectangles",
                    seen.len()
                )));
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
        if self.origin == Origin::Own {
            self.enumerator()?.count(matrix, control)
        } else {
            Checked(self).count(matrix, control)
        }
    }
}
