//! Headroom, spare time and robustness on unrelated machines. Each is one linear program, started from a plan that
//! just meets the deadline, and is enclosed between the checked plan and the checked weights that it ends with.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use qualcap_core::certificate::{Cut, Inequality, Margins};
use qualcap_core::instance::Instance;
use qualcap_core::{BackendError, Control, MachineId, Num, ProductId, Rational};
use rayon::prelude::*;

use crate::Unrelated;
use crate::basis::{Basis, Network};
use crate::scalar::Scalar;
use crate::simplex::{Direction, Problem};
use crate::unrelated::lost;

type Measure<'a> = dyn Fn(Direction) -> Result<(Num, Cut), BackendError> + Sync + 'a;

impl Unrelated {
    /// The robustness, the first product that attains it, and its cut. The deadline must be met.
    ///
    /// A product's headroom is at least what fits in the spare time of any one of its machines. Products are taken
    /// by that bound, and most are never reached.
    pub fn robustness(
        &self,
        instance: &Instance,
        deadline: &Rational,
        control: &Control,
    ) -> Result<Option<(Num, ProductId, Cut)>, BackendError> {
        if let Some(product) = instance.homeless().next() {
            return Ok(Some((Num::ZERO, product, Cut::default())));
        }
        self.with_measure(instance, deadline, control, |measure| {
            let spare =
                each(control, "spare times", (0..instance.machine_count()).map(Direction::Machine).collect(), measure)?;
            let bound = |product| {
                instance
                    .pairs(product)
                    .map(|pair| spare[instance.machine_of(pair).index()].low() / instance.time(product, pair))
                    .max()
            };
            let mut order: Vec<_> =
                instance.products().map(|product| (bound(product).unwrap_or_default(), product)).collect();
            order.sort();
            let mut best: Option<(Num, ProductId, Cut)> = None;
            for (done, (bound, product)) in order.iter().enumerate() {
                if best.as_ref().is_some_and(|best| (best.0.high(), best.1) < (bound, *product)) {
                    break;
                }
                control.report("headrooms", done as u64, None)?;
                let (value, cut) = measure(Direction::Product(product.index()))?;
                best = Some(match best {
                    Some(best) if (best.0.high(), best.1) < (value.high(), *product) => {
                        (best.0.min(&value), best.1, best.2)
                    }
                    Some(best) => (best.0.min(&value), *product, cut),
                    None => (value, *product, cut),
                });
            }
            Ok(best)
        })
    }

    /// Every product's headroom and every machine's spare time. The deadline must be met.
    pub fn margins(
        &self,
        instance: &Instance,
        deadline: &Rational,
        control: &Control,
    ) -> Result<Margins, BackendError> {
        self.with_measure(instance, deadline, control, |measure| {
            let housed: Vec<_> = instance.products().filter(|&product| !instance.pairs(product).is_empty()).collect();
            let values = each(
                control,
                "headrooms",
                housed.iter().map(|product| Direction::Product(product.index())).collect(),
                measure,
            )?;
            let mut headroom = vec![None; instance.product_count()];
            instance.homeless().for_each(|product| headroom[product.index()] = Some(Num::ZERO));
            housed.iter().zip(values).for_each(|(product, value)| headroom[product.index()] = Some(value));
            let spare =
                each(control, "spare times", (0..instance.machine_count()).map(Direction::Machine).collect(), measure)?;
            Ok(Margins { headroom, spare_time: spare.into_iter().map(Some).collect() })
        })
    }

    fn with_measure<T>(
        &self,
        instance: &Instance,
        deadline: &Rational,
        control: &Control,
        ask: impl FnOnce(&Measure<'_>) -> Result<T, BackendError>,
    ) -> Result<T, BackendError> {
        let at = AtDeadline { state: self, instance, deadline, control, frozen: vec![false; instance.machine_count()] };
        let (guess, safe) = (at.basis(&self.floats).unwrap_or_else(|_| self.unsplit.clone()), OnceLock::new());
        match &self.fractions {
            Some(net) => ask(&|direction| at.measure(net, direction, &guess, &safe)),
            None => ask(&|direction| at.measure(&self.floats, direction, &guess, &safe)),
        }
    }
}

fn each(
    control: &Control,
    task: &str,
    directions: Vec<Direction>,
    measure: &Measure<'_>,
) -> Result<Vec<Num>, BackendError> {
    let done = AtomicU64::new(0);
    let one = |&direction: &Direction| {
        control.report(task, done.fetch_add(1, Ordering::Relaxed), Some(directions.len() as u64))?;
        Ok(measure(direction)?.0)
    };
    directions.par_iter().map(one).collect()
}

struct AtDeadline<'a> {
    state: &'a Unrelated,
    instance: &'a Instance,
    deadline: &'a Rational,
    control: &'a Control,
    frozen: Vec<bool>,
}

impl AtDeadline<'_> {
    fn problem<'a, S>(
        &'a self,
        net: &'a Network<S>,
        capacity: &'a [S],
        direction: Direction,
        enough: Option<S>,
    ) -> Problem<'a, S> {
        Problem {
            net,
            floats: &self.state.floats,
            capacity,
            frozen: &self.frozen,
            direction,
            enough,
            control: self.control,
        }
    }

    /// A basis that is feasible at the deadline.
    fn basis<S: Scalar>(&self, net: &Network<S>) -> Result<Basis, BackendError> {
        let capacity = vec![S::of(self.deadline); net.machines];
        let vertex =
            self.problem(net, &capacity, Direction::AllMachines, Some(S::ZERO)).run(self.state.unsplit.clone())?;
        Ok(vertex.ok_or_else(lost)?.basis)
    }

    fn measure<S: Scalar>(
        &self,
        net: &Network<S>,
        direction: Direction,
        guess: &Basis,
        safe: &OnceLock<Result<Basis, BackendError>>,
    ) -> Result<(Num, Cut), BackendError> {
        let Self { instance, deadline, .. } = *self;
        let capacity = vec![S::of(deadline); net.machines];
        let vertex = self
            .problem(net, &capacity, direction, None)
            .solve(guess, || safe.get_or_init(|| self.basis(net)).clone())?;
        let theta = vertex.theta.rational().max(Rational::ZERO);
        let inequality = Inequality::new(instance, vertex.cut())?;

        let mut demand = instance.demands().to_vec();
        let room = match direction {
            Direction::Product(product) => {
                demand[product] += &theta;
                inequality.room(instance, ProductId::new(product), deadline)
            }
            Direction::Machine(machine) => inequality
                .cut
                .weight(MachineId::new(machine))
                .map(|weight| &inequality.slack(deadline) / &weight.into()),
            Direction::AllMachines => None,
        };
        let loaded = instance.with_demand(demand);
        let plan = vertex.plan(&loaded);
        let mut latest = plan.highest_load(&loaded)?;
        if let Direction::Machine(machine) = direction {
            latest = latest.max(plan.loads(&loaded)[machine].high() + &theta);
        }
        // A plan that rounding has made late is blended with the optimal one, which is early.
        let makespan = self.state.makespan.high();
        let low = if latest <= *deadline { theta } else { theta * (deadline - makespan) / (latest - makespan) };
        Ok((Num::between(low, room.ok_or_else(lost)?.high().clone()), inequality.cut))
    }
}
