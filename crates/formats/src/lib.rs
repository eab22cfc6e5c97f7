//! Files in, tables out.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`.

mod bare;
mod detect;
mod document;
mod draft;
mod error;
mod job_shop;
mod matrix;
mod named;
mod options;
mod source;
pub mod syntax;
mod table;
pub mod write;

pub use document::schema;
pub use error::ReadError;
pub use options::{Cells, Decimal, InputFormat, Loaded, ReadOptions, Totals};
pub use source::Source;
