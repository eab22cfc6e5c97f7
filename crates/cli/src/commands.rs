//! Runs one command: read, ask the driver, print, and choose the exit code.

use std::time::{Duration, Instant};

use clap::CommandFactory;
use qualcap_driver::{
    Answer, Bottleneck, Config, Control, Demands, Driver, Error, Method, Num, RectangleQuery, Tolerance, Workshop,
};
use serde::Serialize;

use crate::args::{self, Cli, Command, FileKind, Gate, Options};
use crate::exit::{Exit, Failure};
use crate::input::{Input, Read};
use crate::output::{self, Timing, WhatIf};
use crate::pages;
use crate::progress::ProgressLine;
use crate::qualify::Question;
use crate::text::{self, Page};

const QUALIFY_TIME_LIMIT: Duration = Duration::from_secs(60);

pub fn run(Cli { command, mut options }: Cli) -> Result<Exit, Failure> {
    if let Command::Qualify { question, .. } = &command {
        options.time_limit.get_or_insert(QUALIFY_TIME_LIMIT);
        options.also_writes.clone_from(&question.save);
    }
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(Failure::bad_input)?;
    }
    let mut run = Run {
        started: Instant::now(),
        driver: driver(&options, &command)?,
        demand_optional: matches!(command, Command::Mrz { .. }),
        control: Control::default(),
        options,
    };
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
        Command::Compare { input, others, scenarios } => {
            let mut first = Read { before: None, ..input.read(&input.file, &run.options, false)? };
            let mut rest =
                others.iter().map(|file| input.read(file, &run.options, false)).collect::<Result<Vec<_>, _>>()?;
            rest.iter_mut().for_each(|other| first.warnings.append(&mut other.warnings));
            let scenarios = scenarios
                .map(|table| input.scenarios(&table, &run.options, &mut first))
                .transpose()?
                .unwrap_or_default();
            let names: Vec<_> = [&input.file].into_iter().chain(&others).map(|file| file.to_string_lossy()).collect();
            let ask = |driver: &Driver, first: &Workshop| {
                let workshops = [first].into_iter().chain(rest.iter().map(|other| &other.workshop));
                driver.compare(&names.iter().map(|name| &**name).zip(workshops).collect::<Vec<_>>(), &scenarios)
            };
            run.respond(first, ask, |page, _, result| text::configurations(page, result)).map(|_| Exit::Answered)
        }
        Command::Sensitivity { input } => {
            Ok(verdict(&run.answer(&input, None, Driver::sensitivity, text::sensitivity)?.bottleneck, None))
        }
        Command::Simulate { input, scenarios, cv, samples, seed } => {
            let mut read = input.read(&input.file, &run.options, false)?;
            let table = scenarios.map(|table| input.scenarios(&table, &run.options, &mut read)).transpose()?;
            let demands = table.as_deref().map(Demands::Table).or(cv.map(|cv| Demands::LogNormal {
                cv: cv.to_f64(),
                samples,
                seed,
            }));
            let demands = demands.ok_or_else(|| {
                Failure::bad_input("say how demand varies: pass --cv X, such as 0.2, or --scenarios TABLE")
            })?;
            run.respond(
                read,
                |driver, shop| driver.simulate(shop, demands),
                |page, _, result| text::simulation(page, result),
            )
            .map(|_| Exit::Answered)
        }
        Command::Qualify { input, question } => run.qualify(&input, &question),
        Command::Report { input } => pages::report(run.driver, &input, &run.options),
        Command::Serve { input, port } => pages::serve(run.driver, &input, port, &run.options),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "qualcap", &mut script);
            output::emit(&run.options, |sink| sink.write_all(&script)).map(|()| Exit::Answered)
        }
        Command::Manual { folder } => {
            clap_mangen::generate_to(Cli::command(), &folder).map(|()| Exit::Answered).map_err(|error| {
                Failure::bad_input(format!("{}: cannot be written: {error}; check the folder", folder.display()))
            })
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
            let loaded = input.read(&input.file, &run.options, false)?;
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
            output::print(&run.options, &answer, None, None, |page| text::backends(page, &answer))?;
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
        (Some(name), Command::Qualify { .. }) if name != "native" => config.with_milp(name).with_backend(name),
        (Some(name), _) => config.with_backend(name),
    };
    let mut driver = Driver::new(config);
    if let Ok(executable) = std::env::current_exe() {
        driver.set_worker(executable);
    }
    Ok(driver)
}

