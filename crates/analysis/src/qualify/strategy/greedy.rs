//! The heuristic: add what the certificate asks for where the plan has room, then drop what is not
//! needed.

use std::cmp::Ordering;

use qualcap_core::{MachineId, Rational};

use super::task::Task;
use crate::qualify::candidate::{Candidate, Selection};
use crate::qualify::case::Case;
use crate::qualify::cover::{Cover, NEARLY_MET, Term};
use crate::qualify::machine_covers::machine_covers;
use crate::qualify::oracle::Oracle;
use crate::qualify::pool::Pool;
use crate::qualify::quality::Requirement;
use crate::{Session, SolveError};

/// A pair on a full machine still helps this much, since that machine can pass work on in its turn.
const LEAST_FIT: f64 = 0.15;

#[derive(Default)]
pub(super) struct Repair {
    /// `None` if it was given up, so far above the cap that pruning would not bring it back.
    pub selection: Option<Selection>,
    /// The covers that were broken on the way.
    pub violated: Vec<Cover>,
    /// The case that failed first.
    pub failed: Option<Case>,
}

/// A set that is being extended.
struct Draft {
    marks: Vec<bool>,
    /// The case that it is being extended for.
    case: Case,
    /// There, an estimate of each machine's busy time.
    loads: Vec<f64>,
    /// There, the running time that each machine gives in a unit of time.
    capacities: Vec<f64>,
}

impl Draft {
    fn turn_to(&mut self, case: &Case, bought: &[u32]) {
        // A machine that is not running counts as it would with a tool that does.
        let capacity = |(at, &bought): (usize, &u32)| {
            let machine = MachineId::new(at);
            (case.tool_capacity(machine) * Rational::from(case.tools(machine, bought).max(1)))
                .to_f64()
        };
        self.capacities = bought.iter().enumerate().map(capacity).collect();
        self.case = case.clone();
    }

    /// The time that all of a pair's operation would take on its machine. 0 for a tool.
    fn load(&self, candidate: &Candidate) -> f64 {
        let Some((operation, placement)) = candidate.operation().zip(candidate.placement()) else {
            return 0.0;
        };
        let capacity = self.capacities[placement.machine.index()].max(f64::MIN_POSITIVE);
        self.case.demand(operation) * placement.rough_time / capacity
    }
}

/// A candidate that could be added to meet a cover.
struct Offer {
    term: Term,
    share_per_cost: f64,
    /// Its machine's load with it.
    load_after: f64,
}

impl Offer {
    /// The better comes first.
    fn compare(&self, other: &Self) -> Ordering {
        other
            .share_per_cost
            .total_cmp(&self.share_per_cost)
            .then(self.load_after.total_cmp(&other.load_after))
    }
}

/// Extends `selection` until it meets a requirement that can be met.
fn repair(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    selection: &[usize],
    task: &Task<'_>,
) -> Result<Repair, SolveError> {
    let requirement = task.requirement;
    let mut draft = Draft {
        marks: oracle.problem.marks(&[]),
        case: oracle.problem.cases[0].clone(),
        capacities: Vec::new(),
        loads: vec![0.0; oracle.problem.plant.machines().len()],
    };
    draft.turn_to(&oracle.problem.cases[0], &oracle.problem.bought(selection));
    for &candidate in selection {
        oracle.problem.mark(&mut draft.marks, candidate);
    }
    let mut repair = Repair::default();
    for cover in machine_covers(oracle.problem, requirement) {
        satisfy(pool, &cover, requirement, &mut draft);
    }
    loop {
        // 1. Verify the set.
        let selection: Selection = (0..draft.marks.len())
            .filter(|&at| draft.marks[at])
            .collect();
        let evaluation = oracle.verify(&selection, task.session)?;
        // All the pairs are known to meet it, though another enclosure of theirs may not show
        // that.
        let has_all = selection.len() == draft.marks.len();
        if has_all || requirement.is_met_by(&evaluation.quality) {
            repair.selection = Some(selection);
            return Ok(repair);
        }

        // 2. Learn why it fails.
        let covers = pool.learn(oracle, &selection, &evaluation, requirement);
        repair.violated.extend_from_slice(&covers);
        let worst = evaluation.worst();
        repair.failed.get_or_insert_with(|| worst.case.clone());
        let cost = oracle.problem.cost(&selection);
        if task.cap.is_some_and(|cap| cost > cap + cap) {
            return Ok(repair);
        }

        // 3. Add pairs to meet the cover that cuts it off. Only enclosures can leave a failure
        // that no pair is asked to mend.
        draft.loads = worst.loads();
        draft.turn_to(&worst.case, &oracle.problem.bought(&selection));
        if let Some(cover) = covers.first() {
            satisfy(pool, cover, requirement, &mut draft);
        }
        if draft.marks == oracle.problem.marks(&selection) {
            draft.marks.fill(true);
        }
    }
}

