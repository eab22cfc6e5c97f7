//! Lays a document out as a piece of HTML that takes its colours from the page around it.

use askama::Template;
use qualcap_core::text::printable;

use crate::document::{Block, Document, Hints};
use crate::view::{Cell, Column, Fractions, Table};

#[derive(Template)]
#[template(path = "notebook.html")]
struct Notebook {
    parts: Vec<Part>,
}

enum Part {
    Sentence {
        label: String,
        text: String,
    },
    Table {
        titles: Vec<Entry>,
        rows: Vec<Vec<Entry>>,
    },
}

struct Entry {
    text: String,
    is_numeric: bool,
    /// For a share of 1, in percent.
    bar: Option<f64>,
}

fn entries(column: &Column, fractions: Fractions) -> Vec<Entry> {
    let is_numeric = column.is_numeric();
    let entry = |(cell, text): (&Cell, String)| {
        let bar = if let Cell::Share(share) = cell {
            Some(100.0 * share.to_f64())
        } else {
            None
        };
        Entry {
            text,
            is_numeric,
            bar,
        }
    };
    column
        .cells
        .iter()
        .zip(column.texts(fractions))
        .map(entry)
        .collect()
}

fn table(table: &Table, fractions: Fractions) -> Part {
    let mut rows: Vec<Vec<Entry>> = (0..table.row_count()).map(|_| Vec::new()).collect();
    for column in &table.columns {
        for (row, entry) in rows.iter_mut().zip(entries(column, fractions)) {
            row.push(entry);
        }
    }
    let title = |column: &Column| Entry {
        text: printable(&column.title).into_owned(),
        is_numeric: column.is_numeric(),
        bar: None,
    };
    Part::Table {
        titles: table.columns.iter().map(title).collect(),
        rows,
    }
}

fn sentence(label: &str, text: &str) -> Part {
    Part::Sentence {
        label: printable(label).into_owned(),
        text: printable(text).into_owned(),
    }
}

impl Document {
    pub fn to_html(&self, hints: &Hints) -> String {
        let mut parts = Vec::new();
        for block in &self.blocks {
            match block {
                Block::Item {
                    label,
                    sentence: text,
                } => parts.push(sentence(label, text)),
                Block::Paragraph(text) => parts.push(sentence("", text)),
                Block::Table {
                    table: cells,
                    left_out,
                    ..
                } => {
                    parts.push(table(cells, self.wording.fractions));
                    parts.extend((!left_out.is_empty()).then(|| sentence("", left_out)));
                }
            }
        }
        parts.extend(self.hints(hints).map(|hint| sentence("", hint)));
        Notebook { parts }
            .render()
            .expect("rendering into a string cannot fail")
    }
}
