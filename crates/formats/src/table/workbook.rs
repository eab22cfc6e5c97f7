//! The sheets of an xlsx or ods file.

use std::error::Error;
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader, Xlsx};
use qualcap_core::text::quoted;

use super::{Kind, Table};
use crate::source::{Bytes, MOST_BYTES};
use crate::{InputFormat, ReadError};

pub(crate) fn sheets(bytes: &Bytes, format: InputFormat) -> Result<Vec<Table>, ReadError> {
    let read = catch_unwind(AssertUnwindSafe(|| read(bytes, format))).unwrap_or_else(|_| Err("it is damaged".into()));
    read.map_err(|error| match error.downcast::<ReadError>() {
        Ok(own) => *own,
        Err(error) => ReadError::whole(
            &bytes.name,
            format!("cannot be read as a workbook ({error}); save it again as xlsx or CSV"),
        ),
    })
}

fn read(bytes: &Bytes, format: InputFormat) -> Result<Vec<Table>, Box<dyn Error>> {
    let content = || Cursor::new(&bytes.content[..]);
    // Stated sizes allow a quick refusal, but can lie, so the parts are also measured.
    let (mut archive, mut left) = (zip::ZipArchive::new(content())?, MOST_BYTES);
    for at in 0..archive.len() {
        let part = archive.by_index(at)?;
        let size = if part.size() > left { part.size() } else { io::copy(&mut part.take(left + 1), &mut io::sink())? };
        let refusal = || {
            ReadError::whole(
                &bytes.name,
                format!("unpacks to more than the limit of {} MB; save the table as CSV", MOST_BYTES >> 20),
            )
        };
        left = left.checked_sub(size).ok_or_else(refusal)?;
    }
    let new_table = |sheet: &str| Table::new(&format!("{}, sheet {}", bytes.name, quoted(sheet)), sheet);
    let mut tables = Vec::new();
    if format == InputFormat::Ods {
        for (sheet, range) in Ods::new(content())?.worksheets() {
            let (table, (top, left)) = (tables.push_mut(new_table(&sheet)), range.start().unwrap_or_default());
            range
                .used_cells()
                .try_for_each(|(row, column, value)| add(table, top + row as u32, left + column as u32, value))?;
        }
    } else {
        let mut book = Xlsx::new(content())?;
        let worksheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
        for sheet in worksheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
            // Cell by cell, because a range would allocate the whole rectangle up to the farthest cell.
            let (table, mut cells) = (tables.push_mut(new_table(&sheet)), book.worksheet_cells_reader(&sheet)?);
            while let Some(cell) = cells.next_cell_with_formula()? {
                match (Data::from(cell.value), cell.formula) {
                    (Data::Empty, Some(formula)) => {
                        table.add(cell.pos.0, cell.pos.1, Kind::Unusable, &format!("={formula}"))?
                    }
                    (value, _) => add(table, cell.pos.0, cell.pos.1, &value)?,
                }
            }
            table.cells.sort_by_key(|cell| (cell.row, cell.column));
        }
    }
    if tables.is_empty() { Err("it has no sheets".into()) } else { Ok(tables) }
}

fn add(table: &mut Table, row: u32, column: u32, value: &Data) -> Result<(), ReadError> {
    let kind = match value {
        Data::Int(_) | Data::Float(_) => Kind::Number,
        Data::String(_) | Data::Bool(_) | Data::Empty => Kind::Text,
        _ => Kind::Unusable,
    };
    table.add(row, column, kind, &value.to_string())
}
