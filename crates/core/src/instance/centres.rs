//! Work centres: the parts of an instance between which no work can move.

use std::sync::Arc;

use super::{Components, Instance, Pairs, Shape, Timing};
use crate::plant::{Pass, Routes};
use crate::{MachineId, OperationId, ProductId};

/// For each of a centre's own numbers, the id in the whole instance.
#[derive(Debug, Default)]
struct Members {
    machines: Vec<MachineId>,
    operations: Vec<OperationId>,
    products: Vec<ProductId>,
}

/// A centre, whatever the demand.
#[derive(Debug)]
pub(super) struct Outline {
    members: Members,
    shape: Arc<Shape>,
}

/// A work centre as an instance of its own, with its machines, operations and products numbered
/// anew.
pub struct Centre {
    pub instance: Instance,
    outline: Arc<Outline>,
}

impl Centre {
    /// For each of its machines, the id in the whole instance.
    pub fn machines(&self) -> &[MachineId] {
        &self.outline.members.machines
    }

    /// Likewise for its operations.
    pub fn operations(&self) -> &[OperationId] {
        &self.outline.members.operations
    }

    /// Likewise for the products that pass it.
    pub fn products(&self) -> &[ProductId] {
        &self.outline.members.products
    }
}

impl Instance {
    /// The number of work centres, at least 1.
    pub fn centre_count(&self) -> usize {
        self.outlines().len().max(1)
    }

    /// The work centres. Idle machines, and operations with no machine, go with the first.
    pub fn centres(&self) -> Vec<Centre> {
        if self.outlines().is_empty() {
            return vec![self.as_one_centre()];
        }
        let centre = |outline: &Arc<Outline>| {
            let Members {
                operations,
                products,
                ..
            } = &outline.members;
            let demand = operations.iter().map(|&id| self.demand(id).clone());
            let orders = products
                .iter()
                .filter_map(|id| self.orders.get(id.index()).cloned());
            Centre {
                instance: Self::assemble(outline.shape.clone(), demand.collect(), orders.collect()),
                outline: outline.clone(),
            }
        };
        self.outlines().iter().map(centre).collect()
    }

    fn as_one_centre(&self) -> Centre {
        let members = Members {
            machines: (0..self.machine_count()).map(MachineId::new).collect(),
            operations: (0..self.operation_count()).map(OperationId::new).collect(),
            products: (0..self.product_count()).map(ProductId::new).collect(),
        };
        let shape = self.shape.clone();
        Centre {
            instance: self.clone(),
            outline: Arc::new(Outline { members, shape }),
        }
    }

    /// None if it is all one centre.
    fn outlines(&self) -> &[Arc<Outline>] {
        self.shape.centres.get_or_init(|| {
            let rows = self.operations().map(|operation| self.machines(operation));
            let components = Components::of_machines(self.machine_count(), rows);
            if components.count < 2 {
                return Vec::new();
            }
            self.split(&components)
        })
    }

    fn split(&self, components: &Components) -> Vec<Arc<Outline>> {
        let centre_of_machine = |id: MachineId| components.of_member[id.index()].unwrap_or(0);
        let centre_of = |id| {
            self.machines(id)
                .first()
                .map_or(0, |&first| centre_of_machine(first))
        };
        let mut members: Vec<_> = (0..components.count).map(|_| Members::default()).collect();

        // 1. Number the machines and operations within their centres.
        let mut own_machines = Vec::with_capacity(self.machine_count());
        for id in (0..self.machine_count()).map(MachineId::new) {
            let machines = &mut members[centre_of_machine(id)].machines;
            own_machines.push(MachineId::new(machines.len()));
            machines.push(id);
        }
        let mut own_operations = vec![OperationId::new(0); self.operation_count()];
        for id in self.operations() {
            let operations = &mut members[centre_of(id)].operations;
            own_operations[id.index()] = OperationId::new(operations.len());
            operations.push(id);
        }

        // 2. Deal each route out to the centres that it passes.
        let mut routes = vec![Vec::<Vec<Pass>>::new(); components.count];
        for product in self.products() {
            for (operation, times) in self.route(product) {
                let centre = centre_of(operation);
                let products = &mut members[centre].products;
                if products.last() != Some(&product) {
                    products.push(product);
                    routes[centre].push(Vec::new());
                }
                routes[centre][products.len() - 1].push(Pass {
                    operation: own_operations[operation.index()],
                    times: times.clone(),
                });
            }
        }

        // 3. Copy each centre's pairs.
        let outline = |(members, routes): (Members, _)| {
            let routes = self.has_routes().then(|| Arc::new(Routes::new(routes)));
            let (pairs, timing) = self.pairs_of_part(&members, &own_machines);
            let shape = Shape::new(pairs, timing, routes);
            Arc::new(Outline { members, shape })
        };
        members.into_iter().zip(routes).map(outline).collect()
    }

    fn pairs_of_part(&self, members: &Members, own_machines: &[MachineId]) -> (Pairs, Timing) {
        let Members {
            machines,
            operations,
            ..
        } = members;
        let mut pairs = Pairs::new(operations.len(), machines.len());
        for &operation in operations {
            let row = self.machines(operation).iter();
            let mut row: Vec<_> = row.map(|id| own_machines[id.index()]).collect();
            pairs.push(&mut row, &[]);
        }
        let timing = match &self.shape.timing {
            Timing::Uniform(uniform) => Timing::Uniform(uniform.of_part(operations, machines)),
            Timing::Unrelated { times, .. } => {
                let own = operations
                    .iter()
                    .flat_map(|&operation| &times[self.pairs(operation)]);
                Timing::unrelated(own.cloned().collect())
            }
        };
        (pairs, timing)
    }
}
