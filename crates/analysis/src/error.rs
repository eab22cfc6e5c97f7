//! Why a question got no answer.

use qualcap_core::certificate::Rejection;
use qualcap_core::mrz::MatrixTooLarge;
use qualcap_core::{BackendError, Stopped};

/// Why a question got no answer. A missed deadline or a stranded product is an answer, not an error.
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

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        Self::Unanswered(format!("an answer failed its check ({rejection}); please report this with the workshop"))
    }
}

impl From<BackendError> for Error {
    fn from(error: BackendError) -> Self {
        match error {
            BackendError::Stopped(why) => Self::Stopped(why),
            other => {
                Self::Unanswered(format!("the exact solver failed ({other}); please report this with the workshop"))
            }
        }
    }
}

impl From<MatrixTooLarge> for Error {
    fn from(error: MatrixTooLarge) -> Self {
        Self::Unanswered(format!("{error}; robustness by flows needs no rectangles"))
    }
}
