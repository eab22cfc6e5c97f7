//! Picks the backend for each problem, and walks the fallback chain, saying so whenever it does.

use std::time::Duration;

use qualcap_analysis::Session;
use qualcap_core::text::{did_you_mean, quoted};

use crate::backend::{Backend, Origin};
use crate::config::AUTO;
use crate::lp::SolveOptions;
use crate::registry::{LP_PREFERENCE, NATIVE, Registry};
use crate::{BackendError, Config, Control, Remedy, SolveError, Stopped};

/// Without a limit of its own, an LP solver or plugin counts as hung after this long.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(600);

pub(crate) struct Selection {
    pub config: Config,
    pub registry: Registry,
}

fn or_native(name: &str) -> &str {
    if name == AUTO { NATIVE } else { name }
}

impl Selection {
    pub fn options(&self, name: &str, backend: &Backend, session: &Session<'_>) -> SolveOptions {
        let usual = (backend.origin == Origin::Foreign).then_some(DEFAULT_TIME_LIMIT);
        self.configured(name, usual, session.control)
    }

    /// The same for an integer program. A search that has a time limit needs no other to tell it
    /// from a hang.
    pub fn search_options(&self, name: &str, control: &Control) -> SolveOptions {
        let usual = control.remaining().is_none().then_some(DEFAULT_TIME_LIMIT);
        self.configured(name, usual, control)
    }

    fn configured(&self, name: &str, limit: Option<Duration>, control: &Control) -> SolveOptions {
        let own = self.config.backends.get(name).cloned().unwrap_or_default();
        SolveOptions::new(control.within(own.time_limit.or(limit)), own.options)
    }

    /// The backend that the configuration names for makespans, fallbacks aside.
    pub fn workshop_choices(&self) -> [&str; 1] {
        [or_native(&self.config.backend)]
    }

    /// Settings under a misspelt name would otherwise be ignored without a word.
    fn warn_of_stray_settings(&self, session: &Session<'_>) {
        let known = |name: &&str| self.registry.is_present(name) || LP_PREFERENCE.contains(name);
        let configured = self.config.backends.keys().map(String::as_str);
        for name in configured.filter(|name| !known(name)) {
            let remedy = did_you_mean(name, self.registry.names().filter(known))
                .unwrap_or("see `qualcap backends`".to_owned());
            session.warn(format!(
                "the configuration has settings for {}, which is no backend; {remedy}",
                quoted(name)
            ));
        }
    }

    /// Tries `first` and then the fallbacks that `suit`, until one answers.
    pub fn chain<T>(
        &self,
        first: &[&str],
        suit: fn(&Backend) -> bool,
        session: &Session<'_>,
        attempt: impl FnMut(&str, &Backend, &SolveOptions) -> Result<T, BackendError>,
    ) -> Result<T, SolveError> {
        self.chain_while(|| true, first, suit, session, attempt)
    }

    /// The same, but a failure is final once `may_retry` says no.
    pub fn chain_while<T>(
        &self,
        may_retry: impl Fn() -> bool,
        first: &[&str],
        suit: fn(&Backend) -> bool,
        session: &Session<'_>,
        mut attempt: impl FnMut(&str, &Backend, &SolveOptions) -> Result<T, BackendError>,
    ) -> Result<T, SolveError> {
        self.warn_of_stray_settings(session);
        let fallbacks = self.config.fallback.iter().map(String::as_str);
        let fallbacks = fallbacks.filter(|name| !first.contains(name));
        let mut failures = Vec::new();
        let mut any_ran = false;
        for name in first.iter().copied().chain(fallbacks) {
            let backend = match self.registry.get(name) {
                Ok(backend) if first.contains(&name) || suit(backend) => backend,
                Ok(_) => continue,
                Err(why) => {
                    failures.push(unavailable(name, &why));
                    continue;
                }
            };
            any_ran = true;
            match attempt(name, backend, &self.options(name, backend, session)) {
                Ok(answer) => {
                    failures.iter().for_each(|failure| {
                        session.warn(format!("fell back to {name}, because {failure}"))
                    });
                    return Ok(answer);
                }
                Err(error) => failures.push(format!(
                    "{name} gave no answer: {}",
                    explain(name, error, session)?
                )),
            }
            if !may_retry() {
                break;
            }
        }
        let problem = failures.join("\n");
        Err(match any_ran {
            false => SolveError::invalid(problem),
            true if self.config.fallback.is_empty() => {
                SolveError::unanswered(problem).with_remedy(Remedy::ChooseBackend)
            }
            true => SolveError::unanswered(problem),
        })
    }

    /// With `milp: auto`: the makespans' backend if it solves integer programs, else the best that
    /// is present.
    pub fn milp_choices(&self) -> Vec<&str> {
        let own = &self.config.backend;
        let is_present = |name: &&str| self.registry.is_present(name);
        match self.config.milp.as_str() {
            AUTO if self.registry.get(own).is_ok_and(Backend::solves_integers) => vec![own],
            AUTO => LP_PREFERENCE.into_iter().filter(is_present).collect(),
            name => vec![name],
        }
    }

    pub fn check_milp_setting(&self) -> Result<(), SolveError> {
        let name = self.config.milp.as_str();
        if name == AUTO || !self.config.fallback.is_empty() {
            return Ok(());
        }
        let fault = match self.registry.get(name) {
            Ok(backend) if backend.solves_integers() => return Ok(()),
            Ok(_) => format!(
                "{name} solves no integer programs; choose one that `qualcap backends` lists with \
                 milp"
            ),
            Err(why) => unavailable(name, &why),
        };
        Err(SolveError::invalid(fault))
    }

    pub fn enumerator_choices(&self) -> [&str; 1] {
        [or_native(&self.config.enumerator)]
    }
}

pub(crate) fn unavailable(name: &str, why: &str) -> String {
    format!("{name} is not available: {why}")
}

/// Words a backend's failure, or returns the error if no other backend should be tried.
pub(crate) fn explain(
    name: &str,
    error: BackendError,
    session: &Session<'_>,
) -> Result<String, SolveError> {
    session.control.check()?;
    match error {
        BackendError::BadOption(why) => {
            Err(SolveError::invalid(why).at(format!("configuration, backends.{name}.options")))
        }
        BackendError::Stopped(Stopped::TimeLimit) => Ok(format!(
            "it reached its limit; raise backends.{name}.time_limit in the configuration, and any limit among its options"
        )),
        other => Ok(other.to_string()),
    }
}
