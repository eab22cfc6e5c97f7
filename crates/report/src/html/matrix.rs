//! The qualification matrix with its names: all of a small one, and a window on a large one.

use qualcap_core::text::{counted, grouped, typed};
use qualcap_driver::{Edit, Name, Num};

use super::order::{Limiting, Order};
use super::{Subject, shown};
use crate::view::numbers::{self, Side};
use crate::view::row_noun;

/// Up to `ALL_ROWS` products are shown whole, and more by pages of `ROWS`.
const ALL_ROWS: usize = 40;
const ROWS: usize = 24;
const COLUMNS: usize = 32;

/// The part of the matrix on show: for products and then machines, a piece of a name to look for,
/// and a page.
#[derive(Clone, Debug, Default)]
pub struct Window {
    pub find: [String; 2],
    pub page: [usize; 2],
}

pub(crate) struct Matrix {
    pub explanation: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Empty if everything is on show.
    pub pagers: Vec<Pager>,
}

pub(crate) struct Pager {
    pub axis: usize,
    pub noun: &'static str,
    pub find: String,
    pub range: String,
    pub page: usize,
    pub last: bool,
}

pub(crate) struct Column {
    pub id: usize,
    pub name: String,
    pub up: bool,
    /// Whether a click can take it down, or bring it back.
    pub switchable: bool,
    pub limiting: bool,
    pub starts_group: bool,
}

pub(crate) struct Row {
    pub id: usize,
    pub name: String,
    pub demand: String,
    pub limiting: bool,
    pub starts_group: bool,
    pub cells: Vec<Cell>,
}

pub(crate) struct Cell {
    /// "yes", "open" or "never", which name its symbols too.
    pub state: &'static str,
    pub class: String,
    pub label: String,
}

/// The ids on a page of those whose names match, and the pager if there is more than that.
fn page<'a, T: Copy>(
    ids: &[T],
    name: impl Fn(T) -> &'a Name,
    noun: &'static str,
    axis: usize,
    window: &Window,
) -> (Vec<T>, Option<Pager>) {
    let size = match axis {
        0 if ids.len() <= ALL_ROWS => ALL_ROWS,
        0 => ROWS,
        _ => COLUMNS,
    };
    let wanted = window.find[axis].trim().to_lowercase();
    let mut found: Vec<_> = ids
        .iter()
        .copied()
        .filter(|&id| wanted.is_empty() || name(id).to_lowercase().contains(&wanted))
        .collect();
    found.sort_by_cached_key(|&id| !wanted.is_empty() && name(id).to_lowercase() != wanted);
    let page = window.page[axis].min(found.len().saturating_sub(1) / size);
    let (start, end) = (page * size, found.len().min((page + 1) * size));
    let range = match found.len() {
        0 => format!("No {noun} has that in its name"),
        all => format!(
            "{} to {} of {}",
            grouped(start as u64 + 1),
            grouped(end as u64),
            counted(all, noun)
        ),
    };
    let pager = Pager {
        axis,
        noun,
        find: window.find[axis].clone(),
        range,
        page,
        last: end == found.len(),
    };
    (
        found[start..end].to_vec(),
        (ids.len() > size).then_some(pager),
    )
}

pub(crate) fn is_windowed(subject: &Subject<'_>) -> bool {
    subject.workshop.operations().len() > ALL_ROWS || subject.workshop.machines().len() > COLUMNS
}

impl Matrix {
    pub fn has_short_names(&self) -> bool {
        self.columns
            .iter()
            .all(|column| column.name.chars().count() <= 3)
    }

