//! What is left at a deadline that is met: robustness, headroom and spare time, each a max flow on
//! top of a plan.
//!
//! The least slack of any set that holds operation i is the most work that i's machines can take
//! between them. The moves that make room for it go to the checker, with the cut that they end on.

use std::sync::atomic::{AtomicU64, Ordering};

use dashu_base::BitTest;
use qualcap_core::certificate::{
    ClassPlan, Cut, Limit, Margins, Met, Slack, SlackChecker, Slacks, Source, Sweep,
};
use qualcap_core::instance::{AtDeadline, Uniform};
use qualcap_core::whole::Amount;
use qualcap_core::{BackendError, Control, MachineId, OperationId, Rational, with_amount};
use rayon::prelude::*;

use super::flow::{Classes, Flow, Probe};

/// Rounding starts with what fits 128 bits, and is refined once if cancellation leaves an enclosure
/// too wide.
const PRECISIONS: [usize; 2] = [80, 480];

/// The robustness, the first operation by rising speed factor that attains it, and the largest set
/// that limits that operation. `None` if no operation needs capacity.
pub(super) fn robustness(
    met: Met<'_>,
    uniform: &Uniform,
    control: &Control,
) -> Result<Option<Limit>, BackendError> {
    let at = |precision| {
        let problem = Problem::new(met, uniform, precision, control);
        with_amount!(problem.bits(), T => problem.robustness::<T>())
    };
    match at(PRECISIONS[0])? {
        Some(limit) if !limit.value.is_narrow() => at(PRECISIONS[1]),
        found => Ok(found),
    }
}

/// Every operation's headroom and every machine's spare time.
pub(super) fn margins(
    met: Met<'_>,
    uniform: &Uniform,
    control: &Control,
) -> Result<Margins, BackendError> {
    let at = |precision| {
        let problem = Problem::new(met, uniform, precision, control);
        with_amount!(problem.bits(), T => problem.margins::<T>())
    };
    let found = at(PRECISIONS[0])?;
    let mut all = found.headroom.iter().chain(&found.spare_time).flatten();
    let is_narrow = all.all(|proved| proved.value().is_narrow());
    if is_narrow {
        Ok(found)
    } else {
        at(PRECISIONS[1])
    }
}

struct Problem<'a> {
    met: Met<'a>,
    scaled: AtDeadline<'a>,
    classes: Classes,
    control: &'a Control,
}

/// A class's operation with the most work in a unit.
#[derive(Clone, Copy)]
struct Slowest<'a> {
    unit_work: &'a Rational,
    operation: OperationId,
    class: usize,
}

impl<'a> Problem<'a> {
    fn new(met: Met<'a>, uniform: &'a Uniform, precision: usize, control: &'a Control) -> Self {
        let instance = met.instance();
        let operations: Vec<_> = instance.operations().collect();
        Self {
            met,
            classes: Classes::new(instance, &operations),
            scaled: AtDeadline::new(instance, uniform, operations, met.deadline(), precision),
            control,
        }
    }

    fn bits(&self) -> usize {
        (self.scaled.capacity.sum() + self.scaled.work.sum()).bit_len() + 1
    }

    /// A plan, and the machines that cannot reach room.
    fn start<T: Amount>(&self) -> Result<(Flow<T>, Vec<bool>), BackendError> {
        let supply = self.classes.totals(&T::all(&self.scaled.work));
        let mut flow = Flow::greedy(&self.classes.graph, &supply, T::all(&self.scaled.capacity));
        let stuck = flow.balance(&self.classes.graph, self.control)?;
        Ok((flow, stuck))
    }

