//! The one place where files become bytes, and bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use qualcap_core::text::quoted;

use crate::ReadError;
use crate::error::Report;

pub(crate) const MOST_BYTES: u64 = 512 << 20;

/// A file's content, with its name for messages.
pub(crate) struct Bytes {
    pub name: String,
    pub content: Vec<u8>,
}

fn too_large(name: &str) -> ReadError {
    ReadError::whole(name, format!("is larger than the limit of {} MB; split the workshop", MOST_BYTES >> 20))
}

/// A stray byte in UTF-8 must not make every other accent read as a code page.
fn is_mostly_utf8(content: &[u8]) -> bool {
    let good: usize = content.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    good > content.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

impl Bytes {
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        let file = File::open(path)
            .map_err(|error| ReadError::whole(&name, format!("cannot be opened: {error}; check the path")))?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES) {
            return Err(too_large(&name));
        }
        Self::read(file, &name)
    }

    pub fn read(reader: impl Read, name: &str) -> Result<Self, ReadError> {
        let mut content = Vec::new();
        let read = reader.take(MOST_BYTES + 1).read_to_end(&mut content);
        read.map_err(|error| ReadError::whole(name, format!("cannot be read: {error}; give a file")))?;
        if content.len() as u64 > MOST_BYTES {
            Err(too_large(name))
        } else {
            Ok(Self { name: name.to_owned(), content })
        }
    }

    /// Unicode is recognised. Anything else is in the encoding `label` names, or is guessed, with a warning.
    pub fn decode(self, label: Option<&str>, report: &mut Report) -> Result<Source, ReadError> {
        let Self { name, content } = self;
        let unknown = |label| {
            ReadError::whole(
                &name,
                format!("{} is no known encoding; give --encoding one such as windows-1252", quoted(label)),
            )
        };
        let named =
            label.map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))).transpose()?;
        let (encoding, mark) = Encoding::for_bom(&content).unwrap_or_else(|| match (&content[..], named) {
            ([1..=127, 0, ..], _) => (UTF_16LE, 0),
            ([0, 1..=127, ..], _) => (UTF_16BE, 0),
            _ if Encoding::utf8_valid_up_to(&content) == content.len() => (UTF_8, 0),
            (_, Some(named)) => (named, 0),
            (_, None) if is_mostly_utf8(&content) => (UTF_8, 0),
            (_, None) => {
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(&content, true);
                let guess = detector.guess(None, Utf8Detection::Deny);
                report.warn(
                    &name,
                    format!("is not Unicode, and was read as {}; if names look wrong, pass --encoding", guess.name()),
                );
                (guess, 0)
            }
        });
        match encoding.decode_without_bom_handling_and_without_replacement(&content[mark..]) {
            Some(text) if !text.contains('\0') => {
                // Old Macintosh line ends, and the end-of-file mark of DOS programs.
                let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
                Ok(Source { name, text: if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") } })
            }
            None if encoding == UTF_8 => {
                let line =
                    1 + content[..Encoding::utf8_valid_up_to(&content)].iter().filter(|&&byte| byte == b'\n').count();
                Err(ReadError::whole(
                    &name,
                    format!("line {line} has a byte that is not UTF-8; correct it, or pass --encoding"),
                ))
            }
            _ => Err(ReadError::whole(
                &name,
                format!("is not {} text; save it as UTF-8, or pass --encoding", encoding.name()),
            )),
        }
    }
}

/// A file's text, with its name for messages.
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        Bytes::open(path)?.decode(None, &mut Report::default())
    }

    /// A fault of the file as a whole.
    pub fn fault(&self, message: impl std::fmt::Display) -> ReadError {
        ReadError::whole(&self.name, message)
    }

    /// The lines that are not blank, trimmed, with their numbers.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.text.lines().map(str::trim)).filter(|line| !line.1.is_empty())
    }
}
