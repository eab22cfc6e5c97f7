//! The candidates, the cases, and the instance that a choice gives in each case.

use std::ops::Range;
use std::sync::Arc;

use qualcap_core::instance::Instance;
use qualcap_core::text::grouped;
use qualcap_core::{MachineId, OperationId, PeriodView, Plant, Rational, limits};

use super::Restrictions;
use super::candidate::{Candidate, Item, Operation, Placement, Selection};
use super::case::Case;
use super::restrict::{PairId, Restricted};
use crate::{Session, SolveError};

#[derive(Clone)]
pub(super) struct SelectionProblem<'w> {
    pub plant: &'w Plant,
    periods: Arc<[PeriodView<'w>]>,
    pub kept: Vec<PairId>,
    /// In operation order.
    pub operations: Vec<Operation>,
    /// The pairs, in operation order, and then the tools, in machine order.
    pub candidates: Vec<Candidate>,
    /// For each machine, the cost of one more tool, if more can be bought.
    pub tool_costs: Vec<Option<Rational>>,
    /// For each machine, its tools among the candidates.
    tools: Vec<Range<usize>>,
    /// Never empty.
    pub cases: Vec<Case>,
    /// The longest of the cases' deadlines.
    pub deadline: Option<Rational>,
}

/// The operations that some product passes, in order.
fn passed(plant: &Plant) -> Vec<OperationId> {
    let passes = plant
        .product_ids()
        .flat_map(|product| plant.passes(product));
    let mut operations: Vec<_> = passes.map(|(operation, _)| operation).collect();
    operations.sort_unstable();
    operations.dedup();
    operations
}

impl<'w> SelectionProblem<'w> {
    /// No tools are on offer yet.
    pub fn new(
        plant: &'w Plant,
        restrictions: &Restrictions,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let restricted = Restricted::new(plant, restrictions, session)?;
        Self::of(plant, restrictions, &restricted)
    }

    fn of(
        plant: &'w Plant,
        restrictions: &Restrictions,
        restricted: &Restricted,
    ) -> Result<Self, SolveError> {
        let machines = plant.machines().iter();
        let periods: Arc<[_]> = plant.periods().collect();
        let mut problem = Self {
            plant,
            kept: restricted.kept.clone(),
            operations: Vec::new(),
            candidates: Vec::new(),
            tool_costs: machines
                .map(|machine| restrictions.cost_of_tool(machine).cloned())
                .collect(),
            tools: vec![0..0; plant.machines().len()],
            cases: Case::all(&periods, restrictions)?,
            periods,
            deadline: None,
        };
        problem.deadline = problem.stretch_to_deadlines();
        let could_run: Vec<_> = plant
            .machine_ids()
            .map(|id| problem.could_run(id))
            .collect();
        for id in passed(plant) {
            problem.add_operation(id, restricted, &could_run)?;
        }
        Ok(problem)
    }

    /// Has the cases' makespans compared as shares of their deadlines. Returns the longest.
    pub fn stretch_to_deadlines(&mut self) -> Option<Rational> {
        let deadlines = self.cases.iter().map(|case| case.deadline().cloned());
        let deadlines: Vec<_> = deadlines.collect();
        Case::stretch_to(&mut self.cases, &deadlines)
    }

    /// Whether there is nothing to date, and no case to name.
    pub fn is_one_plain_case(&self) -> bool {
        matches!(&self.cases[..], [only] if only.position == 0 && only.period_name().is_none())
    }

    fn could_run(&self, machine: MachineId) -> bool {
        let bought = u32::from(self.tool_costs[machine.index()].is_some());
        self.cases
            .iter()
            .any(|case| case.is_running(machine, bought))
    }

    fn add_operation(
        &mut self,
        id: OperationId,
        restricted: &Restricted,
        could_run: &[bool],
    ) -> Result<(), SolveError> {
        let plant = self.plant;
        let first = self.candidates.len();
        let placement = |machine| Placement::new(plant, id, machine);
        let qualified = plant.operation(id).qualified().iter().copied();
        let mut placements: Vec<_> = qualified.map(placement).collect();
        for machine in plant.additions(id) {
            if restricted.kept.contains(&(id, machine)) {
                placements.push(placement(machine));
            } else if could_run[machine.index()] && !restricted.forbidden.contains(&(id, machine)) {
                self.candidates.push(Candidate {
                    item: Item::Pair {
                        operation: id,
                        placement: placement(machine),
                    },
                    cost: plant.operation(id).cost(machine),
                });
            }
        }
        if self.candidates.len() > limits::CANDIDATES {
            return Err(SolveError::unanswered(format!(
                "more than the limit of {} pairs are qualifiable; list `qualifiable` for each \
                 product",
                grouped(limits::CANDIDATES as u64)
            )));
        }
        let plain_cases = self.cases.iter().filter(|case| case.outage.is_none());
        self.operations.push(Operation {
            id,
            demand: plain_cases.map(|case| case.demand(id)).fold(0.0, f64::max),
            placements,
            candidates: first..self.candidates.len(),
        });
        Ok(())
    }

