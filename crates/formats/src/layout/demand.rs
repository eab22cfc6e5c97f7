//! Where the demand stands, and the layout of a table of demand or of other facts about products.

use qualcap_core::text::quoted;

use super::amounts::{self, claim, is_amount, is_demand, refuse_unplaced};
use super::column::Column;
use super::naming::{self, Known, counts_rows};
use super::periods::{self, Periods, is_period, is_period_beside_names};
use super::sheet::Sheet;
use crate::mention::Setting;
use crate::role::{Role, SheetRole};
use crate::words::content::is_closed;
use crate::words::title::{Meaning, Rank};

const ROLES: [Role; 12] = [
    Role::Period,
    Role::PeriodLength,
    Role::PeriodDemand,
    Role::Product,
    Role::Demand,
    Role::SpeedFactor,
    Role::Time,
    Role::Rate,
    Role::TimeUnit,
    Role::Status,
    Role::Blocked,
    Role::BaseQuantity,
];

pub(super) fn could_be_quantity(column: &Column) -> bool {
    let is_titled = [Meaning::Demand, Meaning::Quantity, Meaning::Count]
        .into_iter()
        .any(|meaning| is_amount(column, meaning));
    column.chosen_role().map_or(is_titled, |role| {
        matches!(role, Role::Demand | Role::PeriodDemand)
    })
}

/// In a grid or pair list. A table of demand replaces what stands there, so beside one only a
/// released title counts.
pub(super) fn settle_beside_qualifications(sheet: &mut Sheet, known: &Known) {
    let has_table = !known.products.is_empty();
    claim_demand(sheet, is_period, |column| {
        is_demand(column) && (!has_table || column.title.rank >= Rank::Synonym)
    });
    let is_wanting = !has_table
        && !sheet.has_demand()
        && sheet.open(is_period).is_empty()
        && sheet.report.is_clean();
    let may_be_demand =
        |column: &Column| is_amount(column, Meaning::Quantity) && !column.title.could_be_a_name();
    if let Some(&at) = sheet
        .open(|column| is_wanting && may_be_demand(column))
        .first()
    {
        refuse_unplaced(sheet, at, "the demand", Role::Demand);
    }
}

/// Likewise for a column for each period. Columns of 0 and 1 may as well be people called May.
pub(super) fn settle_periods_beside(sheet: &mut Sheet, known: &Known) {
    let has_figures = !sheet
        .open(|column| is_period(column) && column.values.numbers > 0)
        .is_empty();
    let is_wanting = has_figures && known.products.is_empty() && !sheet.has(Role::Demand);
    if is_wanting || sheet.has(Role::PeriodDemand) {
        periods::settle_across(sheet, is_period);
    }
}

/// Beside periods, a column such as "Total demand" is only their sum.
fn claim_demand(sheet: &mut Sheet, is_period: fn(&Column) -> bool, fits: impl Fn(&Column) -> bool) {
    periods::leave_to_one_demand(sheet);
    if !sheet.has(Role::PeriodDemand) {
        let has_periods = sheet.open(is_period).len() > 1;
        claim(sheet, Role::Demand, |column| {
            fits(column) && !(has_periods && column.title.rank < Rank::Worded)
        });
    }
}

pub(super) fn settle(sheet: &mut Sheet, known: &Known, is_timed: bool, periods: Periods) {
    amounts::take_choices(sheet, &ROLES);
    naming::settle_products(sheet, known);
    if !sheet.has(Role::Product) {
        return naming::refuse_without_names(sheet, Role::Product);
    }
    naming::refuse_steps(sheet);
    claim(sheet, Role::SpeedFactor, |column| {
        column.means(Meaning::SpeedFactor)
    });
    if sheet.role == Some(SheetRole::Demand) {
        claim_demand(sheet, is_period_beside_names, could_be_quantity);
        if !sheet.has(Role::Demand) && sheet.report.is_clean() {
            settle_without_quantity(sheet);
        }
        if !sheet.has(Role::PeriodDemand) {
            periods::settle_down(sheet, periods);
        }
        doubt_loose_quantity(sheet);
        refuse_closed_orders(sheet);
    }
    amounts::settle_own_pace(sheet, "product", is_timed);
    amounts::settle_time_details(sheet);
    amounts::finish(sheet);
}

fn doubt_loose_quantity(sheet: &mut Sheet) {
    let is_loose = |column: &Column| {
        column.role == Some(Role::Demand)
            && column.means(Meaning::Quantity)
            && column.title.rank < Rank::Worded
            && column.chosen.is_none()
    };
    if let Some(at) = sheet.columns.iter().position(is_loose) {
        sheet.doubt_column(
            at,
            &format!(
                "was read as the demand; if it is not, name the column that is with {column}",
                column = Setting::Column.with("TITLE=demand")
            ),
        );
    }
}

/// Rows are counted only where no column could be the quantity.
fn settle_without_quantity(sheet: &mut Sheet) {
    let could_be_it = |column: &Column| {
        use Meaning::{Average, BatchSize, Capacity, Extreme, Rate, Total, Unknown};
        let is_amount = matches!(
            column.title.meaning,
            Unknown | Rate | Total | Average | Extreme | BatchSize | Capacity
        );
        is_amount
            && column.values.numbers > 0
            && column.values.are_numeric()
            && !counts_rows(sheet, column)
    };
    match (
        &sheet.open(is_period_beside_names)[..],
        sheet.open(could_be_it).first(),
    ) {
        _ if sheet.has(Role::PeriodDemand) => periods::settle_across(sheet, is_period_beside_names),
        ([], None) => {
            sheet.doubt("there is no `demand` or `quantity` column, so each row counts as one unit")
        }
        ([], Some(&at)) => refuse_unplaced(sheet, at, "the demand", Role::Demand),
        (&[only], _) if is_period(&sheet.columns[only]) => {
            sheet.columns[only].settle(Role::Demand, "it is the only period")
        }
        (&[only], _) => refuse_unplaced(sheet, only, "the demand", Role::Demand),
        _ => periods::settle_across(sheet, is_period_beside_names),
    }
}

fn refuse_closed_orders(sheet: &mut Sheet) {
    for at in sheet.open(amounts::is_exclusion) {
        let [blocked, ignore] =
            [Role::Blocked, Role::Ignore].map(|role| sheet.columns[at].flag(role));
        sheet.refuse_column(
            at,
            &format!(
                "marks some rows; pass {blocked} to leave them out, or {ignore} to count them"
            ),
        );
    }
    for at in sheet.open(|column| {
        column.means(Meaning::Status) || column.title.phrase.has(&["status", "state"])
    }) {
        let column = &sheet.columns[at];
        let Some(closed) = sheet
            .cells_of(column)
            .find(|&cell| is_closed(cell))
            .map(|cell| quoted(cell.text))
        else {
            continue;
        };
        let [status, ignore] = [Role::Status, Role::Ignore].map(|role| column.flag(role));
        sheet.refuse_column(
            at,
            &format!(
                "marks some rows as {closed}; pass {status} to leave them out, or {ignore} to \
                 count them"
            ),
        );
    }
}
