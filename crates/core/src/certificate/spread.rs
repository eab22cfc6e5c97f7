//! A floor for a product with a route. Every machine has the time between the makespan and the
//! deadline, so any split of the route's work fits until its busiest machine has used that up.

use super::Met;
use crate::ProductId;

/// Every split proves a floor. This many rounds of evening one out come near the best.
const ROUNDS: usize = 8;

/// Far more than the relative error of a rough floor, whose terms are all positive.
pub(super) const ROUNDING: f64 = 1e-9;

impl Met<'_> {
    /// The robustness is at least this. It takes no solve.
    pub fn robustness_floor(self) -> f64 {
        if self.instance().without_machine().next().is_some() {
            return 0.0;
        }
        let floors = floors(self);
        let of_products = self
            .instance()
            .products()
            .map(|product| floors[product.index()]);
        of_products.fold(f64::INFINITY, f64::min) * (1.0 - ROUNDING)
    }
}

/// For each product, to within rounding.
pub(super) fn floors(met: Met<'_>) -> Vec<f64> {
    let instance = met.instance();
    let time_left = met.time_left().to_f64();
    let mut split = Split {
        met,
        weights: vec![1.0; instance.machine_count()],
        loads: vec![0.0; instance.machine_count()],
    };
    let products = (0..instance.product_count()).map(ProductId::new);
    products
        .map(|product| time_left / split.least_peak(product))
        .collect()
}

/// Each operation's passes go to its machines in proportion to weight ÷ time.
struct Split<'a> {
    met: Met<'a>,
    weights: Vec<f64>,
    loads: Vec<f64>,
}

impl Split<'_> {
    /// The time that one unit of a product takes of its busiest machine, in the best split tried.
    fn least_peak(&mut self, product: ProductId) -> f64 {
        let instance = self.met.instance();
        let used = instance
            .route(product)
            .flat_map(|(operation, _)| instance.machines(operation));
        let mut machines: Vec<_> = used.map(|machine| machine.index()).collect();
        machines.sort_unstable();
        machines.dedup();
        for &machine in &machines {
            self.weights[machine] = 1.0;
        }
        let mut least = f64::INFINITY;
        for _ in 0..ROUNDS {
            self.add_loads(product);
            let peak = machines
                .iter()
                .map(|&machine| self.loads[machine])
                .fold(0.0, f64::max);
            least = least.min(peak);
            for &machine in &machines {
                self.weights[machine] *= (peak / self.loads[machine]).min(10.0);
                self.loads[machine] = 0.0;
            }
        }
        least
    }

    fn add_loads(&mut self, product: ProductId) {
        let instance = self.met.instance();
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
