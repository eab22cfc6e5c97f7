//! Which columns give periods: one for each, or one that names each row's.

use qualcap_core::text::quoted;

use super::amounts::claim;
use super::column::Column;
use super::naming::{could_name_machines, varies_between_rows, varies_within};
use super::sheet::Sheet;
use crate::role::{Role, SheetRole};
use crate::words::calendar::{are_uneven_dates, month, pattern};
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
    let is_unusual = (is_short || month(&column.text).is_some()) && column.means(Meaning::Unknown);
    is_period(column) || is_unusual && column.values.are_numeric()
}

/// Takes the columns that `fits`, and those titled like one of them or like one that the user
/// chose, as the demand of a period each.
pub(super) fn settle_across(sheet: &mut Sheet, fits: fn(&Column) -> bool) {
    let chosen = sheet.all(Role::PeriodDemand);
    let fitting = sheet.open(fits).into_iter().map(|at| &sheet.columns[at]);
    let mut series: Vec<_> = chosen.map(|column| pattern(&column.text)).collect();
    let first = fitting.clone().next().filter(|_| series.is_empty());
    series.extend(first.map(|column| pattern(&column.text)));
    let is_of_series = |column: &Column| {
        let own = pattern(&column.text);
        own.contains(['#', '@']) && series.contains(&own)
    };
    for at in sheet.open(is_of_series) {
        sheet.columns[at].settle(Role::PeriodDemand, "its title is that of a period");
    }
    let Some(first) = sheet.column(Role::PeriodDemand).map(Column::name) else {
        return;
    };
    for at in sheet.open(fits) {
        let [period, ignore] =
            [Role::PeriodDemand, Role::Ignore].map(|role| sheet.columns[at].flag(role));
        sheet.refuse_column(
            at,
            advice!(
                "is not titled like the period {first}",
                "pass {} if it is a total, or {} if it is one more period",
                ignore,
                period
            ),
        );
    }
    doubt_lengths(sheet);
}

/// Periods are all as long as the deadline, unless a row above them says otherwise.
fn doubt_lengths(sheet: &mut Sheet) {
    if sheet.period_lengths().is_some() {
        return;
    }
    let titles: Vec<_> = sheet
        .all(Role::PeriodDemand)
        .map(|column| column.text.as_str())
        .collect();
    let other_row = sheet
        .rows_over_periods()
        .next()
        .map(|row| quoted(row.first().text));
    let doubt = match other_row {
        Some(label) => format!("the row {label} above the periods was left out"),
        None if are_uneven_dates(&titles) => "the periods' dates are not evenly spaced".to_owned(),
        None => return,
    };
    sheet.doubt(format!(
        "{doubt}, and each period is as long as the deadline; a row `deadline (h)` above them gives \
         each its own length"
    ));
}

/// A flag that names one demand outranks a saved layout's periods.
pub(super) fn leave_to_one_demand(sheet: &mut Sheet) {
    let Some(demand) = sheet.column(Role::DEMAND).map(Column::name) else {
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

/// Whether it is a demand with several periods that are not planned apart.
pub(super) fn are_summed(sheet: &Sheet) -> bool {
    let is_summed = |column: &Column| {
        column.is_ignored() && column.means(Meaning::Period) && varies_between_rows(sheet, column)
    };
    sheet.role == Some(SheetRole::Demand) && sheet.columns.iter().any(is_summed)
}

/// A table of machines with a column for each period does not say what those hold.
pub(super) fn refuse_across(sheet: &mut Sheet) {
    if let [first, _, ..] = sheet.open(is_period_beside_names)[..] {
        let flag = sheet.columns[first].flag(Role::Ignore);
        sheet.refuse_column(
            first,
            advice!(
                "is one of several periods",
                "give a row for each machine and period, with a `period` column, or pass {} for \
                 each",
                flag
            ),
        );
    }
}
