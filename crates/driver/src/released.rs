//! The released methods of [`Call`] and [`Driver`], as a thin layer over [`Request`], and the error
//! that the driver's give. The types that they take are in `qualcap_core::released`.

use qualcap_core::mrz::MatrixTooLarge;

use crate::{
    Aim, Analysis, Answer, Assessment, BackendError, Call, Check, Configurations, Demands, Draws,
    Driver, ErrorKind, Figures, Goal, Method, Outcome, Question, Recommendation, RectangleQuery,
    Rectangles, Request, Restrictions, Scenario, Sensitivity, Shortlist, Simulation, Solution,
    SolveError, Stopped, Workshop,
};

/// Gives both a method for each question.
macro_rules! questions {
    ($(
        $(#[$doc:meta])*
        fn $name:ident($call:ident $(, $argument:ident: $kind:ty)*) -> $result:ident $body:block
    )*) => {
        impl Call<'_> {$(
            $(#[$doc])*
            pub fn $name(&self $(, $argument: $kind)*) -> Result<Answer<$result>, SolveError> {
                let $call = self;
                $body
            }
        )*}

        impl Driver {$(
            $(#[$doc])*
            pub fn $name(&self $(, $argument: $kind)*) -> Result<Answer<$result>, Error> {
                Ok(self.under(&self.control).$name($($argument),*)?)
            }
        )*}
    };
}

/// The response to a request, with its results as `Outcome::$kind`, which its question gives.
macro_rules! ask {
    ($call:ident, $request:expr, $kind:ident) => {
        Ok($call.ask($request)?.map(|outcome| match outcome {
            Outcome::$kind(found) => found,
            _ => unreachable!("each question has one kind of result"),
        }))
    };
}

fn about<'a>(workshop: &'a Workshop, question: &'a Question) -> Request<'a> {
    Request::new(workshop.plant(), question)
}

fn aiming(aim: Aim, restrictions: &Restrictions) -> Question {
    let rules = restrictions.clone();
    Question::Qualify { aim, rules }
}

questions! {
    /// Runs the backends side by side, and both robustness methods, and compares them.
    fn check(call, workshop: &Workshop) -> Check {
        ask!(call, about(workshop, &Question::Check), Check)
    }

    /// The makespan, the critical set and an optimal plan.
    fn solve(call, workshop: &Workshop) -> Solution {
        ask!(call, about(workshop, &Question::Solve), Solution)
    }

    /// The robustness at the workshop's deadline.
    fn robustness(call, workshop: &Workshop, method: Method) -> Assessment {
        ask!(call, about(workshop, &Question::Robustness { method }), Assessment)
    }

    /// Both of those, with the most even loads and a margin for each product and machine.
    fn analyze(call, workshop: &Workshop) -> Analysis {
        ask!(call, about(workshop, &Question::Analyze), Analysis)
    }

    /// The maximal rectangles of zeros. A list that a limit cuts short is returned, marked
    /// incomplete.
    fn rectangles(call, workshop: &Workshop, query: RectangleQuery) -> Rectangles {
        ask!(call, about(workshop, &Question::Mrz(query)), Rectangles)
    }

    /// The makespan and, if there is a deadline, the robustness and potential.
    fn figures(call, workshop: &Workshop) -> Figures {
        call.figures_of(workshop.plant())
    }

    /// Named configurations side by side, under their own demand and under each scenario.
    fn compare(call, workshops: &[(&str, &Workshop)], scenarios: &[Scenario]) -> Configurations {
        let plants: Vec<_> = workshops.iter().map(|&(name, own)| (name, own.plant())).collect();
        call.once(|session| qualcap_analysis::compare(&plants, scenarios, session))
    }

    /// The worst-case makespan against added demand, and each machine down in turn.
    fn sensitivity(call, workshop: &Workshop) -> Sensitivity {
        ask!(call, about(workshop, &Question::Sensitivity), Sensitivity)
    }

    /// The odds of meeting the workshop's deadline.
    fn simulate(call, workshop: &Workshop, demands: Demands<'_>) -> Simulation {
        let draws = match demands {
            Demands::LogNormal { cv, samples, seed, .. } => Some(Draws { cv, samples, seed }),
            _ => None,
        };
        let question = Question::Simulate { draws };
        let scenarios = demands.scenarios();
        ask!(call, Request { scenarios, ..about(workshop, &question) }, Simulation)
    }

    /// The best set of qualifications for a goal. If the control stops the search, the best so far,
    /// with its gap.
    ///
    /// ```
    /// use qualcap_driver::{Driver, Goal, ReadOptions, Restrictions};
    ///
    /// let text = "{Q: [[1, 0, 0]], N: [10], tau: 6}";
    /// let mut shop = ReadOptions::default().read_from(text.as_bytes(), "shop.yaml")?.workshop;
    /// let rules = Restrictions::default().forbid("P1", "M2");
    /// let answer = Driver::default().qualify(&shop, &Goal::MeetDeadline, &rules)?;
    /// assert!(answer.choice.optimal && &*answer.choice.add[0].machine == "M3");
    /// answer.choice.edits().try_for_each(|edit| shop.apply(&edit))?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn qualify(call, workshop: &Workshop, goal: &Goal, restrictions: &Restrictions) -> Recommendation {
        ask!(call, about(workshop, &aiming(Aim::Reach(goal.clone()), restrictions)), Recommendation)
    }

    /// Cost against robustness, from the cheapest set that meets the deadline; with no deadline,
    /// against makespan.
    fn frontier(call, workshop: &Workshop, restrictions: &Restrictions) -> Shortlist {
        ask!(call, about(workshop, &aiming(Aim::Frontier, restrictions)), Shortlist)
    }

    /// The best `count` single additions, or the smallest group that helps if no single one does.
    fn rank(call, workshop: &Workshop, count: usize, restrictions: &Restrictions) -> Shortlist {
        ask!(call, about(workshop, &aiming(Aim::Rank(count), restrictions)), Shortlist)
    }
}

/// Why a question got no answer. A missed deadline or a stranded product is an answer, not an
/// error.
///
/// This is a [`SolveError`] as one sentence. For its parts, ask through
/// [`Driver::under`](crate::Driver::under).
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question does not fit the workshop or the configuration.
    #[error("{0}")]
    Invalid(String),
    /// No backend gave an answer that passed the checks, or the problem is past a limit.
    #[error("{0}")]
    Unanswered(String),
    /// The time ran out, or the work was cancelled.
    #[error("{0} before there was an answer")]
    Stopped(#[from] Stopped),
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error.kind() {
            ErrorKind::Invalid => Self::Invalid(error.to_string()),
            ErrorKind::Stopped(why) => Self::Stopped(why),
            _ => Self::Unanswered(error.to_string()),
        }
    }
}

impl From<BackendError> for Error {
    fn from(error: BackendError) -> Self {
        SolveError::from(error).into()
    }
}

impl From<MatrixTooLarge> for Error {
    fn from(error: MatrixTooLarge) -> Self {
        SolveError::from(error).into()
    }
}
