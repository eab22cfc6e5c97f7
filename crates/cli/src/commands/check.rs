//! The command `check`.

use clap::Args;
use qualcap_driver::Question;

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
        run.answer(&self.input, Question::Check)
    }
}
