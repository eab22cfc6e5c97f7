//! Progress on standard error: a live line on a terminal, and a line every few seconds in a log.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use indicatif::ProgressBar;
use qualcap_core::text::grouped;
use qualcap_driver::Control;

use crate::output::tell;

pub struct ProgressLine(ProgressBar);

impl ProgressLine {
    pub fn new() -> Self {
        Self(ProgressBar::new_spinner())
    }

    pub fn watch(&self, control: &Control) -> Control {
        let bar = self.0.clone();
        let started = Instant::now();
        let live = std::io::stderr().is_terminal();
        let (first, interval) = if live { (500, 100) } else { (5000, 5000) };
        let due = AtomicU64::new(first);
        control.with_progress(move |progress| {
            let now = started.elapsed().as_millis() as u64;
            if due
                .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |due| {
                    (now >= due).then_some(now + interval)
                })
                .is_err()
            {
                return;
            }
            let total = progress
                .total
                .map_or(String::new(), |total| format!(" of {}", grouped(total)));
            let message = format!("{}{total} {}", grouped(progress.done), progress.task);
            if live {
                bar.set_message(message);
                bar.tick();
            } else {
                tell("progress", &message);
            }
        })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
