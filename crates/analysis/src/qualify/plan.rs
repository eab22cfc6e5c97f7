//! The part of a program that makes the demand fit by a deadline.
//!
//! Uniform operations with the same settled machines form a *class* and share their variables, so
//! the size follows the open pairs, not the workshop.

use std::collections::HashMap;

use qualcap_core::lp::{Column, LinearProgram};
use qualcap_core::{MachineId, OperationId};

use super::candidate::{Operation, Placement};
use super::case::Case;
use super::cover::SMALLEST_SHARE;
use super::problem::SelectionProblem;
use super::quality::Quality;

/// A load below this share of a machine's time is left out, which only loosens the program.
const NEGLIGIBLE_LOAD: f64 = 1e-8;

/// A case that programs hold a plan for.
pub(super) struct PlannedCase {
    pub case: Case,
    /// Whether operations with the same machines can share their plan's variables.
    pub is_uniform: bool,
    /// How it does with no candidate, at least.
    pub with_none: Quality,
}

/// What a program may do with a candidate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Out,
    Open,
    In,
}

/// How a candidate stands in a program.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub role: Role,
    /// The column that says whether it is chosen; only an open candidate has one.
    pub column: usize,
    /// Whether its use needs a column beside that. A pair that may be chosen in part, and is in no
    /// cover and no other plan, is chosen just as far as it is used.
    pub has_own_flow: bool,
}

/// The column that an operation's work on one machine counts towards.
pub(super) struct FlowColumn {
    pub column: usize,
    /// What the operation's whole demand would add to it.
    pub per_demand: f64,
}

pub(super) type Flows = HashMap<(OperationId, MachineId), FlowColumn>;

/// What a flow column of 1 stands for: as much of a load as one machine can take by the deadline.
struct Fit {
    share_of_load: f64,
    share_of_machine: f64,
}

impl Fit {
    fn new(load: f64, deadline: f64) -> Self {
        if load > deadline {
            return Self {
                share_of_load: (deadline / load).max(SMALLEST_SHARE),
                share_of_machine: 1.0,
            };
        }
        let is_negligible = load == 0.0 || load / deadline < NEGLIGIBLE_LOAD;
        Self {
            share_of_load: 1.0,
            share_of_machine: if is_negligible { 0.0 } else { load / deadline },
        }
    }
}

/// An operation with demand, and its settled machines in order.
struct Member<'a> {
    operation: &'a Operation,
    placements: Vec<&'a Placement>,
}

/// Columns with their coefficients.
type Row = Vec<(usize, f64)>;

pub(super) struct PlanBuilder<'a> {
    problem: &'a SelectionProblem<'a>,
    planned: &'a PlannedCase,
    slots: &'a [Slot],
    deadline: f64,
    /// For each machine, its running tools with all that the program may buy.
    most_tools: Vec<u32>,
    /// For each machine, the running time that those give in a unit of time.
    capacities: Vec<f64>,
    program: &'a mut LinearProgram,
    /// For each machine.
    loads: Vec<Row>,
    flows: Flows,
}

impl<'a> PlanBuilder<'a> {
    pub fn add(
        problem: &'a SelectionProblem<'a>,
        planned: &'a PlannedCase,
        slots: &'a [Slot],
        deadline: f64,
        program: &'a mut LinearProgram,
    ) -> Flows {
        let case = &planned.case;
        let machines = problem.plant.machine_ids();
        let offered = |machine| {
            let tools = problem.tools_of(machine);
            tools.filter(|&tool| slots[tool].role != Role::Out).count() as u32
        };
        let most_tools = |id| case.tools(id, offered(id));
        let capacity = |id| case.capacity(id, offered(id)).to_f64();
        let mut builder = Self {
            problem,
            planned,
            slots,
            deadline,
            most_tools: machines.clone().map(most_tools).collect(),
            capacities: machines.clone().map(capacity).collect(),
            program,
            loads: vec![Row::new(); machines.len()],
            flows: Flows::new(),
        };
        for class in builder.classes() {
            builder.add_class(&class);
        }
        for machine in machines {
            builder.add_machine(machine);
        }
        builder.flows
    }

    /// Adds the row that keeps a machine's load within the tools that it has or gets.
    fn add_machine(&mut self, machine: MachineId) {
        let mut row = std::mem::take(&mut self.loads[machine.index()]);
        let one_tool = f64::from(self.most_tools[machine.index()]).recip();
        let mut room = 1.0;
        for tool in self.problem.running_tools(machine, &self.planned.case) {
            if self.slots[tool].role == Role::Open {
                row.push((self.slots[tool].column, -one_tool));
                room -= one_tool;
            }
        }
        self.program
            .add_row(f64::NEG_INFINITY, f64::max(room, 0.0), row);
    }

    fn can_serve(&self, placement: &Placement) -> bool {
        self.planned.case.is_ready(placement) && self.capacities[placement.machine.index()] > 0.0
    }

