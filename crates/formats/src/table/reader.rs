//! Reads cells as numbers, marks and names, and refuses to guess where a cell could mean two things.

use qualcap_core::text::{quoted, typed};
use qualcap_core::{Rational, fault};

use super::header::{Header, Role, cell, simplified};
use super::{Cell, Kind, Table};
use crate::draft::{At, Draft, Status};
use crate::error::Report;
use crate::{Decimal, ReadOptions, Totals};

/// A number's text in plain notation, if it is well formed under this decimal mark.
fn plain(text: &str, decimal: Decimal) -> Option<String> {
    let (mark, group) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let text = text.replace('−', "-");
    let (whole, fraction) =
        text.split_once(mark).map_or((text.as_str(), None), |(whole, fraction)| (whole, Some(fraction)));
    let mut groups = whole.split([group, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']);
    let first = groups.next()?;
    let digits = first.trim_start_matches(['-', '+']);
    let lengths: Vec<_> = groups
        .clone()
        .map(|group| if group.bytes().all(|byte| byte.is_ascii_digit()) { group.len() } else { 0 })
        .collect();
    // Groups of three, or the Indian pairs before a last three.
    let grouped = lengths.split_last().is_none_or(|(&last, inner)| {
        last == 3
            && (1..=3).contains(&digits.len())
            && !digits.starts_with('0')
            && [2, 3].iter().any(|size| inner.iter().all(|length| length == size))
    });
    (grouped && !fraction.is_some_and(|fraction| fraction.contains([mark, group]))).then(|| {
        format!(
            "{first}{}{}",
            groups.collect::<String>(),
            fraction.map_or(String::new(), |fraction| format!(".{fraction}"))
        )
    })
}

/// The value under a decimal point and under a decimal comma.
fn readings(text: &str) -> [Option<Rational>; 2] {
    [Decimal::Point, Decimal::Comma].map(|decimal| plain(text, decimal)?.parse().ok())
}

fn without_percent(text: &str) -> &str {
    text.strip_suffix('%').map_or(text, str::trim_end)
}

pub(super) struct Reader<'a> {
    table: &'a Table,
    options: &'a ReadOptions,
    pub report: &'a mut Report,
    decimal: Option<Decimal>,
    /// The cell that settled the decimal mark, until the user has been told of it.
    witness: Option<&'a Cell>,
}

impl<'a> Reader<'a> {
    /// `numeric` are the cells that may hold numbers. If those that only read one way agree, they settle the mark.
    pub fn new(
        table: &'a Table,
        numeric: impl Iterator<Item = &'a Cell>,
        options: &'a ReadOptions,
        report: &'a mut Report,
    ) -> Self {
        let mut seen = [None, None];
        for cell in numeric
            .filter(|cell| options.decimal.is_none() && cell.kind == Kind::Text && cell.text.contains(['.', ',']))
        {
            match readings(without_percent(&cell.text)) {
                [Some(_), None] => seen[0] = seen[0].or(Some(cell)),
                [None, Some(_)] => seen[1] = seen[1].or(Some(cell)),
                _ => {}
            }
        }
        let (decimal, witness) = match seen {
            [Some(cell), None] => (Some(Decimal::Point), Some(cell)),
            [None, Some(cell)] => (Some(Decimal::Comma), Some(cell)),
            _ => (options.decimal, None),
        };
        Self { table, options, report, decimal, witness }
    }

    pub fn at(&self, cell: &Cell) -> At {
        self.table.at(cell.row, cell.column)
    }

    pub fn fail(&mut self, cell: &Cell, message: impl std::fmt::Display) {
        self.report.fail(self.table.at(cell.row, cell.column), format_args!("{} {message}", quoted(&cell.text)));
    }

    fn usable(&mut self, cell: &Cell) -> bool {
        if cell.kind == Kind::Unusable {
            self.fail(
                cell,
                "is a date, an error, or a formula with no saved value; correct it in the spreadsheet, and save",
            );
        }
        cell.kind != Kind::Unusable
    }

    /// A valid value for `field`, or `None` once the fault has been reported.
    pub fn number(&mut self, cell: &Cell, field: &str) -> Option<Rational> {
        let text = if field == "availability" { without_percent(&cell.text) } else { &cell.text };
        if !self.usable(cell) {
            return None;
        }
        let fixed = cell.kind == Kind::Number || text.bytes().all(|byte| byte.is_ascii_digit());
        let value = match (
            if fixed { [text.parse().ok(), None] } else { readings(text) },
            self.options.decimal.filter(|_| !fixed),
        ) {
            ([Some(value), _], Some(Decimal::Point))
            | ([_, Some(value)], Some(Decimal::Comma))
            | ([Some(value), None] | [None, Some(value)], None) => value,
            ([Some(point), Some(comma)], _) if point == comma => point,
            ([Some(point), Some(comma)], _) => self.settle(cell, point, comma, field)?,
            ([None, None], _) => {
                self.fail(cell, text.parse::<Rational>().err().unwrap_or(qualcap_core::ParseNumberError::Malformed));
                return None;
            }
            _ => {
                self.fail(cell, "does not have the decimal mark that --decimal names; correct one of them");
                return None;
            }
        };
        let value = if text.len() < cell.text.len() { value / Rational::from(100) } else { value };
        match fault(field, &value) {
            Some(fault) => self.report.fail(self.at(cell), format_args!("{field}: {fault}")),
            None => return Some(value),
        }
        None
    }

    fn settle(&mut self, cell: &Cell, point: Rational, comma: Rational, field: &str) -> Option<Rational> {
        let obvious = self.table.comma_separated && cell.text.contains('.') && self.decimal != Some(Decimal::Comma);
        let value = match self.decimal {
            _ if obvious => return Some(point),
            Some(Decimal::Point) => point,
            Some(Decimal::Comma) => comma,
            None => {
                self.fail(
                    cell,
                    format_args!(
                        "could be a {field} of {} or of {}; pass --decimal point for the first, or --decimal comma \
                         for the second",
                        typed(&point),
                        typed(&comma)
                    ),
                );
                return None;
            }
        };
        if let Some(witness) = self.witness.take() {
            let message = format!(
                "{} was read as {}, going by {} in the same table; --decimal overrides that",
                quoted(&cell.text),
                typed(&value),
                quoted(&witness.text)
            );
            self.report.warn(self.at(cell), message);
        }
        Some(value)
    }

    /// Reads a number that may be given on several rows, which must then agree.
    pub fn set(&mut self, slot: &mut Option<Rational>, cell: Option<&Cell>, field: &str) {
        if let Some(cell) = cell
            && let Some(value) = self.number(cell, field)
            && slot.replace(value.clone()).is_some_and(|earlier| earlier != value)
        {
            self.fail(cell, format_args!("differs from the {field} on an earlier row; give one value"));
        }
    }

    /// A name, or `None` if it is unusable or is a total that is to be skipped.
    pub fn name<'c>(&mut self, cell: &'c Cell) -> Option<&'c str> {
        let total = matches!(
            simplified(&cell.text).as_str(),
            "total" | "totals" | "grandtotal" | "subtotal" | "sum" | "summe" | "gesamt" | "totaal" | "totale"
        );
        if total && self.options.totals.is_none() {
            self.fail(cell, "looks like a total; pass --totals skip to leave it out, or --totals keep if it is a name");
        }
        (self.usable(cell) && (!total || self.options.totals == Some(Totals::Keep))).then_some(&cell.text)
    }

    /// The name in a row's `column`, which must be there.
    pub fn name_in<'c>(&mut self, row: &'c [Cell], column: u32) -> Option<(&'c str, At)> {
        let at = self.table.at(row[0].row, column);
        if cell(row, column).is_none() {
            self.report.fail(&at, "this row has no name; give it one, or remove the row");
        }
        Some((self.name(cell(row, column)?)?, at))
    }

    /// A cell past the header's end often means that a comma in a number or a name has split a cell.
    pub fn check_width(&mut self, header: &Header<'_>, row: &[Cell]) {
        if let Some(stray) =
            row.last().filter(|last| header.cells.last().is_some_and(|title| last.column > title.column))
        {
            self.fail(
                stray,
                "is beyond the last title; give its column one, or put quotes round a cell that holds the delimiter",
            );
        }
    }
}

