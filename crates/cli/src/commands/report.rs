//! The command `report`.

use clap::Args;
use qualcap_report::html::{Subject, leading_period};

use crate::command::Command;
use crate::destination::Writes;
use crate::exit::{Exit, Failure};
use crate::input::{Input, Read};
use crate::progress::ProgressLine;
use crate::run::Run;
use crate::{output, pages};

/// Write a web page to hand round: the verdict, the matrix, loads, headroom, outages and what to
/// qualify next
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
        let Read {
            workshop,
            mut warnings,
            before,
        } = run.read(&self.input)?;
        let progress = ProgressLine::new();
        let control = progress.watch(&run.control);
        let call = run.driver.under(&run.limited(&control));
        let answer = call.analyze(&workshop)?;
        warnings.extend(answer.warnings.iter().cloned());
        let lead = leading_period(&workshop, &answer);
        let analysis = lead.map_or(&answer.result, |at| &answer.periods[at].result);
        let alone = lead.map(|at| workshop.in_period(at));
        let figures_before = (before.as_ref())
            .map(|before| match lead {
                Some(at) => call.figures(&before.workshop.in_period(at)),
                None => call.figures(&before.workshop),
            })
            .transpose()?;
        // Each study has the whole limit anew.
        let limit = run.options.time_limit.unwrap_or(pages::TIME_LIMIT);
        let studies = run
            .driver
            .under(&control)
            .studies(&workshop, lead, analysis, limit);
        drop(progress);

        output::warn(&warnings);
        let edits = before.as_ref().map(|before| before.edits.as_slice());
        let subject = Subject {
            name: &pages::label(&self.input.files.file),
            workshop: alone.as_ref().unwrap_or(&workshop),
            analysis,
            periods: &answer.periods,
            changes: edits.zip(figures_before.as_deref()),
            warnings: &warnings,
        };
        run.emit(subject.report(&studies).as_bytes())?;
        Ok(Exit::after(&answer.bottleneck))
    }

    fn writes(&self) -> Writes {
        Writes::Page
    }
}
