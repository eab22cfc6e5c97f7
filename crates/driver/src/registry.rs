//! Which backends exist: those that are built in, and any that are added to them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use qualcap_core::text::{did_you_mean, list, quoted};
use qualcap_microlp::Microlp;
use qualcap_native::{Bitset, Native, NourineRaynaud};
use serde::Serialize;

use crate::backend::{Backend, Origin};
use crate::mrz::RectangleEnumerator;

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

/// Loads a backend, given the executable that the program has named for plugins to run in, if any.
pub(crate) type Load = Box<dyn Fn(Option<&Path>) -> Result<Backend, String> + Send + Sync>;

struct Entry {
    name: String,
    /// `None` if there is nothing to load, which the loading then explains.
    source: Option<String>,
    backend: OnceLock<Result<Backend, String>>,
    load: Option<Load>,
}

#[derive(Default)]
pub(crate) struct Registry {
    entries: Vec<Entry>,
    pub worker: Option<PathBuf>,
    pub warnings: Vec<String>,
}

impl Registry {
    pub fn built_in() -> Self {
        let mut registry = Self::default();
        let own = |rectangles: Arc<dyn RectangleEnumerator>| Backend {
            rectangles: Some(rectangles),
            origin: Origin::Own,
            ..Backend::default()
        };
        let mut native = own(Arc::new(Bitset));
        native.workshops = Some(Arc::new(Native));
        registry.add(NATIVE, BUILT_IN, native);
        registry.add("nourine-raynaud", BUILT_IN, own(Arc::new(NourineRaynaud)));
        registry.add("microlp", BUILT_IN, Backend::of_lp(Arc::new(Microlp)));
        registry
    }

    pub fn add(&mut self, name: &str, source: &str, backend: Backend) {
        self.entries.retain(|entry| entry.name != name);
        self.entries.push(Entry {
            name: name.to_owned(),
            source: Some(source.to_owned()),
            load: None,
            backend: Ok(backend).into(),
        });
    }

    /// Adds a backend that is loaded when it is first needed, unless the name is taken.
    #[cfg(any(unix, windows))]
    pub fn add_later(&mut self, name: &str, source: Option<String>, load: Load) {
        let Some(taken) = self.entry(name) else {
            return self.entries.push(Entry {
                name: name.to_owned(),
                source,
                backend: OnceLock::new(),
                load: Some(load),
            });
        };
        if let (Some(first), Some(file)) = (&taken.source, &source)
            && first != file
        {
            self.warnings.push(format!(
                "{file} is ignored, because {name} is already {first}"
            ));
        }
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.entries.iter().map(|entry| entry.name.as_str())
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
        let load =
            || entry.load.as_ref().expect("it is loaded already otherwise")(self.worker.as_deref());
        entry
            .backend
            .get_or_init(load)
            .as_ref()
            .map_err(Clone::clone)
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
