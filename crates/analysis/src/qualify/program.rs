//! The choice as a program: a binary for each open candidate, the covers found so far, and for some
//! cases a plan that has to fit.
//!
//! It is a relaxation throughout: what is rounded is rounded to let more sets through.

use std::collections::HashMap;

use qualcap_core::Rational;
use qualcap_core::lp::{Column, LinearProgram};

use super::candidate::Selection;
use super::case::Case;
use super::cover::{Cover, NEARLY_MET, Term};
use super::evaluation::Outcome;
use super::plan::{Flows, PlanBuilder, Role, Slot};
use super::pool::Pool;
use super::quality::{Quality, Requirement};

/// An operation's gain counts once, on however many machines it is qualified. From this many, that
/// is worth a column.
const MANY_MACHINES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Integrality {
    /// Pairs may be chosen in part.
    Relaxed,
    Whole,
}

pub(super) struct Program {
    pub program: LinearProgram,
    /// For each candidate.
    slots: Vec<Slot>,
    /// For some pairs' columns, the column that says whether any of them is chosen.
    any_of: HashMap<Vec<usize>, usize>,
    plans: Vec<(Case, Flows)>,
    /// The cost of the settled pairs, which the objective leaves out.
    pub settled: f64,
}

impl Program {
    /// With no plan yet. `cap` is in the objective's units.
    pub fn new(
        pool: &Pool<'_>,
        roles: &[Role],
        covers: &[Cover],
        cap: Option<f64>,
        integrality: Integrality,
    ) -> Self {
        let costs = &pool.costs;
        let with = |role| {
            (0..roles.len())
                .filter(|&at| roles[at] == role)
                .collect::<Vec<_>>()
        };
        let is_whole = integrality == Integrality::Whole;
        let slot = |&role: &Role| Slot {
            role,
            column: usize::MAX,
            has_own_flow: is_whole,
        };
        let mut this = Self {
            program: LinearProgram::default(),
            slots: roles.iter().map(slot).collect(),
            any_of: HashMap::new(),
            plans: Vec::new(),
            settled: costs.total(&with(Role::In)),
        };

        // 1. A column for each open candidate, within the cap. Tools are bought in order.
        let new_column = if is_whole {
            Column::integer
        } else {
            Column::real
        };
        let mut spending = Vec::new();
        for candidate in with(Role::Open) {
            let column = this
                .program
                .add_column(new_column(costs.of[candidate], 0.0, 1.0));
            this.slots[candidate].column = column;
            spending.push((column, costs.of[candidate]));
            if pool.problem.candidates[candidate].is_later_tool()
                && roles[candidate - 1] == Role::Open
            {
                this.program
                    .add_row(0.0, f64::INFINITY, [(column - 1, 1.0), (column, -1.0)]);
            }
        }
        if let Some(cap) = cap {
            this.program
                .add_row(f64::NEG_INFINITY, cap - this.settled, spending);
        }

        // 2. The covers.
        for cover in covers {
            this.add_cover(pool, cover);
        }
        this
    }

    /// Adds a plan for each of the pool's planned cases. Where the demand fits as it is, every
    /// set has one.
    pub fn with_plans(mut self, pool: &Pool<'_>, requirement: &Requirement) -> Self {
        let Some(deadline) = requirement.deadline(&pool.objective) else {
            return self;
        };
        let planned = pool.planned.iter();
        let late: Vec<_> = planned
            .filter(|planned| planned.with_none < Quality::makespan(deadline))
            .collect();
        for slot in &mut self.slots {
            slot.has_own_flow |= late.len() > 1;
        }
        for planned in late {
            let time = (deadline * &planned.case.stretch).to_f64();
            let flows =
                PlanBuilder::add(pool.problem, planned, &self.slots, time, &mut self.program);
            self.plans.push((planned.case.clone(), flows));
        }
        self
    }

    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.plans.iter().map(|(case, _)| case)
    }

    /// Adds what the settled pairs leave of a cover.
    fn add_cover(&mut self, pool: &Pool<'_>, cover: &Cover) {
        let lacking =
            1.0 - cover.value(|candidate| f64::from(self.slots[candidate].role == Role::In));
        if lacking <= NEARLY_MET {
            return;
        }
        let open = cover
            .terms
            .iter()
            .filter(|term| self.slots[term.candidate].role == Role::Open);
        let rest: Cover = open
            .map(|&term| Term {
                share: (term.share / lacking).min(1.0),
                ..term
            })
            .collect();
        for term in &rest.terms {
            self.slots[term.candidate].has_own_flow = true;
        }
        let mut row = Vec::new();
        for terms in rest.by_operation(pool.problem) {
            let columns: Vec<_> = terms
                .iter()
                .map(|term| self.slots[term.candidate].column)
                .collect();
            let share = terms[0].share;
            if terms.len() >= MANY_MACHINES
                && share < 1.0
                && terms.iter().all(|term| term.share == share)
            {
                row.push((self.any_of(columns), share));
            } else {
                row.extend(columns.into_iter().zip(terms.iter().map(|term| term.share)));
            }
        }
        self.program.add_row(1.0, f64::INFINITY, row);
    }

    fn any_of(&mut self, columns: Vec<usize>) -> usize {
        *self.any_of.entry(columns).or_insert_with_key(|columns| {
            let any = self.program.add_column(Column::real(0.0, 0.0, 1.0));
            let chosen = columns.iter().map(|&column| (column, 1.0));
            self.program
                .add_row(0.0, f64::INFINITY, chosen.chain([(any, -1.0)]));
            any
        })
    }

    /// Offers a set that meets the requirement and agrees with the roles, with its outcome in each
    /// of the program's cases.
    pub fn start_from(&mut self, selection: &[usize], outcomes: &[Outcome]) {
        let mut values = vec![0.0; self.program.columns().len()];
        for ((case, flows), Outcome { result, .. }) in self.plans.iter().zip(outcomes) {
            let plan = result
                .solved
                .iter()
                .flat_map(|solved| solved.optimum.quantities(&result.instance));
            for (operation, machine, quantity) in plan {
                if let Some(flow) = flows.get(&(operation, machine)) {
                    let added = flow.per_demand * quantity / case.demand(operation);
                    values[flow.column] = (values[flow.column] + added).min(1.0);
                }
            }
        }
        for slot in selection.iter().map(|&candidate| self.slots[candidate]) {
            if slot.role == Role::Open {
                values[slot.column] = 1.0;
            }
        }
        for (columns, &any) in &self.any_of {
            values[any] = columns
                .iter()
                .map(|&column| values[column])
                .fold(0.0, f64::max);
        }
        self.program.set_start(values);
    }

    /// How far each candidate is chosen at a point.
    pub fn shares(&self, values: &[f64]) -> Vec<f64> {
        let share = |slot: &Slot| match slot.role {
            Role::Out => 0.0,
            Role::Open => values[slot.column],
            Role::In => 1.0,
        };
        self.slots.iter().map(share).collect()
    }
}

/// Scales the costs to the candidates that could be in a set that costs at most `most`, and opens
/// those.
pub(super) fn open_affordable(pool: &mut Pool<'_>, most: &Rational) -> Vec<Role> {
    pool.scale_costs(most);
    let role = |&affordable| if affordable { Role::Open } else { Role::Out };
    pool.costs.affordable.iter().map(role).collect()
}

/// The candidates that are chosen more than `threshold`.
pub(super) fn rounded(shares: &[f64], threshold: f64) -> Selection {
    (0..shares.len())
        .filter(|&at| shares[at] > threshold)
        .collect()
}
