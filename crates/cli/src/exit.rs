//! Exit codes, and the failures that lead to them.

use qualcap_driver::{EditError, Error, ReadError, Stopped};

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Answered = 0,
    NoSuchThing = 1,
    BadInput = 2,
    Disagreement = 3,
    Unanswered = 4,
}

pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn bad_input(message: impl ToString) -> Self {
        Self { exit: Exit::BadInput, message: message.to_string() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(message) => Self::bad_input(message),
            Error::Stopped(Stopped::TimeLimit) => {
                Self { exit: Exit::Unanswered, message: format!("{error}; raise --time-limit") }
            }
            _ => Self { exit: Exit::Unanswered, message: error.to_string() },
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::bad_input(error)
    }
}

impl From<EditError> for Failure {
    fn from(error: EditError) -> Self {
        Self::bad_input(error)
    }
}
