//! The command `analyze`.

use clap::Args;
use qualcap_driver::Question;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::gate::Gate;
use crate::input::Input;
use crate::run::Run;

/// Everything about one workshop: makespan, bottleneck, robustness, loads and headroom
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap analyze examples/rossi.yaml
  qualcap analyze examples/litho.xlsx --deadline 160 --all")]
pub struct Analyze {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    gate: Gate,
}

impl Command for Analyze {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        self.gate.answer(&run, &self.input, Question::Analyze)
    }
}
