//! The flags that say what to read and how, and reading by them.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use qualcap_core::text::counted;
use qualcap_driver::{Cells, Decimal, Edit, InputFormat, Loaded, Rational, ReadOptions, Scenario, Totals, Workshop};

use crate::args::{Options, amount};
use crate::edits::Edits;
use crate::exit::Failure;
use crate::{destination, output};

fn one_of<T: Copy + Send + Sync + 'static>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    let value = |word: String| {
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or("it is not a choice")
    };
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(value)
}

const FORMATS: [(&str, InputFormat); 9] = {
    use InputFormat::*;
    [
        ("yaml", Yaml),
        ("json", Json),
        ("csv", Csv),
        ("tsv", Tsv),
        ("xlsx", Xlsx),
        ("ods", Ods),
        ("fjs", Fjs),
        ("matrix", Matrix),
        ("cxt", Cxt),
    ]
};
const HEADING: &str = "Reading other files";

#[derive(Args)]
pub struct Input {
    /// The workshop: YAML, JSON, a spreadsheet, a job shop file or a bare matrix; - reads standard input
    pub file: PathBuf,
    /// The time by which the demand is due, in place of the file's
    #[arg(long, value_name = "X", value_parser = amount, allow_hyphen_values = true)]
    deadline: Option<Rational>,
    /// A table of demand; repeated products add up
    #[arg(long, value_name = "TABLE", help_heading = HEADING)]
    demand: Option<PathBuf>,
    /// A table of speeds and availability
    #[arg(long, value_name = "TABLE", help_heading = HEADING)]
    machines: Option<PathBuf>,
    /// What the numbers in a grid are
    #[arg(long, value_parser = one_of(&[("time", Cells::Time), ("rate", Cells::Rate)]), help_heading = HEADING)]
    cells: Option<Cells>,
    /// The grid has its machines down the side
    #[arg(long, help_heading = HEADING)]
    transpose: bool,
    /// The sheet that holds the qualifications
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
    /// The decimal mark, which settles what 1,250 is
    #[arg(long, value_parser = one_of(&[("point", Decimal::Point), ("comma", Decimal::Comma)]), help_heading = HEADING)]
    decimal: Option<Decimal>,
    /// What to do with a row or column called Total
    #[arg(long, value_parser = one_of(&[("skip", Totals::Skip), ("keep", Totals::Keep)]), help_heading = HEADING)]
    totals: Option<Totals>,
    /// The encoding of text that is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// The kind of file [default: by its content and extension]
    #[arg(long, value_name = "KIND", value_parser = one_of(&FORMATS), help_heading = HEADING)]
    input_format: Option<InputFormat>,
    #[command(flatten)]
    edits: Edits,
}

/// A workshop as the command is to see it.
pub struct Read {
    pub workshop: Workshop,
    pub warnings: Vec<String>,
    /// The what-if edits, if there are any, and the workshop before them.
    pub before: Option<(Vec<Edit>, Workshop)>,
}

impl Input {
    /// Reads scenarios for a workshop, and adds any warnings to its own.
    pub fn scenarios(&self, path: &Path, output: &Options, read: &mut Read) -> Result<Vec<Scenario>, Failure> {
        destination::protect(output, path)?;
        let (scenarios, warnings) = self.options(false).read_scenarios(path, &read.workshop)?;
        read.warnings.extend(warnings);
        Ok(scenarios)
    }

    fn options(&self, demand_optional: bool) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.format, options.encoding, options.sheet) =
            (self.input_format, self.encoding.clone(), self.sheet.clone());
        (options.cells, options.transpose, options.decimal, options.totals) =
            (self.cells, self.transpose, self.decimal, self.totals);
        (options.demand, options.machines, options.demand_optional) =
            (self.demand.clone(), self.machines.clone(), demand_optional);
        options
    }

    /// Reads and edits a workshop, having made sure that the output will replace none of its files.
    pub fn read(&self, file: &PathBuf, output: &Options, demand_optional: bool) -> Result<Read, Failure> {
        [file]
            .into_iter()
            .chain(&self.demand)
            .chain(&self.machines)
            .try_for_each(|path| destination::protect(output, path))?;
        let options = self.options(demand_optional);
        let mut loaded = if file == Path::new("-") {
            options.read_from(std::io::stdin().lock(), "standard input")
        } else {
            options.read(file)
        }?;
        if let Some(deadline) = &self.deadline {
            loaded.workshop.apply(&Edit::SetDeadline(deadline.clone()))?;
        }
        if !matches!(loaded.format, InputFormat::Yaml | InputFormat::Json) {
            let shop = &loaded.workshop;
            let counts = [
                (shop.products().len(), "product"),
                (shop.machines().len(), "machine"),
                (shop.qualified_pairs(), "qualified pair"),
            ];
            output::tell("note", &format!("read {}", counts.map(|(count, noun)| counted(count, noun)).join(", ")));
        }
        let Loaded { mut workshop, warnings, .. } = loaded;
        let edits = self.edits.list(&workshop)?;
        let original = (!edits.is_empty()).then(|| workshop.clone());
        edits.iter().try_for_each(|edit| {
            workshop
                .apply(edit)
                .map_err(|error| Failure::bad_input(format!("{}: cannot {edit}: {error}", file.display())))
        })?;
        Ok(Read { workshop, warnings, before: original.map(|original| (edits, original)) })
    }
}
