//! The choice as a program: a binary for each open pair, a plan that has to fit, and the covers found so far.
//!
//! It is a relaxation throughout: what is rounded is rounded to let more sets through. Uniform products with the
//! same settled machines share their plan's variables, so its size follows the open pairs, not the workshop.

use std::collections::HashMap;

use qualcap_core::lp::{Column, LinearProgram};
use qualcap_core::{MachineId, ProductId, Rational};

use super::grade::{Grade, Outcome, Requirement};
use super::search::Search;
use super::space::{Item, Route, Selection};
use super::wall::{Cover, SMALLEST};

/// A product's gain counts once, on however many machines it is qualified. From this many, that is worth a column.
const MANY_MACHINES: usize = 4;

/// What a program may do with a candidate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Out,
    Open,
    In,
}

pub(super) struct Program {
    pub program: LinearProgram,
    roles: Vec<Role>,
    /// The column of each open candidate.
    columns: Vec<usize>,
    /// The columns that say whether any of some pairs' columns is chosen.
    any: Vec<(usize, Vec<usize>)>,
    /// For a product on a machine: the column that its work there counts towards, and what one unit adds to that.
    flows: HashMap<(ProductId, MachineId), (usize, f64)>,
    /// The cost of the settled pairs, which the objective leaves out.
    pub settled: f64,
}

/// The most of a load that one machine can take by `deadline`, and the share of that machine which it then fills.
fn fit(load: f64, deadline: f64) -> (f64, f64) {
    match load {
        0.0 => (1.0, 0.0),
        _ if load <= deadline => (1.0, Some(load / deadline).filter(|&share| share >= 1e-8).unwrap_or(0.0)),
        _ => ((deadline / load).max(SMALLEST), 1.0),
    }
}

impl Program {
    /// `cap` is in the objective's units. Without `whole`, pairs may be chosen in part.
    pub fn new(
        search: &Search<'_>,
        requirement: &Requirement,
        roles: Vec<Role>,
        covers: &[Cover],
        cap: Option<f64>,
        whole: bool,
    ) -> Self {
        let mut program = LinearProgram::default();
        let kind = if whole { Column::integer } else { Column::real };
        let with = |role| (0..roles.len()).filter(|&at| roles[at] == role).collect::<Vec<_>>();
        let (open, mut columns) = (with(Role::Open), vec![usize::MAX; roles.len()]);
        open.iter().for_each(|&at| columns[at] = program.add_column(kind(search.costs.of[at], 0.0, 1.0)));
        let settled = with(Role::In).iter().map(|&at| search.costs.of[at]).sum();
        if let Some(cap) = cap {
            program.add_row(
                f64::NEG_INFINITY,
                cap - settled,
                open.iter().map(|&at| (columns[at], search.costs.of[at])),
            );
        }
        // A pair that is chosen in part and is in no cover is chosen just as far as it is used.
        let mut apart = vec![whole; roles.len()];
        let mut once = HashMap::new();
        for cover in covers {
            let left = 1.0 - cover.value(|at| f64::from(roles[at] == Role::In));
            if left <= 1e-9 {
                continue;
            }
            let terms: Vec<_> = cover
                .0
                .iter()
                .filter(|term| roles[term.0] == Role::Open)
                .map(|&(at, share)| (at, (share / left).min(1.0)))
                .collect();
            terms.iter().for_each(|term| apart[term.0] = true);
            let mut row = Vec::new();
            for group in search.space.by_product(&terms) {
                let most = group.iter().map(|term| term.1).fold(0.0, f64::max);
                if group.len() < MANY_MACHINES || group.iter().any(|term| term.1 < most) || most == 1.0 {
                    row.extend(group.iter().map(|&(at, share)| (columns[at], share)));
                    continue;
                }
                let pairs: Vec<_> = group.iter().map(|term| columns[term.0]).collect();
                let any = once.entry(pairs).or_insert_with_key(|pairs| {
                    let any = program.add_column(Column::real(0.0, 0.0, 1.0));
                    program.add_row(0.0, f64::INFINITY, pairs.iter().map(|&pair| (pair, 1.0)).chain([(any, -1.0)]));
                    any
                });
                row.push((*any, most));
            }
            program.add_row(1.0, f64::INFINITY, row);
        }
        let any = once.into_iter().map(|(pairs, column)| (column, pairs)).collect();
        let mut built = Self { program, roles, columns, any, flows: HashMap::new(), settled };
        // Where the demand fits as it is, every set has a plan.
        let fits = |deadline: &&Rational| search.bottom.sure >= Grade::makespan(deadline);
        if let Some(deadline) = requirement.deadline(&search.measure).filter(|deadline| !fits(deadline)) {
            built.add_plan(search, deadline, &apart);
        }
        built
    }

