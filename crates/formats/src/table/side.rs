//! The tables beside a grid or pair list: demand, and machines.

use std::path::Path;

use qualcap_core::Rational;
use qualcap_core::text::{did_you_mean, quoted};

use super::header::{Header, Role, cell};
use super::reader::{self, Reader};
use super::{Purpose, Table};
use crate::draft::Draft;
use crate::error::Report;
use crate::{ReadError, ReadOptions};

type Read = fn(&Table, &ReadOptions, &mut Draft, &mut Report) -> Result<(), ReadError>;

pub(super) const KINDS: [(Purpose, &str, Read); 2] =
    [(Purpose::Demand, "the demand", demand), (Purpose::Machines, "the machines", machines)];

pub(super) fn file(options: &ReadOptions, purpose: Purpose) -> Option<&Path> {
    if purpose == Purpose::Demand { options.demand.as_deref() } else { options.machines.as_deref() }
}

/// The header, the column of names, and two optional columns of numbers.
fn layout<'a>(
    table: &'a Table,
    roles: [Role; 3],
    wanted: &str,
    report: &mut Report,
) -> Result<(Header<'a>, u32, [Option<u32>; 2]), ReadError> {
    let header = Header::find(table, wanted)?;
    let names = header
        .column(roles[0])?
        .ok_or_else(|| ReadError::whole(&table.label, format!("a column is missing; the header needs {wanted}")))?;
    let numbers = [header.column(roles[1])?, header.column(roles[2])?];
    header
        .unused(&[Some(names), numbers[0], numbers[1]])
        .into_iter()
        .for_each(|warning| report.warn(&table.label, warning));
    Ok((header, names, numbers))
}

fn demand(table: &Table, options: &ReadOptions, draft: &mut Draft, report: &mut Report) -> Result<(), ReadError> {
    let (header, names, [quantity, factor]) =
        layout(table, [Role::Product, Role::Demand, Role::SpeedFactor], "`product` and `demand`", report)?;
    reader::deadline(table, options, draft, report);
    if quantity.is_none() {
        report.warn(&table.label, "there is no `demand` or `quantity` column, so each row counts as one unit");
    }
    let numeric = header.body().flat_map(|row| [quantity, factor].map(|column| cell(row, column))).flatten();
    let (mut reader, known) = (Reader::new(table, numeric, options, report), draft.products.len());
    if draft.products.iter().any(|product| product.demand.is_some()) {
        reader.report.warn(&table.label, "this replaces the demand that stands with the qualifications");
    }
    draft.products.iter_mut().for_each(|product| product.demand = None);
    for row in header.body() {
        reader.check_width(&header, row);
        let Some((name, at)) = reader.name_in(row, names) else { continue };
        let product = draft.product(name, at)?;
        let units = match (quantity, cell(row, quantity)) {
            (None, _) => Some(Rational::ONE),
            (_, Some(cell)) => reader.number(cell, "demand"),
            (Some(column), None) => {
                reader.report.fail(table.at(row[0].row, column), "the quantity is missing; write it, or 0");
                None
            }
        };
        *draft.products[product].demand.get_or_insert_default() += &units.unwrap_or_default();
        reader.set(&mut draft.products[product].speed_factor, cell(row, factor), "speed_factor");
    }
    // A pair list has no row for a product that is qualified nowhere, so these are stranded rather than wrong.
    let (known, new) = draft.products.split_at(known);
    for product in new.iter().take(8) {
        let guess = did_you_mean(&product.name, known.iter().map(|product| product.name.as_str()));
        report.warn(
            &product.at,
            format!(
                "{} is not among the qualifications; {}",
                quoted(&product.name),
                guess.as_deref().unwrap_or("it has no machine")
            ),
        );
    }
    Ok(())
}

fn machines(table: &Table, options: &ReadOptions, draft: &mut Draft, report: &mut Report) -> Result<(), ReadError> {
    let (header, names, [speed, availability]) = layout(
        table,
        [Role::Machine, Role::Speed, Role::Availability],
        "`machine`, and `speed` or `availability`",
        report,
    )?;
    let numeric = header.body().flat_map(|row| [speed, availability].map(|column| cell(row, column))).flatten();
    let (mut reader, mut listed) = (Reader::new(table, numeric, options, report), vec![false; draft.machines.len()]);
    for row in header.body() {
        reader.check_width(&header, row);
        let Some((name, at)) = reader.name_in(row, names) else { continue };
        let machine = draft.machine(name, at)?;
        listed.get_mut(machine).into_iter().for_each(|listed| *listed = true);
        reader.set(&mut draft.machines[machine].speed, cell(row, speed), "speed");
        reader.set(&mut draft.machines[machine].availability, cell(row, availability), "availability");
    }
    let (known, new) = draft.machines.split_at(listed.len());
    for (machine, _) in known.iter().zip(listed).filter(|entry| !entry.1) {
        let guess = (!report.is_full())
            .then(|| did_you_mean(&machine.name, new.iter().map(|machine| machine.name.as_str())))
            .flatten();
        report.fail(
            &machine.at,
            format!(
                "{} is not in {}; {}",
                quoted(&machine.name),
                table.label,
                guess.as_deref().unwrap_or("add it there")
            ),
        );
    }
    Ok(())
}
