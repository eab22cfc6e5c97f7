//! What the stages of one minimisation share.

use qualcap_core::{Control, Rational};

use crate::Session;
use crate::qualify::cover::Cover;
use crate::qualify::oracle::{Oracle, VerifiedSet};
use crate::qualify::quality::Requirement;

/// The most covers that a program gains at a time.
pub(super) const COVERS_A_ROUND: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// No integer program.
    Quick,
    Full,
}

pub(super) struct Task<'a> {
    pub requirement: &'a Requirement,
    pub cap: Option<&'a Rational>,
    /// The covers that programs hold: a few of those in the pool.
    pub program_covers: Vec<Cover>,
    pub session: &'a Session<'a>,
}

impl Task<'_> {
    pub fn incumbent<'o>(&self, oracle: &'o Oracle<'_>) -> &'o VerifiedSet {
        oracle
            .cheapest(self.requirement)
            .expect("the requirement can be met")
    }

    pub fn is_settled(&self, oracle: &Oracle<'_>) -> bool {
        let cost = &self.incumbent(oracle).cost;
        let lower_bound = oracle.bounds.on(self.requirement);
        match self.cap {
            Some(cap) => cost <= cap || lower_bound > *cap,
            None => *cost <= lower_bound,
        }
    }

    pub fn can_go_on(&self, oracle: &Oracle<'_>, control: &Control) -> bool {
        !self.is_settled(oracle) && !oracle.bounds.has_no_solver && control.check().is_ok()
    }

    /// Whether the requirement is a makespan to reach, not one to pass or a robustness above 0. A
    /// program's own constraints say all of that, so covers only make up for tolerances.
    pub fn asks_only_for_a_deadline(&self) -> bool {
        *self.requirement <= Requirement::DEADLINE && !self.requirement.strict
    }
}
