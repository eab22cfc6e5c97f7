//! A bar chart that is a table, so that every bar has its figures beside it.

use askama::Template;
use qualcap_driver::Num;

use super::pager::Pager;
use crate::view::{Fractions, Row, Table};

#[derive(Template, Default)]
#[template(path = "chart.html")]
pub(super) struct Chart {
    pub is_live: bool,
    /// The titles of the name and of each figure.
    pub titles: Vec<String>,
    pub bars: Vec<Bar>,
    /// The deadline's place, in percent.
    pub deadline: Option<f64>,
    pub pager: Option<Pager>,
    pub note: String,
}

#[derive(Default)]
pub(super) struct Bar {
    pub name: String,
    pub pieces: Vec<Piece>,
    /// Words that stand where there is nothing to draw.
    pub instead: String,
    pub figures: Vec<String>,
    pub fields: Vec<Field>,
    /// Why it stands out, in words; its colour only repeats that.
    pub alarm: String,
}

/// In percent of the chart's width.
#[derive(Default)]
pub(super) struct Piece {
    pub start: f64,
    pub width: f64,
    pub label: String,
    pub title: String,
}

/// A value that the live page lets the planner type over.
pub(super) struct Field {
    /// Of its column.
    pub title: String,
    pub id: String,
    pub label: String,
    pub value: String,
    /// As JSON.
    pub action: String,
}

pub(super) fn size(value: &Option<Num>) -> f64 {
    value.as_ref().map_or(0.0, Num::to_f64)
}

/// Percent of the width for each unit, so that all of `lengths` fit.
pub(super) fn scale(lengths: impl Iterator<Item = f64>) -> f64 {
    let longest = lengths.fold(0.0, f64::max);
    if longest.is_normal() {
        98.0 / longest
    } else {
        0.0
    }
}

/// The scale for bars of these times, and the deadline's place if there is one and any bar.
pub(super) fn time_scale<'a>(
    times: impl Iterator<Item = &'a Option<Num>>,
    deadline: &'a Option<Num>,
) -> (f64, Option<f64>) {
    let lengths: Vec<_> = times.flatten().map(Num::to_f64).collect();
    let scale = scale(lengths.iter().copied().chain([size(deadline)]));
    let shown = deadline.as_ref().filter(|_| !lengths.is_empty());
    (scale, shown.map(|time| time.to_f64() * scale))
}

impl Bar {
    pub fn draw(&mut self, width: f64) {
        self.pieces = vec![Piece {
            width,
            ..Piece::default()
        }];
    }
}

impl Chart {
    /// With no bars drawn yet. A row's first cell is its name, and an untitled one its alarm.
    pub fn new(rows: impl IntoIterator<Item = Row>) -> Self {
        let table = Table::new(rows);
        let mut chart = Self::default();
        chart.bars.resize_with(table.row_count(), Bar::default);
        for (at, column) in table.columns.iter().enumerate() {
            if !column.title.is_empty() {
                chart.titles.push(column.title.clone());
            }
            for (bar, text) in chart.bars.iter_mut().zip(column.texts(Fractions::None)) {
                match at {
                    0 => bar.name = text,
                    _ if column.title.is_empty() => bar.alarm = text,
                    _ => bar.figures.push(text),
                }
            }
        }
        chart
    }
}
