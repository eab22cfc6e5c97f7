//! A table of words and figures. Each column has one format.

use qualcap_core::text::printable;
use qualcap_driver::Num;

use super::numbers::{self, Figure, Side, decimals_of_column};
use super::wording::{Fractions, Wording};

#[derive(Clone, PartialEq)]
pub(crate) enum Cell {
    Text(String),
    Figure(Figure),
    /// A share of 1, shown in percent.
    Share(Num),
}

impl Cell {
    pub const EMPTY: Self = Self::Text(String::new());

    pub fn time(value: Option<&Num>, side: Side) -> Self {
        value.map_or(Self::EMPTY, |value| Figure::time(value, side).into())
    }

    pub fn units(value: Option<&Num>, side: Side) -> Self {
        value.map_or(Self::EMPTY, |value| Figure::units(value, side).into())
    }

    pub fn share(value: Option<&Num>) -> Self {
        value.cloned().map_or(Self::EMPTY, Self::Share)
    }

    pub fn rough_share(value: f64) -> Self {
        Self::Share(Figure::rough(value).value)
    }

    pub fn count(value: usize) -> Self {
        Figure::rough(value as f64).into()
    }

    /// These words if it is empty.
    pub fn or(self, words: &str) -> Self {
        if self == Self::EMPTY {
            words.into()
        } else {
            self
        }
    }

    /// By itself.
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => printable(text).into_owned(),
            Self::Figure(figure) => figure.text(),
            Self::Share(share) => numbers::utilisation(share),
        }
    }
}

impl From<Figure> for Cell {
    fn from(figure: Figure) -> Self {
        Self::Figure(figure)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

pub(crate) struct Column {
    pub title: String,
    pub cells: Vec<Cell>,
}

impl Column {
    pub fn is_numeric(&self) -> bool {
        self.cells.iter().any(|cell| !matches!(cell, Cell::Text(_)))
    }

    /// `None` if its figures need exponents.
    pub fn decimals(&self) -> Option<i32> {
        decimals_of_column(self.cells.iter().filter_map(|cell| match cell {
            Cell::Figure(figure) => Some(figure),
            _ => None,
        }))
    }

    /// Fractions are shown only if all are asked for.
    pub fn texts(&self, fractions: Fractions) -> Vec<String> {
        let decimals = self.decimals();
        let text = |cell: &Cell| match cell {
            Cell::Figure(figure) if fractions == Fractions::All => {
                figure.with_decimals(decimals) + &Wording::fraction(fractions, figure)
            }
            Cell::Figure(figure) => figure.with_decimals(decimals),
            other => other.text(),
        };
        self.cells.iter().map(text).collect()
    }
}

/// A row's cells, each under its title.
pub(crate) type Row = Vec<(String, Cell)>;

/// Makes a [`Row`] of `title => cell` pairs.
macro_rules! row {
    ($($title:expr => $cell:expr),* $(,)?) => {
        vec![$((String::from($title), $crate::view::Cell::from($cell))),*]
    };
}
pub(crate) use row;

pub(crate) struct Table {
    /// Without those that are empty throughout.
    pub columns: Vec<Column>,
}

impl Table {
    /// The rows have the same titles.
    pub fn new(rows: impl IntoIterator<Item = Row>) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        for row in rows {
            for (at, (title, cell)) in row.into_iter().enumerate() {
                if at == columns.len() {
                    columns.push(Column {
                        title,
                        cells: Vec::new(),
                    });
                }
                columns[at].cells.push(cell);
            }
        }
        columns.retain(|column| column.cells.iter().any(|cell| *cell != Cell::EMPTY));
        Self { columns }
    }

    pub fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }
}
