//! The makespan of uniform machines, with its witnesses.
//!
//! When the common denominator is too long, work is rounded up and speeds down. The plan is then
//! still feasible, and within a factor 1 + 2^(2 − precision) of optimal. Every truly critical
//! machine is among those whose even load is that close to the highest, so if those few have a
//! short denominator, they are solved again exactly.

use dashu_base::BitTest;
use dashu_int::UBig;
use qualcap_core::certificate::{Cut, Flows, Plan};
use qualcap_core::instance::{Instance, Uniform};
use qualcap_core::solver::{Loads, Precision, Request};
use qualcap_core::tolerance::FLOW_BITS;
use qualcap_core::whole::{Amount, Integers, Rounding, Scale};
use qualcap_core::{Control, MachineId, OperationId, Rational, Stopped, with_amount};

use super::flow::{Classes, Levels};

/// Bits kept where work and speeds must be rounded, at [`Precision::High`].
const HIGH_PRECISION_BITS: usize = 400;

/// Witnesses for the checker.
#[derive(Debug)]
pub(crate) struct Solution {
    pub plan: Plan,
    pub cut: Cut,
    /// The true even loads are at least this share of the plan's: 1 unless there was rounding.
    pub load_accuracy: Rational,
}

/// Solves an instance that has no stranded operation.
pub(crate) fn makespan(
    instance: &Instance,
    uniform: &Uniform,
    request: Request<'_>,
    control: &Control,
) -> Result<Solution, Stopped> {
    let precision = match request.precision {
        Precision::Usual => FLOW_BITS,
        Precision::High => HIGH_PRECISION_BITS,
    };
    let solver = Solver {
        instance,
        uniform,
        precision,
        hint: request.hint.map_or(&[], |hint| &hint.critical),
        control,
    };
    let loads = request.loads;
    let operations: Vec<_> = instance
        .operations()
        .filter(|operation| !instance.work()[operation.index()].is_zero())
        .collect();
    let mut found = solver.run(&operations, uniform.speeds(), loads)?;
    let mut load_accuracy = Rational::ONE;
    if !found.exact {
        load_accuracy -= &Rational::from_parts(UBig::ONE, UBig::ONE << (precision - 2));
        if solver.is_short(found.critical_operations(instance), &found.critical) {
            if loads == Loads::Any {
                found = solver.run(&operations, uniform.speeds(), Loads::Even)?;
            }
            solver.make_exact(&mut found, &load_accuracy, loads)?;
        }
    }
    Ok(Solution {
        plan: Plan::Flows(found.flows),
        cut: Cut::of_machines(uniform, found.critical),
        load_accuracy,
    })
}

struct Solver<'a> {
    instance: &'a Instance,
    uniform: &'a Uniform,
    precision: usize,
    hint: &'a [MachineId],
    control: &'a Control,
}

/// Some operations' work and the machines' speeds, as integers.
struct Scaled<'a> {
    operations: &'a [OperationId],
    work: Integers,
    speed: Integers,
    work_scale: Scale,
    speed_scale: Scale,
}

struct Found {
    flows: Flows,
    /// For each block, the time by which its machines are done.
    times: Vec<Rational>,
    critical: Vec<MachineId>,
    exact: bool,
}

impl Found {
    fn critical_operations<'a>(
        &self,
        instance: &'a Instance,
    ) -> impl Iterator<Item = OperationId> + use<'a> {
        let inside = marks(instance, &self.critical);
        instance.operations().filter(move |&operation| {
            instance
                .machines(operation)
                .iter()
                .all(|id| inside[id.index()])
        })
    }
}

fn marks(instance: &Instance, machines: &[MachineId]) -> Vec<bool> {
    let mut marks = vec![false; instance.machine_count()];
    machines
        .iter()
        .for_each(|machine| marks[machine.index()] = true);
    marks
}

