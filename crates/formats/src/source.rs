//! The one place where bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::ReadError;

const MOST_BYTES: u64 = 512 << 20;

/// A file's text, with its name for messages.
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        let file = File::open(path)
            .map_err(|error| ReadError::whole(&name, format!("cannot be opened: {error}; check the path")))?;
        Self::read(file, &name)
    }

    pub(crate) fn read(reader: impl Read, name: &str) -> Result<Self, ReadError> {
        let fail = |message: String| ReadError::whole(name, message);
        let mut bytes = Vec::new();
        reader
            .take(MOST_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| fail(format!("cannot be read: {error}; give a YAML or JSON file")))?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(fail(format!("is larger than the limit of {} MB; split the workshop", MOST_BYTES >> 20)));
        }
        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
            [1..=127, 0, ..] => (UTF_16LE, 0),
            [0, 1..=127, ..] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        });
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) else {
            let line = 1 + bytes[..Encoding::utf8_valid_up_to(&bytes)].iter().filter(|&&byte| byte == b'\n').count();
            return Err(fail(format!("line {line} is not {} text; save the file as UTF-8", encoding.name())));
        };
        Ok(Self { name: name.to_owned(), text: text.into_owned() })
    }

    /// A fault of the file as a whole.
    pub fn fault(&self, message: impl Into<String>) -> ReadError {
        ReadError::whole(&self.name, message)
    }
}
