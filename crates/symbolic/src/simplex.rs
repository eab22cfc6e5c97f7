//! A simplex method that tightens the plan's constraints along one direction, as far as they can go.
//!
//! With a parameter θ, every basic variable is offset + θ × slope. The first to reach 0 leaves, which turns one
//! component of the basis into a tree. If no pair is cheaper than its product's key under that tree's weights, those
//! weights prove that θ can go no further. Otherwise such a pair enters. Bland's rule takes over when θ stalls.

use qualcap_core::certificate::{Cut, Plan};
use qualcap_core::instance::Instance;
use qualcap_core::{Control, MachineId, ProductId, Rational, Stopped};

use crate::basis::{Basis, Element, Network};
use crate::scalar::Scalar;

const STALLED_AFTER: usize = 50;

/// What θ takes away or adds.
#[derive(Clone, Copy)]
pub(crate) enum Direction {
    /// Time from every machine that is not frozen.
    AllMachines,
    /// Time from one machine.
    Machine(usize),
    /// Units of one product.
    Product(usize),
}

pub(crate) struct Problem<'a, S> {
    pub net: &'a Network<S>,
    pub floats: &'a Network<f64>,
    /// Each machine's time at θ = 0.
    pub capacity: &'a [S],
    /// Machines whose plan is settled. No pair enters on them.
    pub frozen: &'a [bool],
    pub direction: Direction,
    /// Stop once θ can reach this.
    pub enough: Option<S>,
    pub control: &'a Control,
}

/// Where a run ended.
pub(crate) struct Vertex<S> {
    pub theta: S,
    /// The last full basis; it is feasible at `theta`.
    pub basis: Basis,
    /// That basis without the variable that left.
    pub tree: Basis,
    pub weights: Vec<S>,
    pub pivots: usize,
    lines: Vec<Line<S>>,
}

struct Line<S> {
    variable: Element,
    offset: S,
    slope: S,
}

