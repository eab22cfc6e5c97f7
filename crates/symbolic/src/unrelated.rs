//! The exact makespan, critical set and even loads of unrelated machines, from a backend's plan.
//!
//! With capacity 0, the largest θ is minus the makespan. The tree that stops it is critical. Freezing that tree at its
//! level and going on with the other machines finds tied bottlenecks, and then the most even loads.

use qualcap_core::certificate::{Cut, Optimum};
use qualcap_core::instance::Instance;
use qualcap_core::{BackendError, Control, Num, Rational};

use crate::FloatPlan;
use crate::basis::{Basis, Element, Network};
use crate::scalar::Scalar;
use crate::simplex::{Direction, Problem, Vertex};

/// Weights are products of times along a tree. Past this many bits for machines × a time, floats are enclosed instead.
const MOST_WEIGHT_BITS: usize = 16_384;

/// What is kept of a solve, for the questions that follow it.
pub struct Unrelated {
    pub(crate) floats: Network<f64>,
    /// `None` where fractions would be too long.
    pub(crate) fractions: Option<Network<Rational>>,
    pub(crate) unsplit: Basis,
    pub(crate) makespan: Num,
}

pub struct Finished {
    pub optimum: Optimum,
    /// Whether the backend's plan fell short of the exact makespan, and had to be improved.
    pub repaired: bool,
    pub state: Unrelated,
}

pub(crate) fn lost() -> BackendError {
    BackendError::Failed("its plan could not be made exact".to_owned())
}

impl Unrelated {
    /// Whether the plan is in fractions, rather than floats that were enclosed.
    pub fn is_exact(&self) -> bool {
        self.fractions.is_some()
    }
    /// With `sharp`, fractions are used however long they are.
    pub fn finish(
        instance: &Instance,
        plan: &FloatPlan,
        even_loads: bool,
        sharp: bool,
        control: &Control,
    ) -> Result<Finished, BackendError> {
        let (floats, fractions) = (Network::<f64>::new(instance), Network::<Rational>::new(instance));
        let start = Basis::of_plan(instance, &floats, plan);
        let longest = fractions.time.iter().map(Rational::bits).max().unwrap_or(0);
        let short = longest * floats.machines <= MOST_WEIGHT_BITS
            && Num::sum(fractions.time.iter().chain(&fractions.demand), instance.exact_bits() / 2).exact().is_some();
        let descent = Descent { instance, floats: &floats, start: &start, even_loads, control };
        // Floats that cannot enclose the makespan narrowly give way to fractions.
        let enclosed = (!short && !sharp).then(|| descent.run(&floats).ok()).flatten();
        let exact = enclosed.is_none();
        let (optimum, pivoted) = enclosed.map_or_else(|| descent.run(&fractions), Ok)?;
        let makespan = optimum.makespan().clone();
        let repaired = pivoted && (plan.makespan - makespan.to_f64()).abs() > 1e-9 * plan.makespan;
        let state =
            Self { unsplit: start.unsplit(floats.machines), floats, fractions: exact.then_some(fractions), makespan };
        Ok(Finished { optimum, repaired, state })
    }
}

impl<S: Scalar> Problem<'_, S> {
    /// Lets floats do the pivoting from `guess`, then runs from where they end. If that is no use, runs from `safe`.
    pub(crate) fn solve(
        &self,
        guess: &Basis,
        safe: impl FnOnce() -> Result<Basis, BackendError>,
    ) -> Result<Vertex<S>, BackendError> {
        let capacity: Vec<_> = self.capacity.iter().map(S::float).collect();
        let Self { floats, frozen, direction, control, .. } = *self;
        let rough = Problem {
            net: floats,
            floats,
            capacity: &capacity,
            frozen,
            direction,
            enough: self.enough.as_ref().map(S::float),
            control,
        };
        let from = |start: &Basis| -> Result<_, BackendError> {
            let Some(near) = rough.run(start.clone())? else { return Ok(None) };
            Ok(self.run(near.basis)?.map(|vertex| Vertex::after(vertex, near.pivots)))
        };
        if let Some(vertex) = from(guess)? {
            return Ok(vertex);
        }
        let safe = safe()?;
        from(&safe)?.map_or_else(|| self.run(safe.clone())?.ok_or_else(lost), Ok).map(|vertex| vertex.after(1))
    }
}

impl<S> Vertex<S> {
    fn after(mut self, pivots: usize) -> Self {
        self.pivots += pivots;
        self
    }
}

struct Descent<'a> {
    instance: &'a Instance,
    floats: &'a Network<f64>,
    start: &'a Basis,
    even_loads: bool,
    control: &'a Control,
}

impl Descent<'_> {
    /// The optimum, and whether reaching it took any pivot.
    fn run<S: Scalar>(&self, net: &Network<S>) -> Result<(Optimum, bool), BackendError> {
        let Self { instance, floats, control, .. } = *self;
        let (mut capacity, mut frozen) = (vec![S::ZERO; net.machines], vec![false; net.machines]);
        let (mut basis, mut cut, mut first) = (self.start.clone(), Cut::default(), None);
        loop {
            let problem = Problem {
                net,
                floats,
                capacity: &capacity,
                frozen: &frozen,
                direction: Direction::AllMachines,
                enough: None,
                control,
            };
            let vertex = problem
                .solve(&basis, || Ok(if first.is_none() { basis.unsplit(net.machines) } else { basis.clone() }))?;
            let level = vertex.theta.negated();
            let (makespan, pivots) = first.get_or_insert((level.clone(), vertex.pivots));
            let critical = level > S::ZERO && !level.clearly_below(makespan);
            if critical {
                cut = join(instance, cut, vertex.cut());
            }
            let tree: Vec<_> = (0..net.machines).filter(|&at| vertex.weights[at] != S::ZERO && !frozen[at]).collect();
            tree.iter().for_each(|&at| (capacity[at], frozen[at]) = (level.clone(), true));
            control.report(
                "machine loads",
                frozen.iter().filter(|&&done| done).count() as u64,
                Some(net.machines as u64),
            )?;
            if level <= S::ZERO || !frozen.contains(&false) || !(critical || self.even_loads) {
                return Ok((Optimum::check(instance, vertex.plan(instance), cut)?, *pivots > 0));
            }
            basis = vertex.tree;
            basis.elements.push(Element::Slack(*tree.first().ok_or_else(lost)?));
        }
    }
}

/// One cut for two tied bottlenecks. The earlier one is weighted up until no product of the later is cheaper there.
fn join(instance: &Instance, earlier: Cut, later: Cut) -> Cut {
    if earlier.0.is_empty() {
        return later;
    }
    let mut factor = Rational::ONE;
    for product in instance.products() {
        let costs = |cut: &Cut| {
            instance
                .pairs(product)
                .filter_map(|pair| Some(cut.weight(instance.machine_of(pair))? * instance.time(product, pair)))
                .min()
        };
        if let (Some(there), Some(here)) = (costs(&earlier), costs(&later)) {
            factor = factor.max(here / there);
        }
    }
    let mut weights: Vec<_> =
        earlier.0.into_iter().map(|(machine, weight)| (machine, weight * &factor)).chain(later.0).collect();
    weights.sort_unstable_by_key(|entry| entry.0);
    Cut(weights)
}
