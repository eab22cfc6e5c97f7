//! The command `compare`.

use std::path::PathBuf;

use clap::Args;
use qualcap_driver::{Call, ReadOptions, Workshop};
use qualcap_report::document;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::input::{Input, Read};
use crate::run::Run;

/// Configurations side by side: makespan, robustness, and the pairs that differ
#[derive(Args)]
#[command(after_help = "\
Example:
  qualcap compare examples/rossi.yaml examples/rossi-alternative.yaml")]
pub struct Compare {
    #[command(flatten)]
    input: Input,
    /// The workshops to set beside it
    #[arg(value_name = "OTHER")]
    others: Vec<PathBuf>,
    /// Demands to try each against: a `product` column, then a column for each scenario
    #[arg(long, value_name = "TABLE")]
    scenarios: Option<PathBuf>,
}

impl Command for Compare {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        let input = &self.input;
        let mut first = Read {
            before: None,
            ..run.read(input)?
        };
        // A bare --deadline is in the first one's unit for them all.
        let unit = first.workshop.time_unit();
        let in_one_unit = |options: &mut ReadOptions| {
            if options.deadline.is_some() {
                options.time_unit = unit.or(options.time_unit);
            }
        };
        let mut others = Vec::new();
        for file in &self.others {
            let read = input.read(file, &run.options, in_one_unit)?;
            first.source.warnings.extend(read.source.warnings);
            others.push(read.workshop);
        }
        let scenarios = match &self.scenarios {
            Some(table) => input.scenarios(table, &run.options, &mut first)?,
            None => Vec::new(),
        };
        let files = [&input.files.file].into_iter().chain(&self.others);
        let names: Vec<_> = files.map(|file| file.to_string_lossy()).collect();
        let ask = |call: &Call<'_>, first: &Workshop| {
            let workshops = [first].into_iter().chain(&others);
            let named: Vec<_> = names.iter().map(AsRef::as_ref).zip(workshops).collect();
            call.compare(&named, &scenarios)
        };
        run.respond(first, ask, |document, _, found| {
            document::configurations(document, found)
        })?;
        Ok(Exit::Answered)
    }
}
