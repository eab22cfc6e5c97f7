//! How many tools of each group to put on offer. There is no end to them, so each question takes
//! only as many as a best set could hold.

use std::collections::HashMap;

use qualcap_core::{MachineId, Rational, limits};

use super::case::Case;
use super::problem::SelectionProblem;

/// One more tool helps a group if any number does, unless that one is down.
const ENOUGH_TO_HELP: u32 = 2;
/// Past its first point, a frontier goes on for this many of the cheapest tool.
const FRONTIER_TOOLS: u32 = 5;

impl SelectionProblem<'_> {
    pub fn can_buy(&self) -> bool {
        self.tool_costs.iter().any(Option::is_some)
    }

    /// Enough for each group to do all that it can be qualified for by itself, in every case: by
    /// `deadline`, and with `extra` more units of any product.
    pub fn offer_tools_to_meet(&mut self, deadline: Option<&Rational>, extra: &Rational) {
        let mut counts = vec![ENOUGH_TO_HELP; self.tool_costs.len()];
        if let Some(deadline) = deadline.filter(|_| self.can_buy()) {
            let extra_loads = self.heaviest_units();
            for case in &self.cases {
                let loads = self.whole_loads(case);
                for machine in self.plant.machine_ids() {
                    let at = machine.index();
                    let load = loads[at] + extra.to_f64() * extra_loads[at];
                    counts[at] = counts[at].max(tools_to_buy(case, machine, load, deadline));
                }
            }
        }
        self.offer_at_most(counts);
    }

    /// As many as a budget buys.
    pub fn offer_tools_within(&mut self, budget: &Rational) {
        let affordable = |cost: &Option<Rational>| match cost {
            Some(cost) if cost.is_positive() => (budget / cost).floor().to_f64() as u32,
            _ => u32::MAX,
        };
        self.offer_at_most(self.tool_costs.iter().map(affordable).collect());
    }

    /// Enough to tell what helps at all.
    pub fn offer_tools_to_help(&mut self) {
        self.offer_at_most(vec![ENOUGH_TO_HELP; self.tool_costs.len()]);
    }

    /// What a frontier may spend beyond its first point: a few of the cheapest tool, or one of the
    /// dearest.
    pub fn frontier_allowance(&self) -> Rational {
        let costs = self.tool_costs.iter().flatten().cloned();
        let cheapest = costs.clone().min().unwrap_or_default();
        costs.fold(cheapest * Rational::from(FRONTIER_TOOLS), Ord::max)
    }

    fn offer_at_most(&mut self, mut counts: Vec<u32>) {
        let mut is_used = vec![false; counts.len()];
        for operation in &self.operations {
            for placement in self.placements_of(operation) {
                is_used[placement.machine.index()] = true;
            }
        }
        for (count, is_used) in counts.iter_mut().zip(is_used) {
            *count = if is_used {
                limits::TOOLS_BOUGHT.min(*count)
            } else {
                0
            };
        }
        self.offer_tools(&counts);
    }

    /// For each machine, the running time of all the demand that it could take.
    fn whole_loads(&self, case: &Case) -> Vec<f64> {
        let mut loads = vec![0.0; self.tool_costs.len()];
        for operation in &self.operations {
            for placement in self.placements_of(operation) {
                loads[placement.machine.index()] +=
                    case.demand(operation.id) * placement.rough_time;
            }
        }
        loads
    }

    /// For each machine, the most running time that a unit of any product could take of it.
    fn heaviest_units(&self) -> Vec<f64> {
        let mut heaviest = vec![0.0_f64; self.tool_costs.len()];
        for product in self.plant.product_ids() {
            let mut times = HashMap::<usize, f64>::new();
            for (operation, passes) in self.plant.passes(product) {
                for placement in self.placements_of(self.operation(operation)) {
                    let time = passes.to_f64() * placement.rough_time;
                    *times.entry(placement.machine.index()).or_default() += time;
                }
            }
            for (machine, time) in times {
                heaviest[machine] = heaviest[machine].max(time);
            }
        }
        heaviest
    }
}

/// Rounded up, with one to spare for an outage.
fn tools_to_buy(case: &Case, machine: MachineId, load: f64, deadline: &Rational) -> u32 {
    let of_one_tool = (case.tool_capacity(machine) * deadline * &case.stretch).to_f64();
    if of_one_tool == 0.0 {
        return 0;
    }
    let needed = (load / of_one_tool * (1.0 + 1e-9)).ceil() + 1.0;
    (needed - f64::from(case.count(machine))) as u32
}
