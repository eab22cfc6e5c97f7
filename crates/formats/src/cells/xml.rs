//! What the two kinds of workbook share: XML parts in a zip archive, and how their numbers become
//! text.

use std::io::{BufRead, BufReader, Cursor};

use quick_xml::events::BytesStart;
use quick_xml::{Reader, XmlVersion};

use super::table::Kind;

pub(super) type Failure = Box<dyn std::error::Error>;
pub(super) type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// A part's events, in which an empty element has a start and an end like any other.
pub(super) fn part<'a>(
    archive: &'a mut Archive<'_>,
    path: &str,
) -> Result<Reader<impl BufRead + 'a>, Failure> {
    let same = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(path);
    let at = archive
        .file_names()
        .position(|name| name.is_ok_and(|name| same(&name)));
    let mut reader = Reader::from_reader(BufReader::new(
        archive.by_index(at.ok_or(format!("it lacks {path}"))?)?,
    ));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    Ok(reader)
}

/// The attribute with this name, under any prefix.
pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0).ok()?;
    Some(value.into_owned())
}

pub(super) fn whole_attribute(element: &BytesStart<'_>, name: &str) -> Option<u32> {
    attribute(element, name)?.parse().ok()
}

pub(super) fn is_set(element: &BytesStart<'_>, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}

/// Of a number that is shown with so many decimals.
pub(super) fn number_kind(is_percentage: bool, decimals: usize) -> Kind {
    let decimals = decimals.min(30) as u8;
    match is_percentage {
        true => Kind::Percentage,
        false => Kind::Number { decimals },
    }
}

/// A formula's result as a spreadsheet shows it: to 15 digits, so that 100 × 1.1 is 110.
pub(super) fn computed(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value)
}

/// A duration as `h:mm:ss`, to the millisecond.
pub(super) fn clock(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let milliseconds = (seconds.abs() * 1000.0).round() as u64;
    let hours = milliseconds / 3_600_000;
    let minutes = milliseconds / 60_000 % 60;
    let seconds = (milliseconds % 60_000) as f64 / 1000.0;
    format!("{sign}{hours}:{minutes:02}:{seconds:02}")
}
