//! Applies the pairs to keep and to forbid.

use std::collections::HashSet;
use std::fmt::Display;

use qualcap_core::text::quoted;
use qualcap_core::{Edit, EditError, Field, MachineId, Operation, OperationId, Plant, Rational};

use super::Restrictions;
use crate::{Remedy, Session, SolveError};

pub(super) type PairId = (OperationId, MachineId);

#[derive(Default)]
pub(super) struct Restricted {
    pub kept: Vec<PairId>,
    pub forbidden: HashSet<PairId>,
}

/// One restriction, as it was given, with the pair that it names.
struct Rule {
    place: String,
    pair: PairId,
}

impl Rule {
    fn new(plant: &Plant, verb: &str, operation: &str, machine: &str) -> Result<Self, SolveError> {
        let place = format!("cannot {verb} {} on {}", quoted(operation), quoted(machine));
        let find = || {
            Ok((
                plant.find_operation(operation)?,
                plant.find_machine(machine)?,
            ))
        };
        let pair = find().map_err(|why: EditError| SolveError::invalid(why).at(&place))?;
        Ok(Self { place, pair })
    }

    fn refusal(&self, why: impl Display) -> SolveError {
        SolveError::invalid(why).at(&self.place)
    }
}

impl Restricted {
    pub fn new(
        plant: &Plant,
        restrictions: &Restrictions,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let tool_cost = restrictions.tool_cost.as_ref();
        if tool_cost.is_some_and(Rational::is_negative) {
            return Err(SolveError::invalid(
                "a tool's cost cannot be negative; give 0 or more",
            ));
        }
        let has_lead_time = |operation: &Operation| {
            let mut given = operation.listed(Field::LeadTimes).iter();
            given.any(|(_, periods)| periods.is_positive())
        };
        if !plant.has_periods() && plant.operations().iter().any(has_lead_time) {
            session.warn("lead times count in periods, and there are none, so they are left out");
        }
        let mut restricted = Self::default();
        for (operation, machine) in &restrictions.forbid {
            restricted.forbid(plant, &Rule::new(plant, "forbid", operation, machine)?)?;
        }
        for (operation, machine) in &restrictions.keep {
            let rule = Rule::new(plant, "keep", operation, machine)?;
            restricted.keep(plant, &rule, session)?;
        }
        Ok(restricted)
    }

    fn forbid(&mut self, plant: &Plant, rule: &Rule) -> Result<(), SolveError> {
        let pair @ (operation, machine) = rule.pair;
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
        rule: &Rule,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        let pair @ (operation, machine) = rule.pair;
        if self.forbidden.contains(&pair) {
            return Err(rule.refusal("it is forbidden too; leave one of the two out"));
        }
        if self.kept.contains(&pair) {
            return Ok(());
        }
        let row = plant.operation(operation);
        let name = plant.machine(machine).name();
        let (operation_name, machine_name) = (quoted(row.name()), quoted(name));

        if row.is_qualified(machine) {
            session.warn(format!(
                "{operation_name} is qualified on {machine_name} already, so keeping it costs \
                 nothing"
            ));
            return Ok(());
        }
        if !row.allows(machine) {
            // The edit words the refusal.
            let edit = Edit::Add(row.name().clone(), name.clone());
            let refused = plant.clone().apply(&edit);
            refused.map_err(|why| rule.refusal(why))?;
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
