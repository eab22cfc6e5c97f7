//! Applies the pairs to keep and to forbid.

use std::collections::HashSet;
use std::fmt::Display;

use qualcap_core::text::quoted;
use qualcap_core::{Edit, MachineId, Operation, ProductId, Rational, Workshop};

use super::Restrictions;
use crate::{Remedy, Session, SolveError};

pub(super) type PairId = (ProductId, MachineId);

#[derive(Default)]
pub(super) struct Restricted {
    pub kept: Vec<PairId>,
    pub forbidden: HashSet<PairId>,
}

/// One restriction, as it was given.
struct Rule<'a> {
    verb: &'static str,
    product: &'a str,
    machine: &'a str,
}

impl Rule<'_> {
    fn refusal(&self, why: impl Display) -> SolveError {
        SolveError::invalid(why).at(format!(
            "cannot {} {} on {}",
            self.verb,
            quoted(self.product),
            quoted(self.machine)
        ))
    }

    fn pair(&self, workshop: &Workshop) -> Result<PairId, SolveError> {
        let product = workshop
            .find_operation(self.product)
            .map_err(|why| self.refusal(why))?;
        let machine = workshop
            .find_machine(self.machine)
            .map_err(|why| self.refusal(why))?;
        Ok((product, machine))
    }
}

impl Restricted {
    pub fn new(
        workshop: &Workshop,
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
                .lead_times()
                .iter()
                .any(|(_, periods)| periods.is_positive())
        };
        if workshop.periods().is_empty() && workshop.operations().iter().any(has_lead_time) {
            session.warn("lead times count in periods, and there are none, so they are left out");
        }
        let mut restricted = Self::default();
        for (product, machine) in &restrictions.forbid {
            restricted.forbid(
                workshop,
                &Rule {
                    verb: "forbid",
                    product,
                    machine,
                },
            )?;
        }
        for (product, machine) in &restrictions.keep {
            restricted.keep(
                workshop,
                &Rule {
                    verb: "keep",
                    product,
                    machine,
                },
                session,
            )?;
        }
        Ok(restricted)
    }

    fn forbid(&mut self, workshop: &Workshop, rule: &Rule<'_>) -> Result<(), SolveError> {
        let pair @ (product, machine) = rule.pair(workshop)?;
        if workshop.operation(product).is_qualified(machine) {
            return Err(rule
                .refusal("it is qualified already")
                .with_remedy(Remedy::RemovePair));
        }
        self.forbidden.insert(pair);
        Ok(())
    }

    fn keep(
        &mut self,
        workshop: &Workshop,
        rule: &Rule<'_>,
        session: &Session<'_>,
    ) -> Result<(), SolveError> {
        let pair @ (product, machine) = rule.pair(workshop)?;
        if self.forbidden.contains(&pair) {
            return Err(rule.refusal("it is forbidden too; leave one of the two out"));
        }
        if self.kept.contains(&pair) {
            return Ok(());
        }
        let (product_name, machine_name) = (quoted(rule.product), quoted(rule.machine));
        if workshop.operation(product).is_qualified(machine) {
            session.warn(format!(
                "{product_name} is qualified on {machine_name} already, so keeping it costs \
                 nothing"
            ));
            return Ok(());
        }
        let edit = Edit::Add(rule.product.into(), rule.machine.into());
        if !workshop.operation(product).allows(machine) {
            // The edit words the refusal.
            workshop
                .clone()
                .apply(&edit)
                .map_err(|why| rule.refusal(why))?;
        }
        self.kept.push(pair);
        if !workshop.machine(machine).is_up() && workshop.periods().is_empty() {
            session.warn(format!(
                "{machine_name} is down, so the pairs kept on it cost without helping"
            ));
        }
        Ok(())
    }
}
