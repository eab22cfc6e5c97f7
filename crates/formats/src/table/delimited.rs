//! CSV and its kin.

use super::header::{Role, SEARCHED_ROWS};
use super::{Kind, Table};
use crate::draft::At;
use crate::{InputFormat, ReadError, Source};

/// Whether a spreadsheet would run this text, were it not for leading apostrophes. Such text is written with one
/// apostrophe more, and read with one less.
pub(crate) fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// The delimiter that a `sep=` line states, or that splits the header best.
pub(crate) fn delimiter(text: &str) -> Option<u8> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(SEARCHED_ROWS);
    stated(text).or_else(|| {
        let score = |delimiter: u8| {
            let cells = |line: &str| {
                line.split(char::from(delimiter))
                    .map(|cell| Role::of(cell).is_some_and(Role::heads_a_table))
                    .collect::<Vec<_>>()
            };
            lines().map(cells).filter(|cells| cells.len() > 1 && cells.contains(&true)).map(|cells| cells.len()).max()
        };
        (*b"|\t;,")
            .into_iter()
            .filter_map(|delimiter| Some((score(delimiter)?, delimiter)))
            .max_by_key(|found| found.0)
            .map(|found| found.1)
    })
}

fn stated(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() => Some(*delimiter),
        _ => None,
    }
}

pub(crate) fn delimited(source: &Source, format: InputFormat) -> Result<Table, ReadError> {
    let text = &source.text;
    // A table of one column has no delimiter, and its names may hold commas.
    let delimiter = if format == InputFormat::Tsv { b'\t' } else { delimiter(text).unwrap_or(b'\t') };
    let mut table = Table::new(&source.name, "");
    table.comma_separated = delimiter == b',';
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let (mut record, mut start, mut row) = (csv::StringRecord::new(), 0, 0);
    while reader.read_record(&mut record).map_err(|error| source.fault(format!("{error}; save it again as CSV")))? {
        let end = reader.position().byte() as usize;
        let raw = &text.as_bytes()[start..end];
        let breaks = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count() as u32;
        let own_row = row + breaks(&raw[..raw.iter().take_while(|byte| b"\r\n".contains(byte)).count()]);
        // A quote that is never closed swallows the rest of the file into one cell.
        if record.as_slice().contains('\n') && raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 {
            return Err(ReadError::whole(
                At::line(&table.label, own_row as usize + 1),
                "a quote opens here and is not closed; close or remove it",
            ));
        }
        if own_row > 0 || stated(text).is_none() {
            for (column, field) in (0..).zip(&record) {
                // The csv crate leaves the quotes on a field that has spaces before them.
                let padded =
                    field.starts_with(' ').then(|| field.trim().strip_prefix('"')?.strip_suffix('"')).flatten();
                let field = padded.unwrap_or(field);
                table.add(
                    own_row,
                    column,
                    Kind::Text,
                    field.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(field),
                )?;
            }
        }
        (start, row) = (end, row + breaks(raw));
    }
    Ok(table)
}
