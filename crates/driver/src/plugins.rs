//! Finds plugins, and loads them. A plugin is native code, so it is only looked for where the
//! configuration, the environment or the executable's own place says: never in the working
//! directory, and never because of a workshop file. This is all that the driver needs of an
//! operating system.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use qualcap_core::text::list;
use qualcap_plugin::host::{Plugin, WorkerCommand};

use crate::backend::Backend;
use crate::registry::{LP_PREFERENCE, Registry};
use crate::{Config, Driver};

const PREFIX: &str = "qualcap_plugin_";

/// Where qualcap is installed, which decides where plugins are found and what they run in.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Home {
    /// The last folder in which plugins are looked for.
    pub folder: Option<PathBuf>,
    pub worker: Option<WorkerCommand>,
}

fn folders_in(variable: &str) -> Vec<PathBuf> {
    std::env::split_paths(&std::env::var_os(variable).unwrap_or_default())
        .filter(|path| path != Path::new(""))
        .collect()
}

impl Home {
    /// For an executable that is its own worker.
    pub fn of_executable() -> Self {
        let executable = std::env::current_exe().ok();
        Self {
            folder: executable
                .as_deref()
                .and_then(Path::parent)
                .map(Path::to_owned),
            worker: executable.as_ref().map(Into::into),
        }
    }

    /// For any other program: its worker is a `qualcap` beside it or on `PATH`.
    fn of_program() -> Self {
        let folder = Self::of_executable().folder;
        let places = folder.iter().cloned().chain(folders_in("PATH"));
        let mut workers = places.map(|place| place.join(format!("qualcap{EXE_SUFFIX}")));
        let worker = workers.find(|path| path.is_absolute() && path.is_file());
        Self {
            folder,
            worker: worker.as_ref().map(Into::into),
        }
    }
}

impl Default for Driver {
    fn default() -> Self {
        Self::new(Config::default())
    }
}

impl Driver {
    /// A driver that chooses backends as `config` says.
    pub fn new(config: Config) -> Self {
        Self::at(Home::of_program(), config)
    }

    /// The same for one of qualcap's own front ends.
    #[doc(hidden)]
    pub fn at(home: Home, config: Config) -> Self {
        let mut driver = Self::without_plugins(config);
        add_plugins(
            home,
            &driver.selection.config,
            &mut driver.selection.registry,
        );
        driver
    }
}

/// The first of each name counts.
fn add_plugins(home: Home, config: &Config, registry: &mut Registry) {
    // 1. The folders to look in.
    let mut folders = config.plugin_dirs.clone();
    for folder in folders_in("QUALCAP_PLUGIN_PATH") {
        if folder.is_absolute() {
            folders.push(folder);
        } else {
            let folder = folder.display();
            registry.warnings.push(format!(
                "QUALCAP_PLUGIN_PATH: {folder} is ignored; give its full path"
            ));
        }
    }
    folders.extend(home.folder);

    // 2. The files that the configuration names, and then those in the folders.
    let add = |registry: &mut Registry, name: &str, library: PathBuf| {
        let source = library.display().to_string();
        let usual = home.worker.clone();
        let load = move |worker: Option<&Path>| {
            load(
                &library,
                worker
                    .map(|path| (&path.to_owned()).into())
                    .or(usual.clone()),
            )
        };
        registry.add_later(name, Some(source), Box::new(load));
    };
    for (name, settings) in &config.backends {
        if let Some(library) = &settings.plugin {
            add(registry, name, library.clone());
        }
    }
    for folder in &folders {
        match libraries_in(folder) {
            Ok(libraries) => libraries
                .into_iter()
                .for_each(|(name, library)| add(registry, &name, library)),
            Err(error) => registry.warnings.push(format!(
                "the plugin folder {} cannot be read: {error}",
                folder.display()
            )),
        }
    }

    // 3. The backends that are expected, so that those which are missing can say why.
    let folders = list(folders.iter().map(|folder| folder.to_string_lossy()), 20);
    let configured = config.backends.keys().map(String::as_str);
    for name in LP_PREFERENCE.into_iter().chain(configured) {
        let remedy = match LP_PREFERENCE.contains(&name) {
            true => {
                "build it with `cargo build --release --workspace`, or put its folder in `plugin_dirs`"
            }
            false => "check the name under `backends`, or give its file as `plugin`",
        };
        let why =
            format!("{DLL_PREFIX}{PREFIX}{name}{DLL_SUFFIX} was not found in {folders}; {remedy}");
        registry.add_later(name, None, Box::new(move |_| Err(why.clone())));
    }
}

/// Each after the name of its backend.
fn libraries_in(folder: &Path) -> std::io::Result<Vec<(String, PathBuf)>> {
    let mut files: Vec<_> = std::fs::read_dir(folder)?
        .flatten()
        .map(|file| file.path())
        .collect();
    files.sort();
    let named = |file: PathBuf| {
        let stem = file
            .file_name()?
            .to_str()?
            .strip_prefix(DLL_PREFIX)?
            .strip_suffix(DLL_SUFFIX)?;
        Some((stem.strip_prefix(PREFIX)?.to_owned(), file))
    };
    Ok(files.into_iter().filter_map(named).collect())
}

fn load(library: &Path, worker: Option<WorkerCommand>) -> Result<Backend, String> {
    let worker = worker.ok_or(
        "no `qualcap` executable was found to run it in; install one, or call Driver::set_worker",
    )?;
    let plugin = Arc::new(Plugin::load(worker, library).map_err(|error| error.to_string())?);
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
