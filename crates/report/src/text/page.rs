//! Lays out sentences and tables, shortening what is long unless all of it was asked for.

use qualcap_core::text::{counted, list, printable};
use qualcap_driver::Name;
use unicode_width::UnicodeWidthStr;

use crate::view::{Digits, Statement, Topic, Wording};

const WIDTH: usize = 100;
const MOST_ROWS: usize = 12;
const MOST_NAMES: usize = 8;

pub struct Page {
    text: String,
    pub(crate) wording: Wording,
    most_rows: usize,
    /// Where the first table of the part in hand starts.
    first_table: Option<usize>,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            text: String::new(),
            wording: Wording::new(Digits::Exact, MOST_NAMES),
            most_rows: MOST_ROWS,
            first_table: None,
        }
    }
}

impl Page {
    /// From here on no table is shortened.
    pub fn show_all_rows(&mut self) {
        self.most_rows = usize::MAX;
    }

    /// From here on nothing is shortened.
    pub fn show_all(&mut self) {
        self.show_all_rows();
        self.wording.most_names = usize::MAX;
    }

    pub fn shows_all(&self) -> bool {
        self.wording.most_names == usize::MAX
    }

    /// "A, B and C".
    pub fn names<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a Name, IntoIter: Clone>,
    ) -> String {
        self.wording.names(names)
    }

    /// The same for a cell that others stand beside.
    pub(crate) fn few_names(&mut self, names: &[Name]) -> String {
        let most = if self.shows_all() { usize::MAX } else { 2 };
        self.wording.shortened |= names.len() > most;
        list(names, most)
    }

    /// Writes what a view says.
    pub(crate) fn say<V: IntoIterator<Item = Statement>>(
        &mut self,
        view: impl FnOnce(&mut Wording) -> V,
    ) {
        for Statement {
            topic,
            mut sentence,
        } in view(&mut self.wording)
        {
            if topic == Topic::NoDeadline {
                sentence.push_str(
                    " For the robustness, pass --deadline X or put `deadline` in the file.",
                );
            }
            self.item(topic.label(), &sentence);
        }
    }

    /// A sentence, wrapped, after a label.
    pub fn item(&mut self, label: &str, sentence: &str) {
        let mut line = format!("{label:<12}");
        for word in printable(sentence).split(' ') {
            if line.width() > 12 && line.width() + word.width() > WIDTH {
                self.line(&std::mem::replace(&mut line, " ".repeat(12)));
            }
            line.push_str(word);
            line.push(' ');
        }
        self.line(&line);
    }

    pub fn line(&mut self, line: &str) {
        self.text.push_str(printable(line).trim_end());
        self.text.push('\n');
    }

    /// A table of `rows`, which come most important first.
    pub fn table<T>(
        &mut self,
        noun: &str,
        header: &[&str],
        rows: &[T],
        mut cells: impl FnMut(&mut Self, &T) -> Vec<String>,
    ) {
        let shown = rows.len().min(self.most_rows);
        let mut lines = vec![
            header
                .iter()
                .map(|&title| title.to_owned())
                .collect::<Vec<_>>(),
        ];
        lines.extend(rows[..shown].iter().map(|row| {
            cells(self, row)
                .iter()
                .map(|cell| printable(cell).into_owned())
                .collect()
        }));
        let widths: Vec<_> = (0..header.len())
            .map(|at| lines.iter().map(|line| line[at].width()).max().unwrap_or(0))
            .collect();
        self.first_table.get_or_insert(self.text.len());
        if !self.text.is_empty() {
            self.line("");
        }
        for line in lines {
            let padded = line
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
            self.line(&padded.collect::<String>());
        }
        if shown < rows.len() {
            self.line(&format!(
                "… and {}",
                counted(rows.len() - shown, &format!("more {noun}"))
            ));
            self.wording.shortened = true;
        }
    }

    /// A table that is never shortened.
    pub(crate) fn whole_table<T>(
        &mut self,
        header: &[&str],
        rows: &[T],
        cells: impl FnMut(&mut Self, &T) -> Vec<String>,
    ) {
        let most_rows = std::mem::replace(&mut self.most_rows, usize::MAX);
        self.table("row", header, rows, cells);
        self.most_rows = most_rows;
    }

    /// Likewise without the columns that are empty, and nothing if there are no rows.
    pub(crate) fn table_of_filled<T>(
        &mut self,
        header: &[&str],
        rows: &[T],
        cells: impl Fn(&T) -> Vec<String>,
    ) {
        let rows: Vec<_> = rows.iter().map(cells).collect();
        let is_filled = |&at: &usize| rows.iter().any(|row| !row[at].is_empty());
        let filled: Vec<_> = (0..header.len()).filter(is_filled).collect();
        let titles: Vec<_> = filled.iter().map(|&at| header[at]).collect();
        if !rows.is_empty() {
            self.whole_table(&titles, &rows, |_, row| {
                filled.iter().map(|&at| row[at].clone()).collect()
            });
        }
    }

    /// Writes a part up to its first table, and returns the rest for [`Page::release`].
    pub(crate) fn hold_tables(&mut self, part: impl FnOnce(&mut Self)) -> String {
        self.first_table = None;
        part(self);
        self.text
            .split_off(self.first_table.unwrap_or(self.text.len()))
    }

    pub(crate) fn release(&mut self, tables: &str) {
        self.text.push_str(tables);
    }

    pub fn finish(mut self) -> String {
        if self.wording.shortened {
            self.line("");
            self.line("Long lists are shortened. Add --all, or --format json, for the rest.");
        }
        self.text
    }
}
