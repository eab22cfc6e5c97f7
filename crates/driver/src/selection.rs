//! Picks the backend for each problem.

use qualcap_analysis::{Backends, Session, Solved};
use qualcap_core::certificate::Optimum;
use qualcap_core::instance::Instance;
use qualcap_core::mrz::{BitMatrix, Count, RectangleEnumerator, Visitor};
use qualcap_native::{Bitset, Request};

use crate::{BackendError, Driver, Error};

fn failure(error: BackendError) -> Error {
    match error {
        BackendError::Stopped(why) => Error::Stopped(why),
        other => Error::Unanswered(other.to_string()),
    }
}

impl Backends for Driver {
    fn solve(&self, instance: &Instance, request: Request<'_>, session: &Session<'_>) -> Result<Solved, Error> {
        let uniform = instance.uniform().ok_or_else(|| Error::Unanswered("these rates need an LP backend".to_owned()))?;
        let found = qualcap_native::makespan(instance, uniform, request, session.control)?;
        let optimum = Optimum::check(instance, found.plan, found.cut)?;
        Ok(Solved { backend: "native".to_owned(), optimum, load_accuracy: found.load_accuracy })
    }

    fn enumerate(&self, matrix: &BitMatrix, session: &Session<'_>, visit: &mut Visitor<'_>) -> Result<(), Error> {
        Bitset.enumerate(matrix, session.control, visit).map_err(failure)
    }

    fn count(&self, matrix: &BitMatrix, session: &Session<'_>) -> Result<Count, Error> {
        Bitset.count(matrix, session.control).map_err(failure)
    }
}
