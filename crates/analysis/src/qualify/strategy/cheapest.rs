//! The cheapest set that meets a requirement, in stages. `quality.rs` defines requirements and
//! `cover.rs` covers; `docs/qualify.md` has an example.

use qualcap_core::Rational;

use super::blocks::meet_covers;
use super::greedy::repair_and_prune;
use super::neighbourhood::improve;
use super::proof::{plan_for, prove};
use super::relaxation::{bound_by_covers, relax};
use super::task::{Effort, Task};
use super::until_stopped;
use crate::qualify::machine_covers::machine_covers;
use crate::qualify::oracle::Oracle;
use crate::qualify::pool::Pool;
use crate::qualify::quality::Requirement;
use crate::{Session, SolveError};

/// With so few candidates, the integer program is quicker than any preparation for it.
pub(super) const FEW: usize = 64;
/// The share of the time left that the whole program gets before neighbourhoods are tried.
const FIRST_TURN: f64 = 0.66;

/// What a minimisation looks for.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    /// Some set meets it.
    pub requirement: &'a Requirement,
    /// With one, any set that costs no more will do.
    pub cap: Option<&'a Rational>,
    pub effort: Effort,
}

impl<'a> Target<'a> {
    pub fn quick(requirement: &'a Requirement, cap: Option<&'a Rational>) -> Self {
        Self {
            requirement,
            cap,
            effort: Effort::Quick,
        }
    }

    pub fn proved(requirement: &'a Requirement, cap: Option<&'a Rational>) -> Self {
        let effort = Effort::Full;
        Self {
            effort,
            ..Self::quick(requirement, cap)
        }
    }
}

pub(super) fn minimise_cost(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    target: Target<'_>,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    let problem = oracle.problem;
    let has_many = problem.candidates.len() > FEW;
    let task = &mut Task {
        requirement: target.requirement,
        cap: target.cap,
        program_covers: machine_covers(problem, target.requirement),
        session,
    };

    // 1. Covers alone, which spare a plan for each case, and round tools to whole ones.
    if has_many {
        bound_by_covers(oracle, pool, task);
    }
    if problem.cases.len() > 1 || problem.has_tools() {
        let effort = match has_many {
            true => target.effort,
            false => Effort::Quick,
        };
        meet_covers(oracle, pool, task, effort)?;
    }

    // 2. A set by the heuristic.
    if !task.is_settled(oracle) {
        let failed = repair_and_prune(oracle, pool, task, &[])?.failed;
        plan_for(oracle, pool, task, failed)?;
    }

    // 3. Lower bounds, and better sets by rounding.
    let mut relaxed = Vec::new();
    if has_many {
        bound_by_covers(oracle, pool, task);
        relaxed = relax(oracle, pool, task)?;
    }
    if target.effort == Effort::Quick {
        return Ok(());
    }

    // 4. The whole integer program, with a turn for neighbourhoods if it does not finish.
    if has_many {
        prove(oracle, pool, task, FIRST_TURN)?;
        improve(oracle, pool, task, &relaxed)?;
    }
    prove(oracle, pool, task, 1.0)
}

/// A minimisation that may use only `share` of the time that is left.
pub(super) fn try_for(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    target: Target<'_>,
    share: f64,
    session: &Session<'_>,
) -> Result<(), SolveError> {
    let control = session.control.share(share);
    let limited = &session.under(&control);
    until_stopped(minimise_cost(oracle, pool, target, limited))?;
    Ok(session.control.check()?)
}
