//! Finds margins on every core. A worker changes as little of its copy of the plan at the deadline
//! as a margin needs, and puts that back before the next.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use qualcap_core::certificate::{Checked, Checker, Margin, Witness};
use qualcap_core::{BackendError, Rational};
use rayon::prelude::*;

use super::arithmetic::Arithmetic;
use super::at_deadline::{AtDeadline, Plans};
use super::newton::{Direction, Newton};
use super::pivots::Pivots;
use super::witness::Trees;
use crate::number::{Scalar, Wide, too_few_digits};

pub(super) struct Workers<'p, 'a> {
    plans: &'p Plans<'a>,
    idle: Mutex<Vec<Worker<'p, 'a>>>,
}

impl<'p, 'a> Workers<'p, 'a> {
    pub fn new(plans: &'p Plans<'a>) -> Self {
        Self {
            plans,
            idle: Mutex::default(),
        }
    }

    pub fn margin(&self, margin: Margin) -> Result<Checked, BackendError> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut worker = idle().pop().unwrap_or_default();
        let checked = worker.margin(margin, self.plans);
        idle().push(worker);
        checked
    }

    /// What `keep` takes of each margin.
    pub fn each<T: Send>(
        &self,
        task: &str,
        margins: &[Margin],
        keep: impl Fn(Checked) -> T + Sync,
    ) -> Result<Vec<T>, BackendError> {
        let done = AtomicU64::new(0);
        let total = Some(margins.len() as u64);
        let one = |&margin: &Margin| {
            self.plans
                .control
                .report(task, done.fetch_add(1, Ordering::Relaxed), total)?;
            self.margin(margin).map(&keep)
        };
        margins.par_iter().map(one).collect()
    }
}

#[derive(Default)]
struct Worker<'p, 'a> {
    floats: Option<WorkingCopy<'p, 'a, f64>>,
    wide: Option<WorkingCopy<'p, 'a, Wide>>,
    exact: Option<WorkingCopy<'p, 'a, Rational>>,
}

impl<'p, 'a> Worker<'p, 'a> {
    fn margin(&mut self, margin: Margin, plans: &'p Plans<'a>) -> Result<Checked, BackendError> {
        plans.networks.escalate(|arithmetic| match arithmetic {
            Arithmetic::Float => {
                WorkingCopy::of(plans.floats()?, &mut self.floats).margin(margin, plans)
            }
            Arithmetic::Wide => {
                WorkingCopy::of(plans.wide()?, &mut self.wide).margin(margin, plans)
            }
            Arithmetic::Exact => {
                WorkingCopy::of(plans.exact()?, &mut self.exact).margin(margin, plans)
            }
        })
    }
}

struct WorkingCopy<'p, 'a, S> {
    original: &'p AtDeadline<'a, S>,
    pivots: Pivots<'a, S>,
    checker: Checker<'p>,
}

impl<'p, 'a, S: Scalar> WorkingCopy<'p, 'a, S> {
    fn of<'c>(original: &'p AtDeadline<'a, S>, kept: &'c mut Option<Self>) -> &'c mut Self {
        kept.get_or_insert_with(|| Self {
            original,
            pivots: original.pivots.clone(),
            checker: original.ledger.checker(),
        })
    }

    fn margin(&mut self, margin: Margin, plans: &Plans<'_>) -> Result<Checked, BackendError> {
        self.pivots.restore(&self.original.pivots);
        let direction = match margin {
            Margin::Headroom(product) => Direction::Product(product),
            Margin::SpareTime(machine) => Direction::Machine(machine.index()),
        };
        let tight = Newton::new(&mut self.pivots, direction, self.original.deadline.clone())
            .run_locally()?;
        let forest = &self.pivots.forest;
        let start = match margin {
            Margin::Headroom(product) => {
                let keys = forest
                    .network
                    .route(product)
                    .filter_map(|(operation, _)| forest.key(operation));
                let mut homes = keys.map(|key| forest.network.pairs[key].machine);
                homes
                    .find(|home| tight.machines.contains(home))
                    .ok_or_else(too_few_digits)?
            }
            Margin::SpareTime(machine) => machine.index(),
        };
        let limiting = self.pivots.close(start)?;

        let forest = &self.pivots.forest;
        let trees = Trees::at(forest, self.original.ledger.times(), plans.met.deadline());
        let mut others = forest.roots_of(forest.changed().iter().copied());
        others.retain(|&root| root != limiting[0]);
        let slopes = trees.slopes(direction);
        let mut transfers = Vec::new();
        let amount = trees.solve(&limiting, &slopes, &mut transfers);
        let amount = amount.ok_or_else(too_few_digits)?.max(Rational::ZERO);
        transfers.extend(trees.fill_at(&others, &slopes, &amount));
        let witness = Witness {
            amount,
            cut: trees.cut(&limiting),
            plan: trees.revision(&[limiting, forest.trees(&others)].concat(), transfers),
        };
        let checked = self.checker.check(margin, witness)?;
        plans.networks.require_sharp::<S>(checked.proved.value())?;
        Ok(checked)
    }
}