    fn slowest_first(&self) -> Vec<Slowest<'a>> {
        let mut slowest: Vec<Slowest<'a>> = Vec::with_capacity(self.classes.graph.class_count());
        for (&operation, &class) in self.scaled.operations.iter().zip(&self.classes.of) {
            let entry = Slowest {
                unit_work: self.scaled.uniform.unit_work(operation),
                operation,
                class: class as usize,
            };
            match slowest.get_mut(entry.class) {
                None => slowest.push(entry),
                Some(known) if entry.unit_work > known.unit_work => *known = entry,
                Some(_) => {}
            }
        }
        slowest.sort_unstable_by(|a, b| {
            b.unit_work
                .cmp(a.unit_work)
                .then(a.operation.cmp(&b.operation))
        });
        slowest
    }

    /// Visits classes by rising speed factor and drops each afterwards: any set that holds a
    /// visited class is at least as far away as the best so far. Probes stop at that best, and the
    /// freed room soon makes them trivial.
    fn robustness<T: Amount>(&self) -> Result<Option<Limit>, BackendError> {
        let graph = &self.classes.graph;
        let order = self.slowest_first();
        let (plan, _) = self.start::<T>()?;
        let checked_plan = ClassPlan::new(&self.scaled, &self.classes.of, plan.on.clone())?;
        let mut sweep = Sweep::new(&checked_plan)?;
        let mut probe = Probe::new(graph, plan.clone());
        let everything = T::from_big(&(self.scaled.capacity.sum() + 1u8));

        // The least slack ÷ unit work so far, and a slack that is too large to improve on it.
        let mut best: Option<(Rational, Slowest<'_>)> = None;
        let mut limit = everything.clone();
        for (done, &slowest) in order.iter().enumerate() {
            if done % 256 == 255 {
                self.control
                    .report("products", done as u64, Some(order.len() as u64))?;
            }
            let sources = graph.heads(slowest.class);
            if T::sum(
                sources
                    .iter()
                    .map(|&machine| &probe.flow.room[machine as usize]),
            ) < limit
            {
                if let Some((units, _)) = &best {
                    let (above, below) = (units * slowest.unit_work).parts();
                    limit = T::from_big(&((above + &below - 1u8) / below));
                }
                let slack = probe.fill(sources, &limit);
                if slack < limit {
                    best = Some((
                        Rational::from_whole(slack.to_big()) / slowest.unit_work,
                        slowest,
                    ));
                    limit = slack;
                }
            }
            sweep.visit(slowest.class, probe.moves())?;
            probe.undo();
            probe.flow.remove(graph, slowest.class);
        }
        let Some((_, weakest)) = best else {
            return Ok(None);
        };

        probe.flow = plan;
        probe.fill(graph.heads(weakest.class), &everything);
        let cut = self.largest_cut(probe.flow)?;
        Ok(Some(sweep.finish(
            self.met,
            weakest.operation.own_product(),
            cut,
        )?))
    }

    /// The machines of all the classes that cannot pass work on.
    fn largest_cut<T: Amount>(&self, mut flow: Flow<T>) -> Result<Cut, BackendError> {
        let graph = &self.classes.graph;
        let stuck = flow.balance(graph, self.control)?;
        let is_confined = |class: u32| {
            graph
                .heads(class as usize)
                .iter()
                .all(|&machine| stuck[machine as usize])
        };
        let machines = (0..stuck.len())
            .filter(|&at| stuck[at] && graph.incoming(at).iter().any(|arc| is_confined(arc.class)));
        Ok(Cut::of_machines(
            self.scaled.uniform,
            machines.map(MachineId::new),
        ))
    }

    fn margins<T: Amount>(&self) -> Result<Margins, BackendError> {
        let graph = &self.classes.graph;
        let capacity = T::all(&self.scaled.capacity);
        let (plan, stuck) = self.start::<T>()?;
        let checked_plan = ClassPlan::new(&self.scaled, &self.classes.of, plan.on.clone())?;
        let proofs = Slacks::new(&checked_plan, &stuck)?;

        let machines = (0..graph.machine_count()).map(MachineId::new);
        let classes = (0..graph.class_count()).map(Source::Class);
        let sources: Vec<_> = classes
            .chain(machines.clone().map(Source::Machine))
            .collect();
        let done = AtomicU64::new(0);
        let slack = |(probe, checker): &mut (Probe<T>, SlackChecker<T>), &source: &Source| {
            let done = done.fetch_add(1, Ordering::Relaxed);
            self.control
                .report("headrooms", done, Some(sources.len() as u64))?;
            let mut open = match source {
                Source::Class(class) => graph.heads(class).to_vec(),
                Source::Machine(machine) => vec![machine.index() as u32],
            };
            open.retain(|&machine| !stuck[machine as usize]);
            let all = T::sum(open.iter().map(|&machine| &capacity[machine as usize]));
            let is_emptied = probe.fill(&open, &all) == all;
            let cut = if is_emptied { &open } else { probe.reached() };
            let slack = checker.check(source, probe.moves(), cut)?;
            probe.undo();
            Ok(slack)
        };
        let shares = sources.par_iter().with_min_len(sources.len() / 256 + 1);
        let slacks: Vec<Slack> = shares
            .map_init(
                || (Probe::new(graph, plan.clone()), proofs.checker()),
                slack,
            )
            .collect::<Result<_, BackendError>>()?;

        let (of_classes, of_machines) = slacks.split_at(graph.class_count());
        let mut headroom = vec![None; self.met.instance().operation_count()];
        let with_classes = self.scaled.operations.iter().zip(&self.classes.of);
        for (position, (operation, &class)) in with_classes.enumerate() {
            headroom[operation.index()] =
                Some(proofs.headroom(position, &of_classes[class as usize])?);
        }
        let spare_times = machines
            .zip(of_machines)
            .map(|(id, slack)| proofs.spare_time(id, slack));
        Ok(Margins {
            headroom,
            spare_time: spare_times.collect::<Result<_, _>>()?,
        })
    }
}
