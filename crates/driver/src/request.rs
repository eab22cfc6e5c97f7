//! A request in, a response out. The command line, the live page and Python all ask this way.

use qualcap_analysis::results::Answer;
use qualcap_analysis::{self as analysis, Depth, Session, every_period, tightest_period};
use qualcap_core::solver::Hint;
use qualcap_core::{PeriodView, Plant};
use serde::{Deserialize, Serialize};

use crate::{
    Analysis, Assessment, Bottleneck, Call, Check, Configurations, Demands, Figures, Goal, Method,
    Purpose, Recommendation, RectangleQuery, Rectangles, Restrictions, Scenario, Sensitivity,
    Shortlist, Simulation, Solution, SolveError,
};

/// Python sends it as JSON, with exact numbers as text.
#[derive(Clone, Deserialize)]
#[serde(tag = "ask", rename_all = "snake_case")]
pub enum Question {
    Solve,
    Robustness {
        method: Method,
    },
    Analyze,
    Mrz(RectangleQuery),
    Compare,
    Sensitivity,
    /// With no draws, the demands are the request's scenarios.
    Simulate {
        draws: Option<Draws>,
    },
    Qualify {
        aim: Aim,
        rules: Restrictions,
    },
    Check,
}

/// As in [`Demands::LogNormal`].
#[derive(Clone, Copy, Deserialize)]
pub struct Draws {
    pub cv: f64,
    pub samples: usize,
    pub seed: u64,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aim {
    Frontier,
    Rank(usize),
    #[serde(untagged)]
    Reach(Goal),
}

impl Question {
    /// What a backend that the user names is for.
    pub fn purpose(&self) -> Purpose {
        match self {
            Self::Mrz(_) => Purpose::Rectangles,
            Self::Qualify { .. } => Purpose::Qualifying,
            Self::Check => Purpose::Checking,
            _ => Purpose::Solving,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub plant: &'a Plant,
    pub question: &'a Question,
    /// Other demands, for the questions that take some.
    pub scenarios: &'a [Scenario],
    /// For a comparison: the plants by name, `plant` among them.
    pub compared: &'a [(&'a str, &'a Plant)],
}

impl<'a> Request<'a> {
    pub fn new(plant: &'a Plant, question: &'a Question) -> Self {
        Self {
            plant,
            question,
            scenarios: &[],
            compared: &[],
        }
    }
}

pub type Response = Answer<Outcome>;

/// A result of any kind. Its JSON is that of the result itself.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Outcome {
    Solution(Solution),
    Assessment(Assessment),
    Analysis(Analysis),
    Rectangles(Rectangles),

    Configurations(Configurations),
    Sensitivity(Sensitivity),
    Simulation(Simulation),
    Recommendation(Recommendation),
    Shortlist(Shortlist),
    Check(Check),
}

impl Outcome {
    /// It decides whether a period counts as missed, and the exit code for a stranded product.
    pub fn bottleneck(&self) -> Option<&Bottleneck> {
        match self {
            Self::Solution(Solution { bottleneck, .. })
            | Self::Assessment(Assessment { bottleneck, .. })
            | Self::Analysis(Analysis { bottleneck, .. })
            | Self::Sensitivity(Sensitivity { bottleneck, .. }) => Some(bottleneck),
            Self::Rectangles(_)
            | Self::Configurations(_)
            | Self::Simulation(_)
            | Self::Recommendation(_)
            | Self::Shortlist(_)
            | Self::Check(_) => None,
        }
    }

    /// If it says how tight its period is.
    pub fn figures(&self) -> Option<Figures> {
        match self {
            Self::Assessment(found) => Some(found.figures()),
            Self::Analysis(found) => Some(found.figures()),
            _ => None,
        }
    }
}

impl Call<'_> {
    #[doc(hidden)]
    pub fn ask(&self, request: Request<'_>) -> Result<Response, SolveError> {
        let plant = request.plant;
        let scenarios = request.scenarios;
        match request.question {
            Question::Solve => self.in_each_period(plant, |period, session| {
                analysis::solve(period, session).map(Outcome::Solution)
            }),
            Question::Robustness { method } => self.in_each_period(plant, |period, session| {
                analysis::assess(period, *method, session).map(Outcome::Assessment)
            }),
            Question::Analyze => {
                let answer = self.analyze_from(plant, Depth::Full, &mut Hint::default())?;
                Ok(answer.map(Outcome::Analysis))
            }
            Question::Mrz(query) => tightest_period(plant, self.session(), |period, session| {
                analysis::rectangles(period, *query, session).map(Outcome::Rectangles)
            }),

            Question::Compare => self.once(|session| {
                analysis::compare(request.compared, scenarios, session).map(Outcome::Configurations)
            }),
            Question::Sensitivity => self.in_each_period(plant, |period, session| {
                analysis::sensitivity(period, session).map(Outcome::Sensitivity)
            }),
            Question::Simulate { draws } => {
                let demands = match *draws {
                    Some(Draws { cv, samples, seed }) => Demands::log_normal(cv, samples, seed),
                    None => Demands::table(scenarios),
                };
                self.in_each_period(plant, |period, session| {
                    analysis::simulate(period, demands, session).map(Outcome::Simulation)
                })
            }
            Question::Qualify { aim, rules } => self.once(|session| {
                let rules = &rules.clone().scenarios(scenarios.iter().cloned());
                match aim {
                    Aim::Reach(goal) => {
                        analysis::qualify(plant, goal, rules, session).map(Outcome::Recommendation)
                    }
                    Aim::Frontier => {
                        analysis::frontier(plant, rules, session).map(Outcome::Shortlist)
                    }
                    Aim::Rank(count) => {
                        analysis::rank(plant, *count, rules, session).map(Outcome::Shortlist)
                    }
                }
            }),
            Question::Check => {
                let check = |period: &PeriodView<'_>, session: &Session<'_>| {
                    crate::check::run(self.selection, period, session)
                };
                let answer = every_period(plant, self.session(), |_| None, check)?;
                Ok(crate::check::led_by_a_fault(answer).map(Outcome::Check))
            }
        }
    }
}
