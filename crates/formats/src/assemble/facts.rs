//! Reads what a row says of its product or its machine, in whichever kind of table it stands.

use qualcap_core::plant::{Owner, Varies};
use qualcap_core::{Field, Rational, StatedTime};

use super::reader::Reader;
use crate::cells::table::{Cell, Row};
use crate::choices::Cells;
use crate::draft::numbers::Numbers;
use crate::draft::parts::{Draft, Machine, Product};
use crate::layout::column::Column;
use crate::layout::sheet::Sheet;
use crate::options::ReadOptions;
use crate::report::Report;
use crate::role::Role;
use crate::words::content::{Content, is_running, is_ticked};
use crate::words::measure::Measure;

/// Whether a column such as "Blocked" says so of this row.
pub(super) fn is_blocked(sheet: &Sheet, row: Row<'_>) -> bool {
    sheet
        .all(Role::Blocked)
        .filter_map(|column| row.get(column.index))
        .any(is_ticked)
}

/// The columns that say in which unit each row's times are, and for how many units.
#[derive(Clone, Copy)]
pub(super) struct RowScale<'a> {
    units: Option<&'a Column>,
    base: Option<&'a Column>,
}

impl<'a> RowScale<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        Self {
            units: sheet.column(Role::TimeUnit),
            base: sheet.column(Role::BaseQuantity),
        }
    }

    /// The time or rate for one unit that a cell of `row` gives.
    pub fn read(
        self,
        reader: &mut Reader<'_>,
        row: Row<'_>,
        cell: Cell<'_>,
        column: &Column,
        cells: Cells,
    ) -> Option<Rational> {
        let mut measure = column.measure;
        if let Some(units) = self.units {
            measure = row
                .get(units.index)
                .map(|unit| Measure::of_unit(unit.text))
                .unwrap_or_default();
            if measure.unit.is_none() {
                reader.fail_blank(
                    row,
                    units,
                    "this is no unit of time; write s, min, h, d or week",
                );
                return None;
            }
        }
        let value = reader.time_or_rate(cell, column, measure, cells)?;
        let Some(base) = self.base else {
            return Some(value);
        };
        let units = row
            .get(base.index)
            .and_then(|cell| reader.number(cell, base));
        let Some(units) = units.filter(Rational::is_positive) else {
            reader.fail_blank(
                row,
                base,
                "the number of units that the time is for is missing; write one above 0",
            );
            return None;
        };
        Some(if cells == Cells::Time {
            value / units
        } else {
            value * units
        })
    }
}

/// A column of times or rates.
#[derive(Clone, Copy)]
pub(super) struct Timing<'a> {
    pub column: &'a Column,
    pub cells: Cells,
    scale: RowScale<'a>,
}

impl<'a> Timing<'a> {
    pub fn of(sheet: &'a Sheet) -> Option<Self> {
        let find = |role, cells| {
            Some(Self {
                column: sheet.column(role)?,
                cells,
                scale: RowScale::of(sheet),
            })
        };
        find(Role::Time, Cells::Time).or_else(|| find(Role::Rate, Cells::Rate))
    }

    pub fn read(self, reader: &mut Reader<'_>, row: Row<'_>) -> Option<Rational> {
        let cell = row.get(self.column.index)?;
        self.scale.read(reader, row, cell, self.column, self.cells)
    }

    /// Keeps the row's time or rate as a speed or a speed factor.
    pub fn read_as_speed(self, reader: &mut Reader<'_>, row: Row<'_>, slot: &mut Option<Rational>) {
        let Some((cell, value)) = row.get(self.column.index).zip(self.read(reader, row)) else {
            return;
        };
        if value.is_zero() {
            return reader.fail(cell, "is not above 0; a time of 0 needs a pair list");
        }
        let speed = self.cells.invert_if_rate(value).recip();
        reader.agree(slot, Some(speed), cell, self.column);
    }
}

/// Reads a row's number in `column`, which may be given on several rows.
pub(super) fn read_number(
    reader: &mut Reader<'_>,
    row: Row<'_>,
    column: Option<&Column>,
    slot: &mut Option<Rational>,
) {
    if let Some(column) = column
        && let Some(cell) = row.get(column.index)
    {
        let value = reader.number(cell, column);
        reader.agree(slot, value, cell, column);
    }
}

/// The columns of the fields that `is_wanted`.
pub(super) struct NumberColumns<'a>(Vec<(Field, &'a Column)>);

impl<'a> NumberColumns<'a> {
    pub fn of(sheet: &'a Sheet, is_wanted: impl Fn(Field) -> bool) -> Self {
        let fields = Field::ALL.iter().copied().filter(|&field| is_wanted(field));
        let with_column = |field| Some((field, sheet.column(Role::Of(field))?));
        Self(fields.filter_map(with_column).collect())
    }

    /// Those of a product's fields, but for its demand.
    pub fn of_products(sheet: &'a Sheet) -> Self {
        Self::of(sheet, |field| {
            field.owner() == Owner::Product && field != Field::Demand
        })
    }

