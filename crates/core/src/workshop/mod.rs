//! The validated workshop: what the planner wrote, with names resolved.

mod builder;
mod edit;
mod field;
mod machine;
mod period;
mod problem;
mod product;
mod route;
mod spec;

use std::sync::Arc;

pub use builder::WorkshopBuilder;
pub use edit::{Edit, EditError};
pub use field::{Field, tool_count};
pub use machine::Machine;
pub use period::Period;
pub use problem::{InvalidWorkshop, Place, Problem};
use product::look_up;
pub use product::{Operation, Product};
pub use route::Step;
pub(crate) use route::{Pass, Routes, passes};
pub use spec::{MachineSpec, OperationSpec, PeriodSpec, ProductSpec, StepSpec};

use crate::{Rational, TimeUnit};

/// The name of a product or machine. Results share it with the workshop.
pub type Name = Arc<str>;

macro_rules! id {
    ($(#[$doc:meta] $id:ident),*) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(u32);

        impl $id {
            #[doc(hidden)]
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in input order, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
id! {
    /// A product of one workshop.
    ProductId,
    /// A machine of one workshop.
    MachineId
}

/// An operation of one workshop.
pub type OperationId = ProductId;

/// Machines, products, who may run where, and perhaps a deadline. It has at least one product and
/// one machine, and cannot be invalid.
///
/// ```
/// use qualcap_core::{MachineSpec, ProductSpec, Workshop};
///
/// let mut builder = Workshop::builder([MachineSpec::new("M1").speed(2), MachineSpec::new("M2")]);
/// builder.product(ProductSpec::new("P1", 135).qualified(["M1", "M2"])).deadline(50);
/// assert_eq!(builder.build()?.qualified_pairs(), 2);
/// # Ok::<(), qualcap_core::InvalidWorkshop>(())
/// ```
///
/// In a *plant*, each product has a route of operations, and those are what machines are qualified
/// for.
///
/// ```
/// use qualcap_core::{MachineSpec, OperationSpec, PeriodSpec, ProductSpec, StepSpec, Workshop};
///
/// let mut builder = Workshop::builder([MachineSpec::new("Etch").count(3)]);
/// builder.period(PeriodSpec::new("W1").length(168)).period(PeriodSpec::new("W2").length(120));
/// builder.operation(OperationSpec::new("Gate").qualified(["Etch"]));
/// let chip = ProductSpec::new("MCU", 0).demand_by_period([("W1", 100), ("W2", 150)]);
/// builder.product(chip.route([StepSpec::new("Gate").visits(2)]));
/// assert_eq!(*builder.build()?.in_period(1).operations()[0].demand(), 300.into());
/// # Ok::<(), qualcap_core::InvalidWorkshop>(())
/// ```
///
/// Where there are periods, the deadline, demands, availabilities and counts that it shows are
/// those of the first.
///
/// Methods that take an id panic on one from a larger workshop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Workshop {
    machines: Vec<Machine>,
    operations: Vec<Operation>,
    /// `None` where each operation is a product.
    routing: Option<Routing>,
    periods: Vec<Period>,
    deadline: Option<Rational>,
    time_unit: Option<TimeUnit>,
    quantity_unit: Option<Name>,
}

/// A plant's products.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Routing {
    products: Vec<Product>,
    /// For each product.
    steps: Arc<[Box<[Step]>]>,
    routes: Arc<Routes>,
}

impl Workshop {
    /// Starts a workshop with these machines.
    pub fn builder<'a>(machines: impl IntoIterator<Item = MachineSpec<'a>>) -> WorkshopBuilder {
        WorkshopBuilder::new(machines)
    }

    /// The machines, in input order.
    #[inline]
    pub fn machines(&self) -> &[Machine] {
        &self.machines
    }

    /// The products, in input order.
    #[inline]
    pub fn products(&self) -> &[Product] {
        match &self.routing {
            Some(routing) => &routing.products,
            None => &self.operations,
        }
    }

    fn products_mut(&mut self) -> &mut [Product] {
        match &mut self.routing {
            Some(routing) => &mut routing.products,
            None => &mut self.operations,
        }
    }

    /// What the machines are qualified for, in input order: the products, unless it is a plant.
    #[inline]
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// One machine.
    #[inline]
    pub fn machine(&self, id: MachineId) -> &Machine {
        &self.machines[id.index()]
    }

    /// One product.
    #[inline]
    pub fn product(&self, id: ProductId) -> &Product {
        &self.products()[id.index()]
    }

    /// One operation.
    #[inline]
    pub fn operation(&self, id: OperationId) -> &Operation {
        &self.operations[id.index()]
    }

    /// The machines' ids, in input order.
    pub fn machine_ids(&self) -> impl ExactSizeIterator<Item = MachineId> + Clone + use<> {
        (0..self.machines.len()).map(MachineId::new)
    }

    /// The products' ids, in input order.
    pub fn product_ids(&self) -> impl ExactSizeIterator<Item = ProductId> + Clone + use<> {
        (0..self.products().len()).map(ProductId::new)
    }

    /// The operations' ids, in input order.
    pub fn operation_ids(&self) -> impl ExactSizeIterator<Item = OperationId> + Clone + use<> {
        (0..self.operations.len()).map(OperationId::new)
    }

    /// The time by which the demand is due.
    pub fn deadline(&self) -> Option<&Rational> {
        self.deadline.as_ref()
    }

    /// The unit of its times, rates and deadline, if it has one.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        self.time_unit
    }

    /// What its demand counts, such as "wafers", if it says so.
    pub fn quantity_unit(&self) -> Option<&str> {
        self.quantity_unit.as_deref()
    }

    /// The number of qualified pairs.
    pub fn qualified_pairs(&self) -> usize {
        self.operations
            .iter()
            .map(|operation| operation.qualified.len())
            .sum()
    }

    /// Whether every operation is qualified on every machine.
    #[doc(hidden)]
    pub fn is_fully_qualified(&self) -> bool {
        self.operations
            .iter()
            .all(|operation| operation.qualified.len() == self.machines.len())
    }

    /// The number of pairs that are not qualified and could be.
    pub fn qualifiable_pairs(&self) -> usize {
        let additions = |operation: &Operation| match (&operation.qualifiable, &operation.times) {
            (Some(listed), _) => listed.len(),
            (None, Some(times)) => times.len() - operation.qualified.len(),
            (None, None) => self.machines.len() - operation.qualified.len(),
        };
        self.operations.iter().map(additions).sum()
    }

    /// The machines that `operation` is not qualified on and could be, in input order.
    pub fn additions(&self, operation: OperationId) -> Vec<MachineId> {
        let operation = self.operation(operation);
        let mut machines: Vec<_> = match (&operation.qualifiable, &operation.times) {
            (Some(listed), _) => listed.clone(),
            (None, Some(times)) => times.iter().map(|entry| entry.0).collect(),
            (None, None) => self.machine_ids().collect(),
        };
        machines.retain(|&machine| !operation.is_qualified(machine));
        machines
    }

    /// The running time per unit of `operation` on `machine`, if it is known. Availability,
    /// efficiency and the number of tools are not in it.
    pub fn running_time(&self, operation: OperationId, machine: MachineId) -> Option<Rational> {
        let operation = self.operation(operation);
        match &operation.times {
            Some(times) => look_up(times, machine).cloned(),
            None => Some((&operation.speed_factor * &self.machine(machine).speed).recip()),
        }
    }

    /// The elapsed time per unit of `operation` on `machine`, if it is known and the machine is up.
    pub fn elapsed_time(&self, operation: OperationId, machine: MachineId) -> Option<Rational> {
        let time = self.running_time(operation, machine)?;
        let group = self.machine(machine);
        group.is_up().then(|| time / group.capacity(group.count))
    }

    /// The machine of an operation that has just one running tool.
    #[doc(hidden)]
    pub fn sole_tool(&self, operation: OperationId) -> Option<MachineId> {
        let qualified = self.operation(operation).qualified().iter().copied();
        let mut running = qualified.filter(|&id| self.machine(id).is_up());
        let first = running.next()?;
        let is_alone = self.machine(first).count == 1 && running.next().is_none();
        is_alone.then_some(first)
    }

    /// What messages call the things that its machines are qualified for.
    #[doc(hidden)]
    pub fn operation_noun(&self) -> &'static str {
        if self.has_routes() {
            "operation"
        } else {
            "product"
        }
    }
}
