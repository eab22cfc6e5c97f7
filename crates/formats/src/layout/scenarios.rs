//! The layout of a table of scenarios, in which every other column is a demand.

use super::amounts;
use super::naming::{self, Known};
use super::sheet::Sheet;
use crate::role::{Role, SheetRole};
use crate::words::title::Meaning;

pub(crate) fn settle(sheet: &mut Sheet, known: &Known) {
    sheet.settle(SheetRole::Demand, "it was given as that");
    amounts::take_choices(sheet, &[Role::Product], &[]);
    naming::settle_products(sheet, known);
    if !sheet.has(Role::Product) {
        return naming::refuse_without_names(sheet, Role::Product);
    }
    for at in sheet.open(|column| {
        !column.text.is_empty()
            && !column.means(Meaning::RowNumber)
            && (column.values.may_be_numeric() || column.means(Meaning::Unknown))
    }) {
        sheet.columns[at].settle(Role::DEMAND, "it holds a scenario");
    }
    if !sheet.has(Role::DEMAND) {
        sheet.refuse("the header needs `product`, and a name for each scenario");
    }
    amounts::finish(sheet);
}
