//! The cells of the matrix that are on show.

use qualcap_core::OperationId;
use qualcap_driver::{Edit, MachineId};

use crate::html::order::Limiting;
use crate::html::{Order, Subject, shown};
use crate::view::numbers::Figure;

pub(super) struct Grid<'a> {
    pub subject: &'a Subject<'a>,
    pub order: &'a Order,
    pub limiting: &'a Limiting,
    pub operations: &'a [OperationId],
    pub machines: &'a [MachineId],
}

pub(super) struct Cell {
    /// "yes", "open" or "never", which name its symbols too.
    pub state: &'static str,
    /// Empty if its operation has no times of its own.
    pub time: String,
    pub class: String,
    pub label: String,
    pub is_in_limit: bool,
}

impl Grid<'_> {
    /// Whether a place is on show and in the limiting rectangle.
    fn is_in_limit(&self, y: Option<usize>, x: Option<usize>) -> bool {
        let operation = y.and_then(|y| self.operations.get(y));
        let machine = x.and_then(|x| self.machines.get(x));
        operation.is_some_and(|id| self.limiting.operations[id.index()])
            && machine.is_some_and(|&id| {
                self.subject.period.is_up(id) && !self.limiting.machines[id.index()]
            })
    }

    fn class(&self, y: usize, x: usize) -> String {
        let period = &self.subject.period;
        let operation = period.operation(self.operations[y]);
        let machine = period.machine(self.machines[x]);
        let is_changed = self.subject.edits().iter().any(|edit| {
            matches!(edit, Edit::Add(of, on) | Edit::Remove(of, on) if of == operation.name() && on == machine.name())
        });
        let group = |x: usize| self.order.machine_group[self.machines[x].index()];
        let inside = self.is_in_limit(Some(y), Some(x));
        let classes = [
            ("limit", inside),
            (
                "top",
                inside && !self.is_in_limit(y.checked_sub(1), Some(x)),
            ),
            ("bottom", inside && !self.is_in_limit(Some(y + 1), Some(x))),
            (
                "left",
                inside && !self.is_in_limit(Some(y), x.checked_sub(1)),
            ),
            ("right", inside && !self.is_in_limit(Some(y), Some(x + 1))),
            ("group", x > 0 && group(x) != group(x - 1)),
            ("down", !period.is_up(self.machines[x])),
            ("changed", is_changed),
        ];
        let names: Vec<_> = classes
            .into_iter()
            .filter_map(|(name, holds)| holds.then_some(name))
            .collect();
        names.join(" ")
    }

    pub fn cell(&self, y: usize, x: usize) -> Cell {
        let period = &self.subject.period;
        let machine = self.machines[x];
        let operation = period.operation(self.operations[y]);
        let (state, mut words) = if operation.is_qualified(machine) {
            ("yes", "qualified".to_owned())
        } else if operation.allows(machine) {
            let cost = Figure::given(&operation.cost(machine).into()).text();
            ("open", format!("can be qualified, at a cost of {cost}"))
        } else {
            ("never", "cannot be qualified".to_owned())
        };
        let own = operation
            .times()
            .into_iter()
            .flatten()
            .find(|(id, _)| *id == machine && state != "never");
        let time = own
            .map(|(_, time)| Figure::brief(&time.into()).text())
            .unwrap_or_default();
        if !time.is_empty() {
            words += &format!("; takes {time}");
        }
        Cell {
            state,
            time,
            class: self.class(y, x),
            label: shown(&format!(
                "{} on {}: {words}",
                operation.name(),
                period.machine(machine).name()
            )),
            is_in_limit: self.is_in_limit(Some(y), Some(x)),
        }
    }
}