/// Adds the best offers until the cover is met, or none is left.
fn satisfy(pool: &Pool<'_>, cover: &Cover, requirement: &Requirement, draft: &mut Draft) {
    let candidates = &pool.problem.candidates;
    let deadline = requirement
        .deadline(&pool.objective)
        .map_or(f64::INFINITY, |time| (time * &draft.case.stretch).to_f64());
    let mut lacking = 1.0 - cover.value(|at| f64::from(draft.marks[at]));
    let mut open: Vec<_> = cover
        .terms
        .iter()
        .copied()
        .filter(|term| !draft.marks[term.candidate])
        .collect();
    while lacking > NEARLY_MET {
        let offers = open
            .iter()
            .map(|&term| offer(pool, term, lacking, deadline, draft));
        let Some(Offer { term, .. }) = offers.min_by(Offer::compare) else {
            return;
        };
        let candidate = &candidates[term.candidate];
        let load = draft.load(candidate) * lacking.min(term.share) / term.share;
        pool.problem.mark(&mut draft.marks, term.candidate);
        draft.loads[candidate.machine().index()] += load;
        lacking -= term.share;
        // The gains of one operation do not add up.
        open.retain(|other| {
            !draft.marks[other.candidate]
                && !candidates[other.candidate].shares_operation_with(candidate)
        });
    }
}

fn offer(pool: &Pool<'_>, term: Term, lacking: f64, deadline: f64, draft: &Draft) -> Offer {
    let candidate = &pool.problem.candidates[term.candidate];
    let load = draft.load(candidate);
    let busy = draft.loads[candidate.machine().index()];
    let room = deadline - busy;
    let fit = if load <= room || candidate.operation().is_none() {
        1.0
    } else {
        (room / load).max(LEAST_FIT)
    };
    let share_per_cost = pool
        .costs
        .per_cost(fit * term.share.min(lacking), term.candidate);
    Offer {
        term,
        share_per_cost,
        load_after: busy + load,
    }
}

/// Drops candidates from a set that meets `requirement`, the dearest and then the lightest
/// first, until none can go.
pub(in crate::qualify) fn prune(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    mut selection: Selection,
    requirement: &Requirement,
    session: &Session<'_>,
) -> Result<Selection, SolveError> {
    let cost = |at: usize| pool.costs.of[at];
    let load = |at: usize| oracle.problem.load(&oracle.problem.candidates[at]);
    let mut order = selection.clone();
    let first_tool = oracle.problem.pair_count();
    let tool = |at: usize| (at >= first_tool).then_some(at);
    order.sort_by(|&a, &b| {
        cost(b)
            .total_cmp(&cost(a))
            .then(load(a).total_cmp(&load(b)))
            .then(tool(b).cmp(&tool(a)))
    });

    let mut marks = oracle.problem.marks(&selection);
    let known = machine_covers(oracle.problem, requirement)
        .into_iter()
        .chain(pool.covers(requirement));
    let mut covers: Vec<_> = known.map(|cover| cover.within(&marks)).collect();
    for candidate in order {
        // A known cover shows that most pairs are needed, which saves solving without them.
        marks[candidate] = false;
        let may_go = covers.iter().all(|cover| cover.is_met_by(&marks));
        marks[candidate] = true;
        if !may_go || oracle.problem.is_held_by_later_tool(&marks, candidate) {
            continue;
        }
        let mut fewer = selection.clone();
        fewer.retain(|&other| other != candidate);
        let evaluation = oracle.verify(&fewer, session)?;
        if requirement.is_met_by(&evaluation.quality) {
            marks[candidate] = false;
            selection = fewer;
        } else {
            let learnt = pool.learn(oracle, &fewer, &evaluation, requirement);
            covers.extend(learnt.into_iter().map(|cover| cover.within(&marks)));
        }
    }
    Ok(selection)
}

/// Makes a good set of any, and says what was broken on the way.
pub(super) fn repair_and_prune(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &Task<'_>,
    selection: &[usize],
) -> Result<Repair, SolveError> {
    let repair = repair(oracle, pool, selection, task)?;
    if let Some(good) = repair.selection.clone() {
        prune(oracle, pool, good, task.requirement, task.session)?;
    }
    Ok(repair)
}
