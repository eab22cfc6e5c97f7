//! Where qualcap is installed, which decides where plugins are found and what they run in.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};

use qualcap_plugin::host::WorkerCommand;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Home {
    /// The last folder in which plugins are looked for.
    pub folder: Option<PathBuf>,
    pub worker: Option<WorkerCommand>,
}

pub(crate) fn folders_in(variable: &str) -> Vec<PathBuf> {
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
    pub(crate) fn of_program() -> Self {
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
