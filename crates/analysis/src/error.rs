//! Why a question got no answer.

use std::fmt;

use qualcap_core::certificate::Rejection;
use qualcap_core::mrz::MatrixTooLarge;
use qualcap_core::{BackendError, Stopped};

/// Why a question got no answer. A missed deadline or a stranded product is an answer, not an
/// error.
///
/// It displays with its remedy in the library's terms. A front end words that itself, with
/// [`SolveError::worded`].
#[derive(Clone, Debug)]
pub struct SolveError {
    kind: ErrorKind,
    place: Option<String>,
    problem: String,
    remedy: Option<Remedy>,
}

/// Whose move it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The question does not fit the workshop or the configuration.
    Invalid,
    /// No backend gave an answer that passed the checks, or the problem is past a limit.
    Unanswered,
    /// The time ran out, or the work was cancelled.
    Stopped(Stopped),
}

/// A way out that is taken differently in each front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Give the workshop a deadline.
    GiveDeadline,
    /// Compute the robustness by flows.
    UseFlows,
    /// Choose another backend, or configure fallbacks.
    ChooseBackend,
    /// Take the pair's qualification away first.
    RemovePair,
    /// Allow more time.
    RaiseTimeLimit,
    /// Ask for the facets, or for a limited number of rectangles.
    AskForFacets,
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GiveDeadline => "give the workshop one",
            Self::UseFlows => "compute it by flows",
            Self::ChooseBackend => {
                "choose another backend, or list some under `fallback` in the configuration"
            }
            Self::RemovePair => "take it away first",
            Self::RaiseTimeLimit => "allow more time",
            Self::AskForFacets => "ask for the facets, or set a limit",
        })
    }
}

impl SolveError {
    fn new(kind: ErrorKind, problem: impl ToString) -> Self {
        Self {
            kind,
            place: None,
            problem: problem.to_string(),
            remedy: None,
        }
    }

    #[doc(hidden)]
    pub fn invalid(problem: impl ToString) -> Self {
        Self::new(ErrorKind::Invalid, problem)
    }

    #[doc(hidden)]
    pub fn unanswered(problem: impl ToString) -> Self {
        Self::new(ErrorKind::Unanswered, problem)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn at(self, place: impl ToString) -> Self {
        Self {
            place: Some(place.to_string()),
            ..self
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self {
            remedy: Some(remedy),
            ..self
        }
    }

    /// Whose move it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The workshop or the key of the configuration that is at fault, where there are several.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// What is wrong, with any advice that is the same in every front end. It may have several
    /// lines.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// The way out, if that depends on the front end.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// The whole message, with the remedy in a front end's own words.
    pub fn worded(&self, word: impl FnOnce(Remedy) -> String) -> String {
        let place = self
            .place
            .as_ref()
            .map_or(String::new(), |place| format!("{place}: "));
        let remedy = self
            .remedy
            .map_or(String::new(), |remedy| format!("; {}", word(remedy)));
        format!("{place}{}{remedy}", self.problem)
    }

    pub(crate) fn stopped(&self) -> Option<Stopped> {
        match self.kind {
            ErrorKind::Stopped(why) => Some(why),
            ErrorKind::Invalid | ErrorKind::Unanswered => None,
        }
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|remedy| remedy.to_string()))
    }
}

impl std::error::Error for SolveError {}

impl From<Stopped> for SolveError {
    fn from(why: Stopped) -> Self {
        let remedy = (why == Stopped::TimeLimit).then_some(Remedy::RaiseTimeLimit);
        Self {
            remedy,
            ..Self::new(
                ErrorKind::Stopped(why),
                format_args!("{why} before there was an answer"),
            )
        }
    }
}

impl From<Rejection> for SolveError {
    fn from(rejection: Rejection) -> Self {
        Self::unanswered(format!(
            "an answer failed its check ({rejection}); please report this with the workshop"
        ))
    }
}

impl From<BackendError> for SolveError {
    fn from(error: BackendError) -> Self {
        match error {
            BackendError::Stopped(why) => why.into(),
            other => Self::unanswered(format!(
                "the exact solver failed ({other}); please report this with the workshop"
            )),
        }
    }
}

impl From<MatrixTooLarge> for SolveError {
    fn from(error: MatrixTooLarge) -> Self {
        Self::unanswered(format!("{error}; robustness by flows needs no rectangles"))
    }
}
