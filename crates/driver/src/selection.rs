//! Picks the backend for each problem, and walks the fallback chain, saying so whenever it does.

use std::cell::Cell;
use std::time::Duration;

use qualcap_analysis::{Backends, Session, Solved};
use qualcap_core::instance::Instance;
use qualcap_core::text::{did_you_mean, quoted};
use qualcap_native::Request;

use crate::backend::Backend;
use crate::config::AUTO;
use crate::lp::{LinearProgram, LpSolution, LpStatus, SolveOptions};
use crate::mrz::{BitMatrix, Count, Visitor};
use crate::registry::LP_PREFERENCE;
use crate::{BackendError, Control, Driver, Error, Stopped};

/// A makespan further than this from the exact one is a wrong answer, not a matter of tolerances.
const WRONG: f64 = 1e-4;
/// Without a limit of its own, an LP solver or plugin counts as hung after this long.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(600);

impl Driver {
    pub(crate) fn options(&self, name: &str, backend: &Backend, session: &Session<'_>) -> SolveOptions {
        let settings = self.config.backends.get(name).cloned().unwrap_or_default();
        let limit = settings.time_limit.or((!backend.is_own).then_some(DEFAULT_TIME_LIMIT));
        SolveOptions::new(
            limit.map_or_else(|| session.control.clone(), |limit| session.control.with_time_limit(limit)),
            settings.options,
        )
    }

    /// The backends that the configuration names, fallbacks aside.
    fn first_choices(&self, uniform: bool) -> Vec<&str> {
        match self.config.backend.as_str() {
            AUTO if uniform => vec!["native"],
            AUTO => self.preferred_lp_backends(),
            name => vec![name],
        }
    }

    /// Settings under a misspelt name would otherwise be ignored without a word.
    fn warn_of_stray_settings(&self, session: &Session<'_>) {
        let known = |name: &&str| self.registry.is_present(name) || LP_PREFERENCE.contains(name);
        for name in self.config.backends.keys().map(String::as_str).filter(|name| !known(name)) {
            let remedy =
                did_you_mean(name, self.registry.names().filter(known)).unwrap_or("see `qualcap backends`".to_owned());
            session.warn(format!("the configuration has settings for {}, which is no backend; {remedy}", quoted(name)));
        }
    }

    /// Tries `first` and then the fallbacks that `suit`, until one answers or `may_retry` says no.
    fn chain<T>(
        &self,
        first: &[&str],
        suit: fn(&Backend) -> bool,
        may_retry: &Cell<bool>,
        session: &Session<'_>,
        mut attempt: impl FnMut(&str, &Backend, &SolveOptions) -> Result<T, BackendError>,
    ) -> Result<T, Error> {
        self.warn_of_stray_settings(session);
        let fallbacks = self.config.fallback.iter().map(String::as_str).filter(|name| !first.contains(name));
        let (mut failures, mut any_ran) = (Vec::new(), false);
        for name in first.iter().copied().chain(fallbacks) {
            let backend = match self.registry.get(name) {
                Ok(backend) if first.contains(&name) || suit(backend) => backend,
                Ok(_) => continue,
                Err(why) => {
                    failures.push(format!("{name} is not available: {why}"));
                    continue;
                }
            };
            any_ran = true;
            match attempt(name, backend, &self.options(name, backend, session)) {
                Ok(answer) => {
                    failures.iter().for_each(|failure| session.warn(format!("fell back to {name}, because {failure}")));
                    return Ok(answer);
                }
                Err(error) => failures.push(format!("{name} gave no answer: {}", explain(name, error, session)?)),
            }
            if !may_retry.get() {
                break;
            }
        }
        if self.config.fallback.is_empty() && any_ran {
            failures.push(
                "choose another backend with --backend, or list some under `fallback` in the configuration".to_owned(),
            );
        }
        Err(if any_ran { Error::Unanswered(failures.join("\n")) } else { Error::Invalid(failures.join("\n")) })
    }

    /// With `milp: auto`: the makespans' backend if it solves integer programs, else the best that is present.
    fn milp_choices(&self) -> Vec<&str> {
        match self.config.milp.as_str() {
            AUTO if self.registry.get(&self.config.backend).is_ok_and(Backend::solves_integers) => {
                vec![&self.config.backend]
            }
            AUTO => self.preferred_lp_backends(),
            name => vec![name],
        }
    }

    pub(crate) fn check_milp_setting(&self) -> Result<(), Error> {
        let name = self.config.milp.as_str();
        if name == AUTO || !self.config.fallback.is_empty() {
            return Ok(());
        }
        let backend =
            self.registry.get(name).map_err(|why| Error::Invalid(format!("{name} is not available: {why}")))?;
        let refusal = || {
            Error::Invalid(format!(
                "{name} solves no integer programs; choose one that `qualcap backends` lists with milp"
            ))
        };
        backend.solves_integers().then_some(()).ok_or_else(refusal)
    }

    fn preferred_lp_backends(&self) -> Vec<&str> {
        LP_PREFERENCE.into_iter().filter(|name| self.registry.is_present(name)).collect()
    }

