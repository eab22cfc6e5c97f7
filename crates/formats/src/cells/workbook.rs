//! The sheets of an xlsx or ods file.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::table::Table;
use super::xml::{Archive, Failure};
use super::{ods, xlsx};
use crate::choices::InputFormat;
use crate::error::ReadError;
use crate::source::{Bytes, MOST_BYTES};

/// There is at least one.
pub(crate) fn sheets(bytes: &Bytes, format: InputFormat) -> Result<Vec<Table>, ReadError> {
    let read = catch_unwind(AssertUnwindSafe(|| read(bytes, format)))
        .unwrap_or_else(|_| Err("it is damaged".into()));
    read.map_err(|error| match error.downcast::<ReadError>() {
        Ok(own) => *own,
        Err(error) => ReadError::whole(
            &bytes.name,
            format!("cannot be read as a workbook ({error}); save it again as xlsx or CSV"),
        ),
    })
}

fn read(bytes: &Bytes, format: InputFormat) -> Result<Vec<Table>, Failure> {
    let mut archive = zip::ZipArchive::new(Cursor::new(&bytes.content[..]))?;
    check_unpacked_size(&mut archive, &bytes.name)?;
    let tables = match format {
        InputFormat::Ods => ods::sheets(&mut archive, &bytes.name)?,
        _ => xlsx::sheets(&mut archive, bytes)?,
    };
    if tables.is_empty() {
        Err("it has no sheets".into())
    } else {
        Ok(tables)
    }
}

/// Stated sizes allow a quick refusal, but can lie, so the parts are also measured.
fn check_unpacked_size(archive: &mut Archive<'_>, file: &str) -> Result<(), Failure> {
    let mut left = MOST_BYTES;
    for at in 0..archive.len() {
        let part = archive.by_index(at)?;
        let size = if part.size() > left {
            part.size()
        } else {
            io::copy(&mut part.take(left + 1), &mut io::sink())?
        };
        left = left.checked_sub(size).ok_or_else(|| {
            let limit = MOST_BYTES >> 20;
            ReadError::past_limit(
                file,
                format!("unpacks to more than the limit of {limit} MB; save the table as CSV"),
            )
        })?;
    }
    Ok(())
}
