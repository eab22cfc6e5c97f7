//! A table of scenarios: a `product` column, then a column of demands for each.

use std::collections::HashMap;
use std::path::Path;

use qualcap_core::text::{list, quoted};
use qualcap_core::{Scenario, Workshop};

use super::header::{Header, Role, cell};
use super::reader::Reader;
use crate::error::Report;
use crate::{ReadError, ReadOptions};

impl ReadOptions {
    /// Reads scenarios for `workshop` from a CSV file or a workbook's first sheet, with any warnings.
    pub fn read_scenarios(
        &self,
        path: impl AsRef<Path>,
        workshop: &Workshop,
    ) -> Result<(Vec<Scenario>, Vec<String>), ReadError> {
        let mut report = Report::default();
        let table = super::open(path.as_ref(), self, &mut report)?.swap_remove(0);
        let header = Header::find(&table, "`product`, and a name for each scenario")?;
        let names = header.column(Role::Product)?.filter(|_| header.cells.len() > 1);
        let names = names.ok_or_else(|| {
            ReadError::whole(&table.label, "the header needs `product`, and a name for each scenario")
        })?;
        let mut reader =
            Reader::new(&table, header.body().flatten().filter(|cell| cell.column != names), self, &mut report);
        let titles = header.cells.iter().filter(|title| title.column != names);
        let mut columns: Vec<_> =
            titles.filter_map(|title| Some((title.column, reader.name(title)?, Vec::new()))).collect();
        let mut seen: HashMap<_, _> =
            workshop.products().iter().map(|product| (&**product.name(), (product.name(), false))).collect();
        for row in header.body() {
            reader.check_width(&header, row);
            let Some((name, at)) = reader.name_in(row, names) else { continue };
            let Some((product, repeated)) = seen.get_mut(name) else {
                let why = (!reader.report.is_full()).then(|| workshop.find_product(name).err()).flatten();
                reader.report.fail(at, why.map_or(String::new(), |why| why.to_string()));
                continue;
            };
            if std::mem::replace(repeated, true) {
                reader.report.fail(at, format!("{} has a row already; keep one", quoted(name)));
            }
            for (column, _, demand) in &mut columns {
                match cell(row, *column) {
                    Some(cell) => demand.extend(reader.number(cell, "demand").map(|value| ((*product).clone(), value))),
                    None => reader.report.fail(table.at(row[0].row, *column), "the demand is missing; write it, or 0"),
                }
            }
        }
        let absent = || workshop.products().iter().map(|product| product.name()).filter(|name| !seen[&***name].1);
        if absent().next().is_some() {
            report.warn(
                &table.label,
                format!("there is no row for {}, so the workshop's demand is kept", list(absent(), 8)),
            );
        }
        report.check()?;
        Ok((columns.into_iter().map(|(_, name, demand)| Scenario::new(name, demand)).collect(), report.warnings))
    }
}