    fn enumerator(&self) -> [&str; 1] {
        [if self.config.enumerator == AUTO { "native" } else { &self.config.enumerator }]
    }
}

/// Words a backend's failure, or returns the error if no other backend should be tried.
pub(crate) fn explain(name: &str, error: BackendError, session: &Session<'_>) -> Result<String, Error> {
    session.control.check()?;
    match error {
        BackendError::BadOption(why) => Err(Error::Invalid(format!("configuration, backends.{name}.options: {why}"))),
        BackendError::Stopped(Stopped::TimeLimit) => {
            Ok(format!("it reached its limit; raise backends.{name}.time_limit in the configuration"))
        }
        other => Ok(other.to_string()),
    }
}

impl Backends for Driver {
    fn minimise(&self, program: &LinearProgram, session: &Session<'_>) -> Result<Vec<f64>, Error> {
        self.chain(
            &self.first_choices(false),
            |backend| backend.lp.is_some(),
            &Cell::new(true),
            session,
            |_, backend, options| {
                let lp = backend
                    .lp
                    .as_ref()
                    .ok_or_else(|| BackendError::Unsupported("it solves no linear programs".to_owned()))?;
                let solution = lp.solve(program, options)?;
                program.verify_optimal(&solution).map(|()| solution.values)
            },
        )
    }

    fn choose(
        &self,
        program: &LinearProgram,
        known: Option<f64>,
        discredited: &mut Vec<(String, BackendError)>,
        control: &Control,
        session: &Session<'_>,
    ) -> Result<(String, LpSolution), Error> {
        self.chain(
            &self.milp_choices(),
            Backend::solves_integers,
            &Cell::new(true),
            session,
            |name, backend, options| {
                let milp = backend.lp.as_ref().filter(|lp| lp.solves_integers());
                let milp = milp.ok_or_else(|| BackendError::Unsupported("it solves no integer programs".to_owned()))?;
                if let Some((_, how)) = discredited.iter().find(|known| known.0 == name) {
                    return Err(how.clone());
                }
                // A search that has a time limit needs no other to tell it from a hang.
                let own = self.config.backends.get(name).and_then(|settings| settings.time_limit);
                let limit = own.or(control.remaining().is_none().then_some(DEFAULT_TIME_LIMIT));
                let options = SolveOptions::new(
                    limit.map_or(control.clone(), |limit| control.with_time_limit(limit)),
                    options.options.clone(),
                );
                let solution = match milp.solve(program, &options) {
                    Err(BackendError::Stopped(_)) => LpSolution::without_point(LpStatus::Limit),
                    solution => solution?,
                };
                let claimed = if solution.status == LpStatus::Infeasible { f64::INFINITY } else { solution.bound };
                let denies = solution.status == LpStatus::Unbounded
                    || known.is_some_and(|known| claimed > known + 1e-3 + 1e-8 * known);
                let verdict = match program.verify(&solution, 1e-5) {
                    Ok(()) if denies => {
                        Err(BackendError::Rejected("it rules out a set that has been verified".to_owned()))
                    }
                    verdict => verdict,
                };
                verdict.inspect_err(|how| discredited.push((name.to_owned(), how.clone())))?;
                Ok((name.to_owned(), solution))
            },
        )
    }

    fn solve(&self, instance: &Instance, request: Request<'_>, session: &Session<'_>) -> Result<Solved, Error> {
        let solves = |backend: &Backend| backend.native || backend.lp.is_some();
        self.chain(
            &self.first_choices(instance.uniform().is_some()),
            solves,
            &Cell::new(true),
            session,
            |name, backend, options| {
                let attempt = backend.solve(name, instance, request, options, session.control)?;
                let makespan = attempt.solved.optimum.makespan();
                if attempt.relative_error() > WRONG {
                    return Err(BackendError::Rejected(format!(
                        "it calls {} optimal, and the makespan is {makespan}",
                        attempt.numerical
                    )));
                }
                if attempt.repaired {
                    session.warn(format!(
                        "tolerances hid the true critical set in the plan from {name}, so it was repaired in exact \
                         arithmetic"
                    ));
                }
                Ok(attempt.solved)
            },
        )
    }

    fn enumerate(&self, matrix: &BitMatrix, session: &Session<'_>, visit: &mut Visitor<'_>) -> Result<(), Error> {
        // Rectangles that have been passed on cannot be taken back, so a fallback is only possible before the first.
        let untouched = Cell::new(true);
        self.chain(
            &self.enumerator(),
            |backend| backend.rectangles.is_some(),
            &untouched,
            session,
            |_, backend, options| {
                backend.enumerate(matrix, &options.control, &mut |rows, columns| {
                    untouched.set(false);
                    visit(rows, columns)
                })
            },
        )
    }

    fn count(&self, matrix: &BitMatrix, session: &Session<'_>) -> Result<Count, Error> {
        self.chain(
            &self.enumerator(),
            |backend| backend.rectangles.is_some(),
            &Cell::new(true),
            session,
            |_, backend, options| match backend.count(matrix, &options.control)? {
                count if count.complete || session.control.check().is_err() => Ok(count),
                _ => Err(Stopped::TimeLimit.into()),
            },
        )
    }
}
