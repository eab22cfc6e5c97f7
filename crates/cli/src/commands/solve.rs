//! The command `solve`.

use clap::Args;
use qualcap_driver::Question;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::run::Run;

/// The makespan, the machines that hold it up, and an optimal plan
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap solve examples/rossi.yaml
  qualcap solve examples/litho.xlsx --format json -o plan.json")]
pub struct Solve {
    #[command(flatten)]
    input: Input,
}

impl Command for Solve {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        run.answer(&self.input, Question::Solve)
    }
}
