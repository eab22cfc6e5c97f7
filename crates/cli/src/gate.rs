//! The flag that turns too little robustness into an exit code.

use clap::Args;
use qualcap_driver::{Analysis, Assessment, Num, Outcome, Question, Rational};
use qualcap_report::rounded_down;
use qualcap_workspace::Asking;

use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::output;
use crate::run::Run;
use crate::values::amount;

#[derive(Args)]
pub struct Gate {
    /// Exit with 1 unless the deadline is met with at least this robustness
    #[arg(long, value_name = "R", value_parser = amount, allow_hyphen_values = true)]
    min_robustness: Option<Rational>,
}

impl Gate {
    /// As [`Run::answer`], for a question that gives the robustness.
    pub fn answer(&self, run: &Run, input: &Input, question: Question) -> Result<Exit, Failure> {
        let edited = run.read(input)?;
        if self.min_robustness.is_some() && !edited.plant().has_deadline() {
            return Err(Failure::bad_input(
                "--min-robustness needs a deadline; put `deadline` in the file, or pass --deadline",
            ));
        }
        Ok(self.exit(&run.respond(&Asking::about(edited), &question)?))
    }

    fn exit(&self, outcome: &Outcome) -> Exit {
        let (
            Some(least),
            Outcome::Analysis(Analysis { tolerance, .. })
            | Outcome::Assessment(Assessment { tolerance, .. }),
        ) = (&self.min_robustness, outcome)
        else {
            return Exit::of(outcome);
        };
        // An enclosure passes only if all of it does.
        let found = match &tolerance.robustness {
            _ if tolerance.meets_deadline != Some(true) => "the deadline is missed".to_owned(),
            Some(robustness) if robustness.low() < least => {
                format!("the robustness is {}", rounded_down(robustness))
            }
            _ => return Exit::Answered,
        };
        output::tell(
            "failed",
            &format!(
                "--min-robustness asks for {}, and {found}",
                Num::from(least)
            ),
        );
        Exit::NoSuchThing
    }
}
