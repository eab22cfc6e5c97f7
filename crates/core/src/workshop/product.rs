//! A product of a validated workshop, or an operation of a plant.

use super::{MachineId, Name};
use crate::Rational;

/// A product of a [`Workshop`](super::Workshop). All its lists are in machine order, without
/// repeats. In a plant they are empty, and its operations have them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub(super) name: Name,
    pub(super) demand: Rational,
    pub(super) speed_factor: Rational,
    pub(super) qualified: Vec<MachineId>,
    pub(super) qualifiable: Option<Vec<MachineId>>,
    pub(super) times: Option<Box<[(MachineId, Rational)]>>,
    pub(super) costs: Box<[(MachineId, Rational)]>,
    pub(super) lead_times: Box<[(MachineId, Rational)]>,
}

/// What machines are qualified for. Where there are no routes, each product is its own operation.
/// In a plant, its demand is the passes that the products make through it.
pub type Operation = Product;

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

    /// The lead times of qualifying that were given, in periods.
    pub fn lead_times(&self) -> &[(MachineId, Rational)] {
        &self.lead_times
    }

    /// The periods that qualifying it on `machine` takes: 0 unless given.
    pub fn lead_time(&self, machine: MachineId) -> usize {
        look_up(&self.lead_times, machine).map_or(0, |periods| periods.to_f64() as usize)
    }
}

pub(super) fn look_up(entries: &[(MachineId, Rational)], machine: MachineId) -> Option<&Rational> {
    entries
        .binary_search_by_key(&machine, |entry| entry.0)
        .ok()
        .map(|at| &entries[at].1)
}
