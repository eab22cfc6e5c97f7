//! Headroom, spare time and robustness on unrelated machines. Each starts from one plan at the
//! deadline, changes as little of it as it must, and puts it back.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use qualcap_core::certificate::{
    Checked, Checker, Floors, Ledger, Limit, Margin, Margins, Met, Proved, Witness,
};
use qualcap_core::instance::{Fractions, Instance, WholeTimes};
use qualcap_core::solver::{Basis, MarginSolver};
use qualcap_core::{BackendError, Control, MachineId, ProductId, Rational};
use rayon::prelude::*;

use super::arithmetic::{Arithmetic, Networks};
use super::forest::Forest;
use super::network::Network;
use super::newton::{Direction, Newton};
use super::pivots::Pivots;
use super::scalar::{Scalar, too_few_digits};
use super::wide::Wide;
use super::witness::Trees;

/// What is kept of a solve, for the questions that follow it.
pub(super) struct NetworkMargins {
    pub networks: Networks,
    pub basis: Basis,
}

impl MarginSolver for NetworkMargins {
    fn robustness(&self, met: Met<'_>, control: &Control) -> Result<Option<Limit>, BackendError> {
        if let Some(limit) = Limit::without_machine(met)? {
            return Ok(Some(limit));
        }
        let instance = met.instance();
        let plans = Plans::new(self, met, control);
        let mut worker = Worker::new(&plans);
        let mut floors = Floors::new(met, plans.ledger()?);
        let lowest_first = |floors: &Floors<'_>| {
            let open = instance
                .products()
                .filter(|&id| floors.could_be_weakest(id));
            let mut open: Vec<_> = open.map(|id| (floors.rough(id), id)).collect();
            open.sort_by(|a, b| a.0.total_cmp(&b.0));
            open.into_iter().map(|(_, product)| product)
        };

        // 1. A first headroom rules out the products that fit in idle time.
        if let Some(product) = lowest_first(&floors).next() {
            floors.add(worker.margin(Margin::Headroom(product))?);
        }

        // 2. The spare time of their quickest machines rules out most of the others.
        let mut machines: Vec<_> = lowest_first(&floors)
            .filter_map(|product| quickest_machine(instance, product))
            .collect();
        machines.sort_unstable();
        machines.dedup();
        let spare_times: Vec<_> = machines.into_iter().map(Margin::SpareTime).collect();
        for checked in plans.each("spare times", &spare_times, |checked| checked)? {
            floors.add(checked);
        }

        // 3. The rest need their own.
        for (done, product) in lowest_first(&floors).enumerate() {
            if floors.could_be_weakest(product) {
                control.report("headrooms", done as u64, None)?;
                floors.add(worker.margin(Margin::Headroom(product))?);
            }
        }
        Ok(floors.into_limit()?)
    }

    fn margins(&self, met: Met<'_>, control: &Control) -> Result<Margins, BackendError> {
        let instance = met.instance();
        let plans = Plans::new(self, met, control);
        let mut headroom = vec![None; instance.product_count()];
        let mut others = Vec::new();
        for product in instance.products() {
            headroom[product.index()] = Proved::without_machine(instance, product);
            if headroom[product.index()].is_none() {
                others.push(product);
            }
        }
        let headrooms: Vec<_> = others.iter().copied().map(Margin::Headroom).collect();
        let proved = plans.each("headrooms", &headrooms, |checked| checked.proved)?;
        for (product, proved) in others.iter().zip(proved) {
            headroom[product.index()] = Some(proved);
        }
        let machines = (0..instance.machine_count()).map(MachineId::new);
        let spare_times: Vec<_> = machines.map(Margin::SpareTime).collect();
        Ok(Margins {
            headroom,
            spare_time: plans.each("spare times", &spare_times, |checked| Some(checked.proved))?,
        })
    }
}

fn quickest_machine(instance: &Instance, product: ProductId) -> Option<MachineId> {
    let time = |&pair: &usize| instance.rough_time_of(product, pair);
    let quickest = instance
        .pairs(product)
        .min_by(|a, b| time(a).total_cmp(&time(b)));
    quickest.map(|pair| instance.machine_of(pair))
}

/// A forest that meets the deadline, and the checker's record of it.
struct AtDeadline<'a, S> {
    pivots: Pivots<'a, S>,
    deadline: S,
    ledger: Ledger<'a>,
}

type Lazy<'a, S> = OnceLock<Result<AtDeadline<'a, S>, BackendError>>;

/// That in each arithmetic that has been needed.
struct Plans<'a> {
    solved: &'a NetworkMargins,
    met: Met<'a>,
    control: &'a Control,
    floats: Lazy<'a, f64>,
    wide: Lazy<'a, Wide>,
    exact: Lazy<'a, Rational>,
}

impl<'a> Plans<'a> {
    fn new(solved: &'a NetworkMargins, met: Met<'a>, control: &'a Control) -> Self {
        Self {
            solved,
            met,
            control,
            floats: OnceLock::new(),
            wide: OnceLock::new(),
            exact: OnceLock::new(),
        }
    }

