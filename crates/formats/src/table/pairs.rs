//! A pair list: a row for each product and machine. A row with only one of the two describes just that one.

use std::collections::HashMap;

use super::header::{Header, Role, cell};
use super::reader::{MARKS, Reader, mark};
use crate::draft::{Draft, Pair, Status};
use crate::error::Report;
use crate::{Cells, ReadError, ReadOptions};

pub(super) fn describe(
    header: &Header<'_>,
    options: &ReadOptions,
    draft: &mut Draft,
    report: &mut Report,
) -> Result<(), ReadError> {
    use Role::{Availability, Cost, Demand, Machine, Product, Qualifiable, Rate, Speed, SpeedFactor, Time};
    let mut columns = [None; 11];
    for (slot, role) in columns.iter_mut().zip([
        Product,
        Machine,
        Role::Status,
        Qualifiable,
        Rate,
        Time,
        Cost,
        Demand,
        SpeedFactor,
        Speed,
        Availability,
    ]) {
        *slot = header.column(role)?;
    }
    let [products, machines, status, scope, rate, time, cost, demand, factor, speed, availability] = columns;
    let (values, field) = match (rate, time, options.cells) {
        (Some(_), Some(_), None) => {
            return Err(ReadError::whole(
                &header.table.label,
                "there is both a rate and a time column; choose with --cells rate or --cells time",
            ));
        }
        (Some(_), None, _) | (Some(_), _, Some(Cells::Rate)) => (rate, "rates"),
        _ => (time, "times"),
    };
    draft.values = values.map(|_| if values == rate { Cells::Rate } else { Cells::Time });
    header.unused(&columns).into_iter().for_each(|warning| report.warn(&header.table.label, warning));
    let numeric = header.body().flatten().filter(|cell| columns[4..].contains(&Some(cell.column)));
    let mut reader = Reader::new(header.table, numeric, options, report);
    let (mut seen, mut lists_candidates) = (HashMap::new(), false);
    for row in header.body() {
        reader.check_width(header, row);
        let names = [products, machines]
            .map(|column| cell(row, column).map(|cell| Some((reader.name(cell)?, reader.at(cell)))));
        if names.iter().any(|name| matches!(name, Some(None))) {
            continue;
        }
        let [product, machine] = names.map(Option::flatten);
        let describes = |fields: [Option<u32>; 2]| fields.into_iter().any(|column| cell(row, column).is_some());
        let alone = !describes([status, values])
            && if product.is_some() { describes([demand, scope]) } else { describes([speed, availability]) };
        if (product.is_none() || machine.is_none()) && !alone {
            reader.fail(&row[0], "starts a row that lacks its product or its machine; fill in both, or remove the row");
            continue;
        }
        let product = product.map(|(name, at)| draft.product(name, at)).transpose()?;
        let machine = machine.map(|(name, at)| draft.machine(name, at)).transpose()?;
        if let Some(product) = product.map(|at| &mut draft.products[at]) {
            reader.set(&mut product.demand, cell(row, demand), "demand");
            reader.set(&mut product.speed_factor, cell(row, factor), "speed_factor");
            match cell(row, scope).map(|cell| (cell, cell.text.to_lowercase())) {
                Some((_, word)) if word == "listed" || word == "any" => product.only_listed = Some(word == "listed"),
                Some((cell, _)) => reader
                    .fail(cell, "is neither `listed` nor `any`; a single pair's standing belongs in a `status` column"),
                None => {}
            }
        }
        if let Some(machine) = machine.map(|at| &mut draft.machines[at]) {
            reader.set(&mut machine.speed, cell(row, speed), "speed");
            reader.set(&mut machine.availability, cell(row, availability), "availability");
        }
        let Some((product, machine)) = product.zip(machine) else { continue };
        let standing = match cell(row, status) {
            None if status.is_none() => Status::Qualified,
            None => Status::NotYet,
            Some(cell) => mark(cell).unwrap_or_else(|| {
                reader.fail(cell, format_args!("is not a status; {MARKS}"));
                Status::NotYet
            }),
        };
        lists_candidates |= standing == Status::NotYet;
        let mut pair = Pair { machine, status: standing, value: None, cost: None };
        reader.set(&mut pair.value, cell(row, values), field);
        reader.set(&mut pair.cost, cell(row, cost), "costs");
        if let Some(column) =
            values.filter(|_| standing == Status::Qualified && cell(row, values).is_none() && factor.is_none())
        {
            reader
                .report
                .fail(header.table.at(row[0].row, column), "this qualified pair has no rate or time; give it one");
        }
        let known = &draft.products[product].pairs;
        match *seen.entry((product, machine)).or_insert((known.len(), row[0].row)) {
            (at, _) if at == known.len() => draft.add_pair(product, machine, pair.status, pair.value)?.cost = pair.cost,
            (at, earlier) if known[at] != pair => reader.fail(
                &row[0],
                format_args!("starts a row that repeats the pair of row {} with other values; keep one", earlier + 1),
            ),
            _ => {}
        }
    }
    draft.products.iter_mut().for_each(|product| _ = product.only_listed.get_or_insert(lists_candidates));
    Ok(())
}
