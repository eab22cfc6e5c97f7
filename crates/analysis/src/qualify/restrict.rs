//! Applies the pairs to keep and to forbid.

use std::collections::HashSet;
use std::fmt::Display;

use qualcap_core::text::quoted;
use qualcap_core::{Edit, MachineId, ProductId, Workshop};

use super::Restrictions;
use crate::{Remedy, Session, SolveError};

pub(super) type PairId = (ProductId, MachineId);

pub(super) struct Restricted {
    /// With the kept pairs added.
    pub workshop: Workshop,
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
        let mut restricted = Self {
            workshop: workshop.clone(),
            kept: Vec::new(),
            forbidden: HashSet::new(),
        };
        for (product, machine) in &restrictions.forbid {
            restricted.forbid(&Rule {
                verb: "forbid",
                product,
                machine,
            })?;
        }
        for (product, machine) in &restrictions.keep {
            restricted.keep(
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

    fn forbid(&mut self, rule: &Rule<'_>) -> Result<(), SolveError> {
        let pair @ (product, machine) = rule.pair(&self.workshop)?;
        if self.workshop.operation(product).is_qualified(machine) {
            return Err(rule
                .refusal("it is qualified already")
                .with_remedy(Remedy::RemovePair));
        }
        self.forbidden.insert(pair);
        Ok(())
    }

    fn keep(&mut self, rule: &Rule<'_>, session: &Session<'_>) -> Result<(), SolveError> {
        let pair @ (product, machine) = rule.pair(&self.workshop)?;
        if self.forbidden.contains(&pair) {
            return Err(rule.refusal("it is forbidden too; leave one of the two out"));
        }
        if self.kept.contains(&pair) {
            return Ok(());
        }
        let (product_name, machine_name) = (quoted(rule.product), quoted(rule.machine));
        if self.workshop.operation(product).is_qualified(machine) {
            session.warn(format!(
                "{product_name} is qualified on {machine_name} already, so keeping it costs \
                 nothing"
            ));
            return Ok(());
        }
        let edit = Edit::Add(rule.product.into(), rule.machine.into());
        self.workshop
            .apply(&edit)
            .map_err(|why| rule.refusal(why))?;
        self.kept.push(pair);
        if !self.workshop.machine(machine).is_up() {
            session.warn(format!(
                "{machine_name} is down, so the pairs kept on it cost without helping"
            ));
        }
        Ok(())
    }
}
