//! The command `qualify`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use qualcap_driver::{Control, Goal, Outlook, Purpose, Rational, Restrictions, Workshop};
use qualcap_formats::write::Target;
use qualcap_report::{Question, document};

use crate::command::Command;
use crate::destination::Writes;
use crate::edits::pair;
use crate::exit::{Exit, Failure};
use crate::input::{Input, Read};
use crate::run::Run;
use crate::values::amount;
use crate::{destination, output};

const TIME_LIMIT: Duration = Duration::from_secs(60);

/// Which qualifications to add and which tools to buy, for a deadline, a robustness target or a budget
#[derive(Args)]
#[command(after_help = "\
Examples:
  qualcap qualify examples/rossi.yaml --rank
  qualcap qualify examples/rossi.yaml --target-robustness 100 --save new.yaml
  qualcap qualify examples/fab.xlsx --meet-deadline --survive-outage")]
pub struct Qualify {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    asked: Asked,
    #[command(flatten)]
    cases: Cases,
}

#[derive(Args)]
#[command(next_help_heading = "What the set must also hold under, beside every period")]
struct Cases {
    /// Any one tool down
    #[arg(long)]
    survive_outage: bool,
    /// Each of these demands: a `product` column, then a column for each scenario
    #[arg(long, value_name = "TABLE")]
    scenarios: Option<PathBuf>,
}

impl Command for Qualify {
    fn run(&self, mut run: Run) -> Result<Exit, Failure> {
        let asked = &self.asked;
        let save = asked.save(&run)?;
        // Lead times count from the first period, so all of them are read.
        let mut period = None;
        let file = &self.input.files.file;
        let mut read = self
            .input
            .read(file, &run.options, |options| period = options.period.take())?;
        let mut restrictions = asked.restrictions(&read.workshop)?;
        if let Some(name) = period {
            restrictions = restrictions.period(&name);
        }
        if self.cases.survive_outage {
            restrictions = restrictions.survive_outage();
        }
        if let Some(table) = &self.cases.scenarios {
            restrictions =
                restrictions.scenarios(self.input.scenarios(table, &run.options, &mut read)?);
        }
        run.options.time_limit.get_or_insert(TIME_LIMIT);
        stop_on_ctrl_c(run.control.clone());
        let outlook = match asked.goal() {
            Some(goal) => asked.recommend(&run, read, &goal, &restrictions, save)?,
            None => asked.list(&run, read, &restrictions)?,
        };
        Ok(if outlook.reachable {
            Exit::Answered
        } else {
            Exit::NoSuchThing
        })
    }

    fn writes(&self) -> Writes {
        Writes::Recommendation
    }

    fn also_writes(&self) -> Option<&Path> {
        self.asked.save.as_deref()
    }

    fn purpose(&self) -> Purpose {
        Purpose::Qualifying
    }
}

/// Where the workshop goes with the set added.
struct Save<'a> {
    path: &'a Path,
    kind: Target,
}

#[derive(Args)]
#[command(next_help_heading = "What to ask (one of the first six; the default is --rank)")]
struct Asked {
    /// The cheapest set that meets the deadline
    #[arg(long, groups = ["question", "goal"])]
    meet_deadline: bool,
    /// The cheapest set that gives this robustness
    #[arg(long, value_name = "R", value_parser = amount, allow_hyphen_values = true, groups = ["question", "goal"])]
    target_robustness: Option<Rational>,
    /// The cheapest set that balances the load
    #[arg(long, groups = ["question", "goal"])]
    balanced: bool,
    /// The most robustness for this cost; if that misses the deadline, the least makespan
    #[arg(long, value_name = "B", value_parser = amount, allow_hyphen_values = true, groups = ["question", "goal"])]
    budget: Option<Rational>,
    /// Cost against robustness: each efficient point with its set
    #[arg(long, group = "question")]
    frontier: bool,
    /// The best single additions, with what each gains
    #[arg(long, group = "question")]
    rank: bool,
    /// How many additions to rank
    #[arg(long, value_name = "K", default_value = "10", value_parser = clap::value_parser!(u32).range(1..))]
    #[arg(conflicts_with_all = ["goal", "frontier"])]
    limit: u32,
    /// Put this pair into the set, at its cost
    #[arg(long, value_name = "P:M")]
    keep: Vec<String>,
    /// Leave this pair out of the set
    #[arg(long, value_name = "P:M")]
    forbid: Vec<String>,
    /// Let tools be bought at this cost, for every group that has no `tool_cost` of its own
    #[arg(long, value_name = "X", value_parser = amount, allow_hyphen_values = true)]
    tool_cost: Option<Rational>,
    /// Write the workshop with the set added, as .yaml, .json, .csv, .tsv or .xlsx
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
}

