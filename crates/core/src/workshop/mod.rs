//! The validated workshop: what the planner wrote, with names resolved.

mod builder;
mod edit;
mod field;
mod problem;
mod spec;

use std::sync::Arc;

pub use builder::WorkshopBuilder;
pub use edit::{Edit, EditError};
pub use field::{Field, tool_count};
pub use problem::{InvalidWorkshop, Place, Problem};
pub use spec::{MachineSpec, ProductSpec};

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

/// A machine of a [`Workshop`]: one tool, or a group of identical ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    name: Name,
    speed: Rational,
    availability: Rational,
    count: u32,
    efficiency: Rational,
}

impl Machine {
    /// Its name, unique among machines.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Its speed, above 0.
    pub fn speed(&self) -> &Rational {
        &self.speed
    }

    /// The share of time that it runs, from 0 to 1.
    pub fn availability(&self) -> &Rational {
        &self.availability
    }

    /// The number of tools in the group. Its load is that of each tool.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// What multiplies every rate on it, above 0.
    pub fn efficiency(&self) -> &Rational {
        &self.efficiency
    }

    /// Whether it runs at all.
    #[inline]
    pub fn is_up(&self) -> bool {
        self.count > 0 && !self.availability.is_zero()
    }

    /// The time that it gives for each unit of elapsed time: availability × count × efficiency.
    pub(crate) fn capacity(&self) -> Rational {
        &self.availability * &self.efficiency * Rational::from(self.count)
    }
}

/// A product of a [`Workshop`]. All its lists are in machine order, without repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    name: Name,
    demand: Rational,
    speed_factor: Rational,
    qualified: Vec<MachineId>,
    qualifiable: Option<Vec<MachineId>>,
    times: Option<Box<[(MachineId, Rational)]>>,
    costs: Box<[(MachineId, Rational)]>,
}

impl Product {
    /// Its name, unique among products.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The units to be made.
    #[inline]
    pub fn demand(&self) -> &Rational {
        &self.demand
    }

    /// Times a machine's speed, this gives its rate. It is 1, and unused, where the product has
    /// [`times`](Self::times).
    #[inline]
    pub fn speed_factor(&self) -> &Rational {
        &self.speed_factor
    }

    /// The machines it may run on.
    #[inline]
    pub fn qualified(&self) -> &[MachineId] {
        &self.qualified
    }

    /// Whether it may run on `machine`.
    pub fn is_qualified(&self, machine: MachineId) -> bool {
        self.qualified.binary_search(&machine).is_ok()
    }

    /// The further machines that it could be qualified on. `None` means every machine with a known
    /// rate.
    pub fn qualifiable(&self) -> Option<&[MachineId]> {
        self.qualifiable.as_deref()
    }

    /// Whether it is qualified on `machine`, or could be.
    pub fn allows(&self, machine: MachineId) -> bool {
        self.is_qualified(machine)
            || match &self.qualifiable {
                Some(listed) => listed.binary_search(&machine).is_ok(),
                None => self
                    .times
                    .as_deref()
                    .is_none_or(|times| look_up(times, machine).is_some()),
            }
    }

    /// Its own time per unit on each machine, if it does not follow the machines' speeds.
    #[inline]
    pub fn times(&self) -> Option<&[(MachineId, Rational)]> {
        self.times.as_deref()
    }

    /// The costs of qualifying that were given.
    pub fn costs(&self) -> &[(MachineId, Rational)] {
        &self.costs
    }

    /// The cost of qualifying it on `machine`: 1 unless given.
    pub fn cost(&self, machine: MachineId) -> Rational {
        look_up(&self.costs, machine)
            .cloned()
            .unwrap_or(Rational::ONE)
    }
}

fn look_up(entries: &[(MachineId, Rational)], machine: MachineId) -> Option<&Rational> {
    entries
        .binary_search_by_key(&machine, |entry| entry.0)
        .ok()
        .map(|at| &entries[at].1)
}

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
/// Methods that take an id panic on one from a larger workshop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Workshop {
    machines: Vec<Machine>,
    products: Vec<Product>,
    deadline: Option<Rational>,
    time_unit: Option<TimeUnit>,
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
        &self.products
    }

    /// One machine.
    #[inline]
    pub fn machine(&self, id: MachineId) -> &Machine {
        &self.machines[id.index()]
    }

    /// One product.
    #[inline]
    pub fn product(&self, id: ProductId) -> &Product {
        &self.products[id.index()]
    }

    /// The machines' ids, in input order.
    pub fn machine_ids(&self) -> impl ExactSizeIterator<Item = MachineId> + Clone + use<> {
        (0..self.machines.len()).map(MachineId::new)
    }

    /// The products' ids, in input order.
    pub fn product_ids(&self) -> impl ExactSizeIterator<Item = ProductId> + Clone + use<> {
        (0..self.products.len()).map(ProductId::new)
    }

    /// The time by which the demand is due.
    pub fn deadline(&self) -> Option<&Rational> {
        self.deadline.as_ref()
    }

    /// The unit of its times, rates and deadline, if it has one.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        self.time_unit
    }

    /// The number of qualified pairs.
    pub fn qualified_pairs(&self) -> usize {
        self.products
            .iter()
            .map(|product| product.qualified.len())
            .sum()
    }

    /// Whether every product is qualified on every machine.
    #[doc(hidden)]
    pub fn is_fully_qualified(&self) -> bool {
        self.products
            .iter()
            .all(|product| product.qualified.len() == self.machines.len())
    }

    /// The number of pairs that are not qualified and could be.
    pub fn qualifiable_pairs(&self) -> usize {
        let additions = |product: &Product| match (&product.qualifiable, &product.times) {
            (Some(listed), _) => listed.len(),
            (None, Some(times)) => times.len() - product.qualified.len(),
            (None, None) => self.machines.len() - product.qualified.len(),
        };
        self.products.iter().map(additions).sum()
    }

    /// The machines that `product` is not qualified on and could be, in input order.
    pub fn additions(&self, product: ProductId) -> Vec<MachineId> {
        let product = self.product(product);
        let mut machines: Vec<_> = match (&product.qualifiable, &product.times) {
            (Some(listed), _) => listed.clone(),
            (None, Some(times)) => times.iter().map(|entry| entry.0).collect(),
            (None, None) => self.machine_ids().collect(),
        };
        machines.retain(|&machine| !product.is_qualified(machine));
        machines
    }

    /// The running time per unit of `product` on `machine`, if it is known. Availability,
    /// efficiency and the number of tools are not in it.
    pub fn running_time(&self, product: ProductId, machine: MachineId) -> Option<Rational> {
        let product = self.product(product);
        match &product.times {
            Some(times) => look_up(times, machine).cloned(),
            None => Some((&product.speed_factor * &self.machine(machine).speed).recip()),
        }
    }

    /// The elapsed time per unit of `product` on `machine`, if it is known and the machine is up.
    pub fn elapsed_time(&self, product: ProductId, machine: MachineId) -> Option<Rational> {
        let time = self.running_time(product, machine)?;
        self.machine(machine)
            .is_up()
            .then(|| time / self.machine(machine).capacity())
    }
}
