//! Evens out the work of one more unit of each product over its machines. Any split proves a floor
//! on the product's headroom, and the most even one proves the highest.

use qualcap_core::certificate::Split;
use qualcap_core::instance::Instance;
use qualcap_core::{MachineId, ProductId};

/// This many rounds come near the best split.
const ROUNDS: usize = 8;
/// The most by which a round multiplies a weight.
const LONGEST_STEP: f64 = 10.0;

pub(crate) struct EvenSplit {
    pub split: Split,
    /// The time that one unit then takes of its busiest machine.
    pub peak: f64,
}

/// For each product.
pub(crate) fn even_splits(instance: &Instance) -> Vec<EvenSplit> {
    let mut search = Search {
        instance,
        weights: vec![1.0; instance.machine_count()],
        loads: vec![0.0; instance.machine_count()],
    };
    let products = (0..instance.product_count()).map(ProductId::new);
    products.map(|product| search.even_out(product)).collect()
}

struct Search<'a> {
    instance: &'a Instance,
    weights: Vec<f64>,
    loads: Vec<f64>,
}

impl Search<'_> {
    fn even_out(&mut self, product: ProductId) -> EvenSplit {
        // 1. Start with the same weight on every machine of the route.
        let instance = self.instance;
        let used = instance
            .route(product)
            .flat_map(|(operation, _)| instance.machines(operation));
        let mut best: Vec<(MachineId, f64)> = used.map(|&machine| (machine, 1.0)).collect();
        best.sort_unstable_by_key(|&(machine, _)| machine);
        best.dedup();
        for (machine, _) in &best {
            self.weights[machine.index()] = 1.0;
        }

        // 2. Raise each weight by as much as its machine is below the peak.
        let mut least_peak = f64::INFINITY;
        for _ in 0..ROUNDS {
            self.add_loads(product);
            let peak = best
                .iter()
                .map(|(machine, _)| self.loads[machine.index()])
                .fold(0.0, f64::max);
            for (machine, best_weight) in &mut best {
                let weight = &mut self.weights[machine.index()];
                if peak < least_peak {
                    *best_weight = *weight;
                }
                *weight *=
                    (peak / std::mem::take(&mut self.loads[machine.index()])).min(LONGEST_STEP);
            }
            least_peak = least_peak.min(peak);
        }
        EvenSplit {
            split: Split(best),
            peak: least_peak,
        }
    }

    fn add_loads(&mut self, product: ProductId) {
        let instance = self.instance;
        for (operation, passes) in instance.route(product) {
            let weight = |pair| self.weights[instance.machine_of(pair).index()];
            let rate = |pair| weight(pair) / instance.rough_time_of(operation, pair);
            let time = passes.to_f64() / instance.pairs(operation).map(rate).sum::<f64>();
            for machine in instance.machines(operation) {
                self.loads[machine.index()] += self.weights[machine.index()] * time;
            }
        }
    }
}
