//! Merges products that have the same machines: no flow or cut can tell them apart.

use dashu_int::UBig;
use qualcap_core::ProductId;
use qualcap_core::instance::Instance;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Amount, Graph};

pub(crate) struct Classes {
    /// Over all of the instance's machines.
    pub graph: Graph,
    /// The class of each product given, in order.
    pub of: Vec<u32>,
}

impl Classes {
    pub fn new(instance: &Instance, products: &[ProductId]) -> Self {
        let mut known = FxHashMap::with_capacity_and_hasher(products.len(), FxBuildHasher);
        let (mut starts, mut heads) =
            (Vec::with_capacity(products.len() + 1), Vec::with_capacity(instance.pair_count()));
        starts.push(0);
        let of = products.iter().map(|&product| {
            let machines = instance.machines(product);
            *known.entry(machines).or_insert_with(|| {
                heads.extend(machines.iter().map(|machine| machine.index() as u32));
                starts.push(heads.len() as u32);
                starts.len() as u32 - 2
            })
        });
        let of = of.collect();
        Self { graph: Graph::new(starts, heads, instance.machine_count()), of }
    }

    /// Each class's sum of a quantity given per product.
    pub fn totals<T: Amount>(&self, per_product: &[UBig]) -> Vec<T> {
        let mut totals = vec![T::ZERO; self.graph.class_count()];
        self.of.iter().zip(per_product).for_each(|(&class, value)| totals[class as usize] += &T::from_big(value));
        totals
    }
}
