//! A grid: a row for each product and a column for each machine.

use std::collections::HashMap;

use super::Cell;
use super::header::{Header, Role, cell};
use super::reader::{MARKS, Reader, mark};
use crate::draft::{Draft, Status};
use crate::error::Report;
use crate::{Cells, ReadError, ReadOptions};

pub(super) fn describe(
    header: &Header<'_>,
    options: &ReadOptions,
    draft: &mut Draft,
    report: &mut Report,
) -> Result<(), ReadError> {
    // The corner may be empty or hold any title, so without a `product` title the names are in the first column.
    let first = header.body().map(|row| row[0].column).chain([header.cells[0].column]).min().unwrap_or(0);
    let names = header.column(Role::Product)?.unwrap_or(first);
    let (demand, factor) = (header.column(Role::Demand)?, header.column(Role::SpeedFactor)?);
    let numeric = header.body().flatten().filter(|cell| cell.column != names);
    let mut reader = Reader::new(header.table, numeric, options, report);
    let mut machines = HashMap::new();
    for title in header.cells.iter().filter(|title| ![Some(names), demand, factor].contains(&Some(title.column))) {
        // Among the columns that describe the product, one with no mark in it is a description too.
        let unmarked = || header.body().all(|row| cell(row, title.column).and_then(mark).is_none());
        if title.column < names.max(demand.unwrap_or(0)) && options.cells.is_none() && unmarked() {
            reader.report.warn(reader.at(title), "this column was not used");
        } else if let Some(name) = reader.name(title) {
            if Role::of(name).is_some() {
                reader.report.warn(reader.at(title), "this column was read as a machine; remove it if it is not one");
            }
            machines.insert(title.column, draft.add_machine(name, reader.at(title))?);
        }
    }
    draft.values = options.cells;
    let mut zero_time = None;
    for row in header.body() {
        let under_machines = || row.iter().filter_map(|cell| Some((*machines.get(&cell.column)?, cell)));
        if let Some(stray) = row.iter().find(|stray| stray.column > names && cell(header.cells, stray.column).is_none())
        {
            reader.fail(stray, "has no machine above it; name its column, or remove it");
        }
        // A product may be called `speed`; it then has a demand.
        match cell(row, names).filter(|_| cell(row, demand).is_none()).and_then(|label| Role::of(&label.text)) {
            Some(Role::Speed) => {
                under_machines().for_each(|(at, cell)| reader.set(&mut draft.machines[at].speed, Some(cell), "speed"))
            }
            Some(Role::Availability) => under_machines()
                .for_each(|(at, cell)| reader.set(&mut draft.machines[at].availability, Some(cell), "availability")),
            _ => {
                let Some((name, at)) = reader.name_in(row, names) else { continue };
                if Role::of(name) == Some(Role::Deadline) && row.len() == 2 {
                    reader.set(&mut draft.deadline, row.last(), "deadline");
                    continue;
                }
                if row.len() == 1 && demand.is_some() {
                    reader.report.warn(
                        at,
                        "this row holds only a note or a name, and was left out; for a product, give a demand of 0",
                    );
                    continue;
                }
                let product = draft.add_product(name, at)?;
                reader.set(&mut draft.products[product].demand, cell(row, demand), "demand");
                reader.set(&mut draft.products[product].speed_factor, cell(row, factor), "speed_factor");
                for (machine, cell) in under_machines() {
                    match (mark(cell), options.cells) {
                        (Some(Status::NotYet), Some(Cells::Time)) if cell.text.starts_with('0') => {
                            zero_time = zero_time.or(Some(cell))
                        }
                        (Some(Status::NotYet), _) => {}
                        (Some(status), None) | (Some(status @ Status::Never), _) => {
                            _ = draft.add_pair(product, machine, status, None)?
                        }
                        (None, None) => reader.fail(cell, unknown_mark(cell)),
                        (_, Some(cells)) => {
                            let value = reader.number(cell, if cells == Cells::Time { "times" } else { "rates" });
                            draft.add_pair(product, machine, Status::Qualified, value)?;
                        }
                    }
                }
            }
        }
    }
    if let Some(cell) = zero_time {
        reader
            .report
            .warn(reader.at(cell), "0 was read as not qualified, here and elsewhere; a time of 0 needs a pair list");
    }
    Ok(())
}

fn unknown_mark(cell: &Cell) -> String {
    match cell.text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        true => "is a number other than 0 or 1; if the grid holds times or rates, pass --cells time or --cells rate"
            .to_owned(),
        false => format!("is not a mark; {MARKS}, or remove a column that is no machine"),
    }
}
