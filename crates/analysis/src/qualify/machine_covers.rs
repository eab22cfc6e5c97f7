//! The covers that need no certificate: an operation with no machine needs one.

use std::collections::BTreeSet;

use super::candidate::{Operation, Placement};
use super::case::Case;
use super::cover::Cover;
use super::problem::SelectionProblem;
use super::quality::{Quality, Requirement};

/// Those that the empty set breaks, in any case.
pub(super) fn machine_covers(problem: &SelectionProblem, requirement: &Requirement) -> Vec<Cover> {
    broken_by(&[], &problem.cases, problem, requirement)
}

pub(super) fn broken_by(
    selection: &[usize],
    cases: &[Case],
    problem: &SelectionProblem,
    requirement: &Requirement,
) -> Vec<Cover> {
    if *requirement == Requirement::NOTHING {
        return Vec::new();
    }
    let set = Chosen {
        problem,
        marks: problem.marks(selection),
        bought: problem.bought(selection),
        needs_no_time: requirement.quality == Quality::Unlimited,
    };
    // Any robustness above 0 needs room for the operations without demand too.
    let concerns_all = *requirement > Requirement::DEADLINE;
    let mut all = BTreeSet::new();
    for case in cases {
        let concerned = |operation: &&Operation| concerns_all || case.demand(operation.id) > 0.0;
        let operations = problem.operations.iter().filter(concerned);
        all.extend(operations.filter_map(|operation| set.remedies(operation, case)));
    }
    all.into_iter()
        .map(|remedies| Cover::any_of(remedies.into_iter()))
        .collect()
}

struct Chosen<'a> {
    problem: &'a SelectionProblem<'a>,
    marks: Vec<bool>,
    bought: Vec<u32>,
    /// Whether only a machine on which the operation takes no time will do.
    needs_no_time: bool,
}

impl Chosen<'_> {
    /// If the set leaves an operation with no machine: for each that it could have, the pair that
    /// is lacking, or else the tool.
    fn remedies(&self, operation: &Operation, case: &Case) -> Option<BTreeSet<usize>> {
        let will_do = |placement: &&Placement| {
            case.is_ready(placement) && (!self.needs_no_time || placement.time.is_zero())
        };
        let first_tool =
            |placement: &Placement| self.problem.running_tools(placement.machine, case).next();
        let is_running = |placement: &Placement| {
            case.is_running(placement.machine, self.bought[placement.machine.index()])
        };
        let pairs = self
            .problem
            .pairs_of(operation, case)
            .filter(|(_, placement)| will_do(placement));
        let chosen = pairs
            .clone()
            .filter(|&(at, _)| self.marks[at])
            .map(|(_, placement)| placement);
        let held = operation.placements.iter().filter(will_do).chain(chosen);
        if held.clone().any(is_running) {
            return None;
        }
        let lacking = pairs.filter(|&(at, placement)| {
            !self.marks[at] && (is_running(placement) || first_tool(placement).is_some())
        });
        Some(
            lacking
                .map(|(at, _)| at)
                .chain(held.filter_map(first_tool))
                .collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use qualcap_core::MachineId;

    use super::super::problem::tests::one_busy_machine;
    use super::*;

    #[test]
    fn operations_that_have_a_machine_need_no_cover() {
        assert_eq!(
            machine_covers(&one_busy_machine(), &Requirement::DEADLINE),
            []
        );
    }

    #[test]
    fn with_its_only_tool_down_a_operation_needs_another_machine_or_another_tool() {
        let mut problem = one_busy_machine();
        problem.offer_tools(&[2, 0, 0]);
        problem.cases[0].outage = Some(MachineId::new(0));
        assert_eq!(
            machine_covers(&problem, &Requirement::DEADLINE),
            [[0, 1, 4], [2, 3, 4]].map(|remedies| Cover::any_of(remedies.into_iter()))
        );
    }
}
