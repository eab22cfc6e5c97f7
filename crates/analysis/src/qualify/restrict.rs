//! Applies the pairs to keep and to forbid.

use std::collections::HashSet;
use std::fmt::Display;

use qualcap_core::text::quoted;
use qualcap_core::{Edit, Field, MachineId, Operation, OperationId, Plant, Rational};

use super::Restrictions;
use crate::{Remedy, Session, SolveError};

pub(super) type PairId = (OperationId, MachineId);

#[derive(Default)]
pub(super) struct Restricted {
    pub kept: Vec<PairId>,
    pub forbidden: HashSet<PairId>,
}

/// One restriction, as it was given.
struct Rule<'a> {
    verb: &'static str,
    operation: &'a str,
    machine: &'a str,
}

impl Rule<'_> {
    fn refusal(&self, why: impl Display) -> SolveError {
        SolveError::invalid(why).at(format!(
            "cannot {} {} on {}",
            self.verb,
            quoted(self.operation),
            quoted(self.machine)
        ))
    }

    fn pair(&self, plant: &Plant) -> Result<PairId, SolveError> {
        let operation = plant
            .find_operation(self.operation)
            .map_err(|why| self.refusal(why))?;
        let machine = plant
            .find_machine(self.machine)
            .map_err(|why| self.refusal(why))?;
        Ok((operation, machine))
    }
}

impl Restricted {
    pub fn new(
        plant: &Plant,
        restrictions: &Restrictions,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        if restrictions
            .tool_cost
            .as_ref()
            .is_some_and(Rational::is_negative)
        {
            return Err(SolveError::invalid(
                "a tool's cost cannot be negative; give 0 or more",
            ));
        }
        let has_lead_time = |operation: &Operation| {
            operation
                .listed(Field::LeadTimes)
                .iter()
                .any(|(_, periods)| periods.is_positive())
        };
        if !plant.has_periods() && plant.operations().iter().any(has_lead_time) {
            session.warn("lead times count in periods, and there are none, so they are left out");
        }
        let mut restricted = Self::default();
        for (operation, machine) in &restrictions.forbid {
            restricted.forbid(
                plant,
                &Rule {
                    verb: "forbid",
                    operation,
                    machine,
                },
            )?;
        }
        for (operation, machine) in &restrictions.keep {
            restricted.keep(
                plant,
                &Rule {
                    verb: "keep",
                    operation,
                    machine,
                },
                session,
            )?;
        }
        Ok(restricted)
    }

    fn forbid(&mut self, plant: &Plant, rule: &Rule<'_>) -> Result<(), SolveError> {
        let pair @ (operation, machine) = rule.pair(plant)?;
        if plant.operation(operation).is_qualified(machine) {
            return Err(rule
                .refusal("it is qualified already")
                .with_remedy(Remedy::RemovePair));
        }
        self.forbidden.insert(pair);
        Ok(())
    }

    fn keep(
        &mut self,
        plant: &Plant,
        rule: &Rule<'_>,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        let pair @ (operation, machine) = rule.pair(plant)?;
        if self.forbidden.contains(&pair) {
            return Err(rule.refusal("it is forbidden too; leave one of the two out"));
        }
        if self.kept.contains(&pair) {
            return Ok(());
        }
        let (operation_name, machine_name) = (quoted(rule.operation), quoted(rule.machine));
        if plant.operation(operation).is_qualified(machine) {
            session.warn(format!(
                "{operation_name} is qualified on {machine_name} already, so keeping it costs \
                 nothing"
            ));
            return Ok(());
        }
        let edit = Edit::Add(rule.operation.into(), rule.machine.into());
        if !plant.operation(operation).allows(machine) {
            // The edit words the refusal.
            plant
                .clone()
                .apply(&edit)
                .map_err(|why| rule.refusal(why))?;
        }
        self.kept.push(pair);
        if !plant.has_periods() && plant.periods().all(|only| !only.is_up(machine)) {
            session.warn(format!(
                "{machine_name} is down, so the pairs kept on it cost without helping"
            ));
        }
        Ok(())
    }
}
