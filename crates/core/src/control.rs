//! Time limits, cancellation and progress for long work, and the ways in which a backend can fail.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Instant;

/// How far a long piece of work has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being counted, such as "scenarios".
    pub task: &'a str,
    /// How many are done.
    pub done: u64,
    /// How many there are, if that is known.
    pub total: Option<u64>,
}

type Listener = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// Bounds a piece of work and watches it. Clones share one cancellation flag. The default never
/// stops.
#[derive(Clone, Default)]
pub struct Control {
    end: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    probe: Option<extern "C" fn() -> i32>,
    listener: Option<Listener>,
}

impl Control {
    /// A control that also stops `limit` from now.
    #[must_use]
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        let end = [self.end, Instant::now().checked_add(limit)]
            .into_iter()
            .flatten()
            .min();
        Self {
            end,
            ..self.clone()
        }
    }

    /// The same, if there is a limit.
    #[doc(hidden)]
    #[must_use]
    pub fn within(&self, limit: Option<Duration>) -> Self {
        limit.map_or_else(|| self.clone(), |limit| self.with_time_limit(limit))
    }

    /// A control that stops after this share of the time that is left, if there is a limit.
    #[doc(hidden)]
    #[must_use]
    pub fn share(&self, share: f64) -> Self {
        self.within(self.remaining().map(|left| left.mul_f64(share)))
    }

    /// A control that also counts as cancelled once `probe` says so: for a flag on the far side of
    /// a C interface.
    #[doc(hidden)]
    #[must_use]
    pub fn with_probe(&self, probe: extern "C" fn() -> i32) -> Self {
        Self {
            probe: Some(probe),
            ..self.clone()
        }
    }

    /// A control that reports to `listener`, which may be called from several threads.
    #[must_use]
    pub fn with_progress(&self, listener: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self.clone()
        }
    }

    /// The same limits, with nobody listening: for the small steps inside a task that reports for
    /// itself.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self {
            listener: None,
            ..self.clone()
        }
    }

    /// Asks the work to stop soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// The time left, if there is a limit.
    pub fn remaining(&self) -> Option<Duration> {
        self.end
            .map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// Fails once the work has been cancelled or its time is up.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.cancelled.load(Ordering::Relaxed) || self.probe.is_some_and(|probe| probe() != 0) {
            Err(Stopped::Cancelled)
        } else if self.remaining() == Some(Duration::ZERO) {
            Err(Stopped::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// Reports progress, then does what [`Control::check`] does.
    pub fn report(&self, task: &str, done: u64, total: Option<u64>) -> Result<(), Stopped> {
        if let Some(listener) = &self.listener {
            listener(Progress { task, done, total });
        }
        self.check()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("remaining", &self.remaining())
            .finish_non_exhaustive()
    }
}

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The time ran out.
    #[error("the time limit was reached")]
    TimeLimit,
    /// [`Control::cancel`] was called.
    #[error("the run was interrupted")]
    Cancelled,
}

/// Why a backend gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BackendError {
    /// It does not handle this kind of problem.
    #[error("{0}")]
    Unsupported(String),
    /// One of its options is unknown or has a bad value.
    #[error("{0}")]
    BadOption(String),
    /// It broke down.
    #[error("{0}")]
    Failed(String),
    /// It answered, and the answer did not pass the check.
    #[error("its answer was rejected: {0}")]
    Rejected(String),
    /// It was stopped.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}
