//! Which machines each product can use, in flat arrays.

use std::ops::Range;

use crate::{MachineId, ProductId, Rational};

#[derive(Clone, Debug)]
pub(super) struct Pairs {
    /// The number of each product's first pair, and then the number of pairs.
    starts: Vec<u32>,
    /// The machine of each pair.
    pub machines: Vec<MachineId>,
    pub machine_count: usize,
    pub needs_capacity: Vec<bool>,
    pub instant: Vec<(ProductId, MachineId)>,
}

impl Pairs {
    pub fn new(product_count: usize, machine_count: usize) -> Self {
        let mut starts = Vec::with_capacity(product_count + 1);
        starts.push(0);
        Self {
            starts,
            machines: Vec::with_capacity(4 * product_count),
            machine_count,
            needs_capacity: Vec::with_capacity(product_count),
            instant: Vec::new(),
        }
    }

    /// Adds the next product, which can use the machines of `row`. A time of 0 on one of them makes
    /// it instant.
    pub fn push(&mut self, row: &mut [MachineId], times: &[(MachineId, Rational)]) {
        if !row.is_sorted() {
            row.sort_unstable();
        }
        let is_instant = |(machine, time): &&(MachineId, Rational)| {
            time.is_zero() && row.binary_search(machine).is_ok()
        };
        if let Some(&(machine, _)) = times.iter().find(is_instant) {
            self.instant
                .push((ProductId::new(self.needs_capacity.len()), machine));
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
    pub fn numbers(&self, product: ProductId) -> Range<usize> {
        self.starts[product.index()] as usize..self.starts[product.index() + 1] as usize
    }

    #[inline]
    pub fn row(&self, product: ProductId) -> &[MachineId] {
        &self.machines[self.numbers(product)]
    }
}
