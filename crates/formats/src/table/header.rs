//! Finds a table's header, and what its columns mean.

use qualcap_core::text::{did_you_mean, list, quoted};

use super::{Cell, Table};
use crate::ReadError;

/// How many rows of titles and notes may stand above a header.
pub(super) const SEARCHED_ROWS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Product,
    Machine,
    Demand,
    SpeedFactor,
    Speed,
    Availability,
    Rate,
    Time,
    Status,
    Cost,
    Qualifiable,
    Deadline,
}

/// Each role's own name comes first.
const WORDS: [(Role, &[&str]); 12] = [
    (Role::Product, &["product", "recipe", "operation", "part", "task"]),
    (Role::Machine, &["machine", "tool", "equipment", "resource"]),
    (Role::Demand, &["demand", "quantity", "qty"]),
    (Role::SpeedFactor, &["speedfactor"]),
    (Role::Speed, &["speed"]),
    (Role::Availability, &["availability", "uptime"]),
    (Role::Rate, &["rate", "throughput"]),
    (Role::Time, &["time", "processingtime", "processtime", "timeperunit"]),
    (Role::Status, &["status", "qualified", "qualificationstatus", "qualstatus"]),
    (Role::Cost, &["cost", "qualificationcost"]),
    (Role::Qualifiable, &["qualifiable"]),
    (Role::Deadline, &["deadline"]),
];

/// A title without its case, spacing, punctuation or a unit in brackets.
pub(super) fn simplified(title: &str) -> String {
    let title = title.split(['(', '[']).next().unwrap_or(title);
    title.chars().filter(|c| c.is_alphanumeric()).take(40).flat_map(char::to_lowercase).collect()
}

impl Role {
    pub fn of(title: &str) -> Option<Self> {
        let title = simplified(title);
        let matches = |role, word| {
            let names = matches!(role, Self::Product | Self::Machine);
            title.strip_prefix(word).is_some_and(|rest| {
                matches!(rest, "" | "s") || names && matches!(rest, "id" | "name" | "no" | "number" | "code")
            })
        };
        WORDS.iter().find(|(role, words)| words.iter().any(|word| matches(*role, word))).map(|entry| entry.0)
    }

    pub fn heads_a_table(self) -> bool {
        matches!(self, Self::Product | Self::Machine | Self::Demand)
    }
}

pub(super) struct Header<'a> {
    pub table: &'a Table,
    pub cells: &'a [Cell],
}

impl<'a> Header<'a> {
    /// The first row that names a product, machine or demand column. A title such as "Products" is a row of one cell,
    /// so longer rows come first.
    pub fn row_of(table: &Table) -> Option<&[Cell]> {
        let heads = |row: &&[Cell]| row.iter().any(|cell| Role::of(&cell.text).is_some_and(Role::heads_a_table));
        let mut rows = table.rows().take(SEARCHED_ROWS).filter(heads);
        rows.clone().find(|row| row.len() > 1).or_else(|| rows.next())
    }

    pub fn find(table: &'a Table, wanted: &str) -> Result<Self, ReadError> {
        let missing = || ReadError::whole(&table.label, format!("there is no header; add a row with {wanted}"));
        Ok(Self { table, cells: Self::row_of(table).ok_or_else(missing)? })
    }

    pub fn has(&self, role: Role) -> bool {
        self.cells.iter().any(|cell| Role::of(&cell.text) == Some(role))
    }

    /// The column with this role. Among several, the one with the role's own name wins.
    pub fn column(&self, role: Role) -> Result<Option<u32>, ReadError> {
        let own = WORDS.iter().find(|entry| entry.0 == role).map_or("", |entry| entry.1[0]);
        let titles: Vec<_> = self.cells.iter().filter(|cell| Role::of(&cell.text) == Some(role)).collect();
        match (&titles[..], &titles.iter().filter(|cell| simplified(&cell.text) == own).collect::<Vec<_>>()[..]) {
            ([], _) => Ok(None),
            ([only], _) | (_, &[only]) => Ok(Some(only.column)),
            ([first, ..], _) => {
                let titles = list(titles.iter().map(|cell| quoted(&cell.text)), 8);
                Err(ReadError::whole(
                    self.table.at(first.row, first.column),
                    format!("{titles} could each be the {own}; name just one of them `{own}`"),
                ))
            }
        }
    }

    /// Words a warning about the columns that are not in `used`, which may be misspelt.
    pub fn unused(&self, used: &[Option<u32>]) -> Option<String> {
        let describe = |cell: &Cell| match did_you_mean(
            &simplified(&cell.text),
            WORDS.iter().flat_map(|entry| entry.1).copied(),
        ) {
            Some(guess) if Role::of(&cell.text).is_none() => format!("{} ({guess})", quoted(&cell.text)),
            _ => quoted(&cell.text),
        };
        let mut unused = self.cells.iter().filter(|cell| !used.contains(&Some(cell.column))).peekable();
        unused.peek()?;
        Some(format!("these columns were not used: {}", list(unused.map(describe), 12)))
    }

    /// The rows below the header, but for repeats of it, as joined exports have.
    pub fn body(&self) -> impl Iterator<Item = &'a [Cell]> + Clone + use<'a> {
        let header = self.cells;
        self.table.rows().filter(move |row| {
            row[0].row > header[0].row && !row.iter().map(|cell| &cell.text).eq(header.iter().map(|cell| &cell.text))
        })
    }
}

pub(super) fn cell(row: &[Cell], column: impl Into<Option<u32>>) -> Option<&Cell> {
    row.binary_search_by_key(&column.into()?, |cell| cell.column).ok().map(|at| &row[at])
}