    /// The time that all of an operation would take of a machine's tools.
    fn load(&self, operation: &Operation, placement: &Placement) -> f64 {
        let capacity = self.capacities[placement.machine.index()];
        self.planned.case.demand(operation.id) * placement.rough_time / capacity
    }

    fn pairs(&self, operation: &Operation, role: Role) -> Vec<(usize, &'a Placement)> {
        let pairs = self.problem.pairs_of(operation, &self.planned.case);
        pairs
            .filter(|&(at, placement)| self.slots[at].role == role && self.can_serve(placement))
            .collect()
    }

    fn classes(&self) -> Vec<Vec<Member<'a>>> {
        let mut classes: Vec<Vec<Member<'a>>> = Vec::new();
        let mut class_of_machines = HashMap::new();
        let has_demand = |operation: &&Operation| self.planned.case.demand(operation.id) > 0.0;
        for operation in self.problem.operations.iter().filter(has_demand) {
            let mut placements: Vec<_> = operation.placements.iter().collect();
            placements.retain(|placement| self.can_serve(placement));
            let settled = self.pairs(operation, Role::In);
            placements.extend(settled.into_iter().map(|(_, placement)| placement));
            placements.sort_unstable_by_key(|placement| placement.machine);
            let takes_time =
                !placements.is_empty() && placements.iter().all(|own| own.rough_time > 0.0);
            let mut class = classes.len();
            if self.planned.is_uniform && takes_time {
                let machines: Vec<_> = placements.iter().map(|own| own.machine).collect();
                class = *class_of_machines.entry(machines).or_insert(class);
            }
            if class == classes.len() {
                classes.push(Vec::new());
            }
            classes[class].push(Member {
                operation,
                placements,
            });
        }
        classes
    }

    /// Adds the row that has all of a class made, on its settled machines or on its members' open
    /// pairs.
    fn add_class(&mut self, class: &[Member<'_>]) {
        let load_on = |at: usize| {
            let loads = class
                .iter()
                .map(|member| self.load(member.operation, member.placements[at]));
            loads.sum::<f64>()
        };
        let loads: Vec<_> = (0..class[0].placements.len()).map(load_on).collect();
        let is_shared = class.len() > 1;
        let share_of_class = |member: &Member<'_>| match is_shared {
            true => self.load(member.operation, member.placements[0]) / loads[0],
            false => 1.0,
        };
        let shares: Vec<_> = class.iter().map(share_of_class).collect();

        // 1. The class on its settled machines.
        let mut made = Row::new();
        for (at, placement) in class[0].placements.iter().enumerate() {
            let fit = Fit::new(loads[at], self.deadline);
            let column = self.program.add_column(Column::real(0.0, 0.0, 1.0));
            made.push((column, fit.share_of_load));
            self.add_load(placement.machine, column, &fit);
            for (member, share_of_class) in class.iter().zip(&shares) {
                let per_demand = share_of_class / fit.share_of_load;
                let pair = (member.operation.id, placement.machine);
                self.flows.insert(pair, FlowColumn { column, per_demand });
            }
        }

        // 2. Each member on its open pairs.
        for (member, share_of_class) in class.iter().zip(&shares) {
            let mut moved = self.add_open_pairs(member.operation);
            for &(column, share) in &moved {
                made.push((column, (share * share_of_class).max(SMALLEST_SHARE)));
            }
            // A member cannot make up for the others by being made more than once.
            if is_shared && moved.len() > 1 {
                moved.retain(|&(_, share)| share > SMALLEST_SHARE);
                self.program.add_row(f64::NEG_INFINITY, 1.0, moved);
            }
        }
        self.program.add_row(1.0, f64::INFINITY, made);
    }

    /// Returns the share of the operation that is made on them.
    fn add_open_pairs(&mut self, operation: &Operation) -> Row {
        let mut moved = Row::new();
        for (candidate, placement) in self.pairs(operation, Role::Open) {
            let fit = Fit::new(self.load(operation, placement), self.deadline);
            let slot = self.slots[candidate];
            let mut column = slot.column;
            if slot.has_own_flow {
                column = self.program.add_column(Column::real(0.0, 0.0, 1.0));
                self.program
                    .add_row(f64::NEG_INFINITY, 0.0, [(column, 1.0), (slot.column, -1.0)]);
            }
            moved.push((column, fit.share_of_load));
            self.add_load(placement.machine, column, &fit);
            let per_demand = fit.share_of_load.recip();
            let pair = (operation.id, placement.machine);
            self.flows.insert(pair, FlowColumn { column, per_demand });
        }
        moved
    }

    fn add_load(&mut self, machine: MachineId, column: usize, fit: &Fit) {
        if fit.share_of_machine > 0.0 {
            self.loads[machine.index()].push((column, fit.share_of_machine));
        }
    }
}
