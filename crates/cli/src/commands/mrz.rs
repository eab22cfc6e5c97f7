//! The command `mrz`.

use clap::Args;
use qualcap_driver::{Purpose, RectangleQuery};
use qualcap_report::document;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::run::Run;

/// The maximal rectangles of zeros, with the paper's inequalities and distances
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap mrz examples/rossi.yaml --facets
  qualcap mrz examples/litho.xlsx --count --time-limit 10")]
pub struct Mrz {
    #[command(flatten)]
    input: Input,
    /// Count them without listing them
    #[arg(long)]
    count: bool,
    /// Only the inequalities that the others do not imply
    #[arg(long)]
    facets: bool,
    /// Rectangles of qualified pairs instead
    #[arg(long)]
    invert: bool,
    /// Stop after this many
    #[arg(long, value_name = "K")]
    limit: Option<u64>,
}

impl Command for Mrz {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        let mut query = RectangleQuery::default();
        query.count_only = self.count;
        query.facets = self.facets;
        query.invert = self.invert;
        query.limit = self.limit;
        let read = self
            .input
            .read(&self.input.files.file, &run.options, |options| {
                options.demand_optional = true
            })?;
        let found = run.respond(
            read,
            |call, shop| call.rectangles(shop, query),
            |document, shop, found| document::rectangles(document, shop, found, query),
        )?;
        Ok(if found.complete {
            Exit::Answered
        } else {
            Exit::Unanswered
        })
    }

    fn purpose(&self) -> Purpose {
        Purpose::Rectangles
    }
}
