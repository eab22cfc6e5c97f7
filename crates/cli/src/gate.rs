//! The flag that turns too little robustness into an exit code.

use clap::Args;
use qualcap_driver::{Bottleneck, Num, Rational, Tolerance, Workshop};
use qualcap_report::rounded_down;

use crate::exit::{Exit, Failure};
use crate::output;
use crate::values::amount;

#[derive(Args)]
pub struct Gate {
    /// Exit with 1 unless the deadline is met with at least this robustness
    #[arg(long, value_name = "R", value_parser = amount, allow_hyphen_values = true)]
    min_robustness: Option<Rational>,
}

impl Gate {
    pub fn check_usable(&self, workshop: &Workshop) -> Result<(), Failure> {
        if self.min_robustness.is_some() && workshop.deadline().is_none() {
            return Err(Failure::bad_input(
                "--min-robustness needs a deadline; put `deadline` in the file, or pass --deadline",
            ));
        }
        Ok(())
    }

    pub fn exit(&self, bottleneck: &Bottleneck, tolerance: &Tolerance) -> Exit {
        let Some(least) = &self.min_robustness else {
            return Exit::after(bottleneck);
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
