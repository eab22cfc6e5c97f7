//! How to read a file where it does not say so itself, and the way in.

use std::io::Read;
use std::path::{Path, PathBuf};

use qualcap_core::Workshop;

use crate::draft::Draft;
use crate::error::Report;
use crate::source::Bytes;
use crate::{ReadError, bare, detect, document, job_shop, table};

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
}

/// What the numbers in a grid are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cells {
    /// Time per unit.
    Time,
    /// Units per unit of time.
    Rate,
}

/// The decimal mark of numbers that are written as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// 1,250.5
    Point,
    /// 1.250,5
    Comma,
}

/// What to do with a row or column that is named like a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Totals {
    /// Leave it out.
    Skip,
    /// It is a product or a machine.
    Keep,
}

/// How to read a workshop. By default everything is detected, and what is ambiguous is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The kind of file.
    pub format: Option<InputFormat>,
    /// The text encoding's label, such as "windows-1252", for files that are not Unicode.
    pub encoding: Option<String>,
    /// What a grid's numbers are.
    pub cells: Option<Cells>,
    /// Whether a grid has its machines down the side.
    pub transpose: bool,
    /// The sheet that holds the grid or pair list.
    pub sheet: Option<String>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// What to do with totals.
    pub totals: Option<Totals>,
    /// A table of demand.
    pub demand: Option<PathBuf>,
    /// A table of speeds and availability.
    pub machines: Option<PathBuf>,
    /// Whether a file with no demand at all is accepted, as it is for rectangles.
    pub demand_optional: bool,
}

/// A workshop, with what its user should know about how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The workshop.
    pub workshop: Workshop,
    /// The kind of file that it came from.
    pub format: InputFormat,
    /// What was guessed, assumed or left out.
    pub warnings: Vec<String>,
}

impl ReadOptions {
    /// Reads a workshop from a file.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Loaded, ReadError> {
        self.load(Bytes::open(path.as_ref())?)
    }

    /// Reads a workshop from a stream. `name` stands for the file in messages, and its extension counts.
    pub fn read_from(&self, reader: impl Read, name: &str) -> Result<Loaded, ReadError> {
        self.load(Bytes::read(reader, name)?)
    }

    fn load(&self, bytes: Bytes) -> Result<Loaded, ReadError> {
        let (name, mut report, mut draft) = (bytes.name.clone(), Report::default(), Draft::default());
        let format = match detect::workbook(&bytes, self.format)? {
            Some(format) => {
                table::describe(table::sheets(&bytes, format)?, self, &mut draft, &mut report)?;
                format
            }
            None => {
                let source = bytes.decode(self.encoding.as_deref(), &mut report)?;
                if source.text.trim_start().starts_with("<!") {
                    return Err(source.fault("this is a web page; give the workshop that it was made from"));
                }
                let format = self.format.unwrap_or_else(|| detect::text(&source));
                let is_document = matches!(format, InputFormat::Yaml | InputFormat::Json);
                let for_tables = [
                    ("--cells", self.cells.is_some()),
                    ("--transpose", self.transpose),
                    ("--sheet", self.sheet.is_some()),
                ];
                let beside = [("--demand", self.demand.is_some()), ("--machines", self.machines.is_some())];
                let unfit = for_tables.iter().filter(|_| !matches!(format, InputFormat::Csv | InputFormat::Tsv));
                if let Some((flag, _)) = unfit.chain(beside.iter().filter(|_| is_document)).find(|flag| flag.1) {
                    return Err(
                        source.fault(format!("{flag} is for spreadsheets, and this is not one; leave the flag out"))
                    );
                }
                match format {
                    _ if is_document => {
                        let read = document::read(&source, format == InputFormat::Json);
                        let workshop = read.map_err(|error| detect::mistaken(&source).unwrap_or(error))?;
                        return Ok(Loaded { workshop, format, warnings: report.warnings });
                    }
                    InputFormat::Fjs => job_shop::describe(&source, &mut draft, &mut report)?,
                    InputFormat::Matrix => bare::describe_matrix(&source, &mut draft)?,
                    InputFormat::Cxt => bare::describe_context(&source, &mut draft)?,
                    _ => table::describe(vec![table::delimited(&source, format)?], self, &mut draft, &mut report)?,
                }
                format
            }
        };
        table::add_side_tables(self, &mut draft, &mut report)?;
        let workshop = draft.build(&name, self.demand_optional, &mut report)?;
        Ok(Loaded { workshop, format, warnings: report.warnings })
    }
}
