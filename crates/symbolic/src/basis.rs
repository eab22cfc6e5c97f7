//! Bases of the plan's constraints, as graphs on the machines.
//!
//! Each product has one basic pair, its *key*, which makes whatever its other pairs leave. Any other basic pair is
//! then an edge: it takes time on its own machine and frees time on its key's. With the basic slacks as loops, a basis
//! has as many elements as machines in each component, so it is solved by peeling leaves and going once round each
//! cycle, in O(machines).

use qualcap_core::ProductId;
use qualcap_core::instance::Instance;

use crate::FloatPlan;
use crate::model::TOLERANCE;
use crate::scalar::Scalar;

/// An instance's numbers in one arithmetic.
pub(crate) struct Network<S> {
    pub product: Vec<usize>,
    pub machine: Vec<usize>,
    pub time: Vec<S>,
    pub demand: Vec<S>,
    pub machines: usize,
}

impl<S: Scalar> Network<S> {
    pub fn new(instance: &Instance) -> Self {
        let pairs = || instance.products().flat_map(|product| instance.pairs(product).map(move |pair| (product, pair)));
        Self {
            product: pairs().map(|(product, _)| product.index()).collect(),
            machine: pairs().map(|(_, pair)| instance.machine_of(pair).index()).collect(),
            time: pairs().map(|(product, pair)| S::of(&instance.time(product, pair))).collect(),
            demand: instance.demands().iter().map(S::of).collect(),
            machines: instance.machine_count(),
        }
    }
}

