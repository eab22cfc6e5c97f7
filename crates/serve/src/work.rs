//! The work that is going on, for other requests to watch and to cancel.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use qualcap_driver::Control;
use serde::Serialize;

#[derive(Clone, Serialize)]
pub(crate) struct Progress {
    task: String,
    done: u64,
    total: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Work {
    /// Of the last change.
    change: Mutex<Control>,
    /// Of the studies, which give way to any change.
    studies: Mutex<Control>,
    /// Of a download, which gives way to nothing.
    download: Mutex<Control>,
    progress: Arc<Mutex<Option<Progress>>>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Leaves a fresh control in its place.
fn cancel(control: &Mutex<Control>) {
    std::mem::take(&mut *lock(control)).cancel();
}

impl Work {
    fn watched(&self, control: &Control) -> Control {
        let latest = self.progress.clone();
        *lock(&latest) = None;
        control.with_progress(move |progress| {
            *lock(&latest) = Some(Progress {
                task: progress.task.to_owned(),
                done: progress.done,
                total: progress.total,
            });
        })
    }

    pub fn start_change(&self, control: &Control) -> Control {
        cancel(&self.studies);
        *lock(&self.change) = control.clone();
        self.watched(control)
    }

    pub fn start_studies(&self) -> Control {
        self.watched(&lock(&self.studies))
    }

    pub fn start_download(&self) -> Control {
        self.watched(&lock(&self.download))
    }

    pub fn cancel(&self) {
        for control in [&self.change, &self.studies, &self.download] {
            cancel(control);
        }
    }

    pub fn progress(&self) -> Option<Progress> {
        lock(&self.progress).clone()
    }
}
