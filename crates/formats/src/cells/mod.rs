//! The first step in reading a table: its cells, as a person sees them. Nothing here knows what
//! they mean.

pub(crate) mod delimited;
pub(crate) mod frame;
mod ods;
pub(crate) mod table;
pub(crate) mod workbook;
mod xlsx;
mod xml;