/// A variable. The derived order is the one that Bland's rule uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Element {
    Slack(usize),
    Pair(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Basis {
    /// For each product; unused for one with no pairs.
    pub keys: Vec<usize>,
    pub elements: Vec<Element>,
}

impl Basis {
    /// The same keys with every slack basic: each product on one machine, which is always a plan.
    pub fn unsplit(&self, machines: usize) -> Self {
        Self { keys: self.keys.clone(), elements: (0..machines).map(Element::Slack).collect() }
    }

    /// The basis that a backend's plan most likely came from: its largest values that are independent.
    pub fn of_plan(instance: &Instance, net: &Network<f64>, plan: &FloatPlan) -> Self {
        let largest =
            |at| instance.pairs(ProductId::new(at)).max_by(|&a, &b| plan.shares[a].total_cmp(&plan.shares[b]));
        let keys: Vec<_> = (0..instance.product_count()).map(|at| largest(at).unwrap_or(usize::MAX)).collect();
        let splits = (0..net.time.len()).filter(|&pair| keys[net.product[pair]] != pair && plan.shares[pair] > 0.0);
        let slacks = (0..net.machines)
            .map(|at| (if plan.idle[at] > TOLERANCE { plan.idle[at] } else { 0.0 }, Element::Slack(at)));
        let mut offers: Vec<_> = splits.map(|pair| (plan.shares[pair], Element::Pair(pair))).chain(slacks).collect();
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut basis = Self { keys, elements: Vec::new() };
        let (mut parent, mut full): (Vec<_>, _) = ((0..net.machines).collect(), vec![false; net.machines]);
        for (_, element) in offers {
            let [a, b] = basis.ends(net, element).map(|mut at| {
                while parent[at] != at {
                    (parent[at], at) = (parent[parent[at]], parent[at]);
                }
                at
            });
            if !(full[a] && full[b]) {
                (parent[a], full[b]) = (b, a == b || full[a] || full[b]);
                basis.elements.push(element);
            }
        }
        basis
    }

    pub fn ends<S>(&self, net: &Network<S>, element: Element) -> [usize; 2] {
        match element {
            Element::Slack(machine) => [machine; 2],
            Element::Pair(pair) => [net.machine[pair], net.machine[self.keys[net.product[pair]]]],
        }
    }

    /// An element's coefficient in the row of one of its machines.
    fn entry<S: Scalar>(&self, net: &Network<S>, at: usize, machine: usize) -> S {
        match self.elements[at] {
            Element::Slack(_) => S::ONE,
            Element::Pair(pair) if net.machine[pair] == machine => net.time[pair].clone(),
            Element::Pair(pair) => net.time[self.keys[net.product[pair]]].negated(),
        }
    }

    pub fn peel<S>(&self, net: &Network<S>) -> Peeled {
        let ends: Vec<_> = self.elements.iter().map(|&element| self.ends(net, element)).collect();
        let mut peeled =
            Peeled { order: Vec::new(), degree: vec![0; net.machines], incident: vec![0; net.machines], ends };
        for (at, &[a, b]) in peeled.ends.iter().enumerate() {
            for machine in std::iter::once(a).chain((a != b).then_some(b)) {
                peeled.degree[machine] += 1;
                peeled.incident[machine] ^= at;
            }
        }
        for mut leaf in 0..net.machines {
            while peeled.degree[leaf] == 1 {
                let at = peeled.incident[leaf];
                let other = peeled.across(at, leaf);
                peeled.order.push((leaf, at));
                peeled.degree[other] -= 1;
                peeled.incident[other] ^= at;
                peeled.degree[leaf] = 0;
                leaf = other;
            }
        }
        peeled
    }

    /// The elements' values that give each machine's row the sum `right`, or `None` if the basis is singular.
    pub fn solve<S: Scalar>(&self, net: &Network<S>, peeled: &Peeled, mut right: Vec<S>) -> Option<Vec<S>> {
        let mut values: Vec<Option<S>> = vec![None; self.elements.len()];
        for &(leaf, at) in &peeled.order {
            let (value, other) = (right[leaf].over(&self.entry(net, at, leaf)), peeled.across(at, leaf));
            right[other] = right[other].minus(&value.times(&self.entry(net, at, other)));
            values[at] = Some(value);
        }
        for first in 0..values.len() {
            if values[first].is_some() {
                continue;
            }
            // Going round, each value is offset + slope × the first one.
            let (mut cycle, mut machine) = (vec![(first, S::ZERO, S::ONE)], peeled.ends[first][0]);
            let value = loop {
                let (at, offset, slope) = &cycle[cycle.len() - 1];
                let next = (peeled.degree[machine] == 2).then(|| peeled.incident[machine] ^ at)?;
                let (own, its) = (self.entry(net, *at, machine), self.entry(net, next, machine));
                let (offset, slope) =
                    (right[machine].minus(&own.times(offset)).over(&its), own.times(slope).over(&its).negated());
                if next == first {
                    let gain = S::ONE.minus(&slope);
                    break (gain != S::ZERO).then(|| offset.over(&gain))?;
                }
                cycle.push((next, offset, slope));
                machine = peeled.across(next, machine);
            };
            cycle.into_iter().for_each(|(at, offset, slope)| values[at] = Some(offset.plus(&slope.times(&value))));
        }
        values.into_iter().collect()
    }

    /// For a basis that is one element short: weights on the one component that is a tree, under which each of its
    /// products costs the same on all its basic pairs. Other machines get 0.
    pub fn weights<S: Scalar>(&self, net: &Network<S>) -> Vec<S> {
        let peeled = self.peel(net);
        let mut is_root: Vec<_> = peeled.degree.iter().map(|&degree| degree == 0).collect();
        peeled.order.iter().for_each(|&(leaf, _)| is_root[leaf] = false);
        let mut weights: Vec<_> = is_root.into_iter().map(|root| if root { S::ONE } else { S::ZERO }).collect();
        for &(leaf, at) in peeled.order.iter().rev() {
            let other = peeled.across(at, leaf);
            if weights[other] != S::ZERO {
                weights[leaf] =
                    weights[other].times(&self.entry(net, at, other).over(&self.entry(net, at, leaf))).negated();
            }
        }
        weights
    }
}

/// A basis taken apart leaf by leaf. What is left is cycles.
pub(crate) struct Peeled {
    /// Each leaf, with the position of the element that it determines.
    order: Vec<(usize, usize)>,
    degree: Vec<u32>,
    /// For each machine, the XOR of the positions of its remaining elements.
    incident: Vec<usize>,
    ends: Vec<[usize; 2]>,
}

impl Peeled {
    fn across(&self, at: usize, machine: usize) -> usize {
        self.ends[at][0] ^ self.ends[at][1] ^ machine
    }
}
