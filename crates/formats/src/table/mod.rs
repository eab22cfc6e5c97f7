//! Tables from CSV files and workbooks, and which of them is the grid, the pair list, the demand or the machines.

mod delimited;
mod grid;
mod header;
mod pairs;
mod reader;
mod scenarios;
mod side;
mod workbook;

use std::path::Path;
use std::rc::Rc;

pub(crate) use delimited::{delimited, delimiter, is_formula};
use header::{Header, Role};
use qualcap_core::text::{did_you_mean, list, quoted};
pub(crate) use workbook::sheets;

use crate::draft::{At, Draft};
use crate::error::Report;
use crate::source::Bytes;
use crate::{InputFormat, ReadError, ReadOptions, detect};

/// Cells that are not empty, in one file.
const MOST_CELLS: usize = 50_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    /// A workbook's number, whose text is in one fixed notation.
    Number,
    /// An error value, a date, or a formula that has never been computed. It is no name and no number.
    Unusable,
}

struct Cell {
    row: u32,
    column: u32,
    kind: Kind,
    text: Box<str>,
}

/// The cells that are not empty, row by row. Positions count from 0.
pub(crate) struct Table {
    /// The file, and the sheet if there is one.
    label: Rc<str>,
    sheet: String,
    cells: Vec<Cell>,
    /// Whether commas separate the cells, which makes the point the decimal mark.
    comma_separated: bool,
    transposed: bool,
}

impl Table {
    fn new(label: &str, sheet: &str) -> Self {
        Self {
            label: label.into(),
            sheet: sheet.to_owned(),
            cells: Vec::new(),
            comma_separated: false,
            transposed: false,
        }
    }

    fn add(&mut self, row: u32, column: u32, kind: Kind, text: &str) -> Result<(), ReadError> {
        if self.cells.len() == MOST_CELLS {
            return Err(ReadError::whole(&self.label, "has more than the limit of 50,000,000 cells; use a pair list"));
        }
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        self.cells.extend((!text.is_empty()).then(|| Cell { row, column, kind, text: text.into() }));
        Ok(())
    }

    fn rows(&self) -> impl Iterator<Item = &[Cell]> + Clone {
        self.cells.chunk_by(|a, b| a.row == b.row)
    }

    /// The place as the user sees it.
    fn at(&self, row: u32, column: u32) -> At {
        let (row, column) = if self.transposed { (column, row) } else { (row, column) };
        At { file: self.label.clone(), row: row as usize + 1, column: Some(column as usize + 1) }
    }

    /// Swaps rows and columns from the header on; what is above it stays out.
    fn transpose(&mut self) {
        let top = Header::row_of(self).map_or(0, |row| row[0].row);
        self.cells.retain(|cell| cell.row >= top);
        self.cells.iter_mut().for_each(|cell| std::mem::swap(&mut cell.row, &mut cell.column));
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        self.transposed = true;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Qualifications,
    Demand,
    Machines,
}

/// What one sheet of several is for, by its columns and its name.
fn purpose(table: &Table, transpose: bool) -> Option<Purpose> {
    let row = Header::row_of(table)?;
    let has = |role| row.iter().any(|cell| Role::of(&cell.text) == Some(role));
    let named = |word| {
        table.sheet.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|part| part.trim_end_matches('s') == word)
    };
    let (plain, products) =
        (row.iter().all(|cell| Role::of(&cell.text).is_some()), has(Role::Product) || has(Role::Demand));
    Some(match (products, has(Role::Machine)) {
        (true, true) => Purpose::Qualifications,
        (true, false) if plain || ["demand", "order", "forecast", "lot"].into_iter().any(named) => Purpose::Demand,
        (false, _) if plain || !transpose => Purpose::Machines,
        _ => Purpose::Qualifications,
    })
}

/// The one sheet with this purpose, if any.
fn only(
    tables: &[Table],
    wanted: Purpose,
    options: &ReadOptions,
    what: &str,
    remedy: &str,
) -> Result<Option<usize>, ReadError> {
    match (0..tables.len()).filter(|&at| purpose(&tables[at], options.transpose) == Some(wanted)).collect::<Vec<_>>()[..]
    {
        [] => Ok(None),
        [at] => Ok(Some(at)),
        ref several => {
            let sheets = list(several.iter().map(|&at| quoted(&tables[at].sheet)), 8);
            Err(ReadError::whole(
                &tables[several[0]].label,
                format!("the sheets {sheets} could each hold {what}; {remedy}"),
            ))
        }
    }
}

/// Reads the main file's tables. There is at least one.
pub(crate) fn describe(
    mut tables: Vec<Table>,
    options: &ReadOptions,
    draft: &mut Draft,
    report: &mut Report,
) -> Result<(), ReadError> {
    let chosen = match &options.sheet {
        None => only(&tables, Purpose::Qualifications, options, "the qualifications", "choose one with --sheet")?
            .unwrap_or(0),
        Some(name) => tables.iter().position(|table| table.sheet == *name).ok_or_else(|| {
            let names = || tables.iter().map(|table| table.sheet.as_str()).filter(|name| !name.is_empty());
            let remedy =
                did_you_mean(name, names()).unwrap_or_else(|| format!("the sheets are: {}", list(names(), 20)));
            ReadError::whole(&tables[0].label, format!("there is no sheet {}; {remedy}", quoted(name)))
        })?,
    };
    let mut main = tables.remove(chosen);
    reader::deadline(&main, options, draft, report);
    if options.transpose {
        main.transpose();
    }
    let header = Header::find(&main, "`product`, `demand` and a column for each machine, or `product` and `machine`")?;
    match (header.has(Role::Product), header.has(Role::Machine)) {
        (true, true) => pairs::describe(&header, options, draft, report)?,
        (false, true) if !options.transpose => {
            return Err(ReadError::whole(
                &main.label,
                "there is no `product` column; add one or, if machines run down the side of a grid, pass --transpose",
            ));
        }
        _ => grid::describe(&header, options, draft, report)?,
    }
    for (wanted, given, what, read) in
        side::KINDS.map(|(purpose, what, read)| (purpose, side::file(options, purpose).is_some(), what, read))
    {
        if !given
            && let Some(at) = only(&tables, wanted, options, what, "keep one, or pass that table as its own file")?
        {
            read(&tables.remove(at), options, draft, report)?;
        }
    }
    tables
        .iter()
        .filter(|table| !table.cells.is_empty() && options.sheet.is_none())
        .for_each(|table| report.warn(&table.label, "this sheet was not used"));
    Ok(())
}

/// Reads the tables given as `--demand` and `--machines`.
pub(crate) fn add_side_tables(options: &ReadOptions, draft: &mut Draft, report: &mut Report) -> Result<(), ReadError> {
    for (wanted, what, read) in side::KINDS {
        if let Some(path) = side::file(options, wanted) {
            let tables = open(path, options, report)?;
            read(&tables[only(&tables, wanted, options, what, "keep one")?.unwrap_or(0)], options, draft, report)?;
        }
    }
    Ok(())
}

fn open(path: &Path, options: &ReadOptions, report: &mut Report) -> Result<Vec<Table>, ReadError> {
    let bytes = Bytes::open(path)?;
    match detect::workbook(&bytes, None)? {
        Some(format) => sheets(&bytes, format),
        None => Ok(vec![delimited(&bytes.decode(options.encoding.as_deref(), report)?, InputFormat::Csv)?]),
    }
}
