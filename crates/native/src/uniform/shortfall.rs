//! The least that has to give when uniform machines miss a deadline.
//!
//! What fits forms a polymatroid, so greedy orders are optimal: keep the operations with the least
//! work in a unit first, and put overtime on the fastest machines first. The step at which a
//! machine's fate is settled gives it a price, and those prices prove the answer.

use dashu_base::BitTest;
use qualcap_core::certificate::{ClassPlan, LeastRelief};
use qualcap_core::instance::{AtDeadline, Instance, Relief, Uniform};
use qualcap_core::whole::Amount;
use qualcap_core::{BackendError, Control, OperationId, Rational, Stopped, with_amount};

use super::flow::{Classes, Flow, Probe};

/// Bits kept where work and capacity must be rounded.
const PRECISION: usize = 80;

/// The least relief with which the deadline is met. Stranded operations are left aside.
pub(crate) fn least_relief(
    instance: &Instance,
    uniform: &Uniform,
    deadline: &Rational,
    relief: Relief,
    control: &Control,
) -> Result<LeastRelief, BackendError> {
    let has_work =
        |&id: &OperationId| !instance.demand(id).is_zero() && !instance.pairs(id).is_empty();
    let operations: Vec<_> = instance.operations().filter(has_work).collect();
    let classes = Classes::new(instance, &operations);
    let scaled = AtDeadline::new(instance, uniform, operations, deadline, PRECISION);
    let bits = (scaled.work.sum() + scaled.capacity.sum()).bit_len() + 1;
    with_amount!(bits, T => Greedy::<T>::new(&scaled, &classes, control)?.finish(relief))
}

struct Greedy<'a, T> {
    scaled: &'a AtDeadline<'a>,
    classes: &'a Classes,
    control: &'a Control,
    /// For each operation.
    work: Vec<T>,
    /// For each operation.
    dropped: Vec<T>,
    flow: Flow<T>,
    /// For each machine, whether it cannot pass work on to one with room.
    stuck: Vec<bool>,
    /// For each machine that has a price, the work that one unit of relief takes off it.
    rates: Vec<Option<&'a Rational>>,
}

impl<'a, T: Amount> Greedy<'a, T> {
    /// With all the work placed, and as little overload as can be.
    fn new(
        scaled: &'a AtDeadline<'a>,
        classes: &'a Classes,
        control: &'a Control,
    ) -> Result<Self, Stopped> {
        let work = T::all(&scaled.work);
        let mut flow = Flow::greedy(
            &classes.graph,
            &classes.totals(&work),
            T::all(&scaled.capacity),
        );
        Ok(Self {
            scaled,
            classes,
            control,
            dropped: vec![T::ZERO; work.len()],
            work,
            stuck: flow.balance(&classes.graph, control)?,
            flow,
            rates: vec![None; classes.graph.machine_count()],
        })
    }

    fn finish(mut self, relief: Relief) -> Result<LeastRelief, BackendError> {
        match relief {
            Relief::Demand => self.drop_demand()?,
            Relief::Overtime => self.add_overtime()?,
        }
        let plan = ClassPlan::new(self.scaled, &self.classes.of, self.flow.on)?;
        Ok(plan.shortfall(relief, &self.dropped, &self.rates)?)
    }

    /// Empties the stuck machines, and puts their operations back, lightest first. When one does
    /// not fit whole, the machines that it reached are full for good.
    fn drop_demand(&mut self) -> Result<(), Stopped> {
        let graph = &self.classes.graph;
        let class_of = |at: usize| self.classes.of[at] as usize;
        let unit_work = |at: usize| self.scaled.uniform.unit_work(self.scaled.operations[at]);
        let is_confined = |&at: &usize| {
            graph
                .heads(class_of(at))
                .iter()
                .all(|&machine| self.stuck[machine as usize])
        };
        let mut order: Vec<_> = (0..self.work.len()).filter(is_confined).collect();
        order.sort_by_key(|&at| unit_work(at));

        let mut probe = Probe::new(graph, self.flow.clone());
        for &at in &order {
            probe.flow.remove(graph, class_of(at));
        }
        for (done, &at) in order.iter().enumerate() {
            if done % 256 == 255 {
                self.control.check()?;
            }
            self.dropped[at] = self.work[at].minus(&probe.place(class_of(at), &self.work[at]));
            if self.dropped[at].is_positive() {
                for &machine in probe.reached() {
                    self.rates[machine as usize] = Some(unit_work(at));
                }
                probe.bar_reached();
            }
        }
        self.flow = probe.flow;
        Ok(())
    }

    /// Gives the stuck machines all the time that they can use, fastest first, until no overload is
    /// left.
    fn add_overtime(&mut self) -> Result<(), Stopped> {
        let speeds = self.scaled.uniform.speeds();
        let mut order: Vec<_> = (0..speeds.len())
            .filter(|&machine| self.stuck[machine])
            .collect();
        order.sort_by(|&a, &b| speeds[b].cmp(&speeds[a]));
        let plenty = T::from_big(&(self.scaled.work.sum() + 1u8));
        for equals in order.chunk_by(|&a, &b| speeds[a] == speeds[b]) {
            let opened: Vec<_> = equals
                .iter()
                .filter(|&&machine| self.stuck[machine])
                .collect();
            if opened.is_empty() || !self.flow.is_overloaded() {
                continue;
            }
            // A price holds for as long as its machine is stuck, and at the step that frees it.
            for &machine in order.iter().filter(|&&machine| self.stuck[machine]) {
                self.rates[machine] = Some(&speeds[equals[0]]);
            }
            for &machine in opened {
                self.flow.room[machine] += &plenty;
            }
            self.stuck = self.flow.balance(&self.classes.graph, self.control)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::instance;

    fn least(instance: &Instance, deadline: u32, relief: Relief) -> String {
        let uniform = instance.uniform().unwrap();
        least_relief(
            instance,
            uniform,
            &deadline.into(),
            relief,
            &Control::default(),
        )
        .unwrap()
        .total
        .value()
        .to_string()
    }

    #[test]
    fn the_operations_with_most_work_are_dropped_first() {
        // 22 too much: both units of 5 go, then four units of 3.
        assert_eq!(
            least(
                &instance(&[(10, [1]), (2, [5]), (10, [3])]),
                28,
                Relief::Demand
            ),
            "6"
        );
    }

    #[test]
    fn overtime_goes_to_the_fastest_machine_that_can_use_it() {
        // The slow machine has 4 of its own too much, and the fast one takes the other operation's
        // 30 units in 30.
        assert_eq!(
            least(
                &instance(&[(7, [0, 2]), (30, [1, 2])]),
                10,
                Relief::Overtime
            ),
            "24"
        );
    }

    #[test]
    fn a_deadline_that_is_met_needs_no_relief() {
        assert_eq!(least(&instance(&[(10, [1, 1])]), 5, Relief::Demand), "0");
    }
}
