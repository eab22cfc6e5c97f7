//! Runs long work without the interpreter's lock, and gives it up on Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use qualcap_driver::Control;

use crate::errors::Failure;

/// How often Python gets to handle its signals.
const POLL: Duration = Duration::from_millis(50);
/// That of a main thread.
const STACK_BYTES: usize = 8 << 20;

/// With no number of `threads`, there is one for each core. Each piece of work has its own: a pool
/// that was kept would have no threads in a process that Python forks.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    job: impl FnOnce(&Control) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(STACK_BYTES)
        .build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let control = Control::default();
    let (sender, mut receiver) = mpsc::channel();
    let its_control = control.clone();
    pool.spawn(move || {
        let _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(&its_control))));
    });

    loop {
        let receiver = &mut receiver;
        if let Ok(outcome) = py.detach(move || receiver.recv_timeout(POLL)) {
            return Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic))?);
        }
        // The job holds nothing of Python's, so it can be left to wind down by itself.
        py.check_signals().inspect_err(|_| control.cancel())?;
    }
}
