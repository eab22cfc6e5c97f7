//! The plain choices about how to read a file.

use serde::{Deserialize, Serialize};

/// A kind of workshop file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// YAML, in the named or the matrix form.
    Yaml,
    /// JSON, likewise.
    Json,
    /// A grid or pair list, with whichever delimiter its header has.
    Csv,
    /// A grid or pair list, with tabs.
    Tsv,
    /// An Excel workbook.
    Xlsx,
    /// An OpenDocument spreadsheet.
    Ods,
    /// A flexible job shop.
    Fjs,
    /// Rows of 0 and 1.
    Matrix,
    /// A Burmeister context.
    Cxt,
    /// A folder of files in the form of the SMT2020 testbed.
    Smt2020,
}

impl InputFormat {
    /// Each value after its name.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] = &[
        ("yaml", Self::Yaml),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
        ("xlsx", Self::Xlsx),
        ("ods", Self::Ods),
        ("fjs", Self::Fjs),
        ("matrix", Self::Matrix),
        ("cxt", Self::Cxt),
        ("smt2020", Self::Smt2020),
    ];
}

/// What the numbers in a grid are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Cells {
    /// Time per unit.
    Time,
    /// Units per unit of time.
    Rate,
}

impl Cells {
    /// Each value after its name.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] = &[("time", Self::Time), ("rate", Self::Rate)];
}

/// How one product's rows of a pair list go together, where no column gives their steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rows {
    /// Any one of them can make it.
    Alternatives,
    /// It passes each of them in turn.
    Steps,
}

impl Rows {
    /// Each value after its name.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] =
        &[("alternatives", Self::Alternatives), ("steps", Self::Steps)];
}

/// The decimal mark of numbers that are written as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Decimal {
    /// 1,250.5
    Point,
    /// 1.250,5
    Comma,
}

impl Decimal {
    /// Each value after its name.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] = &[("point", Self::Point), ("comma", Self::Comma)];
}

/// What to do with a row or column that is named like a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Totals {
    /// Leave it out.
    Skip,
    /// It is a product or a machine.
    Keep,
}

impl Totals {
    /// Each value after its name.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] = &[("skip", Self::Skip), ("keep", Self::Keep)];
}

/// The time at which a product could be added to a machine that gives it none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AssumeTime {
    /// The longest of its known times.
    Slowest,
    /// The mean of its known times.
    Mean,
}

impl AssumeTime {
    /// Each value after its name.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] = &[("slowest", Self::Slowest), ("mean", Self::Mean)];
}
