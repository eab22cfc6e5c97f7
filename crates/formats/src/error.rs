//! Faults in a file, each with its place.

use std::fmt;

use qualcap_core::text::printable;

pub(crate) const MOST_FAULTS: usize = 20;

/// Why a file could not be read. It displays as one line for each fault, with the file, the place and a remedy.
#[derive(Clone, Debug)]
pub struct ReadError {
    lines: Vec<String>,
}

impl ReadError {
    /// Each fault comes with its line and column, where known.
    pub(crate) fn new(file: &str, faults: impl IntoIterator<Item = (Option<(usize, usize)>, String)>) -> Self {
        let line = |(position, message): (Option<_>, _)| match position {
            Some((line, column)) => format!("{file}:{line}:{column}: {message}"),
            None => format!("{file}: {message}"),
        };
        Self { lines: faults.into_iter().map(line).collect() }
    }

    pub(crate) fn whole(place: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { lines: vec![format!("{place}: {message}")] }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for ReadError {}

/// Faults and warnings, gathered so that several can be told at once.
#[derive(Default)]
pub(crate) struct Report {
    faults: Vec<String>,
    omitted: usize,
    pub warnings: Vec<String>,
}

impl Report {
    pub fn fail(&mut self, place: impl fmt::Display, message: impl fmt::Display) {
        if self.is_full() {
            self.omitted += 1;
        } else {
            self.faults.push(format!("{place}: {message}"));
        }
    }

    /// Whether further faults are only counted, so that their wording is not worth any work.
    pub fn is_full(&self) -> bool {
        self.faults.len() >= MOST_FAULTS
    }

    pub fn warn(&mut self, place: impl fmt::Display, message: impl fmt::Display) {
        self.warnings.push(format!("{place}: {message}"));
    }

    pub fn check(&mut self) -> Result<(), ReadError> {
        let more = (self.omitted > 0).then(|| format!("and {} more faults", self.omitted));
        if self.faults.is_empty() {
            Ok(())
        } else {
            Err(ReadError { lines: self.faults.drain(..).chain(more).collect() })
        }
    }
}
