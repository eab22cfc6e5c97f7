//! What every question goes through: read, ask the driver under the limits, and print.

use std::collections::HashSet;
use std::time::Instant;

use qualcap_driver::{Answer, Call, Control, Driver, SolveError, Workshop};
use qualcap_report::WhatIf;
use qualcap_report::document::{self, Document, PeriodRow};
use qualcap_report::json::{Timing, WithPeriods};
use serde::Serialize;

use crate::destination;
use crate::exit::{Exit, Failure};
use crate::input::{Baseline, Input, Read};
use crate::options::Options;
use crate::output::{self, Context};
use crate::progress::ProgressLine;

pub struct Run {
    pub driver: Driver,
    pub options: Options,
    /// Cancelling it stops the question.
    pub control: Control,
    started: Instant,
}

impl Run {
    pub fn new(driver: Driver, options: Options) -> Self {
        Self {
            driver,
            options,
            control: Control::default(),
            started: Instant::now(),
        }
    }

    pub fn read(&self, input: &Input) -> Result<Read, Failure> {
        input.read(&input.files.file, &self.options, |_| {})
    }

    /// The control, with a time limit that starts now.
    pub fn limited(&self, control: &Control) -> Control {
        self.options
            .time_limit
            .map_or(control.clone(), |limit| control.with_time_limit(limit))
    }

    /// Asks a question, and prints its answer in the form that the flags ask for. `render` gives
    /// the text.
    pub fn respond<T: Serialize + PeriodRow>(
        &self,
        Read {
            workshop,
            source,
            before,
        }: Read,
        ask: impl FnOnce(&Call<'_>, &Workshop) -> Result<Answer<T>, SolveError>,
        render: impl FnOnce(&mut Document, &Workshop, &T),
    ) -> Result<T, Failure> {
        let read = self.started.elapsed().as_secs_f64();
        let mut warnings = source.warnings.clone();
        let started = Instant::now();
        let progress = ProgressLine::new();
        let call = self
            .driver
            .under(&self.limited(&progress.watch(&self.control)));
        let what_if = before
            .map(|before| what_if(&call, &before, &workshop, &mut warnings))
            .transpose()?;
        let answer = ask(&call, &workshop).inspect_err(|_| output::warn(&warnings))?;
        let timing = Timing {
            read,
            solve: started.elapsed().as_secs_f64(),
        };
        drop(progress);

        warnings.extend_from_slice(&answer.warnings);
        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        let context = Context {
            what_if: what_if.as_ref(),
            timing: Some(timing),
            workshop: Some(&workshop),
            source,
        };
        let result = WithPeriods::from(&answer);
        output::print(&self.options, &result, &warnings, context, |document| {
            document::answer(document, &workshop, &answer, render)
        })?;
        Ok(answer.result)
    }

    /// Writes what has only one form.
    pub fn emit(&self, bytes: &[u8]) -> Result<Exit, Failure> {
        destination::emit(&self.options, |sink| sink.write_all(bytes))?;
        Ok(Exit::Answered)
    }
}

fn what_if(
    call: &Call<'_>,
    baseline: &Baseline,
    edited: &Workshop,
    warnings: &mut Vec<String>,
) -> Result<WhatIf, SolveError> {
    let before = call.figures(&baseline.workshop)?;
    let after = call.figures(edited)?;
    warnings.extend(before.warnings.into_iter().chain(after.warnings));
    let edits = baseline.edits.iter().map(ToString::to_string).collect();
    Ok(WhatIf {
        edits,
        before: before.result,
        after: after.result,
    })
}