impl<S: Scalar> Problem<'_, S> {
    /// Runs from `basis`, or returns `None` if it is singular or feasible for no θ. In floats that may also mean that
    /// rounding led the run astray; in fractions a feasible start always reaches the end.
    pub fn run(&self, mut basis: Basis) -> Result<Option<Vertex<S>>, Stopped> {
        let net = self.net;
        let mut room = self.capacity.to_vec();
        for (&key, demand) in basis.keys.iter().zip(&net.demand).filter(|(key, _)| **key != usize::MAX) {
            room[net.machine[key]] = room[net.machine[key]].minus(&net.time[key].times(demand));
        }
        let (mut previous, mut stalled) = (None, 0);
        for pivots in 0..if S::EXACT { usize::MAX } else { 1000 + 20 * net.time.len() } {
            self.control.check()?;
            let Some(lines) = self.lines(&basis, &room) else { break };
            let limits = lines
                .iter()
                .filter(|line| line.slope < S::ZERO)
                .map(|line| (line.offset.over(&line.slope).negated(), line.variable));
            let Some((theta, leaving)) = limits.reduce(|a, b| if b < a { b } else { a }) else { break };
            let infeasible = |line: &Line<S>| {
                let (value, size) = (line.offset.plus(&line.slope.times(&theta)), line.offset.float().abs());
                line.slope >= S::ZERO && value < S::ZERO && (S::EXACT || value.float() < -1e-9 * size)
            };
            if pivots == 0 && lines.iter().any(infeasible) {
                break;
            }
            stalled =
                if previous.replace(theta.clone()).is_some_and(|before: S| before >= theta) { stalled + 1 } else { 0 };

            let mut tree = basis.clone();
            self.remove(&mut tree, leaving, &mut room);
            let weights = tree.weights(net);
            let done = self.enough.as_ref().is_some_and(|enough| theta >= *enough);
            match (!done).then(|| self.entering(&tree, &weights, stalled > STALLED_AFTER)).flatten() {
                None => return Ok(Some(Vertex { theta, basis, tree, weights, pivots, lines })),
                Some(pair) => tree.elements.push(Element::Pair(pair)),
            }
            basis = tree;
        }
        Ok(None)
    }

    /// Every basic variable that can change: the elements, and the keys of split products and of the direction's.
    fn lines(&self, basis: &Basis, room: &[S]) -> Option<Vec<Line<S>>> {
        let net = self.net;
        let mut change = vec![S::ZERO; net.machines];
        let mut keys = std::collections::BTreeMap::new();
        match self.direction {
            Direction::AllMachines => {
                (0..net.machines).filter(|&at| !self.frozen[at]).for_each(|at| change[at] = S::ONE.negated())
            }
            Direction::Machine(machine) => change[machine] = S::ONE.negated(),
            Direction::Product(product) => {
                let key = basis.keys[product];
                change[net.machine[key]] = net.time[key].negated();
                keys.insert(key, (net.demand[product].clone(), S::ONE));
            }
        }
        let peeled = basis.peel(net);
        let (offsets, slopes) = (basis.solve(net, &peeled, room.to_vec())?, basis.solve(net, &peeled, change)?);
        let mut lines = Vec::with_capacity(2 * net.machines);
        for ((&variable, offset), slope) in basis.elements.iter().zip(offsets).zip(slopes) {
            if let Element::Pair(pair) = variable {
                let product = net.product[pair];
                let key = keys.entry(basis.keys[product]).or_insert_with(|| (net.demand[product].clone(), S::ZERO));
                *key = (key.0.minus(&offset), key.1.minus(&slope));
            }
            lines.push(Line { variable, offset, slope });
        }
        lines.extend(keys.into_iter().map(|(key, (offset, slope))| Line {
            variable: Element::Pair(key),
            offset,
            slope,
        }));
        Some(lines)
    }

    /// Takes a variable out. If it is a key, another of its product's pairs becomes the key.
    fn remove(&self, basis: &mut Basis, leaving: Element, room: &mut [S]) {
        let net = self.net;
        let mut gone = leaving;
        if let Element::Pair(old) = leaving
            && basis.keys[net.product[old]] == old
        {
            let product = net.product[old];
            let heir = basis.elements.iter().find_map(|&element| match element {
                Element::Pair(pair) if net.product[pair] == product => Some(pair),
                _ => None,
            });
            let heir = heir.expect("only a split product's key can fall");
            room[net.machine[old]] = room[net.machine[old]].plus(&net.time[old].times(&net.demand[product]));
            room[net.machine[heir]] = room[net.machine[heir]].minus(&net.time[heir].times(&net.demand[product]));
            (basis.keys[product], gone) = (heir, Element::Pair(heir));
        }
        basis.elements.retain(|&element| element != gone);
    }

    fn entering(&self, tree: &Basis, weights: &[S], bland: bool) -> Option<usize> {
        let (net, times) = (self.net, &self.floats.time);
        let rough: Vec<_> = weights.iter().map(S::float).collect();
        let mut offers = (0..times.len()).filter_map(|pair| {
            let key = tree.keys[net.product[pair]];
            let (machine, home) = (net.machine[pair], net.machine[key]);
            if pair == key || weights[home] == S::ZERO || self.frozen[machine] {
                return None;
            }
            let ratio = rough[machine] * times[pair] / (rough[home] * times[key]);
            let cost = |pair: usize| weights[net.machine[pair]].times(&net.time[pair]);
            let dearer = ratio.is_finite() && rough[home].is_normal() && ratio > 1.0 + 1e-9;
            let cheaper = !dearer && cost(pair).clearly_below(&cost(key));
            cheaper.then(|| (pair, (1.0 - ratio) * times[key] / times[pair]))
        });
        if bland { offers.next() } else { offers.max_by(|a, b| a.1.total_cmp(&b.1)) }.map(|offer| offer.0)
    }
}

impl<S: Scalar> Vertex<S> {
    pub fn cut(&self) -> Cut {
        let weights = self.weights.iter().enumerate().map(|(at, weight)| (MachineId::new(at), weight.rational()));
        Cut(weights.filter(|entry| entry.1.is_positive()).collect())
    }

    /// The plan for `instance`'s demand. A product's largest part takes up any rounding, so that the sum is exact.
    pub fn plan(&self, instance: &Instance) -> Plan {
        let mut values = vec![None; instance.pair_count()];
        for line in &self.lines {
            if let Element::Pair(pair) = line.variable {
                values[pair] =
                    Some(line.offset.plus(&line.slope.times(&self.theta)).rational()).filter(Rational::is_positive);
            }
        }
        let mut quantities: Vec<(ProductId, MachineId, Rational)> = Vec::new();
        for product in instance.products().filter(|&product| !instance.demand(product).is_zero()) {
            let parts = instance.pairs(product).filter(|&pair| values[pair].is_some());
            let largest = parts.max_by_key(|&pair| &values[pair]).unwrap_or(self.basis.keys[product.index()]);
            let mut left = instance.demand(product).clone();
            for pair in instance.pairs(product).filter(|&pair| pair != largest) {
                if let Some(value) = values[pair].take() {
                    left -= &value;
                    quantities.push((product, instance.machine_of(pair), value));
                }
            }
            quantities.push((product, instance.machine_of(largest), left));
        }
        Plan::Quantities(quantities)
    }
}
