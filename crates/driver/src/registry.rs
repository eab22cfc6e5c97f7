//! Which backends exist. A plugin is native code, so it is only looked for where the configuration,
//! the environment or the executable's own place says: never in the working directory, and never
//! because of a workshop file.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use qualcap_core::text::{did_you_mean, list, quoted};
use qualcap_microlp::Microlp;
use qualcap_native::{Bitset, Native, NourineRaynaud};
use qualcap_plugin::host::{Plugin, WorkerCommand};
use serde::Serialize;

use crate::Config;
use crate::backend::{Backend, Origin};
use crate::home::{Home, folders_in};

/// The integer solvers that `auto` tries, best first.
pub(crate) const LP_PREFERENCE: [&str; 3] = ["highs", "cbc", "microlp"];
pub(crate) const NATIVE: &str = "native";
const BUILT_IN: &str = "built in";

/// One backend.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BackendInfo {
    /// The name that selects it.
    pub name: String,
    /// Whether it can be used.
    pub available: bool,
    /// "built in", or its plugin's file; `None` if that was not found.
    pub source: Option<String>,
    /// Some of "transportation", "lp", "milp" and "mrz".
    pub capabilities: Vec<&'static str>,
    /// Why it cannot be used.
    pub error: Option<String>,
}

/// The backends that a driver knows of.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BackendList {
    /// Built-in ones first.
    pub backends: Vec<BackendInfo>,
}

struct Entry {
    name: String,
    source: Option<String>,
    library: Option<PathBuf>,
    backend: OnceLock<Result<Backend, String>>,
}

pub(crate) struct Registry {
    entries: Vec<Entry>,
    folders: Vec<PathBuf>,
    worker: Option<WorkerCommand>,
    warnings: Vec<String>,
}

fn file_name(backend: &str) -> String {
    format!("{DLL_PREFIX}qualcap_plugin_{backend}{DLL_SUFFIX}")
}

impl Registry {
    pub fn new(config: &Config, Home { folder, worker }: Home) -> Self {
        let (listed, relative): (Vec<_>, Vec<_>) = folders_in("QUALCAP_PLUGIN_PATH")
            .into_iter()
            .partition(|path| path.is_absolute());
        let warnings = relative.iter().map(|path| {
            format!(
                "QUALCAP_PLUGIN_PATH: {} is ignored; give its full path",
                path.display()
            )
        });
        let folders = config
            .plugin_dirs
            .iter()
            .cloned()
            .chain(listed)
            .chain(folder)
            .collect();
        let mut registry = Self {
            entries: Vec::new(),
            folders,
            worker,
            warnings: warnings.collect(),
        };

        registry.add(
            NATIVE,
            BUILT_IN,
            Backend {
                workshops: Some(Arc::new(Native)),
                rectangles: Some(Arc::new(Bitset)),
                origin: Origin::Own,
                lp: None,
            },
        );
        registry.add(
            "nourine-raynaud",
            BUILT_IN,
            Backend {
                rectangles: Some(Arc::new(NourineRaynaud)),
                origin: Origin::Own,
                ..Backend::default()
            },
        );
        registry.add("microlp", BUILT_IN, Backend::of_lp(Arc::new(Microlp)));
        for (name, library) in config
            .backends
            .iter()
            .filter_map(|(name, settings)| Some((name, settings.plugin.clone()?)))
        {
            registry.add_plugin(name, Some(library));
        }
        registry
            .folders
            .clone()
            .iter()
            .for_each(|folder| registry.scan(folder));
        for name in LP_PREFERENCE
            .into_iter()
            .chain(config.backends.keys().map(String::as_str))
        {
            if registry.entry(name).is_none() {
                registry.add_plugin(name, None);
            }
        }
        registry
    }

    pub fn set_worker(&mut self, executable: PathBuf) {
        self.worker = Some((&executable).into());
    }