struct Run {
    started: Instant,
    demand_optional: bool,
    driver: Driver,
    control: Control,
    options: Options,
}

impl Run {
    fn qualify(&mut self, input: &Input, question: &Question) -> Result<Exit, Failure> {
        let save = question
            .save
            .as_deref()
            .map(|path| output::saved_as(&self.options, path).map(|kind| (path, kind)))
            .transpose()?;
        let read = input.read(&input.file, &self.options, false)?;
        let restrictions = question.restrictions(&read.workshop)?;
        stop_on_ctrl_c(self.control.clone());
        let outlook = if let Some(goal) = question.goal() {
            let mut workshop = read.workshop.clone();
            let render = |page: &mut Page, shop: &Workshop, result: &_| text::recommendation(page, shop, &goal, result);
            let found = self.respond(read, |driver, shop| driver.qualify(shop, &goal, &restrictions), render)?.result;
            match save {
                Some((path, kind)) if found.outlook.reachable => {
                    found.choice.edits().try_for_each(|edit| workshop.apply(&edit))?;
                    let bytes = qualcap_formats::write::convert(&workshop, kind).map_err(Failure::bad_input)?;
                    output::write_to(Some(path), |sink| sink.write_all(&bytes))?;
                }
                Some((path, _)) => {
                    output::tell("note", &format!("{} was not written, since no set gets there", path.display()))
                }
                None => {}
            }
            found.outlook
        } else if question.frontier {
            let ask = |driver: &Driver, shop: &Workshop| driver.frontier(shop, &restrictions);
            self.respond(read, ask, |page, _, result| text::frontier(page, result))?.result.outlook
        } else {
            let ask = |driver: &Driver, shop: &Workshop| driver.rank(shop, question.limit as usize, &restrictions);
            self.respond(read, ask, |page, _, result| text::ranking(page, result))?.result.outlook
        };
        Ok(if outlook.reachable { Exit::Answered } else { Exit::NoSuchThing })
    }

    fn answer<T: Serialize>(
        &mut self,
        input: &Input,
        gate: Option<&Gate>,
        ask: impl FnOnce(&Driver, &Workshop) -> Result<Answer<T>, Error>,
        render: impl FnOnce(&mut Page, &Workshop, &T),
    ) -> Result<Answer<T>, Failure> {
        let read = input.read(&input.file, &self.options, self.demand_optional)?;
        if gate.is_some_and(|gate| gate.min_robustness.is_some()) && read.workshop.deadline().is_none() {
            return Err(Failure::bad_input(
                "--min-robustness needs a deadline; put `deadline` in the file, or pass --deadline",
            ));
        }
        self.respond(read, ask, render)
    }

    fn respond<T: Serialize>(
        &mut self,
        Read { workshop, warnings, before }: Read,
        ask: impl FnOnce(&Driver, &Workshop) -> Result<Answer<T>, Error>,
        render: impl FnOnce(&mut Page, &Workshop, &T),
    ) -> Result<Answer<T>, Failure> {
        let (read, started) = (self.started.elapsed().as_secs_f64(), Instant::now());
        let progress = ProgressLine::new();
        let control = progress.watch(&self.control);
        self.driver
            .set_control(self.options.time_limit.map_or(control.clone(), |limit| control.with_time_limit(limit)));
        let figures = |workshop| self.driver.figures(workshop).map(|answer| answer.result);
        let what_if = match &before {
            Some((edits, before)) => Some(WhatIf {
                edits: edits.iter().map(ToString::to_string).collect(),
                before: figures(before)?,
                after: figures(&workshop)?,
            }),
            None => None,
        };
        let mut answer = ask(&self.driver, &workshop)
            .inspect_err(|_| warnings.iter().for_each(|warning| output::tell("warning", warning)))?;
        answer.warnings.splice(..0, warnings);
        let timing = Timing { read, solve: started.elapsed().as_secs_f64() };
        drop(progress);
        output::print(&self.options, &answer, what_if.as_ref(), Some(timing), |page| render(page, &workshop, &answer))?;
        Ok(answer)
    }
}

/// The first Ctrl-C asks for the best answer so far, and the second ends the program.
fn stop_on_ctrl_c(control: Control) {
    // Where no handler can be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if control.check().is_err() {
            std::process::exit(130);
        }
        control.cancel();
    });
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
