//! The command `sensitivity`.

use clap::Args;
use qualcap_report::document;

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
        let found = run.respond(
            run.read(&self.input)?,
            |call, shop| call.sensitivity(shop),
            document::sensitivity,
        )?;
        Ok(Exit::after(&found.bottleneck))
    }
}
