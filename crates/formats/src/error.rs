//! Faults in a file, each with its place.

use std::fmt;

use qualcap_core::text::printable;

/// Why a file could not be read. It displays as one line for each fault, with the file, the place and a remedy.
#[derive(Clone, Debug)]
pub struct ReadError {
    file: String,
    /// Each with its line and column, where known.
    faults: Vec<(Option<(usize, usize)>, String)>,
}

impl ReadError {
    pub(crate) fn new(file: &str, faults: impl IntoIterator<Item = (Option<(usize, usize)>, String)>) -> Self {
        Self { file: file.to_owned(), faults: faults.into_iter().collect() }
    }

    pub(crate) fn whole(file: &str, message: impl Into<String>) -> Self {
        Self::new(file, [(None, message.into())])
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, (position, message)) in self.faults.iter().enumerate() {
            let position = position.map_or(String::new(), |(line, column)| format!(":{line}:{column}"));
            let separator = if number == 0 { "" } else { "\n" };
            write!(f, "{separator}{}{position}: {}", printable(&self.file), printable(message))?;
        }
        Ok(())
    }
}

impl std::error::Error for ReadError {}