    fn floats(&self) -> Result<&AtDeadline<'a, f64>, BackendError> {
        self.get(&self.floats, &self.solved.networks.floats)
    }

    fn wide(&self) -> Result<&AtDeadline<'a, Wide>, BackendError> {
        self.get(&self.wide, self.solved.networks.wide(self.met.instance()))
    }

    fn exact(&self) -> Result<&AtDeadline<'a, Rational>, BackendError> {
        self.get(&self.exact, self.solved.networks.exact(self.met.instance()))
    }

    fn ledger(&self) -> Result<&Ledger<'a>, BackendError> {
        self.solved
            .networks
            .escalate(|arithmetic| match arithmetic {
                Arithmetic::Float => Ok(&self.floats()?.ledger),
                Arithmetic::Wide => Ok(&self.wide()?.ledger),
                Arithmetic::Exact => Ok(&self.exact()?.ledger),
            })
    }

    fn get<'s, S: Scalar>(
        &self,
        lazy: &'s Lazy<'a, S>,
        network: &'a Network<S>,
    ) -> Result<&'s AtDeadline<'a, S>, BackendError> {
        lazy.get_or_init(|| self.at_deadline(network))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn at_deadline<S: Scalar>(
        &self,
        network: &'a Network<S>,
    ) -> Result<AtDeadline<'a, S>, BackendError> {
        let (met, fractions) = (self.met, self.solved.networks.fractions::<S>());
        let all: Vec<_> = (0..network.machine_count).collect();
        let deadline = S::of(met.deadline());
        let mut pivots = Pivots::new(Forest::resume(network, &self.solved.basis), self.control);
        pivots.give_time(&all, &deadline);
        pivots.discharge(&all)?;
        pivots.freeze();

        let times = WholeTimes::new(met.instance(), fractions, met.deadline());
        let trees = Trees::at(&pivots.forest, &times, met.deadline());
        let plan = trees.revision(&all, trees.fill(&pivots.forest.roots_among(&all)));
        let ledger = Ledger::new(met, times, &plan)?;
        if fractions == Fractions::Carried && !ledger.is_on_time() {
            return Err(too_few_digits());
        }
        Ok(AtDeadline {
            pivots,
            deadline,
            ledger,
        })
    }

    /// What `keep` takes of each margin, on every core.
    fn each<T: Send>(
        &self,
        task: &str,
        margins: &[Margin],
        keep: impl Fn(Checked) -> T + Sync,
    ) -> Result<Vec<T>, BackendError> {
        let (done, total) = (AtomicU64::new(0), Some(margins.len() as u64));
        // A worker copies the whole plan, so each is given plenty to do.
        let shares = margins
            .par_iter()
            .with_min_len(margins.len() / (8 * rayon::current_num_threads()) + 1);
        shares
            .map_init(
                || Worker::new(self),
                |worker, &margin| {
                    self.control
                        .report(task, done.fetch_add(1, Ordering::Relaxed), total)?;
                    worker.margin(margin).map(&keep)
                },
            )
            .collect()
    }
}

/// One thread's copies of the plans.
struct Worker<'p, 'a> {
    plans: &'p Plans<'a>,
    floats: Option<Copy<'p, 'a, f64>>,
    wide: Option<Copy<'p, 'a, Wide>>,
    exact: Option<Copy<'p, 'a, Rational>>,
}

impl<'p, 'a> Worker<'p, 'a> {
    fn new(plans: &'p Plans<'a>) -> Self {
        Self {
            plans,
            floats: None,
            wide: None,
            exact: None,
        }
    }

    fn margin(&mut self, margin: Margin) -> Result<Checked, BackendError> {
        let plans = self.plans;
        plans
            .solved
            .networks
            .escalate(|arithmetic| match arithmetic {
                Arithmetic::Float => {
                    Copy::of(plans.floats()?, &mut self.floats).margin(margin, plans)
                }
                Arithmetic::Wide => Copy::of(plans.wide()?, &mut self.wide).margin(margin, plans),
                Arithmetic::Exact => {
                    Copy::of(plans.exact()?, &mut self.exact).margin(margin, plans)
                }
            })
    }
}

struct Copy<'p, 'a, S> {
    original: &'p AtDeadline<'a, S>,
    pivots: Pivots<'a, S>,
    checker: Checker<'p>,
}

impl<'p, 'a, S: Scalar> Copy<'p, 'a, S> {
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
            Margin::Headroom(product) => Direction::Product(product.index()),
            Margin::SpareTime(machine) => Direction::Machine(machine.index()),
        };
        Newton::new(&mut self.pivots, direction, self.original.deadline.clone()).run_locally()?;
        let forest = &self.pivots.forest;
        let start = match margin {
            Margin::Headroom(product) => {
                let key = forest.key(product.index()).ok_or_else(too_few_digits)?;
                forest.network.pairs[key].machine
            }
            Margin::SpareTime(machine) => machine.index(),
        };
        let limiting = self.pivots.close(start)?;

        let forest = &self.pivots.forest;
        let trees = Trees::at(forest, self.original.ledger.times(), plans.met.deadline());
        let mut others = forest.roots_of(forest.changed().iter().copied());
        others.retain(|&root| root != limiting[0]);
        let mut transfers = trees.fill(&others);
        let amount = trees.solve(&limiting, Some(direction), &mut transfers);
        let witness = Witness {
            amount: amount.ok_or_else(too_few_digits)?.max(Rational::ZERO),
            cut: trees.cut(&limiting),
            plan: trees.revision(&[limiting, forest.trees(&others)].concat(), transfers),
        };
        let checked = self.checker.check(margin, witness)?;
        plans
            .solved
            .networks
            .require_sharp::<S>(checked.proved.value())?;
        Ok(checked)
    }
}