    /// Puts so many tools of each group on offer, in place of any that were.
    pub fn offer_tools(&mut self, counts: &[u32]) {
        self.candidates.truncate(self.pair_count());
        for machine in self.plant.machine_ids() {
            let first = self.candidates.len();
            if let Some(cost) = &self.tool_costs[machine.index()] {
                let tool = |number| Candidate {
                    item: Item::Tool { machine, number },
                    cost: cost.clone(),
                };
                self.candidates
                    .extend((1..=counts[machine.index()]).map(tool));
            }
            self.tools[machine.index()] = first..self.candidates.len();
        }
    }

    /// The same for some of the operations alone, with the tools of some of the machines. Also
    /// gives each of its candidates' number here.
    pub fn part(
        &self,
        operations: &[&Operation],
        has_machine: impl Fn(MachineId) -> bool,
    ) -> (Self, Vec<usize>) {
        let mut numbers = Vec::new();
        let mut renumber = |range: Range<usize>| {
            let first = numbers.len();
            numbers.extend(range);
            first..numbers.len()
        };
        let operations = operations.iter().map(|&operation| Operation {
            candidates: renumber(operation.candidates.clone()),
            ..operation.clone()
        });
        let operations = operations.collect();
        let own_tools = |machine| match has_machine(machine) {
            true => renumber(self.tools_of(machine)),
            false => renumber(0..0),
        };
        let tools = self.plant.machine_ids().map(own_tools).collect();
        let part = Self {
            plant: self.plant,
            periods: self.periods.clone(),
            kept: Vec::new(),
            operations,
            candidates: numbers
                .iter()
                .map(|&at| self.candidates[at].clone())
                .collect(),
            tool_costs: self.tool_costs.clone(),
            tools,
            cases: self.cases.clone(),
            deadline: self.deadline.clone(),
        };
        (part, numbers)
    }

    /// The same candidates at other costs.
    pub fn priced(&self, price: impl Fn(&Rational) -> Rational) -> Self {
        let mut problem = self.clone();
        for candidate in &mut problem.candidates {
            candidate.cost = price(&candidate.cost);
        }
        problem
    }

    /// The same, as if these kept pairs had not been.
    pub fn without(&self, kept: &[PairId]) -> Self {
        let mut problem = self.clone();
        for operation in &mut problem.operations {
            let id = operation.id;
            operation
                .placements
                .retain(|placement| !kept.contains(&(id, placement.machine)));
        }
        problem
    }

    pub fn pair_count(&self) -> usize {
        self.operations.last().map_or(0, |last| last.candidates.end)
    }

    pub fn every_pair(&self) -> Selection {
        (0..self.pair_count()).collect()
    }

    pub fn everything(&self) -> Selection {
        (0..self.candidates.len()).collect()
    }

    pub fn has_tools(&self) -> bool {
        self.candidates.len() > self.pair_count()
    }

    pub fn tools_of(&self, machine: MachineId) -> Range<usize> {
        self.tools[machine.index()].clone()
    }

    /// Those that add capacity in a case. The first does not if it is the one that is down.
    pub fn running_tools(&self, machine: MachineId, case: &Case) -> impl Iterator<Item = usize> {
        let numbered = (1..).zip(self.tools_of(machine));
        numbered
            .filter(move |&(number, _)| case.is_running(machine, number))
            .map(|(_, at)| at)
    }

    pub fn operation(&self, operation: OperationId) -> &Operation {
        let at = self.operations.partition_point(|own| own.id < operation);
        &self.operations[at]
    }

