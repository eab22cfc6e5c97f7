//! Reads workshop and configuration files.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`.

mod document;
mod error;
mod matrix;
mod named;
mod source;
pub mod syntax;

use std::path::Path;

pub use error::ReadError;
use qualcap_core::Workshop;
pub use source::Source;

/// Reads a workshop from a YAML or JSON file, in the named or the matrix form.
pub fn read_workshop(path: impl AsRef<Path>) -> Result<Workshop, ReadError> {
    document::read(&Source::open(path.as_ref())?)
}

/// Reads a workshop from a stream. `name` stands for the file in messages.
pub fn read_workshop_from(reader: impl std::io::Read, name: &str) -> Result<Workshop, ReadError> {
    document::read(&Source::read(reader, name)?)
}
