//! An operation of a plant: what machines are qualified for.

use super::{Field, MachineId, Name, Values};
use crate::Rational;

/// Its lists are in machine order, without repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operation {
    pub(super) name: Name,
    pub(super) qualified: Vec<MachineId>,
    pub(super) qualifiable: Option<Vec<MachineId>>,
    pub(super) values: Values,
}

impl Operation {
    /// It is qualified nowhere, and has every default.
    pub(crate) fn blank(name: Name) -> Self {
        Self {
            name,
            qualified: Vec::new(),
            qualifiable: None,
            values: Values::default(),
        }
    }

    pub fn name(&self) -> &Name {
        &self.name
    }

    pub fn values(&self) -> &Values {
        &self.values
    }

    /// Times a machine's speed, this gives its rate. It is 1, and unused, where there are times.
    #[inline]
    pub fn speed_factor(&self) -> &Rational {
        self.values.number(Field::SpeedFactor)
    }

    #[inline]
    pub fn qualified(&self) -> &[MachineId] {
        &self.qualified
    }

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
                None => self.times().is_none() || self.values.on(Field::Times, machine).is_some(),
            }
    }

    /// Its own time per unit on each machine, if it does not follow the machines' speeds.
    #[inline]
    pub fn times(&self) -> Option<&[(MachineId, Rational)]> {
        self.values.by_machine(Field::Times)
    }

    /// What was given for a field that varies by machine.
    pub fn listed(&self, field: Field) -> &[(MachineId, Rational)] {
        self.values.by_machine(field).unwrap_or_default()
    }

    /// The value on `machine` of such a field, which has a default.
    pub fn on(&self, field: Field, machine: MachineId) -> &Rational {
        let value = self.values.on(field, machine).or(field.default());
        value.expect("the field has a default")
    }

    /// The cost of qualifying it on `machine`.
    pub fn cost(&self, machine: MachineId) -> Rational {
        self.on(Field::Costs, machine).clone()
    }

    /// The periods that qualifying it on `machine` takes.
    pub fn lead_time(&self, machine: MachineId) -> usize {
        self.on(Field::LeadTimes, machine).to_f64() as usize
    }
}
