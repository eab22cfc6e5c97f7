//! Which machines each operation can use, in flat arrays.

use std::ops::Range;

use crate::{MachineId, OperationId, Rational};

#[derive(Clone, Debug)]
pub(super) struct Pairs {
    /// The number of each operation's first pair, and then the number of pairs.
    starts: Vec<u32>,
    /// The machine of each pair.
    pub machines: Vec<MachineId>,
    pub machine_count: usize,
    pub needs_capacity: Vec<bool>,
    pub instant: Vec<(OperationId, MachineId)>,
}

impl Pairs {
    pub fn new(operation_count: usize, machine_count: usize) -> Self {
        let mut starts = Vec::with_capacity(operation_count + 1);
        starts.push(0);
        Self {
            starts,
            machines: Vec::with_capacity(4 * operation_count),
            machine_count,
            needs_capacity: Vec::with_capacity(operation_count),
            instant: Vec::new(),
        }
    }

    /// Adds the next operation, which can use the machines of `row`. A time of 0 on one of them
    /// makes it instant.
    pub fn push(&mut self, row: &mut [MachineId], times: &[(MachineId, Rational)]) {
        if !row.is_sorted() {
            row.sort_unstable();
        }
        let is_instant = |(machine, time): &&(MachineId, Rational)| {
            time.is_zero() && row.binary_search(machine).is_ok()
        };
        if let Some(&(machine, _)) = times.iter().find(is_instant) {
            self.instant
                .push((OperationId::new(self.needs_capacity.len()), machine));
            return self.push_left_out();
        }
        self.machines.extend_from_slice(row);
        self.needs_capacity.push(true);
        self.starts.push(self.machines.len() as u32);
    }

    pub fn push_left_out(&mut self) {
        self.needs_capacity.push(false);
        self.starts.push(self.machines.len() as u32);
    }

    #[inline]
    pub fn numbers(&self, operation: OperationId) -> Range<usize> {
        self.starts[operation.index()] as usize..self.starts[operation.index() + 1] as usize
    }

    #[inline]
    pub fn row(&self, operation: OperationId) -> &[MachineId] {
        &self.machines[self.numbers(operation)]
    }
}
