//! The command `simulate`.

use std::path::PathBuf;

use clap::Args;
use qualcap_driver::{Draws, Question, Rational};
use qualcap_workspace::Asking;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::run::Run;
use crate::values::amount;

/// The odds of meeting the deadline when demand varies
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap simulate examples/rossi.yaml --cv 0.2 --samples 10000
  qualcap simulate examples/rossi.yaml --scenarios examples/rossi-demands.csv")]
pub struct Simulate {
    #[command(flatten)]
    input: Input,
    /// The demands: a `product` column, then a column for each scenario
    #[arg(long, value_name = "TABLE", conflicts_with_all = ["cv", "samples", "seed"])]
    scenarios: Option<PathBuf>,
    /// Draw log-normal demands whose standard deviation is this share of the forecast
    #[arg(long, value_name = "X", value_parser = amount, allow_hyphen_values = true)]
    cv: Option<Rational>,
    /// How many to draw
    #[arg(long, value_name = "K", default_value = "1000")]
    samples: usize,
    /// The same seed draws the same demands
    #[arg(long, value_name = "S", default_value = "1")]
    seed: u64,
}

impl Command for Simulate {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        let mut asking = Asking::about(run.read(&self.input)?);
        if self.scenarios.is_none() && self.cv.is_none() {
            return Err(Failure::bad_input(
                "say how demand varies: pass --cv X, such as 0.2, or --scenarios TABLE",
            ));
        }
        self.input
            .add_scenarios(self.scenarios.as_deref(), &run.options, &mut asking)?;
        let draws = self.cv.as_ref().map(|cv| Draws {
            cv: cv.to_f64(),
            samples: self.samples,
            seed: self.seed,
        });
        let outcome = run.respond(&asking, &Question::Simulate { draws })?;
        Ok(Exit::of(&outcome))
    }
}
