//! The flags of `qualify`.

use std::path::PathBuf;

use clap::Args;
use qualcap_driver::{Goal, Rational, Restrictions, Workshop};

use crate::args::amount;
use crate::edits::pair;
use crate::exit::Failure;

const GOALS: &str = "What to ask (one of these; the default is --rank)";

#[derive(Args)]
pub struct Question {
    /// The cheapest set that meets the deadline
    #[arg(long, group = "question", group = "goal", help_heading = GOALS)]
    meet_deadline: bool,
    /// The cheapest set that gives this robustness
    #[arg(long, value_name = "R", value_parser = amount, allow_hyphen_values = true, group = "question", group = "goal", help_heading = GOALS)]
    target_robustness: Option<Rational>,
    /// The cheapest set that balances the load
    #[arg(long, group = "question", group = "goal", help_heading = GOALS)]
    balanced: bool,
    /// The most robustness for this cost; if that misses the deadline, the least makespan
    #[arg(long, value_name = "B", value_parser = amount, allow_hyphen_values = true, group = "question", group = "goal", help_heading = GOALS)]
    budget: Option<Rational>,
    /// Cost against robustness: each efficient point with its set
    #[arg(long, group = "question", help_heading = GOALS)]
    pub frontier: bool,
    /// The best single additions, with what each gains
    #[arg(long, group = "question", help_heading = GOALS)]
    rank: bool,
    /// How many additions to rank
    #[arg(long, value_name = "K", default_value = "10", value_parser = clap::value_parser!(u32).range(1..), conflicts_with_all = ["goal", "frontier"])]
    pub limit: u32,
    /// Put this pair into the set, at its cost
    #[arg(long, value_name = "P:M")]
    keep: Vec<String>,
    /// Leave this pair out of the set
    #[arg(long, value_name = "P:M")]
    forbid: Vec<String>,
    /// Write the workshop with the set added, as .yaml, .json, .csv or .xlsx
    #[arg(long, value_name = "FILE", requires = "goal")]
    pub save: Option<PathBuf>,
}

impl Question {
    /// `None` for the questions that have a list for an answer.
    pub fn goal(&self) -> Option<Goal> {
        let plain = self.meet_deadline.then_some(Goal::MeetDeadline).or(self.balanced.then_some(Goal::Balanced));
        plain.or(self.target_robustness.clone().map(Goal::Robustness)).or(self.budget.clone().map(Goal::Budget))
    }

    pub fn restrictions(&self, workshop: &Workshop) -> Result<Restrictions, Failure> {
        let mut restrictions = Restrictions::default();
        for (pairs, restrict) in
            [(&self.keep, Restrictions::keep as fn(_, &str, &str) -> _), (&self.forbid, Restrictions::forbid)]
        {
            for text in pairs {
                let (product, machine) = pair(workshop, text)?;
                restrictions = restrict(restrictions, product, machine);
            }
        }
        Ok(restrictions)
    }
}