    pub fn add(&mut self, name: &str, source: &str, backend: Backend) {
        self.entries.retain(|entry| entry.name != name);
        self.entries.push(Entry {
            name: name.to_owned(),
            source: Some(source.to_owned()),
            library: None,
            backend: Ok(backend).into(),
        });
    }

    fn add_plugin(&mut self, name: &str, library: Option<PathBuf>) {
        let source = library.as_ref().map(|path| path.display().to_string());
        match (
            self.entry(name).and_then(|entry| entry.source.as_ref()),
            &source,
        ) {
            (Some(first), Some(file)) if first != file => self.warnings.push(format!(
                "{file} is ignored, because {name} is already {first}"
            )),
            (Some(_), _) => {}
            (None, _) => self.entries.push(Entry {
                name: name.to_owned(),
                source,
                library,
                backend: OnceLock::new(),
            }),
        }
    }

    fn scan(&mut self, folder: &Path) {
        let files = match std::fs::read_dir(folder) {
            Ok(files) => files,
            Err(error) => {
                return self.warnings.push(format!(
                    "the plugin folder {} cannot be read: {error}",
                    folder.display()
                ));
            }
        };
        let mut files: Vec<_> = files.flatten().map(|file| file.path()).collect();
        files.sort();
        for file in files {
            let stem = file.file_name().and_then(|name| {
                name.to_str()?
                    .strip_prefix(DLL_PREFIX)?
                    .strip_suffix(DLL_SUFFIX)
            });
            if let Some(name) = stem.and_then(|stem| stem.strip_prefix("qualcap_plugin_")) {
                self.add_plugin(name, Some(file.clone()));
            }
        }
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.warnings.iter()
    }

    /// Whether there is anything to load by this name.
    pub fn is_present(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.source.is_some())
    }

    /// The backend, loaded if need be, or why it is missing.
    pub fn get(&self, name: &str) -> Result<&Backend, String> {
        let entry = self.entry(name).ok_or_else(|| {
            let remedy = did_you_mean(name, self.names())
                .unwrap_or_else(|| format!("there are {}", list(self.names(), 20)));
            format!("there is no backend {}; {remedy}", quoted(name))
        })?;
        entry
            .backend
            .get_or_init(|| self.load(entry))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn load(&self, entry: &Entry) -> Result<Backend, String> {
        let library = entry.library.as_ref().ok_or_else(|| {
            let folders = list(
                self.folders.iter().map(|folder| folder.to_string_lossy()),
                20,
            );
            let remedy = match LP_PREFERENCE.contains(&entry.name.as_str()) {
                true => {
                    "build it with `cargo build --release --workspace`, or put its folder in \
                     `plugin_dirs`"
                }
                false => "check the name under `backends`, or give its file as `plugin`",
            };
            format!(
                "{} was not found in {folders}; {remedy}",
                file_name(&entry.name)
            )
        })?;
        let worker = self.worker.as_ref().ok_or(
            "no `qualcap` executable was found to run it in; install one, or call \
             Driver::set_worker",
        )?;
        let plugin =
            Arc::new(Plugin::load(worker.clone(), library).map_err(|error| error.to_string())?);
        let backend = if plugin.solves_programs() {
            Backend::of_lp(plugin.clone())
        } else {
            Backend::default()
        };
        Ok(Backend {
            rectangles: plugin.lists_rectangles().then_some(plugin),
            ..backend
        })
    }

    pub fn list(&self) -> BackendList {
        let describe = |entry: &Entry| {
            let backend = self.get(&entry.name);
            BackendInfo {
                name: entry.name.clone(),
                available: backend.is_ok(),
                source: entry.source.clone(),
                capabilities: backend
                    .as_ref()
                    .map_or(Vec::new(), |backend| backend.capabilities()),
                error: backend.err(),
            }
        };
        BackendList {
            backends: self.entries.iter().map(describe).collect(),
        }
    }
}
