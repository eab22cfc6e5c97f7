//! The questions, as the package sends them, and asking them.

use qualcap_driver::{
    Answer, Call, Control, Demands, Goal, Method, Purpose, RectangleQuery, Restrictions, Scenario,
};
use qualcap_report::document::{self, Document, PeriodRow};
use qualcap_report::json::{Envelope, WithPeriods};
use serde::{Deserialize, Serialize};

use crate::edited::Edited;
use crate::edits::amount;
use crate::errors::Failure;
use crate::reading::Prepared;
use crate::reply::Reply;
use crate::solving::Solving;

/// Exact numbers come as text.
#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "snake_case")]
pub(crate) enum Question {
    Solve,
    Robustness {
        by_rectangles: bool,
    },
    Analyze,
    Mrz {
        count: bool,
        facets: bool,
        invert: bool,
        limit: Option<u64>,
    },
    Compare,
    Sensitivity,
    /// With no `cv`, the demands are the scenarios.
    Simulate {
        cv: Option<f64>,
        samples: usize,
        seed: u64,
    },
    Qualify {
        aim: Aim,
        rules: Rules,
    },
    Check,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Aim {
    MeetDeadline,
    TargetRobustness(String),
    Balanced,
    Budget(String),
    Frontier,
    Rank(usize),
}

#[derive(Deserialize)]
pub(crate) struct Rules {
    keep: Vec<(String, String)>,
    forbid: Vec<(String, String)>,
    tool_cost: Option<String>,
    survive_outage: bool,
    period: Option<String>,
}

pub(crate) struct Asking {
    pub workshop: Edited,
    pub solving: Solving,
    pub scenarios: Option<Prepared>,
    /// Each with its name, the one that is asked included.
    pub compared: Vec<(String, Edited)>,
}

/// A question that is being answered.
struct Answering<'a> {
    asking: &'a Asking,
    call: Call<'a>,
    scenarios: Vec<Scenario>,
    /// About the scenarios.
    warnings: Vec<String>,
}

impl Rules {
    fn restrictions(&self, scenarios: &[Scenario]) -> Result<Restrictions, Failure> {
        let mut restrictions = Restrictions::default().scenarios(scenarios.to_vec());
        for (product, machine) in &self.keep {
            restrictions = restrictions.keep(product, machine);
        }
        for (product, machine) in &self.forbid {
            restrictions = restrictions.forbid(product, machine);
        }
        if let Some(cost) = &self.tool_cost {
            restrictions = restrictions.tool_cost(amount("tool_cost", cost)?);
        }
        if let Some(period) = &self.period {
            restrictions = restrictions.period(period);
        }
        Ok(if self.survive_outage {
            restrictions.survive_outage()
        } else {
            restrictions
        })
    }
}

impl Answering<'_> {
    fn reply<T: Serialize + PeriodRow>(
        &self,
        answer: Answer<T>,
        render: impl FnOnce(&mut Document, &qualcap_driver::Workshop, &T),
    ) -> Reply {
        let Asking {
            workshop, solving, ..
        } = self.asking;
        let mut document = workshop.document(solving.style);
        document::answer(&mut document, workshop.current(), &answer, render);
        let new = [&self.warnings[..], &answer.warnings].concat();
        let all = [&workshop.source().warnings[..], &new].concat();
        Reply::new(
            &Envelope::new(WithPeriods::from(&answer), Some(workshop.current()), &all),
            &document,
            new,
        )
    }

    fn qualify(&self, aim: Aim, rules: &Rules) -> Result<Reply, Failure> {
        let (workshop, call, restrictions) = (
            self.asking.workshop.current(),
            &self.call,
            rules.restrictions(&self.scenarios)?,
        );
        let about = qualcap_report::Question {
            workshop,
            keeps_pairs: !rules.keep.is_empty(),
            forbids_pairs: !rules.forbid.is_empty(),
        };
        let goal = match aim {
            Aim::MeetDeadline => Goal::MeetDeadline,
            Aim::TargetRobustness(units) => Goal::Robustness(amount("target_robustness", &units)?),
            Aim::Balanced => Goal::Balanced,
            Aim::Budget(cost) => Goal::Budget(amount("budget", &cost)?),
            Aim::Frontier => {
                let answer = call.frontier(workshop, &restrictions)?;
                return Ok(self.reply(answer, |document, _, found| {
                    document::frontier(document, about, found)
                }));
            }
            Aim::Rank(count) => {
                let answer = call.rank(workshop, count, &restrictions)?;
                return Ok(self.reply(answer, |document, _, found| {
                    document::ranking(document, about, found)
                }));
            }
        };
        let answer = call.qualify(workshop, &goal, &restrictions)?;
        Ok(self.reply(answer, |document, _, found| {
            document::recommendation(document, about, &goal, found)
        }))
    }

    fn answer(&self, question: Question) -> Result<Reply, Failure> {
        let (workshop, call) = (self.asking.workshop.current(), &self.call);
        Ok(match question {
            Question::Solve => self.reply(call.solve(workshop)?, document::solution),
            Question::Robustness { by_rectangles } => {
                let method = if by_rectangles {
                    Method::Mrz
                } else {
                    Method::Flow
                };
                self.reply(call.robustness(workshop, method)?, document::assessment)
            }
            Question::Analyze => self.reply(call.analyze(workshop)?, document::analysis),
            Question::Mrz {
                count,
                facets,
                invert,
                limit,
            } => {
                let mut query = RectangleQuery::default();
                (query.count_only, query.facets, query.invert, query.limit) =
                    (count, facets, invert, limit);
                let answer = call.rectangles(workshop, query)?;
                self.reply(answer, |document, workshop, found| {
                    document::rectangles(document, workshop, found, query)
                })
            }
            Question::Compare => {
                let named: Vec<_> = self
                    .asking
                    .compared
                    .iter()
                    .map(|(name, other)| (name.as_str(), other.current()))
                    .collect();
                let answer = call.compare(&named, &self.scenarios)?;
                self.reply(answer, |document, _, found| {
                    document::configurations(document, found)
                })
            }
            Question::Sensitivity => self.reply(call.sensitivity(workshop)?, document::sensitivity),
            Question::Simulate { cv, samples, seed } => {
                let demands = cv.map_or(Demands::table(&self.scenarios), |cv| {
                    Demands::log_normal(cv, samples, seed)
                });
                self.reply(call.simulate(workshop, demands)?, |document, _, found| {
                    document::simulation(document, found)
                })
            }
            Question::Qualify { aim, rules } => self.qualify(aim, &rules)?,
            Question::Check => self.reply(call.check(workshop)?, |document, _, found| {
                document::check(document, found)
            }),
        })
    }
}

pub(crate) fn ask(
    asking: &Asking,
    question: Question,
    control: &Control,
) -> Result<Reply, Failure> {
    let driver = asking.solving.driver(match question {
        Question::Mrz { .. } => Purpose::Rectangles,
        Question::Qualify { .. } => Purpose::Qualifying,
        Question::Check => Purpose::Checking,
        _ => Purpose::Solving,
    })?;
    let (scenarios, warnings) = match &asking.scenarios {
        Some(table) => table
            .options
            .read_scenarios_of(table.input()?, asking.workshop.current())?,
        None => Default::default(),
    };
    let call = driver.under(&asking.solving.limited(control));
    Answering {
        asking,
        call,
        scenarios,
        warnings,
    }
    .answer(question)
}