impl Solver<'_> {
    /// Whether these operations and machines can be solved exactly.
    fn is_short(
        &self,
        operations: impl Iterator<Item = OperationId>,
        machines: &[MachineId],
    ) -> bool {
        let bits = self.instance.exact_bits();
        Scale::exact(
            operations.map(|operation| &self.instance.work()[operation.index()]),
            bits,
        )
        .is_some()
            && Scale::exact(
                machines.iter().map(|&machine| self.uniform.speed(machine)),
                bits,
            )
            .is_some()
    }

    /// Replaces the blocks of even loads that could be critical with an exact solution, if they
    /// allow one.
    fn make_exact(
        &self,
        found: &mut Found,
        accuracy: &Rational,
        loads: Loads,
    ) -> Result<(), Stopped> {
        let threshold = found.times.iter().max().unwrap_or(&Rational::ZERO) * accuracy;
        let high: Vec<_> = found
            .flows
            .blocks
            .iter()
            .map(|&block| found.times[block as usize] >= threshold)
            .collect();
        let (mut operations, machines): (Vec<_>, Vec<_>) = found
            .flows
            .pairs
            .iter()
            .copied()
            .filter(|pair| high[pair.1.index()])
            .unzip();
        operations.dedup();
        if self.is_short(operations.iter().copied(), &machines) {
            let mut speeds = vec![Rational::ZERO; self.instance.machine_count()];
            machines
                .iter()
                .for_each(|&machine| speeds[machine.index()] = self.uniform.speed(machine).clone());
            let exact = self.run(&operations, &speeds, loads)?;
            let old = &mut found.flows;
            let new = exact.flows;
            let lines = |flows: &Flows| {
                flows
                    .pairs
                    .iter()
                    .enumerate()
                    .map(|(at, &pair)| (pair, flows.amounts.get(at)))
                    .collect::<Vec<_>>()
            };
            let mut all: Vec<_> = lines(old)
                .into_iter()
                .filter(|line| !high[line.0.1.index()])
                .chain(lines(&new))
                .collect();
            all.sort_unstable_by_key(|line| line.0);
            let (pairs, amounts) = all.into_iter().unzip();
            (old.pairs, old.amounts) = (pairs, Integers::Long(amounts));
            machines.iter().for_each(|id| {
                old.blocks[id.index()] = old.units.len() as u32 + new.blocks[id.index()]
            });
            old.units.extend(new.units);
            found.critical = exact.critical;
        }
        Ok(())
    }

    fn run(
        &self,
        operations: &[OperationId],
        speeds: &[Rational],
        loads: Loads,
    ) -> Result<Found, Stopped> {
        let works = operations
            .iter()
            .map(|operation| &self.instance.work()[operation.index()]);
        let work_scale = Scale::choose(works.clone(), self.instance.exact_bits(), self.precision);
        let speed_scale = Scale::choose(speeds.iter(), self.instance.exact_bits(), self.precision);
        let work = work_scale.apply(works, Rounding::Up);
        let speed = speed_scale.apply(speeds.iter(), Rounding::Down);
        let bits = work.sum().bit_len() + speed.sum().bit_len();
        let scaled = Scaled {
            operations,
            work,
            speed,
            work_scale,
            speed_scale,
        };
        with_amount!(bits, T => self.run_in::<T>(&scaled, loads))
    }

    fn run_in<T: Amount>(&self, scaled: &Scaled<'_>, loads: Loads) -> Result<Found, Stopped> {
        let Scaled {
            operations,
            work_scale,
            speed_scale,
            ..
        } = scaled;
        let (work, speed) = (T::all(&scaled.work), T::all(&scaled.speed));
        let classes = Classes::new(self.instance, operations);
        let hint = if self.hint.is_empty() {
            Vec::new()
        } else {
            marks(self.instance, self.hint)
        };
        let supply = classes.totals(&work);
        let levels = Levels::find(&classes.graph, &supply, &speed, loads, &hint, self.control)?;

        // For each block, the work that one unit of its flow stands for, and its time.
        let whole = Rational::from_whole;
        let (mut units, mut times) = (Vec::new(), Vec::new());
        for level in &levels.blocks {
            let unit = work_scale.undo(UBig::ONE) / whole(level.speed.to_big());
            times.push(&unit * whole(level.work.to_big() * &speed_scale.factor));
            units.push(unit);
        }
        if units.is_empty() {
            // With no work there is no block, and idle machines still need one.
            units.push(Rational::ONE);
            times.push(Rational::ZERO);
        }
        let critical = levels
            .critical
            .iter()
            .map(|&machine| MachineId::new(machine as usize));
        Ok(Found {
            critical: critical.collect(),
            flows: share_out(levels, &classes, operations, &work, units),
            times,
            exact: work_scale.exact && speed_scale.exact,
        })
    }
}

/// Deals each class's flow to its operations in turn, so that few of them are split.
fn share_out<T: Amount>(
    mut levels: Levels<T>,
    classes: &Classes,
    operations: &[OperationId],
    work: &[T],
    units: Vec<Rational>,
) -> Flows {
    let graph = &classes.graph;
    let mut next_arc: Vec<_> = (0..graph.class_count())
        .map(|class| graph.arcs(class).start as u32)
        .collect();
    let room = operations.len() + operations.len() / 2;
    let mut blocks = vec![0; graph.machine_count()];
    let mut pairs = Vec::with_capacity(room);
    let mut amounts = Vec::with_capacity(room);
    for ((&operation, &class), work) in operations.iter().zip(&classes.of).zip(work) {
        let block = levels.block_of_class[class as usize] as usize;
        let mut left = work.times(&levels.blocks[block].speed);
        let mut arc = next_arc[class as usize] as usize;
        while left.is_positive() {
            while !levels.flow[arc].is_positive() {
                arc += 1;
            }
            let amount = left.least(&levels.flow[arc]);
            left -= &amount;
            levels.flow[arc] -= &amount;
            blocks[graph.head(arc)] = block as u32;
            pairs.push((operation, MachineId::new(graph.head(arc))));
            amounts.push(amount);
        }
        next_arc[class as usize] = arc as u32;
    }
    Flows {
        units,
        blocks,
        pairs,
        amounts: T::gather(amounts),
    }
}
