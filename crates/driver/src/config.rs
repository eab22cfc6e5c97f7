//! The configuration file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use qualcap_core::text::quoted;
use qualcap_formats::Source;
use qualcap_formats::syntax::{self, Entries, YamlScalar};
use serde::Deserialize;

use crate::{Rational, ReadError};

pub(crate) const AUTO: &str = "auto";

/// Which backends to use, and how. The default is `backend: auto` with no fallback.
#[derive(Clone, Debug)]
pub struct Config {
    pub(crate) backend: String,
    pub(crate) fallback: Vec<String>,
    pub(crate) enumerator: String,
    pub(crate) milp: String,
    /// `None` is every backend that is present.
    pub(crate) cross_check: Option<Vec<String>>,
    pub(crate) tolerance: f64,
    pub(crate) plugin_dirs: Vec<PathBuf>,
    pub(crate) backends: BTreeMap<String, Settings>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    #[cfg_attr(not(any(unix, windows)), expect(dead_code, reason = "no plugins"))]
    pub plugin: Option<PathBuf>,
    pub time_limit: Option<Duration>,
    pub options: Vec<(String, String)>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            backend: AUTO.to_owned(),
            fallback: Vec::new(),
            enumerator: "native".to_owned(),
            milp: AUTO.to_owned(),
            cross_check: None,
            tolerance: qualcap_core::tolerance::PLAN_NOISE,
            plugin_dirs: Vec::new(),
            backends: BTreeMap::new(),
        }
    }
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a configuration, with keys such as `backend`"
)]
struct File {
    version: Option<YamlScalar>,
    backend: Option<YamlScalar>,
    fallback: Vec<YamlScalar>,
    mrz: Option<YamlScalar>,
    milp: Option<YamlScalar>,
    cross_check: CrossCheck,
    plugin_dirs: Vec<YamlScalar>,
    backends: Option<Entries<BackendEntry>>,
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields, expecting = "`backends` and `tolerance`")]
struct CrossCheck {
    backends: Option<Vec<YamlScalar>>,
    tolerance: Option<YamlScalar>,
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "`plugin`, `time_limit` and `options`"
)]
struct BackendEntry {
    plugin: Option<YamlScalar>,
    time_limit: Option<YamlScalar>,
    options: Option<Entries<YamlScalar>>,
}

impl Config {
    /// The JSON Schema of a configuration file.
    pub fn schema() -> String {
        syntax::schema::<File>("qualcap configuration")
    }
    /// The file named by `QUALCAP_CONFIG`, else `qualcap/config.yaml` in the user's configuration
    /// folder if it exists.
    #[cfg(any(unix, windows))]
    pub fn default_path() -> Option<PathBuf> {
        use etcetera::BaseStrategy;

        std::env::var_os("QUALCAP_CONFIG")
            .filter(|path| !path.is_empty())
            .map(PathBuf::from)
            .or_else(|| {
                let path = etcetera::choose_base_strategy()
                    .ok()?
                    .config_dir()
                    .join("qualcap/config.yaml");
                path.exists().then_some(path)
            })
    }

    /// Reads a YAML file. Paths in it are relative to its folder.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let source = Source::open(path.as_ref())?;
        let file = syntax::yaml::<Option<File>>(&source)?.unwrap_or_default();
        if let Some(version) = file.version.filter(|version| version.0 != "1") {
            return Err(source.fault(format!(
                "version {} is not one this qualcap reads; write 1, or upgrade qualcap",
                quoted(&version.0)
            )));
        }
        let path = std::path::absolute(path).map_err(|error| {
            source.fault(format!(
                "its folder is unknown: {error}; give its full path"
            ))
        })?;
        let beside = |relative: YamlScalar| path.parent().unwrap_or(&path).join(relative.0);
        let positive = |key: &str, text: YamlScalar| match text.0.parse::<Rational>() {
            Ok(value) if value.is_positive() => Ok(value.to_f64()),
            _ => Err(source.fault(format!(
                "{key}: {} is not a number above 0; write one",
                quoted(&text.0)
            ))),
        };
        let names = |list: Vec<YamlScalar>| list.into_iter().map(|name| name.0).collect::<Vec<_>>();
        let default = Self::default();
        let mut config = Self {
            backend: file.backend.map_or(default.backend, |name| name.0),
            fallback: names(file.fallback),
            enumerator: file.mrz.map_or(default.enumerator, |name| name.0),
            milp: file.milp.map_or(default.milp, |name| name.0),
            cross_check: file.cross_check.backends.map(names),
            tolerance: file
                .cross_check
                .tolerance
                .map_or(Ok(default.tolerance), |text| {
                    positive("cross_check.tolerance", text)
                })?,
            plugin_dirs: file.plugin_dirs.into_iter().map(beside).collect(),
            backends: BTreeMap::new(),
        };
        for (name, entry) in file.backends.into_iter().flat_map(|entries| entries.0) {
            let seconds = entry
                .time_limit
                .map(|text| positive(&format!("backends.{name}.time_limit"), text))
                .transpose()?;
            let settings = Settings {
                plugin: entry.plugin.map(beside),
                time_limit: seconds
                    .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
                options: entry
                    .options
                    .into_iter()
                    .flat_map(|entries| entries.0)
                    .map(|(name, value)| (name, value.0))
                    .collect(),
            };
            if config.backends.insert(name.clone(), settings).is_some() {
                return Err(source.fault(format!(
                    "backends: {} is there twice; merge the two",
                    quoted(&name)
                )));
            }
        }
        Ok(config)
    }

    /// Sets the backend for makespans: "auto", or a name from
    /// [`Driver::backends`](crate::Driver::backends).
    #[must_use]
    pub fn with_backend(self, name: impl Into<String>) -> Self {
        Self {
            backend: name.into(),
            ..self
        }
    }

    /// Sets the backends to try, in order, when the chosen one is missing, fails or times out.
    #[must_use]
    pub fn with_fallback(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            fallback: names.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    /// Sets the rectangle enumerator.
    #[must_use]
    pub fn with_enumerator(self, name: impl Into<String>) -> Self {
        Self {
            enumerator: name.into(),
            ..self
        }
    }

    /// Sets the backend that chooses qualifications: "auto", or one with the capability "milp".
    #[must_use]
    pub fn with_milp(self, name: impl Into<String>) -> Self {
        Self {
            milp: name.into(),
            ..self
        }
    }

    /// Sets the backends that [`Driver::check`](crate::Driver::check) compares.
    #[must_use]
    pub fn with_cross_check(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            cross_check: Some(names.into_iter().map(Into::into).collect()),
            ..self
        }
    }

    /// Adds a folder to look for plugins in.
    #[must_use]
    pub fn with_plugin_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.plugin_dirs.push(folder.into());
        self
    }
}

/// The kind of question that a front end's one `backend` setting is for.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Purpose {
    Solving,
    Rectangles,
    Qualifying,
    Checking,
}

impl Config {
    /// Sets what a user means by naming one backend for a question.
    #[doc(hidden)]
    #[must_use]
    pub fn choosing(self, name: &str, purpose: Purpose) -> Self {
        match (purpose, name) {
            (Purpose::Solving, _) | (Purpose::Qualifying, "native") | (Purpose::Checking, AUTO) => {
                self.with_backend(name)
            }
            (Purpose::Rectangles, _) => self.with_enumerator(name),
            (Purpose::Qualifying, _) => self.with_backend(name).with_milp(name),
            (Purpose::Checking, _) => self.with_cross_check([name]),
        }
    }
}
