//! The command `analyze`.

use std::cell::OnceCell;

use clap::Args;
use qualcap_driver::{Call, Workshop};
use qualcap_formats::write::Target;
use qualcap_report::document;

use crate::command::Command;
use crate::exit::{Exit, Failure};
use crate::gate::Gate;
use crate::input::Input;
use crate::run::Run;
use crate::{destination, pages};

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
        let read = run.read(&self.input)?;
        self.gate.check_usable(&read.workshop)?;
        // A workbook is handed on, so it also says what to do.
        let wants_advice = destination::target(&run.options) == Some(Target::Xlsx);
        let advice = OnceCell::new();
        let ask = |call: &Call<'_>, shop: &Workshop| {
            let answer = call.analyze(shop)?;
            if wants_advice {
                let period = document::leading_period(shop, &answer);
                let analysis = period.map_or(&answer.result, |at| &answer.periods[at].result);
                advice.get_or_init(|| {
                    call.advice(shop, period, analysis, pages::TIME_LIMIT)
                        .result
                });
            }
            Ok(answer)
        };
        let found = run.respond(read, ask, |document, shop, found| {
            document::analysis(document, shop, found);
            if let Some(advice) = advice.get() {
                document::actions(document, shop, found, advice);
            }
        })?;
        Ok(self.gate.exit(&found.bottleneck, &found.tolerance))
    }
}
