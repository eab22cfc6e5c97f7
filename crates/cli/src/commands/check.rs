//! The command `check`.

use clap::Args;
use qualcap_driver::Purpose;
use qualcap_report::document;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::run::Run;

/// Run the backends side by side, and compare each with the exact answer
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap check examples/rossi.yaml
  qualcap check examples/litho.xlsx --config config/cross-check.yaml")]
pub struct Check {
    #[command(flatten)]
    input: Input,
}

impl Command for Check {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        let read = run.read(&self.input)?;
        let check = run.respond(
            read,
            |call, shop| call.check(shop),
            |document, _, found| document::check(document, found),
        )?;
        Ok(if !check.agree {
            Exit::Disagreement
        } else if !check.stranded.is_empty() {
            Exit::NoSuchThing
        } else if !check.complete {
            Exit::Unanswered
        } else {
            Exit::Answered
        })
    }

    fn purpose(&self) -> Purpose {
        Purpose::Checking
    }
}
