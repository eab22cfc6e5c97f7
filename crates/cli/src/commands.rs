//! Runs one command: read, ask the driver, print, and choose the exit code.

use std::time::Instant;

use qualcap_driver::{
    Answer, Bottleneck, Config, Control, Driver, Error, Method, Num, RectangleQuery, Tolerance, Workshop,
};
use serde::Serialize;

use crate::args::{self, Cli, Command, FileKind, Gate, Options};
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::output::{self, Timing};
use crate::progress::ProgressLine;
use crate::text::{self, Page};

pub fn run(Cli { command, options }: Cli) -> Result<Exit, Failure> {
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Failure::bad_input)?;
    }
    let mut run =
        Run { driver: driver(&options, &command)?, demand_optional: matches!(command, Command::Mrz { .. }), options };
    match command {
        Command::Analyze { input, gate } => {
            let answer = run.answer(&input, Some(&gate), Driver::analyze, text::analysis)?;
            Ok(verdict(&answer.bottleneck, Some((&gate, &answer.tolerance))))
        }
        Command::Solve { input } => {
            Ok(verdict(&run.answer(&input, None, Driver::solve, text::solution)?.bottleneck, None))
        }
        Command::Robustness { input, gate, method } => {
            let method = match method {
                args::Method::Flow => Method::Flow,
                args::Method::Mrz => Method::Mrz,
            };
            let answer =
                run.answer(&input, Some(&gate), |driver, shop| driver.robustness(shop, method), text::assessment)?;
            Ok(verdict(&answer.bottleneck, Some((&gate, &answer.tolerance))))
        }
        Command::Mrz { input, count, facets, invert, limit } => {
            let mut query = RectangleQuery::default();
            (query.count_only, query.facets, query.invert, query.limit) = (count, facets, invert, limit);
            let render = |page: &mut Page, shop: &Workshop, found: &_| text::rectangles(page, shop, found, query);
            let answer = run.answer(&input, None, |driver, shop| driver.rectangles(shop, query), render)?;
            Ok(if answer.complete { Exit::Answered } else { Exit::Unanswered })
        }
        Command::Check { input } => {
            let answer = run.answer(&input, None, Driver::check, |page, _, check| text::check(page, check))?;
            Ok(match &answer.result {
                check if !check.agree => Exit::Disagreement,
                check if !check.stranded.is_empty() => Exit::NoSuchThing,
                check if !check.complete => Exit::Unanswered,
                _ => Exit::Answered,
            })
        }
        Command::Convert { input } => {
            let target = output::conversion(&run.options)?;
            let loaded = input.read(&run.options, false)?;
            loaded.warnings.iter().for_each(|warning| output::tell("warning", warning));
            let bytes = qualcap_formats::write::convert(&loaded.workshop, target).map_err(Failure::bad_input)?;
            output::emit(&run.options, |sink| sink.write_all(&bytes)).map(|()| Exit::Answered)
        }
        Command::Schema { kind } => {
            let schema = match kind {
                FileKind::Workshop => qualcap_formats::schema(),
                FileKind::Config => Config::schema(),
            };
            output::emit(&run.options, |sink| sink.write_all(schema.as_bytes())).map(|()| Exit::Answered)
        }
        Command::Backends => {
            let answer = run.driver.backends();
            output::print(&run.options, &answer, None, |page| text::backends(page, &answer))?;
            Ok(Exit::Answered)
        }
    }
}

fn driver(options: &Options, command: &Command) -> Result<Driver, Failure> {
    let mut config = Config::default();
    if let Some(path) = options.config.clone().or_else(Config::default_path) {
        output::protect(options, &path)?;
        config = Config::read(path)?;
    }
    let config = match (&options.backend, command) {
        (None, _) => config,
        (Some(name), Command::Mrz { .. }) => config.with_enumerator(name),
        (Some(name), Command::Check { .. }) if name != "auto" => config.with_cross_check([name]),
        (Some(name), _) => config.with_backend(name),
    };
    let mut driver = Driver::new(config);
    if let Ok(executable) = std::env::current_exe() {
        driver.set_worker(executable);
    }
    Ok(driver)
}

struct Run {
    demand_optional: bool,
    driver: Driver,
    options: Options,
}

impl Run {
    fn answer<T: Serialize>(
        &mut self,
        input: &Input,
        gate: Option<&Gate>,
        ask: impl FnOnce(&Driver, &Workshop) -> Result<Answer<T>, Error>,
        render: impl FnOnce(&mut Page, &Workshop, &T),
    ) -> Result<Answer<T>, Failure> {
        let started = Instant::now();
        let qualcap_driver::Loaded { workshop, warnings, .. } = input.read(&self.options, self.demand_optional)?;
        if gate.is_some_and(|gate| gate.min_robustness.is_some()) && workshop.deadline().is_none() {
            return Err(Failure::bad_input(
                "--min-robustness needs a deadline; put `deadline` in the file, or pass --deadline",
            ));
        }
        let (read, started) = (started.elapsed().as_secs_f64(), Instant::now());
        let progress = ProgressLine::new();
        let control = progress.watch(&Control::default());
        self.driver
            .set_control(self.options.time_limit.map_or(control.clone(), |limit| control.with_time_limit(limit)));
        let mut answer = ask(&self.driver, &workshop)
            .inspect_err(|_| warnings.iter().for_each(|warning| output::tell("warning", warning)))?;
        answer.warnings.splice(..0, warnings);
        let timing = Timing { read, solve: started.elapsed().as_secs_f64() };
        drop(progress);
        output::print(&self.options, &answer, Some(timing), |page| render(page, &workshop, &answer))?;
        Ok(answer)
    }
}

fn verdict(bottleneck: &Bottleneck, gate: Option<(&Gate, &Tolerance)>) -> Exit {
    if let Some((Gate { min_robustness: Some(least) }, tolerance)) = gate {
        // An enclosure passes only if all of it does.
        let shortfall = match &tolerance.robustness {
            _ if tolerance.meets_deadline != Some(true) => Some("the deadline is missed".to_owned()),
            Some(robustness) if robustness.low() < least => Some(format!("the robustness is {robustness}")),
            _ => None,
        };
        if let Some(shortfall) = shortfall {
            output::tell("failed", &format!("--min-robustness asks for {}, and {shortfall}", Num::from(least)));
            return Exit::NoSuchThing;
        }
    }
    if bottleneck.stranded.is_empty() { Exit::Answered } else { Exit::NoSuchThing }
}
