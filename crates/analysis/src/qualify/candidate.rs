//! What can be chosen: a pair to qualify, or a tool to buy.

use std::ops::Range;

use qualcap_core::{MachineId, OperationId, Plant, Rational};

/// Numbers of candidates, in rising order. With a tool, it holds those of its group that come
/// before it.
pub(super) type Selection = Vec<usize>;

/// A machine that an operation is, or could be, qualified on.
#[derive(Clone)]
pub(super) struct Placement {
    pub machine: MachineId,
    /// Running time per unit.
    pub time: Rational,
    pub rough_time: f64,
    /// In periods; 0 for a pair that is qualified already.
    pub lead_time: usize,
}

impl Placement {
    /// The pair is qualified or qualifiable.
    pub fn new(plant: &Plant, operation: OperationId, machine: MachineId) -> Self {
        let (operation, time) = (
            plant.operation(operation),
            plant.running_time(operation, machine),
        );
        let time = time.expect("a pair that is allowed has a rate");
        Self {
            machine,
            rough_time: time.to_f64(),
            time,
            lead_time: match operation.is_qualified(machine) {
                true => 0,
                false => operation.lead_time(machine),
            },
        }
    }
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub item: Item,
    pub cost: Rational,
}

#[derive(Clone)]
pub(super) enum Item {
    Pair {
        operation: OperationId,
        placement: Placement,
    },
    /// A group's tools are bought in the order of their numbers, from 1.
    Tool { machine: MachineId, number: u32 },
}

impl Candidate {
    pub fn machine(&self) -> MachineId {
        match &self.item {
            Item::Pair { placement, .. } => placement.machine,
            Item::Tool { machine, .. } => *machine,
        }
    }

    /// `None` for a tool.
    pub fn operation(&self) -> Option<OperationId> {
        match self.item {
            Item::Pair { operation, .. } => Some(operation),
            Item::Tool { .. } => None,
        }
    }

    /// `None` for a tool.
    pub fn placement(&self) -> Option<&Placement> {
        match &self.item {
            Item::Pair { placement, .. } => Some(placement),
            Item::Tool { .. } => None,
        }
    }

    /// Whether both are pairs of one operation, so that their gains do not add up.
    pub fn shares_operation_with(&self, other: &Self) -> bool {
        self.operation().is_some() && self.operation() == other.operation()
    }

    /// Whether it can be chosen only with the candidate before it.
    pub fn is_later_tool(&self) -> bool {
        matches!(self.item, Item::Tool { number: 2.., .. })
    }

    /// The least that a set with it costs.
    pub fn least_spending(&self) -> Rational {
        match self.item {
            Item::Pair { .. } => self.cost.clone(),
            Item::Tool { number, .. } => &self.cost * Rational::from(number),
        }
    }
}

/// An operation that some product passes.
#[derive(Clone)]
pub(super) struct Operation {
    pub id: OperationId,
    /// The highest in any case.
    pub demand: f64,
    /// Its machines before any choice, kept ones included.
    pub placements: Vec<Placement>,
    pub candidates: Range<usize>,
}
