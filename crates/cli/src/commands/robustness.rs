//! The command `robustness`.

use clap::{Args, ValueEnum};
use qualcap_driver::Question;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::gate::Gate;
use crate::input::Input;
use crate::run::Run;

/// How many extra units, of any products, are sure to meet the deadline
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap robustness examples/rossi.yaml --method mrz
  qualcap robustness examples/litho.xlsx --min-robustness 4000")]
pub struct Robustness {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    gate: Gate,
    /// How to compute it; both give the same answer
    #[arg(long, value_enum, default_value = "flow")]
    method: Method,
}

impl Command for Robustness {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        let method = match self.method {
            Method::Flow => qualcap_driver::Method::Flow,
            Method::Mrz => qualcap_driver::Method::Mrz,
        };
        self.gate
            .answer(&run, &self.input, Question::Robustness { method })
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// A few flows; fast at any size
    Flow,
    /// The paper's way, through every rectangle; for small workshops
    Mrz,
}
