//! A missed deadline as an ordinary instance, with one more machine that stands for the relief.

use super::{Instance, Pairs, Shape, Timing};
use crate::{MachineId, Num, ProductId, Rational};

/// What may give when a deadline is missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relief {
    /// Units of demand, summed over products.
    Demand,
    /// Time past the deadline, summed over machines.
    Overtime,
}

/// Every product can also go to the *outlet*, a last machine with no deadline, whose load is the
/// relief. A unit that is dropped takes 1 there, and one made in overtime takes its quickest time.
/// Products with no machine are left out.
pub struct Relieved {
    instance: Instance,
    pub(crate) relief: Relief,
}

impl Relieved {
    pub fn new(instance: &Instance, relief: Relief) -> Self {
        let outlet = MachineId::new(instance.machine_count());
        let mut pairs = Pairs::new(instance.product_count(), outlet.index() + 1);
        let mut times = Vec::with_capacity(instance.pair_count() + instance.product_count());
        let mut row = Vec::new();
        for product in (0..instance.product_count()).map(ProductId::new) {
            let own = instance
                .pairs(product)
                .map(|pair| instance.time(product, pair));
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
            row.extend_from_slice(instance.machines(product));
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
        let whole = |product| {
            instance.demand(product) * instance.time(product, instance.pairs(product).end - 1)
        };
        let times: Vec<_> = instance.products().map(whole).collect();
        Num::sum(times.iter(), instance.exact_bits()).high().clone()
    }
}
