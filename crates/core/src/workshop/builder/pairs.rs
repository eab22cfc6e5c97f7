//! Checks a product's or an operation's machines, and their times and costs.

use std::collections::HashMap;

use super::{Owner, name_fault};
use crate::text::{did_you_mean, quoted};
use crate::workshop::{Field, look_up};
use crate::{InvalidWorkshop, Machine, MachineId, Name, Product, ProductSpec, Rational};

pub(super) struct PairCheck<'a> {
    pub owner: Owner<'a>,
    pub machines: &'a [Machine],
    pub machine_ids: &'a HashMap<Name, MachineId>,
    pub faults: &'a mut InvalidWorkshop,
}

impl PairCheck<'_> {
    /// `is_new` says whether no other has its name.
    pub fn product(&mut self, name: Name, is_new: bool, spec: ProductSpec<'_>) -> Product {
        for (field, fault) in [
            ("name", name_fault(&name, is_new)),
            (Field::Demand.key(), Field::Demand.fault(&spec.demand)),
            (
                Field::SpeedFactor.key(),
                Field::SpeedFactor.fault(&spec.speed_factor),
            ),
        ] {
            if let Some(fault) = fault {
                self.fail(field, None, |_| fault);
            }
        }
        let qualified = self.machines("qualified", &spec.qualified);
        let qualifiable = spec.qualifiable.map(|listed| {
            let mut listed = self.machines("qualifiable", &listed);
            listed.retain(|machine| qualified.binary_search(machine).is_err());
            listed
        });
        if spec.rates.is_some() && spec.times.is_some() {
            self.fail("times", None, |_| {
                "the product has both rates and times; keep one of them".to_owned()
            });
        }
        let times = match (spec.rates, spec.times) {
            (Some(rates), _) => {
                let mut times = self.values(Field::Rates, rates);
                times
                    .iter_mut()
                    .filter(|entry| !entry.1.is_zero())
                    .for_each(|entry| entry.1 = entry.1.recip());
                Some(times)
            }
            (None, times) => times.map(|times| self.values(Field::Times, times)),
        };
        if let Some(times) = &times {
            self.all_timed("qualified", &qualified, times);
            self.all_timed(
                "qualifiable",
                qualifiable.as_deref().unwrap_or_default(),
                times,
            );
        }
        let costs = self.values(Field::Costs, spec.costs);
        let speed_factor = if times.is_some() {
            Rational::ONE
        } else {
            spec.speed_factor
        };
        Product {
            name,
            demand: spec.demand,
            speed_factor,
            qualified,
            qualifiable,
            times,
            costs,
            lead_times: self.values(Field::LeadTimes, spec.lead_times),
        }
    }

    fn fail(
        &mut self,
        field: &'static str,
        machine: Option<&str>,
        fault: impl FnOnce(&[Machine]) -> String,
    ) {
        self.faults
            .add(|| self.owner.problem(field, machine, &fault(self.machines)));
    }

    fn resolve(&mut self, field: &'static str, name: &str) -> Option<MachineId> {
        let id = self.machine_ids.get(name).copied();
        if id.is_none() {
            self.fail(field, Some(name), |machines| {
                let remedy = did_you_mean(name, machines.iter().map(|machine| &*machine.name));
                format!(
                    "there is no machine {}; {}",
                    quoted(name),
                    remedy.as_deref().unwrap_or("add it to the machines")
                )
            });
        }
        id
    }

    fn sort<T>(&mut self, field: &'static str, entries: &mut [T], id: impl Fn(&T) -> MachineId) {
        entries.sort_unstable_by_key(&id);
        for pair in entries
            .windows(2)
            .filter(|pair| id(&pair[0]) == id(&pair[1]))
        {
            let name = self.machines[id(&pair[0]).index()].name.clone();
            self.fail(field, Some(&name), |_| {
                format!("machine {} is listed twice; remove one", quoted(&name))
            });
        }
    }

    fn machines(&mut self, field: &'static str, names: &[&str]) -> Vec<MachineId> {
        let mut ids = Vec::with_capacity(names.len());
        ids.extend(names.iter().filter_map(|name| self.resolve(field, name)));
        self.sort(field, &mut ids, |&id| id);
        ids
    }

    fn values(
        &mut self,
        field: Field,
        entries: Vec<(&str, Rational)>,
    ) -> Box<[(MachineId, Rational)]> {
        let mut resolved = Vec::with_capacity(entries.len());
        for (name, value) in entries {
            if let Some(fault) = field.fault(&value) {
                self.fail(field.key(), Some(name), |_| {
                    format!("on machine {}, {fault}", quoted(name))
                });
            }
            resolved.extend(self.resolve(field.key(), name).map(|id| (id, value)));
        }
        self.sort(field.key(), &mut resolved, |entry| entry.0);
        resolved.into()
    }

    fn all_timed(
        &mut self,
        field: &'static str,
        machines: &[MachineId],
        times: &[(MachineId, Rational)],
    ) {
        for &machine in machines
            .iter()
            .filter(|&&machine| look_up(times, machine).is_none())
        {
            let name = self.machines[machine.index()].name.clone();
            self.fail(field, Some(&name), |_| {
                format!("machine {} has no rate or time; give it one", quoted(&name))
            });
        }
    }
}
