//! Tells the kind of a file from its content and its extension.

use crate::source::Bytes;
use crate::{InputFormat, ReadError, Source, bare, table};

/// The kind of workbook, or `None` for text.
pub(crate) fn workbook(bytes: &Bytes, stated: Option<InputFormat>) -> Result<Option<InputFormat>, ReadError> {
    let Bytes { name, content } = bytes;
    match stated {
        Some(format) => Ok(matches!(format, InputFormat::Xlsx | InputFormat::Ods).then_some(format)),
        None if content.starts_with(b"\xd0\xcf\x11\xe0") => {
            Err(ReadError::whole(name, "is an old or password-protected Excel file; save it as xlsx, with no password"))
        }
        None if content.starts_with(b"PK\x03\x04") => {
            let is_ods = content.get(30..38) == Some(b"mimetype") || name.to_ascii_lowercase().ends_with(".ods");
            Ok(Some(if is_ods { InputFormat::Ods } else { InputFormat::Xlsx }))
        }
        None => Ok(None),
    }
}

pub(crate) fn text(source: &Source) -> InputFormat {
    let name = source.name.to_ascii_lowercase();
    let first = source.lines().next().map_or("", |line| line.1);
    let widths = || source.lines().map(|(_, line)| bare::bits(line).map(|bits| bits.len()));
    let is_matrix = || widths().next().flatten().is_some_and(|width| widths().all(|other| other == Some(width)));
    let is_job_shop = || {
        (2..=3).contains(&first.split_whitespace().count())
            && first.split_whitespace().all(|word| word.parse::<f64>().is_ok())
    };
    match name.rsplit_once('.').map_or("", |split| split.1) {
        "json" => InputFormat::Json,
        "fjs" => InputFormat::Fjs,
        "cxt" => InputFormat::Cxt,
        _ if first.starts_with('{') && serde_json::from_str::<serde::de::IgnoredAny>(&source.text).is_ok() => {
            InputFormat::Json
        }
        "yaml" | "yml" => InputFormat::Yaml,
        _ if is_matrix() => InputFormat::Matrix,
        "csv" | "tsv" => InputFormat::Csv,
        _ if first == "B" => InputFormat::Cxt,
        _ if is_job_shop() => InputFormat::Fjs,
        _ if bare::bits(first).is_some() => InputFormat::Matrix,
        _ if !source.lines().any(|(_, line)| line.starts_with("products:"))
            && !first.starts_with('{')
            && table::delimiter(&source.text).is_some() =>
        {
            InputFormat::Csv
        }
        _ => InputFormat::Yaml,
    }
}

/// Of a document that is no workshop: what else of qualcap's it is.
pub(crate) fn mistaken(source: &Source) -> Option<ReadError> {
    let first = source
        .text
        .lines()
        .map(|line| line.trim_start_matches([' ', '{', '"']))
        .find(|line| !line.is_empty() && !line.starts_with('#'))?;
    match first.split(['"', ':']).next()? {
        "schema_version" => Some(
            source.fault("this is a result, not a workshop; `convert`, and `qualify` with --save, write workshops"),
        ),
        "backend" | "backends" | "fallback" | "cross_check" | "plugin_dirs" | "milp" | "mrz" => {
            Some(source.fault("this is a configuration, not a workshop; pass it with --config"))
        }
        _ => None,
    }
}
