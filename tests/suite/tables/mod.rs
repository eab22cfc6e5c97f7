//! Reading spreadsheets, job shop files and bare matrices.

mod cases;
mod corrections;
mod invariance;
mod limits;
mod meanings;
mod plants;
mod saving;
mod workbooks;
