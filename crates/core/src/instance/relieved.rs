//! A missed deadline as an ordinary instance, with one more machine that stands for the relief.

use super::{Instance, Pairs, Shape, Timing};
use crate::{MachineId, Num, OperationId, Rational};

/// What may give when a deadline is missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relief {
    /// Units of demand, summed over operations.
    Demand,
    /// Time past the deadline, summed over machines.
    Overtime,
}

/// Every operation can also go to the *outlet*, a last machine with no deadline, whose load is the
/// relief. A unit that is dropped takes 1 there, and one made in overtime takes its quickest time.
/// Operations with no machine are left out.
pub struct Relieved {
    instance: Instance,
    pub(crate) relief: Relief,
}

impl Relieved {
    pub fn new(instance: &Instance, relief: Relief) -> Self {
        let outlet = MachineId::new(instance.machine_count());
        let mut pairs = Pairs::new(instance.operation_count(), outlet.index() + 1);
        let mut times = Vec::with_capacity(instance.pair_count() + instance.operation_count());
        let mut row = Vec::new();
        for operation in (0..instance.operation_count()).map(OperationId::new) {
            let own = instance
                .pairs(operation)
                .map(|pair| instance.time(operation, pair));
            let Some(quickest) = own.clone().min() else {
                pairs.push_left_out();
                continue;
            };
            times.extend(own);
            times.push(match relief {
                Relief::Demand => Rational::ONE,
                Relief::Overtime => quickest,
            });
            row.clear();
            row.extend_from_slice(instance.machines(operation));
            row.push(outlet);
            pairs.push(&mut row, &[]);
        }
        let timing = Timing::unrelated(times);
        let shape = Shape::new(pairs, timing, None);
        let instance = Instance::assemble(shape, instance.demands().to_vec(), Vec::new());
        Self { instance, relief }
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    pub fn outlet(&self) -> MachineId {
        MachineId::new(self.instance.machine_count() - 1)
    }

    /// The outlet's load if it took all the demand, at most.
    pub(crate) fn of_everything(&self) -> Rational {
        let instance = &self.instance;
        let whole = |operation| {
            instance.demand(operation) * instance.time(operation, instance.pairs(operation).end - 1)
        };
        let times: Vec<_> = instance.operations().map(whole).collect();
        Num::sum(times.iter(), instance.exact_bits()).high().clone()
    }
}
