//! CSV and its kin.

use super::table::{Flaw, Kind, Table};
use crate::error::ReadError;
use crate::place::At;
use crate::report::Report;
use crate::source::Source;

/// How many lines are looked at to find the delimiter.
const SAMPLED_LINES: usize = 100;

/// Whether a spreadsheet would run this text, were it not for leading apostrophes. Such text is
/// written with one apostrophe more, and read with one less.
pub(crate) fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
}

fn records(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// How well a delimiter fits. The fields compare in this order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// The most titles that it finds in one line.
    titles: usize,
    split_lines: usize,
    widest: usize,
}

fn fit(lines: &[&str], delimiter: u8, is_title: fn(&str) -> bool) -> Fit {
    let mut fit = Fit::default();
    let is_split = |line: &&&str| line.as_bytes().contains(&delimiter);
    for line in lines.iter().filter(is_split) {
        let Some(Ok(fields)) = records(line, delimiter).into_records().next() else {
            continue;
        };
        if fields.len() > 1 {
            fit.titles = fit.titles.max(
                fields
                    .iter()
                    .take(1000)
                    .filter(|field| is_title(field))
                    .count(),
            );
            fit.split_lines += 1;
            fit.widest = fit.widest.max(fields.len());
        }
    }
    fit
}

/// The delimiter that a `sep=` line states, or that splits the first lines best. A single column
/// has none.
pub(crate) fn delimiter(text: &str, is_title: fn(&str) -> bool) -> Option<u8> {
    stated(text).or_else(|| {
        let start = &text[..text.floor_char_boundary(1 << 20)];
        let lines: Vec<_> = start
            .lines()
            .filter(|line| !line.trim().is_empty())
            .take(SAMPLED_LINES)
            .collect();
        // Among equals the last wins; a comma is the likeliest to stand inside a cell.
        let (fit, delimiter) = b",|;\t"
            .iter()
            .map(|&byte| (fit(&lines, byte, is_title), byte))
            .max_by(|a, b| a.0.cmp(&b.0))?;
        let is_list =
            lines.first().is_some_and(|line| is_title(line)) && fit.split_lines + 1 < lines.len();
        (fit.titles > 0 || !is_list && fit.split_lines >= 2 && 2 * fit.split_lines > lines.len())
            .then_some(delimiter)
    })
}

fn stated(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() => {
            Some(*delimiter)
        }
        _ => None,
    }
}

/// Whether every quote that opens a cell of this record is closed at the cell's end.
fn quotes_are_closed(record: &str, delimiter: char) -> bool {
    let mut chars = record.chars().peekable();
    let mut quoted = false;
    let mut at_start = true;
    while let Some(c) = chars.next() {
        if c == '"' && quoted {
            match chars.peek() {
                Some('"') => _ = chars.next(),
                Some(&next) if next != delimiter && !next.is_whitespace() => return false,
                _ => quoted = false,
            }
        } else if c == '"' && at_start {
            quoted = true;
        }
        at_start = !quoted && c == delimiter;
    }
    !quoted
}

/// What a record that spans several lines really is.
enum Spanning {
    /// One row, with a line break in a cell.
    OneRow,
    /// Perhaps that, though each of its lines would make a whole row.
    Doubtful,
    /// Rows that a ditto mark has joined.
    Dittoed,
    Unclosed,
}

fn spanning(record: &str, delimiter: char, width: usize) -> Spanning {
    let are_rows = record
        .lines()
        .filter(|line| !line.is_empty())
        .all(|line| line.split(delimiter).count() == width);
    let has_ditto = record
        .lines()
        .next()
        .is_some_and(|line| line.split(delimiter).any(|field| field == "\""));
    if are_rows && has_ditto {
        Spanning::Dittoed
    } else if !quotes_are_closed(record, delimiter) {
        Spanning::Unclosed
    } else if are_rows {
        Spanning::Doubtful
    } else {
        Spanning::OneRow
    }
}

fn add_record<'a>(
    table: &mut Table,
    row: u32,
    fields: impl Iterator<Item = &'a str>,
) -> Result<(), ReadError> {
    for (column, field) in (0..).zip(fields) {
        // The csv crate leaves the quotes on a field that has spaces before them.
        let padded = field
            .starts_with(' ')
            .then(|| field.trim().strip_prefix('"')?.strip_suffix('"'))
            .flatten();
        let field = padded.unwrap_or(field);
        table.add(
            row,
            column,
            Kind::Text,
            field
                .strip_prefix('\'')
                .filter(|rest| is_formula(rest))
                .unwrap_or(field),
        )?;
    }
    Ok(())
}

fn add_dittoed(
    table: &mut Table,
    top: u32,
    record: &str,
    delimiter: char,
) -> Result<(), ReadError> {
    for (row, line) in (top..).zip(record.lines()) {
        for (column, field) in (0..).zip(line.split(delimiter)) {
            match field {
                "\"" => table.add(row, column, Kind::Unusable(Flaw::Ditto), field)?,
                _ => table.add(row, column, Kind::Text, field.trim_matches('"'))?,
            }
        }
    }
    Ok(())
}

fn line_breaks(text: &str) -> u32 {
    text.bytes().filter(|&byte| byte == b'\n').count() as u32
}

pub(crate) fn read(
    source: &Source,
    delimiter: u8,
    report: &mut Report,
) -> Result<Table, ReadError> {
    let text = &source.text;
    let mut table = Table::of_file(&source.name);
    table.comma_separated = delimiter == b',';
    if let Some(line) = text.lines().position(|line| line.len() > 64 << 20) {
        let fault = "this line is longer than the limit of 64 MB; use a pair list";
        return Err(ReadError::past_limit(
            At::line(&table.label, line + 1),
            fault,
        ));
    }
    let mut reader = records(text, delimiter);
    let mut record = csv::StringRecord::new();
    let mut start = 0;
    let mut next_row = 0;
    let mut width = 0;
    let refusal = |error| source.fault(format!("{error}; save it again as CSV"));
    while reader.read_record(&mut record).map_err(refusal)? {
        let end = reader.position().byte() as usize;
        let with_blank_lines = &text[start..end];
        let raw = with_blank_lines.trim_start_matches(['\r', '\n']);
        let row = next_row + line_breaks(&with_blank_lines[..with_blank_lines.len() - raw.len()]);
        (start, next_row) = (end, row + line_breaks(raw));
        if row == 0 && stated(text).is_some() {
            continue;
        }
        if !record.as_slice().contains('\n') {
            width = record.len();
            add_record(&mut table, row, record.iter())?;
            continue;
        }
        let place = At::line(&table.label, row as usize + 1);
        match spanning(raw, delimiter.into(), width) {
            Spanning::OneRow => add_record(&mut table, row, record.iter())?,
            Spanning::Doubtful => {
                report.warn_once(
                    place,
                    None,
                    "quotes join this line and the next into one row; remove them if they are two",
                );
                add_record(&mut table, row, record.iter())?;
            }
            Spanning::Dittoed => {
                report.warn_once(
                    place,
                    None,
                    "a quote that stands alone in its cell was read as a ditto mark",
                );
                add_dittoed(&mut table, row, raw, delimiter.into())?;
            }
            Spanning::Unclosed => {
                let fault = "a quote opens here and is not closed; close or remove it";
                return Err(ReadError::whole(place, fault));
            }
        }
    }
    Ok(table)
}
