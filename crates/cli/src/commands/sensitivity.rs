//! The command `sensitivity`.

use clap::Args;
use qualcap_driver::Question;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::run::Run;

/// The worst-case makespan against extra demand, and each machine down in turn
#[derive(Args)]
#[command(after_help = "\
Example:
  qualcap sensitivity examples/rossi.yaml")]
pub struct Sensitivity {
    #[command(flatten)]
    input: Input,
}

impl Command for Sensitivity {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        run.answer(&self.input, Question::Sensitivity)
    }
}