impl Asked {
    /// `None` for the questions that have a list for an answer.
    fn goal(&self) -> Option<Goal> {
        let plain = self
            .meet_deadline
            .then_some(Goal::MeetDeadline)
            .or(self.balanced.then_some(Goal::Balanced));
        plain
            .or(self.target_robustness.clone().map(Goal::Robustness))
            .or(self.budget.clone().map(Goal::Budget))
    }

    fn restrictions(&self, workshop: &Workshop) -> Result<Restrictions, Failure> {
        let mut restrictions = Restrictions::default();
        for text in &self.keep {
            let (product, machine) = pair(workshop, text)?;
            restrictions = restrictions.keep(product, machine);
        }
        for text in &self.forbid {
            let (product, machine) = pair(workshop, text)?;
            restrictions = restrictions.forbid(product, machine);
        }
        if let Some(cost) = &self.tool_cost {
            restrictions = restrictions.tool_cost(cost.clone());
        }
        Ok(restrictions)
    }

    fn save(&self, run: &Run) -> Result<Option<Save<'_>>, Failure> {
        let Some(path) = self.save.as_deref() else {
            return Ok(None);
        };
        if self.goal().is_none() {
            return Err(Failure::bad_input(
                "--save needs one set, and this question gives a list; ask for your choice with \
                 --budget or --target-robustness",
            ));
        }
        Ok(Some(Save {
            path,
            kind: destination::saved_as(&run.options, path)?,
        }))
    }

    fn about<'a>(&self, workshop: &'a Workshop) -> Question<'a> {
        Question {
            workshop,
            keeps_pairs: !self.keep.is_empty(),
            forbids_pairs: !self.forbid.is_empty(),
        }
    }

    fn recommend(
        &self,
        run: &Run,
        read: Read,
        goal: &Goal,
        restrictions: &Restrictions,
        save: Option<Save<'_>>,
    ) -> Result<Outlook, Failure> {
        let mut workshop = read.workshop.clone();
        let found = run.respond(
            read,
            |call, shop| call.qualify(shop, goal, restrictions),
            |document, shop, found| {
                document::recommendation(document, self.about(shop), goal, found)
            },
        )?;
        match save {
            Some(Save { path, kind }) if found.outlook.planned_cases > 0 => {
                for edit in found.choice.edits() {
                    workshop.apply(&edit)?;
                }
                let bytes =
                    qualcap_formats::write::convert(&workshop, kind).map_err(Failure::bad_input)?;
                let bytes = destination::as_written(bytes, Some(path), &run.options);
                destination::write_to(Some(path), |sink| sink.write_all(&bytes))?;
                if workshop.periods().len() > 1 && found.choice.edits().next().is_some() {
                    let note = format!(
                        "{} has the whole set from its first period on",
                        path.display()
                    );
                    output::tell("note", &note);
                }
            }
            Some(Save { path, .. }) => {
                let path = path.display();
                output::tell(
                    "note",
                    &format!("{path} was not written, since no set gets there"),
                );
            }
            None => {}
        }
        Ok(found.outlook)
    }

    fn list(&self, run: &Run, read: Read, restrictions: &Restrictions) -> Result<Outlook, Failure> {
        let found = if self.frontier {
            run.respond(
                read,
                |call, shop| call.frontier(shop, restrictions),
                |document, shop, found| document::frontier(document, self.about(shop), found),
            )
        } else {
            run.respond(
                read,
                |call, shop| call.rank(shop, self.limit as usize, restrictions),
                |document, shop, found| document::ranking(document, self.about(shop), found),
            )
        };
        Ok(found?.outlook)
    }
}

fn stop_on_ctrl_c(control: Control) {
    // Where no handler can be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if control.check().is_err() {
            std::process::exit(130);
        }
        control.cancel();
        output::tell(
            "note",
            "stopping with the best set so far; a second Ctrl-C quits at once",
        );
    });
}
