//! The panel of utilisation, by machine or work centre: bars, or with periods a heat map.

use std::cmp::Ordering;
use std::collections::HashMap;

use askama::Template;
use qualcap_core::text::counted;
use qualcap_driver::{Analysis, MachineId, MachineMargin, Rational};

use super::chart::{scale, size};
use super::order::{peak, strain};
use super::{Order, Subject, Window, empty_panel, panel, shown};
use crate::view::numbers::{self, Side};
use crate::view::{Cell, Column, Fractions, figures};

const MOST_ROWS: usize = 12;
/// The classes of the style sheet for a share of up to 1, each after the least that it stands for.
const SHADES: [(f64, &str); 4] = [
    (0.95, "tight"),
    (0.85, "busy"),
    (0.7, "steady"),
    (0.0, "idle"),
];

#[derive(Template)]
#[template(path = "usage.html")]
struct Usage {
    is_live: bool,
    /// Empty unless there are several.
    periods: Vec<Period>,
    rows: Vec<Row>,
    /// Where a bar reaches 100%, in percent of the width. `None` if there is no deadline.
    full: Option<f64>,
    note: String,
}

struct Period {
    name: String,
    is_shown: bool,
    robustness: String,
}

struct Row {
    name: String,
    /// Its tools, or its other machines.
    detail: String,
    /// Of the machine that a tool would be added to.
    machine: usize,
    loads: Vec<Load>,
}

struct Load {
    text: String,
    shade: &'static str,
    /// Of its bar, in percent.
    width: f64,
}

/// Each machine by itself, or where they are many each work centre.
fn groups(
    Subject {
        workshop, analysis, ..
    }: &Subject<'_>,
) -> (&'static str, Vec<Vec<MachineId>>) {
    let are_joined = analysis
        .centres
        .iter()
        .any(|centre| centre.machines.len() > 1);
    if workshop.machines().len() <= MOST_ROWS || analysis.centres.len() < 2 || !are_joined {
        return (
            "machine",
            workshop.machine_ids().map(|id| vec![id]).collect(),
        );
    }
    let ids: HashMap<_, _> = workshop
        .machine_ids()
        .map(|id| (workshop.machine(id).name(), id))
        .collect();
    let centres = analysis
        .centres
        .iter()
        .map(|centre| centre.machines.iter().map(|name| ids[name]).collect());
    ("work centre", centres.collect())
}

fn busiest(analysis: &Analysis, group: &[MachineId]) -> MachineId {
    let strain = |id: &MachineId| strain(&analysis.machines[id.index()]);
    *group
        .iter()
        .rev()
        .max_by(|a, b| strain(a).total_cmp(&strain(b)))
        .expect("a group has a machine")
}

fn shade(row: &MachineMargin) -> &'static str {
    let Some(share) = &row.utilisation else {
        return if row.critical { "busy" } else { "steady" };
    };
    if share.compare(&Rational::ONE.into()) == Some(Ordering::Greater) {
        return "over";
    }
    let shown = numbers::utilisation_in_percent(share) / 100.0;
    SHADES
        .iter()
        .find(|(least, _)| shown >= *least)
        .map_or("idle", |(_, class)| class)
}

fn row(subject: &Subject<'_>, group: &[MachineId], scale: f64) -> Row {
    let id = busiest(subject.analysis, group);
    let machine = subject.workshop.machine(id);
    let load = |analysis: &&Analysis| {
        let row = &analysis.machines[busiest(analysis, group).index()];
        let cell = match &row.utilisation {
            Some(share) => Cell::Share(share.clone()),
            None => Cell::time(row.load.as_ref(), Side::Up).or("–"),
        };
        let shade = if row.load.is_some() {
            shade(row)
        } else {
            "none"
        };
        Load {
            text: cell.text(),
            shade,
            width: strain(row) * scale,
        }
    };
    Row {
        name: shown(machine.name()),
        detail: match (group.len(), machine.count()) {
            (1, _) if !machine.is_up() => "down".to_owned(),
            (1, 1) => String::new(),
            (1, tools) => counted(tools as usize, "tool"),
            (machines, _) => format!("and {} more", machines - 1),
        },
        machine: id.index(),
        loads: subject.analyses().iter().map(load).collect(),
    }
}

fn periods(subject: &Subject<'_>) -> Vec<Period> {
    let cells = subject
        .periods
        .iter()
        .map(|period| figures::robustness(&period.result.figures()));
    let robustness = Column {
        title: String::new(),
        cells: cells.collect(),
    };
    let periods = subject
        .periods
        .iter()
        .zip(robustness.texts(Fractions::None))
        .map(|(period, robustness)| Period {
            name: shown(&period.name),
            is_shown: subject.workshop.find_period(&period.name).is_ok(),
            robustness,
        });
    periods.filter(|_| subject.periods.len() > 1).collect()
}

pub(super) fn usage(subject: &Subject<'_>, order: &Order, window: Option<&Window>) -> String {
    let (noun, mut groups) = groups(subject);
    let has_deadline = size(&subject.analysis.tolerance.deadline) > 0.0;
    let title = match has_deadline {
        true => format!("Utilisation by {noun}"),
        false => subject.wording().time_title(&format!("Load by {noun}")),
    };
    if subject.periods.len() < 2 && subject.analysis.bottleneck.makespan.is_none() {
        return empty_panel(
            "usage",
            &title,
            "There are no loads while a product has no machine.",
        );
    }

    // The busiest are chosen as things stand, but keep their places while the planner edits.
    let peaks = peak(subject);
    let highest =
        |group: &[MachineId]| group.iter().map(|id| peaks[id.index()]).fold(0.0, f64::max);
    groups.sort_by(|a, b| highest(b).total_cmp(&highest(a)));
    let rest = groups.split_off(groups.len().min(MOST_ROWS));
    groups.sort_by_cached_key(|group| order.busiest.iter().position(|id| group.contains(id)));

    let scale = scale(peaks.iter().copied().chain(has_deadline.then_some(1.0)));
    let usage = Usage {
        is_live: window.is_some(),
        periods: periods(subject),
        rows: groups
            .iter()
            .map(|group| row(subject, group, scale))
            .collect(),
        full: has_deadline.then_some(scale),
        note: match rest.len() {
            0 => String::new(),
            count => format!(
                "Not shown: {}, none of them busier.",
                counted(count, &format!("more {noun}"))
            ),
        },
    };
    let lead = if window.is_some() && !usage.periods.is_empty() {
        "Pick a period to see it in full."
    } else {
        ""
    };
    panel("usage", &title, lead, &usage)
}
