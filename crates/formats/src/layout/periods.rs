//! Which columns give periods: one for each, or one that names each row's.

use super::amounts::claim;
use super::column::Column;
use super::naming::{could_name_machines, varies_between_rows, varies_within};
use super::sheet::Sheet;
use crate::mention::Setting;
use crate::role::{Role, SheetRole};
use crate::words::content::is_one_of;
use crate::words::names::stem;
use crate::words::title::Meaning;
use crate::words::vocabulary::PERIOD_INITIALS;

pub(super) fn is_period(column: &Column) -> bool {
    column.means(Meaning::OnePeriod) && column.values.are_numeric()
}

/// Likewise in a table that has no machines across its top.
pub(super) fn is_period_beside_names(column: &Column) -> bool {
    let is_short = stem(&column.text).is_some_and(|stem| is_one_of(&stem, PERIOD_INITIALS));
    is_period(column) || is_short && column.means(Meaning::Unknown) && column.values.are_numeric()
}

/// Takes the columns that `fits`, and those numbered like one that the user chose, as the demand
/// of a period each.
pub(super) fn settle_across(sheet: &mut Sheet, fits: fn(&Column) -> bool) {
    let stems: Vec<_> = sheet
        .all(Role::PeriodDemand)
        .filter_map(|column| stem(&column.text))
        .collect();
    let is_alike = |column: &Column| {
        column.values.are_numeric() && stem(&column.text).is_some_and(|own| stems.contains(&own))
    };
    for at in sheet.open(|column| fits(column) || is_alike(column)) {
        sheet.columns[at].settle(Role::PeriodDemand, "its title is that of a period");
    }
}

/// A flag that names one demand outranks a saved layout's periods.
pub(super) fn leave_to_one_demand(sheet: &mut Sheet) {
    let Some(demand) = sheet.column(Role::Demand).map(Column::name) else {
        return;
    };
    for column in &mut sheet.columns {
        if column.role == Some(Role::PeriodDemand) {
            column.settle(Role::Ignore, format!("{demand} is the demand"));
        }
    }
}

fn names_periods(column: &Column) -> bool {
    column
        .chosen_role()
        .map_or(column.means(Meaning::Period), |role| role == Role::Period)
}

/// Whether a table can only be meant period by period: the user gave a column that role, it gives
/// their lengths, or what it says of a machine changes with them.
pub(super) fn needs_periods(sheet: &Sheet) -> bool {
    let Some(periods) = sheet.columns.iter().find(|column| names_periods(column)) else {
        return false;
    };
    let is_stated = periods.chosen.is_some()
        || sheet
            .columns
            .iter()
            .any(|column| column.means(Meaning::PeriodLength));
    let changes = |machines: &Column| {
        let mut others = sheet
            .columns
            .iter()
            .filter(|other| other.index != periods.index);
        varies_within(sheet, machines, periods).is_some()
            && others.any(|other| varies_within(sheet, machines, other).is_some())
    };
    match sheet.role {
        Some(SheetRole::Demand) => is_stated,
        Some(SheetRole::Machines) => {
            let mut names = sheet
                .columns
                .iter()
                .filter(|column| could_name_machines(column));
            is_stated || names.any(changes)
        }
        _ => false,
    }
}

/// Whether the periods that a column names are planned apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Periods {
    Apart,
    Together,
}

pub(super) fn settle_down(sheet: &mut Sheet, periods: Periods) {
    if periods == Periods::Apart {
        claim(sheet, Role::Period, |column| column.means(Meaning::Period));
    }
    if sheet.has(Role::Period) {
        claim(sheet, Role::PeriodLength, |column| {
            column.means(Meaning::PeriodLength)
        });
    }
}

/// What a note says of a demand whose periods are not planned apart.
pub(super) fn remark(sheet: &Sheet) -> Option<String> {
    let is_summed = |column: &Column| {
        column.is_ignored() && column.means(Meaning::Period) && varies_between_rows(sheet, column)
    };
    let flag = Setting::ByPeriod.mention();
    (sheet.role == Some(SheetRole::Demand) && sheet.columns.iter().any(is_summed))
        .then(|| format!("all its periods add up, and {flag} plans each on its own"))
}

/// A table of machines with a column for each period does not say what those hold.
pub(super) fn refuse_across(sheet: &mut Sheet) {
    if let [first, _, ..] = sheet.open(is_period_beside_names)[..] {
        let flag = sheet.columns[first].flag(Role::Ignore);
        sheet.refuse_column(
            first,
            &format!(
                "is one of several periods; give a row for each machine and period, with a \
                 `period` column, or pass {flag} for each"
            ),
        );
    }
}
