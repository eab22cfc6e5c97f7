//! The command `report`.

use clap::Args;
use qualcap_driver::Depth;
use qualcap_report::html::{Solved, Studies};

use crate::command::Command;
use crate::destination::Writes;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::progress::ProgressLine;
use crate::run::Run;
use crate::{output, pages};

/// Write a web page to hand round: the verdict, utilisation, the best actions and the main risk
#[derive(Args)]
#[command(after_help = "\
Example:
  qualcap report examples/rossi.yaml -o report.html")]
pub struct Report {
    #[command(flatten)]
    input: Input,
}

impl Command for Report {
    fn run(&self, run: Run) -> Result<Exit, Failure> {
        let state = pages::state(&self.input, run.read(&self.input)?);
        let progress = ProgressLine::new();
        let control = progress.watch(&run.control);
        let solved = Solved::new(
            state,
            Depth::Full,
            &run.driver.under(&run.limited(&control)),
        )?;
        let limit = run.options.time_limit.unwrap_or(pages::TIME_LIMIT);
        let studies = Studies::new(&solved, &run.driver, &control, limit);
        drop(progress);

        output::warn(&solved.warnings());
        run.emit(solved.subject().report(&studies).as_bytes())?;
        Ok(Exit::after(&solved.answer.bottleneck))
    }

    fn writes(&self) -> Writes {
        Writes::Page
    }
}