    pub fn new(subject: &Subject<'_>, order: &Order, window: &Window) -> Self {
        let (workshop, limiting) = (subject.workshop, Limiting::new(subject));
        let edits = subject.changes.map_or(&[][..], |changes| changes.0);
        let (products, product_pager) = page(
            &order.products,
            |id| workshop.operation(id).name(),
            row_noun(workshop),
            0,
            window,
        );
        let (machines, machine_pager) = page(
            &order.machines,
            |id| workshop.machine(id).name(),
            "machine",
            1,
            window,
        );
        let starts =
            |at: usize, group: &dyn Fn(usize) -> usize| at > 0 && group(at) != group(at - 1);
        let columns = machines.iter().enumerate().map(|(at, &id)| {
            let machine = workshop.machine(id);
            Column {
                id: id.index(),
                name: shown(machine.name()),
                up: machine.is_up(),
                switchable: machine.is_up() || edits.contains(&Edit::Down(machine.name().clone())),
                limiting: limiting.machines[id.index()],
                starts_group: starts(at, &|at| order.machine_group[machines[at].index()]),
            }
        });
        let columns: Vec<_> = columns.collect();
        let marked = |row: Option<usize>, column: Option<usize>| {
            let in_rows = row
                .and_then(|row| products.get(row))
                .is_some_and(|id| limiting.products[id.index()]);
            in_rows
                && column
                    .and_then(|column| columns.get(column))
                    .is_some_and(|column| column.up && !column.limiting)
        };
        let cell = |y: usize, x: usize| {
            let (product, machine) = (
                workshop.operation(products[y]),
                workshop.machine(machines[x]),
            );
            let is_this = |edit: &Edit| match edit {
                Edit::Add(of, on) | Edit::Remove(of, on) => {
                    of == product.name() && on == machine.name()
                }
                _ => false,
            };
            let (state, words) = match () {
                () if product.is_qualified(machines[x]) => ("yes", "qualified".to_owned()),
                () if product.allows(machines[x]) => (
                    "open",
                    format!(
                        "can be qualified, at a cost of {}",
                        Num::from(product.cost(machines[x]))
                    ),
                ),
                () => ("never", "cannot be qualified".to_owned()),
            };
            let inside = marked(Some(y), Some(x));
            let classes = [
                ("limit", inside),
                ("top", inside && !marked(y.checked_sub(1), Some(x))),
                ("bottom", inside && !marked(Some(y + 1), Some(x))),
                ("left", inside && !marked(Some(y), x.checked_sub(1))),
                ("right", inside && !marked(Some(y), Some(x + 1))),
                ("group", columns[x].starts_group),
                ("down", !machine.is_up()),
                ("changed", edits.iter().any(is_this)),
            ];
            let class = classes
                .iter()
                .filter(|class| class.1)
                .map(|class| class.0)
                .collect::<Vec<_>>()
                .join(" ");
            Cell {
                state,
                class,
                label: shown(&format!(
                    "{} on {}: {words}",
                    product.name(),
                    machine.name()
                )),
            }
        };
        let rows = products.iter().enumerate().map(|(y, &id)| Row {
            id: id.index(),
            name: shown(workshop.operation(id).name()),
            demand: match workshop.operation(id).demand() {
                passes if workshop.has_routes() => numbers::units(&passes.into(), Side::Up),
                demand => typed(demand),
            },
            limiting: limiting.products[id.index()],
            starts_group: starts(y, &|at| order.product_group[products[at].index()]),
            cells: (0..machines.len()).map(|x| cell(y, x)).collect(),
        });
        let rows = rows.collect();
        Self {
            explanation: explanation(subject, &limiting),
            rows,
            columns,
            pagers: product_pager.into_iter().chain(machine_pager).collect(),
        }
    }
}

fn explanation(subject: &Subject<'_>, limiting: &Limiting) -> String {
    let products = limiting.products.iter().filter(|&&inside| inside).count();
    let machines = subject.workshop.machines().iter().zip(&limiting.machines);
    let others = machines
        .filter(|(machine, inside)| machine.is_up() && !**inside)
        .count();
    let unrelated = subject.analysis.bottleneck.ideal_makespan.is_none()
        && subject.analysis.bottleneck.makespan.is_some();
    match (products, others) {
        (0, _) => "Nothing limits this workshop, so no rectangle is marked.".to_owned(),
        (_, 0) if unrelated => "Every running machine is part of the limit, so no rectangle is \
                                marked. Only a faster pair can help."
            .to_owned(),
        (_, 0) => "Every running machine is part of the limit, so no rectangle is marked, and no \
                   new qualification can help."
            .to_owned(),
        _ => format!(
            "The hatched rectangle is the limit: {} that cannot use {}. A new qualification helps \
             {}.",
            counted(products, row_noun(subject.workshop)),
            counted(
                others,
                if limiting.machines.contains(&true) {
                    "other machine"
                } else {
                    "machine"
                }
            ),
            if unrelated {
                "there, or where it is a faster pair"
            } else {
                "only there"
            }
        ),
    }
}
