//! A small solved instance for the checker's unit tests.

use super::{Cut, Met, Optimum, Plan};
use crate::instance::{Instance, TimedOperation};
use crate::{MachineId, OperationId, Rational};

pub(super) fn machine(at: usize) -> MachineId {
    MachineId::new(at)
}

/// Six units of an operation that takes 1 on the first machine or 2 on the second, and none of one
/// that takes 1 or 4. The makespan is 4, and the deadline 8.
pub(super) struct Solved {
    pub instance: Instance,
    pub optimum: Optimum,
    pub deadline: Rational,
}

impl Solved {
    pub fn new() -> Self {
        let operation = |demand: u32, times: [u32; 2]| TimedOperation {
            demand: demand.into(),
            times: (0..).map(machine).zip(times.map(Rational::from)).collect(),
        };
        let instance = Instance::from_times(2, &[operation(6, [1, 2]), operation(0, [1, 4])]);
        let makes = |at, units: u32| (OperationId::new(0), machine(at), units.into());
        let plan = Plan::Quantities(vec![makes(0, 4), makes(1, 2)]);
        let cut = Cut(vec![(machine(0), 2.into()), (machine(1), 1.into())]);
        Self {
            optimum: Optimum::check(&instance, plan, cut).unwrap(),
            instance,
            deadline: 8.into(),
        }
    }

    pub fn met(&self) -> Met<'_> {
        Met::new(&self.instance, &self.optimum, &self.deadline).unwrap()
    }
}
