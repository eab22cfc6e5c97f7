//! Which part of a plant the matrix is about.

use std::collections::HashSet;

use qualcap_core::OperationId;
use qualcap_driver::{MachineId, Name, WorkCentre};

use crate::html::pager::List;
use crate::html::{Order, Subject, Window, shown};
use crate::view::numbers;

const TITLE: &str = "Who may run where";
/// The worst so many can be picked; the search reaches the rest.
const MOST_CENTRES: usize = 200;

pub(super) struct Scope {
    pub title: String,
    pub operations: Vec<OperationId>,
    pub machines: Vec<MachineId>,
    pub centres: Vec<CentreChoice>,
}

pub(super) struct CentreChoice {
    pub number: usize,
    pub label: String,
    pub is_shown: bool,
}

/// The centre that a machine is in now. Edits may have joined or split those of the order.
fn centre_of<'a>(subject: &Subject<'a>, machine: &Name) -> Option<&'a WorkCentre> {
    subject
        .analysis
        .centres
        .iter()
        .find(|centre| centre.machines.contains(machine))
}

fn choices(subject: &Subject<'_>, order: &Order, picked: usize) -> Vec<CentreChoice> {
    let label = |name: &Name| match centre_of(subject, name)
        .and_then(|centre| centre.utilisation.as_ref())
    {
        Some(share) => format!("{} ({})", shown(name), numbers::utilisation(share)),
        None => shown(name),
    };
    let each = order
        .centres
        .iter()
        .map(label)
        .enumerate()
        .take(MOST_CENTRES);
    let all = (order.centres.len(), "All of them".to_owned());
    let picked = picked.min(order.centres.len());
    each.chain([all])
        .map(|(number, label)| CentreChoice {
            number,
            label,
            is_shown: number == picked,
        })
        .collect()
}

impl Scope {
    pub fn whole(order: &Order) -> Self {
        Self {
            title: TITLE.to_owned(),
            operations: order.operations.clone(),
            machines: order.machines.clone(),
            centres: Vec::new(),
        }
    }

    /// A work centre's operations, with every machine that they may use. It is the whole where
    /// there is only one centre, or no plan, or the planner looks for a name.
    pub fn of_centre(subject: &Subject<'_>, order: &Order, window: Option<&Window>) -> Self {
        let period = &subject.period;
        let mut scope = Self::whole(order);
        if order.centres.len() < 2 || subject.analysis.bottleneck.makespan.is_none() {
            return scope;
        }
        let is_searching = window.is_some_and(|window| {
            window.is_searching(List::MatrixRows) || window.is_searching(List::MatrixColumns)
        });
        let picked = if is_searching {
            usize::MAX
        } else {
            window.map_or(0, |window| window.centre)
        };
        scope.centres = choices(subject, order, picked);
        let Some((name, centre)) = order
            .centres
            .get(picked)
            .and_then(|name| Some((name, centre_of(subject, name)?)))
        else {
            return scope;
        };

        let names: HashSet<_> = centre.machines.iter().collect();
        let is_member = |id: &MachineId| names.contains(period.machine(*id).name());
        scope
            .operations
            .retain(|&id| period.operation(id).qualified().iter().any(is_member));
        let operations = &scope.operations;
        scope.machines.retain(|id| {
            is_member(id)
                || operations
                    .iter()
                    .any(|&row| period.operation(row).allows(*id))
        });
        scope.machines.sort_by_key(|id| !is_member(id));
        scope.title = format!("{TITLE}: the work centre of {name}");
        scope
    }
}
