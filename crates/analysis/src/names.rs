//! Products, operations and machines as results name them.

use qualcap_core::certificate::Inequality;
use qualcap_core::{MachineId, Name, OperationId, Plant, ProductId};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

pub(crate) fn of_products(plant: &Plant, ids: impl IntoIterator<Item = ProductId>) -> Vec<Name> {
    ids.into_iter()
        .map(|id| plant.product(id).name().clone())
        .collect()
}

pub(crate) fn of_machines(plant: &Plant, ids: impl IntoIterator<Item = MachineId>) -> Vec<Name> {
    ids.into_iter()
        .map(|id| plant.machine(id).name().clone())
        .collect()
}

/// Products, with the machines they can use, in input order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Set {
    /// The products. In a plant, those that pass one of the operations.
    pub products: Vec<Name>,
    /// The machines.
    pub machines: Vec<Name>,
    /// In a plant, the operations that can use those machines. In JSON the key is there only then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operations: Option<Vec<Name>>,
}

impl Set {
    pub(crate) fn of(plant: &Plant, cut: &Inequality) -> Self {
        Self::new(plant, cut.operations.iter().copied(), cut.machines())
    }

    /// `operations` are in input order.
    pub(crate) fn new(
        plant: &Plant,
        operations: impl IntoIterator<Item = OperationId>,
        machines: impl IntoIterator<Item = MachineId>,
    ) -> Self {
        let machines = of_machines(plant, machines);
        if !plant.has_routes() {
            let products = of_products(plant, operations.into_iter().map(OperationId::own_product));
            return Self {
                products,
                machines,
                operations: None,
            };
        }
        let operations: Vec<_> = operations.into_iter().collect();
        let passes_one = |&id: &ProductId| {
            let mut passes = plant.passes(id);
            passes.any(|(operation, _)| operations.binary_search(&operation).is_ok())
        };
        let name = |&id: &OperationId| plant.operation(id).name().clone();
        Self {
            products: of_products(plant, plant.product_ids().filter(passes_one)),
            machines,
            operations: Some(operations.iter().map(name).collect()),
        }
    }

    /// What the machines are qualified for: its operations in a plant, and else its products.
    pub fn confined(&self) -> &[Name] {
        self.operations.as_ref().unwrap_or(&self.products)
    }
}

/// A product on a machine. In a plant, an operation on a machine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pair {
    /// The product. In a plant it is the operation too, and JSON leaves it out.
    pub product: Name,
    /// In a plant, the operation.
    pub operation: Option<Name>,
    /// The machine.
    pub machine: Name,
}

impl Pair {
    pub(crate) fn new(plant: &Plant, operation: OperationId, machine: MachineId) -> Self {
        let name = plant.operation(operation).name();
        Self {
            product: name.clone(),
            operation: plant.has_routes().then(|| name.clone()),
            machine: plant.machine(machine).name().clone(),
        }
    }
}

fn key_of(operation: &Option<Name>) -> &'static str {
    if operation.is_some() {
        "operation"
    } else {
        "product"
    }
}

impl Serialize for Pair {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut row = serializer.serialize_map(None)?;
        row.serialize_entry(key_of(&self.operation), &self.product)?;
        row.serialize_entry("machine", &self.machine)?;
        row.end()
    }
}

/// One line of a plan, rounded to floats.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assignment {
    /// What is made. In a plant it is the operation too, and JSON leaves it out.
    pub product: Name,
    /// In a plant, the operation.
    pub operation: Option<Name>,
    /// Where.
    pub machine: Name,
    /// The elapsed time that takes.
    pub time: f64,
    /// The units made; in a plant, the passes.
    pub quantity: f64,
}

impl Serialize for Assignment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut row = serializer.serialize_map(None)?;
        row.serialize_entry(key_of(&self.operation), &self.product)?;
        row.serialize_entry("machine", &self.machine)?;
        row.serialize_entry("time", &self.time)?;
        row.serialize_entry("quantity", &self.quantity)?;
        row.end()
    }
}
