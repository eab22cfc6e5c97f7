//! Merges operations that have the same machines: no flow or cut can tell them apart.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use qualcap_core::OperationId;
use qualcap_core::instance::Instance;
use qualcap_core::whole::Amount;
use rustc_hash::FxBuildHasher;

use super::Graph;

pub(crate) struct Classes {
    /// Over all of the instance's machines.
    pub graph: Graph,
    /// The class of each operation given, in order.
    pub of: Vec<u32>,
}

impl Classes {
    pub fn new(instance: &Instance, operations: &[OperationId]) -> Self {
        let mut known = HashTable::<u32>::with_capacity(operations.len());
        let mut starts = Vec::with_capacity(operations.len() + 1);
        let mut heads = Vec::with_capacity(instance.pair_count());
        starts.push(0);
        let of = operations.iter().map(|&operation| {
            let first = heads.len();
            let machines = instance.machines(operation).iter();
            heads.extend(machines.map(|machine| machine.index() as u32));
            let row = |class: &u32| {
                &heads[starts[*class as usize] as usize..starts[*class as usize + 1] as usize]
            };
            let hash = FxBuildHasher.hash_one(&heads[first..]);
            let entry = known.entry(
                hash,
                |class| *row(class) == heads[first..],
                |class| FxBuildHasher.hash_one(row(class)),
            );
            let fresh = starts.len() as u32 - 1;
            let class = *entry.or_insert(fresh).get();
            if class == fresh {
                starts.push(heads.len() as u32)
            } else {
                heads.truncate(first)
            }
            class
        });
        let of = of.collect();
        Self {
            graph: Graph::new(starts, heads, instance.machine_count()),
            of,
        }
    }

    /// Each class's sum of a quantity given per operation.
    pub fn totals<T: Amount>(&self, per_operation: &[T]) -> Vec<T> {
        let mut totals = vec![T::ZERO; self.graph.class_count()];
        self.of
            .iter()
            .zip(per_operation)
            .for_each(|(&class, value)| totals[class as usize] += value);
        totals
    }
}
