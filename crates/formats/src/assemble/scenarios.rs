//! A table of scenarios: a `product` column, then a column of demands for each.

use qualcap_core::text::{list, quoted};
use qualcap_core::{Plant, Scenario, limits};

use super::reader::{Reader, used_rows};
use crate::draft::roster::Roster;
use crate::error::ReadError;
use crate::layout::column::Column;
use crate::layout::sheet::Sheet;
use crate::options::ReadOptions;
use crate::place::At;
use crate::report::Report;
use crate::role::Role;

/// The sheet's products, and its scenarios as columns of demand, must have been settled.
pub(crate) fn read(
    sheet: &Sheet,
    plant: &Plant,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Vec<Scenario>, ReadError> {
    // Each product's facts say whether it has had its row.
    let mut products = Roster::<bool>::new("products", limits::PRODUCTS);
    for product in plant.products() {
        products.add(product.name(), At::line(&sheet.table.label, 1))?;
    }
    let rows = used_rows(sheet, report);
    let mut reader = Reader::of_sheet(sheet, None, options, report);
    let is_named = |column: &&Column| {
        sheet
            .title_cell(column)
            .is_none_or(|title| reader.is_usable_title(title) && reader.is_no_total(title))
    };
    let mut scenarios: Vec<_> = sheet
        .all(Role::DEMAND)
        .filter(is_named)
        .map(|column| (column, Vec::new()))
        .collect();
    let mut unknown = Vec::new();
    for row in rows {
        let Some((name, at)) = reader.name_in(row, sheet.names(Role::Product)) else {
            continue;
        };
        let Some(id) = products.find(name) else {
            unknown.push((name.to_owned(), at));
            continue;
        };
        if std::mem::replace(products.facts(id), true) {
            reader
                .report
                .fail_once(at, Some(name), "has a row already; keep one");
        }
        for (column, demand) in &mut scenarios {
            let cell = reader.required(row, column, "the demand is missing; write it, or 0");
            let value = cell.and_then(|cell| reader.number(cell, column));
            demand.extend(value.map(|value| (plant.products()[id].name().clone(), value)));
        }
    }
    if let [(first, at), others @ ..] = &unknown[..] {
        let why = plant.find_product(first).err();
        let mut fault = why.map(|why| why.to_string()).unwrap_or_default();
        if !others.is_empty() {
            let others = list(others.iter().map(|(name, _)| quoted(name)), 5);
            fault += &format!(" (likewise {others})");
        }
        report.fail(at, fault);
    }
    let absent = products.entries.iter().filter(|product| !product.facts);
    if absent.clone().next().is_some() {
        let absent = list(absent.map(|product| &product.name), 8);
        let doubt = format!("there is no row for {absent}, so the workshop's demand is kept");
        report.warn(&sheet.table.label, doubt);
    }
    report.check()?;
    Ok(scenarios
        .into_iter()
        .map(|(column, demand)| Scenario::new(&column.text, demand))
        .collect())
}
