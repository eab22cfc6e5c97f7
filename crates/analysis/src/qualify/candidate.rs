//! What can be chosen: a pair to qualify, or a tool to buy.

use std::ops::Range;

use qualcap_core::{MachineId, ProductId, Rational, Workshop};

/// Numbers of candidates, in rising order. With a tool, it holds those of its group that come
/// before it.
pub(super) type Selection = Vec<usize>;

/// A machine that a product is, or could be, qualified on.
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
    pub fn new(workshop: &Workshop, product: ProductId, machine: MachineId) -> Self {
        let (operation, time) = (
            workshop.operation(product),
            workshop.running_time(product, machine),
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
        product: ProductId,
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
    pub fn product(&self) -> Option<ProductId> {
        match self.item {
            Item::Pair { product, .. } => Some(product),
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

    /// Whether both are pairs of one product, so that their gains do not add up.
    pub fn shares_product_with(&self, other: &Self) -> bool {
        self.product().is_some() && self.product() == other.product()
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

/// A product that some good passes.
#[derive(Clone)]
pub(super) struct Product {
    pub id: ProductId,
    /// The highest in any case.
    pub demand: f64,
    /// Its machines before any choice, kept ones included.
    pub placements: Vec<Placement>,
    pub candidates: Range<usize>,
}
