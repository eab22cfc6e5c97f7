//! What kind of table a sheet is, at first sight.

use super::column::Column;
use super::naming::{could_name_machines, could_name_products};
use super::sheet::Sheet;
use crate::options::ReadOptions;
use crate::role::Role;
use crate::words::title::{Meaning, Rank, Title};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outline {
    /// It has a column of products and one of machines.
    PairList,
    /// It has columns of marks under what may be machines.
    MarkGrid,
    /// It has columns of numbers under what may be machines.
    NumberGrid,
    /// It lists machines, with several columns of marks beside them: a grid that needs transposing.
    TurnedGrid,
    Products,
    Machines,
    Other,
}

/// The columns whose titles may be the names of a grid's machines.
pub(super) fn across(sheet: &Sheet) -> impl Iterator<Item = &Column> + Clone {
    let has_corner = !sheet.columns.iter().any(could_name_products);
    let may_be_a_machine = |column: &&Column| match column.chosen_role() {
        Some(role) => matches!(role, Role::MachineColumn | Role::Machine),
        None => {
            !column.text.is_empty() && column.title.could_be_a_name() && !column.values.are_words()
        }
    };
    sheet
        .columns
        .iter()
        .skip(usize::from(has_corner))
        .filter(may_be_a_machine)
}

fn has_pace(sheet: &Sheet) -> bool {
    sheet
        .columns
        .iter()
        .any(|column| match column.chosen_role() {
            Some(role) => matches!(role, Role::Time | Role::Rate),
            None => column.is_pace() && !column.title.could_be_a_name(),
        })
}

fn has_demand(sheet: &Sheet) -> bool {
    sheet
        .columns
        .iter()
        .any(|column| column.means(Meaning::Demand) || column.chosen_role() == Some(Role::DEMAND))
}

/// Whether the sheet is a grid, though `column` has a title such as "Line".
fn is_grid_beside(sheet: &Sheet, column: &Column, options: &ReadOptions) -> bool {
    let others = || across(sheet).filter(|other| other.index != column.index);
    let is_said_to_be = options.machine_columns.is_some()
        || others().any(|other| other.chosen.is_some() && !other.values.are_words());
    let has_speed_row = sheet
        .body()
        .next()
        .is_some_and(|row| Title::new(row.first().text).meaning == Meaning::Speed);
    // Beside a time, one column of marks is more likely a status.
    let has_marks =
        others().filter(|other| other.values.are_marks()).count() > usize::from(has_pace(sheet));
    let has_numbers = options.cells.is_some()
        && !has_pace(sheet)
        && others().any(|other| other.values.are_numeric());
    let repeats_products = sheet
        .columns
        .iter()
        .filter(|other| could_name_products(other))
        .all(|products| sheet.has_repeats(products));
    is_said_to_be || has_speed_row || (has_marks || has_numbers) && !repeats_products
}

/// Whether a column that has the title or role of machines lists them, rather than being one of a
/// grid's.
fn lists_machines(sheet: &Sheet, column: &Column, options: &ReadOptions) -> bool {
    let is_ticked = column.values.are_ticked();
    match column.chosen_role() {
        Some(Role::Machine) => {
            !(is_ticked
                || options.cells.is_some() && !has_pace(sheet) && column.values.are_numeric())
        }
        Some(_) => true,
        None if column.title.rank >= Rank::Synonym => true,
        None if is_ticked => has_pace(sheet),
        None if sheet.columns.iter().any(could_name_products) => {
            !is_grid_beside(sheet, column, options)
        }
        None => !has_demand(sheet),
    }
}

pub(super) fn of(sheet: &Sheet, options: &ReadOptions) -> Outline {
    let machines = sheet
        .columns
        .iter()
        .find(|column| could_name_machines(column) && lists_machines(sheet, column, options));
    let has_products = sheet.columns.iter().any(could_name_products) || has_demand(sheet);
    let cells = || {
        across(sheet)
            .filter(|column| machines.is_none_or(|machines| machines.index != column.index))
            .map(|column| &column.values)
    };
    let marked = cells()
        .filter(|values| values.are_marks() && values.refusals < values.filled)
        .count();
    let has_numbers = cells().any(|values| values.numbers > 0 && values.are_numeric());
    let has_ticks = cells().any(|values| values.ticks > 0);
    // Rows that are days make a calendar.
    let is_dated = sheet
        .columns
        .first()
        .is_some_and(|first| 2 * first.values.dates > first.values.filled);
    if machines.is_some() && !(options.transpose && (marked > 0 || has_numbers)) {
        match (has_products, marked) {
            (true, _) => Outline::PairList,
            (false, 2..) => Outline::TurnedGrid,
            (false, _) => Outline::Machines,
        }
    } else if is_dated && !has_products {
        Outline::Other
    } else if has_numbers && !has_ticks {
        Outline::NumberGrid
    } else if marked > 0 {
        Outline::MarkGrid
    } else if has_products {
        Outline::Products
    } else {
        Outline::Other
    }
}