    pub fn read(&self, reader: &mut Reader<'_>, row: Row<'_>, numbers: &mut Numbers) {
        for &(field, column) in &self.0 {
            if row.get(column.index).is_some() {
                read_number(reader, row, Some(column), numbers.slot(field));
            }
        }
    }
}

/// The columns that say something of a whole operation, such as its speed factor.
pub(super) struct OperationColumns<'a> {
    factor: Option<&'a Column>,
    /// Another way to give the speed factor.
    timing: Option<Timing<'a>>,
    others: NumberColumns<'a>,
}

impl<'a> OperationColumns<'a> {
    pub fn of(sheet: &'a Sheet, draft: &mut Draft) -> Self {
        let mut columns = Self::beside_pairs(sheet);
        columns.timing = Timing::of(sheet);
        draft.factors_are_times |= columns.timing.is_some();
        columns
    }

    /// In a pair list, where a time or rate is the pair's.
    pub fn beside_pairs(sheet: &'a Sheet) -> Self {
        let is_single =
            |field: Field| field.owner() == Owner::Operation && field.varies() == Varies::Never;
        Self {
            factor: sheet.column(Role::SPEED_FACTOR),
            timing: None,
            others: NumberColumns::of(sheet, |field| {
                is_single(field) && field != Field::SpeedFactor
            }),
        }
    }

    pub fn read(&self, reader: &mut Reader<'_>, row: Row<'_>, operation: &mut Product) {
        read_number(reader, row, self.factor, &mut operation.speed_factor);
        if let Some(timing) = self.timing {
            timing.read_as_speed(reader, row, &mut operation.speed_factor);
        }
        self.others.read(reader, row, &mut operation.numbers);
    }
}

pub(super) fn is_machine_fact(column: &&Column) -> bool {
    match column.role {
        Some(Role::Of(field)) => field.owner() == Owner::Machine,
        role => role == Some(Role::Hours),
    }
}

/// Reads a cell of a column or row that [`is_machine_fact`], or that holds the machines' status.
pub(super) fn read_machine_fact(
    reader: &mut Reader<'_>,
    cell: Cell<'_>,
    fact: &Column,
    machine: &mut Machine,
) {
    let slot = match fact.role {
        Some(Role::Of(field)) => machine.numbers.slot(field),
        Some(Role::Hours) => return read_hours(reader, cell, fact, machine),
        _ => match is_running(cell) {
            Some(is_running) => return machine.is_down |= !is_running,
            None => return reader.fail(cell, "is no machine's status; write up or down"),
        },
    };
    let value = reader.number(cell, fact);
    reader.agree(slot, value, cell, fact);
}

/// Likewise for each of these columns that is filled in `row`.
pub(super) fn read_machine_facts(
    reader: &mut Reader<'_>,
    row: Row<'_>,
    facts: &[&Column],
    machine: &mut Machine,
) {
    for fact in facts {
        if let Some(cell) = row.get(fact.index) {
            read_machine_fact(reader, cell, fact, machine);
        }
    }
}

fn read_hours(reader: &mut Reader<'_>, cell: Cell<'_>, column: &Column, machine: &mut Machine) {
    let hours = reader.time(cell, column.measure.unit, Field::Hours);
    match column.measure.span {
        None => reader.agree(&mut machine.hours, hours, cell, column),
        span => {
            let share = hours
                .and_then(|hours| reader.checked(cell, Field::Availability, hours.in_unit(span)?));
            reader.agree(&mut machine.calendar, share, cell, column);
        }
    }
}

pub(super) fn set_deadline(
    reader: &mut Reader<'_>,
    cell: Cell<'_>,
    deadline: Option<StatedTime>,
    draft: &mut Draft,
) {
    let value = |time: &StatedTime| {
        time.in_unit(draft.time_unit)
            .unwrap_or_else(|| time.value().clone())
    };
    match (&draft.deadline, deadline) {
        (Some(earlier), Some(deadline)) if value(earlier) != value(&deadline) => {
            reader.fail(
                cell,
                "differs from the deadline on an earlier row; give one value",
            );
        }
        (None, deadline) => draft.deadline = deadline,
        _ => {}
    }
}

/// Reads the deadline from the rows above the header.
pub(super) fn read_deadlines(
    sheet: &Sheet,
    options: &ReadOptions,
    draft: &mut Draft,
    report: &mut Report,
) {
    let mut reader = Reader::new(&sheet.preamble, std::iter::empty(), options, report);
    for stated in sheet.deadlines() {
        if !stated.is_certain && !Content::of(stated.value).is_numeric() {
            reader.warn(
                stated.value,
                "is no number, and was not taken for the deadline",
            );
            continue;
        }
        let deadline = reader.time(stated.value, stated.unit, Field::Deadline);
        set_deadline(&mut reader, stated.value, deadline, draft);
    }
}