pub(super) fn mark(cell: &Cell) -> Option<Status> {
    match cell.text.trim_end_matches('\u{fe0f}').to_lowercase().as_str() {
        _ if cell.kind == Kind::Unusable => None,
        "1" | "1.0" | "1,0" | "1.00" | "1,00" | "x" | "y" | "yes" | "true" | "✓" | "✔" | "qualified" => {
            Some(Status::Qualified)
        }
        "0" | "0.0" | "0,0" | "0.00" | "0,00" | "-" | "–" | "—" | "n" | "no" | "false" | "qualifiable"
        | "unqualified" | "not qualified" | "not yet" => Some(Status::NotYet),
        "n/a" | "never" | "forbidden" => Some(Status::Never),
        _ => None,
    }
}

pub(super) const MARKS: &str = "write 1, x or yes for qualified, nothing, 0 or no for not yet, and n/a for never";

/// Takes the deadline from a row above the header that holds just `deadline` and its value.
pub(super) fn deadline(table: &Table, options: &ReadOptions, draft: &mut Draft, report: &mut Report) {
    let top = Header::row_of(table).map_or(0, |row| row[0].row);
    let mut reader = Reader::new(table, std::iter::empty(), options, report);
    for row in table.rows().take_while(|row| row[0].row < top) {
        if let [label, value] = row
            && Role::of(&label.text) == Some(Role::Deadline)
        {
            reader.set(&mut draft.deadline, Some(value), "deadline");
        }
    }
}