    fn add_plan(&mut self, search: &Search<'_>, deadline: &Rational, apart: &[bool]) {
        let (space, deadline) = (search.space, deadline.to_f64());
        let mut classes: Vec<Vec<(&Item, Vec<&Route>)>> = Vec::new();
        let mut known = HashMap::new();
        for item in space.items.iter().filter(|item| item.demand > 0.0) {
            let settled = item.candidates.clone().filter(|&at| self.roles[at] == Role::In);
            let mut routes: Vec<_> = item.routes.iter().chain(settled.map(|at| &space.candidates[at].route)).collect();
            routes.sort_unstable_by_key(|route| route.machine);
            let mut class = classes.len();
            if search.uniform && !routes.is_empty() && routes.iter().all(|route| route.rough_time > 0.0) {
                class = *known.entry(routes.iter().map(|route| route.machine).collect::<Vec<_>>()).or_insert(class);
            }
            classes.resize_with(classes.len().max(class + 1), Vec::new);
            classes[class].push((item, routes));
        }
        let mut loads = vec![Vec::new(); space.workshop.machines().len()];
        for class in &classes {
            let load_on =
                |at: usize| class.iter().map(|(item, routes)| item.demand * routes[at].rough_time).sum::<f64>();
            let mut made = Vec::new();
            let whole = if class.len() > 1 { load_on(0) } else { 0.0 };
            let weight = |(item, routes): &(&Item, Vec<&Route>)| {
                if class.len() > 1 { item.demand * routes[0].rough_time / whole } else { 1.0 }
            };
            for (at, route) in class[0].1.iter().enumerate() {
                let (most, share) = fit(load_on(at), deadline);
                let column = self.program.add_column(Column::real(0.0, 0.0, 1.0));
                made.push((column, most));
                loads[route.machine.index()].push((column, share));
                self.flows
                    .extend(class.iter().map(|member| ((member.0.id, route.machine), (column, weight(member) / most))));
            }
            for member @ (item, _) in class {
                let mut moved = Vec::new();
                for at in item.candidates.clone().filter(|&at| self.roles[at] == Role::Open) {
                    let route = &space.candidates[at].route;
                    let (most, share) = fit(item.demand * route.rough_time, deadline);
                    let mut column = self.columns[at];
                    if apart[at] {
                        column = self.program.add_column(Column::real(0.0, 0.0, 1.0));
                        self.program.add_row(f64::NEG_INFINITY, 0.0, [(column, 1.0), (self.columns[at], -1.0)]);
                    }
                    moved.push((column, most));
                    loads[route.machine.index()].push((column, share));
                    self.flows.insert((item.id, route.machine), (column, most.recip()));
                }
                made.extend(moved.iter().map(|&(column, most)| (column, (most * weight(member)).max(SMALLEST))));
                if class.len() > 1 && moved.len() > 1 {
                    self.program.add_row(f64::NEG_INFINITY, 1.0, moved.into_iter().filter(|term| term.1 > SMALLEST));
                }
            }
            self.program.add_row(1.0, f64::INFINITY, made);
        }
        for load in loads {
            self.program.add_row(f64::NEG_INFINITY, 1.0, load.into_iter().filter(|term| term.1 > 0.0));
        }
    }

    /// Offers a set that meets the requirement and agrees with the roles.
    pub fn start_from(&mut self, search: &Search<'_>, selection: &[usize], outcome: &Outcome) {
        let mut values = vec![0.0; self.program.columns().len()];
        let plans = outcome.case.solved.iter().map(|solved| solved.optimum.plan());
        for (product, machine, quantity) in plans.flat_map(|plan| plan.quantities(&outcome.case.instance)) {
            if let Some(&(column, per_share)) = self.flows.get(&(product, machine)) {
                values[column] = (values[column] + per_share * quantity / search.space.item(product).demand).min(1.0);
            }
        }
        selection.iter().filter(|&&at| self.roles[at] == Role::Open).for_each(|&at| values[self.columns[at]] = 1.0);
        self.any
            .iter()
            .for_each(|(column, pairs)| values[*column] = pairs.iter().map(|&pair| values[pair]).fold(0.0, f64::max));
        self.program.set_start(values);
    }

    /// How far each candidate is chosen at a point.
    pub fn shares(&self, values: &[f64]) -> Vec<f64> {
        let share = |(role, &column): (&Role, &usize)| {
            if *role == Role::Open { values[column] } else { f64::from(*role == Role::In) }
        };
        self.roles.iter().zip(&self.columns).map(share).collect()
    }
}

/// The candidates that are chosen more than `threshold`.
pub(super) fn rounded(shares: &[f64], threshold: f64) -> Selection {
    (0..shares.len()).filter(|&at| shares[at] > threshold).collect()
}