    /// An operation's candidates whose lead time has passed in a case.
    pub fn pairs_of<'a>(
        &'a self,
        operation: &Operation,
        case: &'a Case,
    ) -> impl Iterator<Item = (usize, &'a Placement)> + Clone + use<'a, 'w> {
        let candidates = &self.candidates;
        let pairs = operation
            .candidates
            .clone()
            .filter_map(|at| Some((at, candidates[at].placement()?)));
        pairs.filter(|(_, placement)| case.is_ready(placement))
    }

    /// An operation's machines with every candidate, whatever their lead times.
    pub fn placements_of<'a>(
        &'a self,
        operation: &'a Operation,
    ) -> impl Iterator<Item = &'a Placement> {
        let candidates = self.candidates[operation.candidates.clone()].iter();
        operation
            .placements
            .iter()
            .chain(candidates.filter_map(Candidate::placement))
    }

    /// The running time that all of a pair's operation would take on its machine. 0 for a tool.
    pub fn load(&self, candidate: &Candidate) -> f64 {
        match &candidate.item {
            Item::Pair {
                operation,
                placement,
            } => self.operation(*operation).demand * placement.rough_time,
            Item::Tool { .. } => 0.0,
        }
    }

    /// For each candidate, whether it is in the selection.
    pub fn marks(&self, selection: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.candidates.len()];
        for &candidate in selection {
            marks[candidate] = true;
        }
        marks
    }

    /// Marks a candidate, with any tools that come before it.
    pub fn mark(&self, marks: &mut [bool], mut candidate: usize) {
        marks[candidate] = true;
        while self.candidates[candidate].is_later_tool() && !marks[candidate - 1] {
            candidate -= 1;
            marks[candidate] = true;
        }
    }

    /// Whether a marked candidate comes before a tool that is marked too.
    pub fn is_held_by_later_tool(&self, marks: &[bool], candidate: usize) -> bool {
        let next = self.candidates.get(candidate + 1);
        next.is_some_and(Candidate::is_later_tool) && marks[candidate + 1]
    }

    /// For each machine, the tools in a selection.
    pub fn bought(&self, selection: &[usize]) -> Vec<u32> {
        let mut bought = vec![0; self.tools.len()];
        for &at in selection.iter().filter(|&&at| at >= self.pair_count()) {
            bought[self.candidates[at].machine().index()] += 1;
        }
        bought
    }

    /// The kept pairs are not in it.
    pub fn cost(&self, selection: &[usize]) -> Rational {
        selection.iter().map(|&at| &self.candidates[at].cost).sum()
    }

    pub fn kept_cost(&self) -> Rational {
        let cost = |&(id, machine): &PairId| self.plant.operation(id).cost(machine);
        self.kept.iter().map(cost).sum()
    }

    pub fn instance(&self, selection: &[usize], case: &Case) -> Instance {
        debug_assert!(selection.is_sorted());
        let bought = self.bought(selection);
        let tools = |machine: MachineId| case.tools(machine, bought[machine.index()]);
        let mut operations = self.operations.iter().peekable();
        let mut chosen = selection.iter().map(|&at| &self.candidates[at]).peekable();
        let instance = Instance::with_tools(&self.periods[case.period()], tools, |id, row| {
            let Some(operation) = operations.next_if(|next| next.id == id) else {
                return false;
            };
            let mut add = |placement: &Placement| {
                if case.is_ready(placement) {
                    row.push(placement.machine);
                }
            };
            operation.placements.iter().for_each(&mut add);
            while let Some(candidate) = chosen.next_if(|next| next.operation() == Some(id)) {
                candidate.placement().into_iter().for_each(&mut add);
            }
            true
        });
        case.with_demand(instance)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use qualcap_core::{Field, Spec};

    use super::*;

    /// Two operations, with demands of 6 and 4, on the first of three equal machines. Each has two
    /// candidates, at a cost of 1.
    pub fn one_busy_machine() -> SelectionProblem<'static> {
        let mut shop = Plant::builder(["M1", "M2", "M3"].map(Spec::new));
        for (name, demand) in [("A", 6), ("B", 4)] {
            shop.product(
                Spec::new(name)
                    .with(Field::Demand, demand)
                    .qualified(["M1"]),
            );
        }
        let shop = Box::leak(Box::new(shop.build().unwrap()));
        let restrictions = Restrictions::default().tool_cost(1);
        SelectionProblem::of(shop, &restrictions, &Restricted::default()).unwrap()
    }

    #[test]
    fn a_selection_adds_its_pairs_to_the_instance() {
        let problem = one_busy_machine();
        let instance = problem.instance(&[1, 2], &problem.cases[0]);
        let machines = |operation| instance.machines(OperationId::new(operation)).to_vec();
        assert_eq!(
            [machines(0), machines(1)],
            [[0, 2].map(MachineId::new), [0, 1].map(MachineId::new)]
        );
    }

    #[test]
    fn a_tool_is_marked_with_those_before_it() {
        let mut problem = one_busy_machine();
        problem.offer_tools(&[1, 3, 0]);
        let mut marks = problem.marks(&[]);
        problem.mark(&mut marks, 6);
        assert_eq!(marks, problem.marks(&[5, 6]));
    }
}
