//! The ways to make an instance: from a workshop, or from bare demands and times.

use super::uniform::Uniform;
use super::{Instance, Pairs, Shape, Timing};
use crate::{MachineId, Product, ProductId, Rational, Workshop};

/// A product, for an instance that has no workshop.
#[derive(Clone, Debug)]
pub struct TimedProduct {
    pub demand: Rational,
    /// Each machine that it can use, once, with the elapsed time of a unit there.
    pub times: Vec<(MachineId, Rational)>,
}

impl Instance {
    pub fn new(workshop: &Workshop) -> Self {
        Self::of_tools(workshop, |machine| workshop.machine(machine).count())
    }

    /// The workshop with another number of tools in each group.
    pub fn of_tools(workshop: &Workshop, tools: impl Fn(MachineId) -> u32) -> Self {
        Self::with_tools(workshop, tools, |product, row| {
            row.extend_from_slice(workshop.operation(product).qualified());
            true
        })
    }

    /// The workshop under other qualifications. `choose` appends a product's machines, each once
    /// and with a known rate, to an empty row, or returns false to leave the product out.
    pub fn with_pairs(
        workshop: &Workshop,
        choose: impl FnMut(ProductId, &mut Vec<MachineId>) -> bool,
    ) -> Self {
        Self::with_tools(
            workshop,
            |machine| workshop.machine(machine).count(),
            choose,
        )
    }

    /// Both at once.
    pub fn with_tools(
        workshop: &Workshop,
        tools: impl Fn(MachineId) -> u32,
        mut choose: impl FnMut(ProductId, &mut Vec<MachineId>) -> bool,
    ) -> Self {
        let capacity = |id| workshop.machine(id).capacity(tools(id));
        let capacities: Vec<_> = workshop.machine_ids().map(capacity).collect();
        let mut pairs = Pairs::new(workshop.operations().len(), workshop.machines().len());
        let any_down = capacities.iter().any(Rational::is_zero);
        let mut row = Vec::new();
        let routes = workshop.proper_routes();
        let mut is_passed = vec![routes.is_none(); workshop.operations().len()];
        for pass in routes.iter().flat_map(|routes| routes.0.iter().flatten()) {
            is_passed[pass.operation.index()] = true;
        }
        for id in workshop.operation_ids() {
            row.clear();
            if !choose(id, &mut row) || !is_passed[id.index()] {
                pairs.push_left_out();
                continue;
            }
            if any_down {
                row.retain(|machine| !capacities[machine.index()].is_zero());
            }
            pairs.push(&mut row, workshop.operation(id).times().unwrap_or_default());
        }
        let timing = match Uniform::given(workshop, &capacities) {
            Some(uniform) => Timing::Uniform(uniform),
            None => Timing::of(&pairs, |product, machine| {
                Some(workshop.running_time(product, machine)? / &capacities[machine.index()])
            }),
        };
        let demands = |rows: &[Product]| rows.iter().map(|row| row.demand().clone()).collect();
        let orders = routes.map_or(Vec::new(), |_| demands(workshop.products()));
        let shape = Shape::new(pairs, timing, routes.cloned());
        Self::assemble(shape, demands(workshop.operations()), orders)
    }

    /// An instance of these products, numbered in order. Times that factor make the machines
    /// uniform.
    pub fn from_times(machine_count: usize, products: &[TimedProduct]) -> Self {
        let mut pairs = Pairs::new(products.len(), machine_count);
        for product in products {
            let mut row: Vec<_> = product.times.iter().map(|&(machine, _)| machine).collect();
            assert!(
                row.iter().all(|machine| machine.index() < machine_count),
                "a time is for an unknown machine"
            );
            pairs.push(&mut row, &product.times);
        }
        let timing = Timing::of(&pairs, |product, machine| {
            let mut times = products[product.index()].times.iter();
            times
                .find(|(id, _)| *id == machine)
                .map(|(_, time)| time.clone())
        });
        let demand = products.iter().map(|product| product.demand.clone());
        Self::assemble(
            Shape::new(pairs, timing, None),
            demand.collect(),
            Vec::new(),
        )
    }
}

impl Timing {
    fn of(pairs: &Pairs, time: impl Fn(ProductId, MachineId) -> Option<Rational>) -> Timing {
        let mut times = Vec::with_capacity(pairs.machines.len());
        for product in (0..pairs.needs_capacity.len()).map(ProductId::new) {
            for &machine in pairs.row(product) {
                times.push(time(product, machine).expect("chosen pairs have a rate"));
            }
        }
        Uniform::factor(pairs, &times).map_or_else(|| Self::unrelated(times), Self::Uniform)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn instance(rows: &[[u32; 2]]) -> Instance {
        let product = |row: &[u32; 2]| TimedProduct {
            demand: Rational::ONE,
            times: vec![
                (MachineId::new(1), row[1].into()),
                (MachineId::new(0), row[0].into()),
            ],
        };
        Instance::from_times(2, &rows.iter().map(product).collect::<Vec<_>>())
    }

    #[test]
    fn times_that_factor_are_uniform() {
        assert!(instance(&[[1, 2], [3, 6]]).uniform().is_some());
    }

    #[test]
    fn other_times_are_kept_pair_by_pair_in_machine_order() {
        let (instance, second) = (instance(&[[1, 2], [3, 5]]), ProductId::new(1));
        let times: Vec<_> = instance
            .pairs(second)
            .map(|pair| instance.time(second, pair))
            .collect();
        assert!(instance.uniform().is_none());
        assert_eq!(times, [Rational::from(3), Rational::from(5)]);
    }

    #[test]
    fn a_time_of_zero_needs_no_capacity() {
        let instance = instance(&[[1, 0], [3, 5]]);
        assert_eq!(instance.instant(), [(ProductId::new(0), MachineId::new(1))]);
        assert_eq!(instance.products().collect::<Vec<_>>(), [ProductId::new(1)]);
    }
}
