//! Workshops and results as files.

mod document;
mod plant;
mod program;
mod results;
mod sheet;
mod tables;

use qualcap_core::{Plant, Rational};
pub use results::tables_of;
pub use sheet::{Sheet, to_delimited, to_xlsx_after};

use self::document::Syntax;
use self::sheet::to_xlsx;
use crate::options::ReadOptions;

/// What a workshop can be converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Yaml,
    Json,
    Csv,
    Tsv,
    Xlsx,
    Lp,
    Mps,
}

impl Target {
    /// `extension` is in lower case, with no dot.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "tsv" => Some(Self::Tsv),
            "xlsx" => Some(Self::Xlsx),
            "yaml" | "yml" => Some(Self::Yaml),
            "lp" => Some(Self::Lp),
            "mps" => Some(Self::Mps),
            _ => None,
        }
    }

    /// Excel takes a table in text without a byte-order mark for the system's code page. Plain
    /// ASCII needs none, and nor do the other kinds of file.
    pub fn marked_for_excel(self, content: Vec<u8>) -> Vec<u8> {
        if self.delimiter().is_none() || content.is_ascii() {
            content
        } else {
            ["\u{feff}".as_bytes(), &content].concat()
        }
    }

    /// What separates the cells, if it is a table in text.
    pub fn delimiter(self) -> Option<u8> {
        match self {
            Self::Csv => Some(b','),
            Self::Tsv => Some(b'\t'),
            _ => None,
        }
    }
}

/// The shortest exact spelling.
fn spelt(value: &Rational) -> String {
    value
        .to_decimal()
        .filter(|decimal| decimal.len() <= 60)
        .unwrap_or_else(|| value.to_string())
}

/// The deadline of a plant that lists no periods.
fn sole_deadline(plant: &Plant) -> Option<&Rational> {
    plant
        .only_period()
        .filter(|period| period.name().is_none())?
        .deadline()
}

/// Whether a product's times read better as rates.
fn prefers_rates<'a>(mut times: impl Iterator<Item = &'a Rational> + Clone) -> bool {
    times.clone().any(|time| time.to_decimal().is_none()) && times.all(|time| !time.is_zero())
}

/// The workshop as a file, or what the target cannot hold. Workshop files are read back, so nothing
/// is lost unseen.
pub fn convert(plant: &Plant, target: Target) -> Result<Vec<u8>, String> {
    let survives = |bytes: &[u8], name| {
        ReadOptions::default()
            .read_from(bytes, name)
            .is_ok_and(|loaded| loaded.workshop.plant() == plant)
    };
    let (name, text) = match target {
        Target::Lp | Target::Mps => {
            let several = "a linear program holds one period; choose it with --period";
            let period = plant.only_period().ok_or(several)?;
            let write = if target == Target::Lp {
                program::lp
            } else {
                program::mps
            };
            return Ok(write(&period).into());
        }

        Target::Csv | Target::Tsv if tables::has_demand_apart(plant) => {
            return Err(
                "routes and periods take several tables; write .xlsx, .yaml or .json".to_owned(),
            );
        }

        Target::Yaml => ("out.yaml", document::write(plant, Syntax::Yaml)),
        Target::Json => ("out.json", document::write(plant, Syntax::Json)),
        Target::Csv | Target::Tsv | Target::Xlsx => {
            for layout in [tables::grid, tables::pair_list] {
                let Some(sheet) = layout(plant) else {
                    continue;
                };
                let bytes = match target.delimiter() {
                    Some(delimiter) => to_delimited(&sheet, delimiter),
                    None => to_xlsx(
                        &[sheet]
                            .into_iter()
                            .chain(plant::sheets(plant))
                            .collect::<Vec<_>>(),
                    ),
                }?;
                if survives(&bytes, "out.csv") {
                    return Ok(bytes);
                }
            }
            return Err(
                "a spreadsheet cannot hold names that begin or end with a space or read as a \
                 total, nor an empty list of rates; change those, or convert to YAML"
                    .to_owned(),
            );
        }
    };
    survives(text.as_bytes(), name)
        .then(|| text.into())
        .ok_or_else(|| {
            "the result would be past the limits on input; split the workshop".to_owned()
        })
}
