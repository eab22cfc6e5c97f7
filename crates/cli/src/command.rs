//! What a command is, and the steps that all of them share.

use std::path::Path;

use qualcap_driver::{Config, Driver, Home, Purpose};

use crate::destination::{self, Writes};
use crate::exit::{Exit, Failure};
use crate::options::Options;
use crate::run::Run;

pub trait Command {
    fn run(&self, run: Run) -> Result<Exit, Failure>;

    fn writes(&self) -> Writes {
        Writes::Result
    }

    /// A file that it writes beside its output, which no input may be either.
    fn also_writes(&self) -> Option<&Path> {
        None
    }

    /// What `--backend` is for.
    fn purpose(&self) -> Purpose {
        Purpose::Solving
    }
}

pub fn execute(command: &dyn Command, mut options: Options, home: Home) -> Result<Exit, Failure> {
    destination::check_flags(&options, command.writes())?;
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .map_err(Failure::bad_input)?;
    }
    options.also_writes = command.also_writes().map(Path::to_owned);
    destination::require_writable(&options)?;
    command.run(Run::new(
        Driver::at(home, config(command, &options)?),
        options,
    ))
}

fn config(command: &dyn Command, options: &Options) -> Result<Config, Failure> {
    let mut config = Config::default();
    if let Some(path) = options.config.clone().or_else(Config::default_path) {
        destination::protect(options, &path)?;
        config = Config::read(path)?;
    }
    if let Some(name) = &options.backend {
        config = config.choosing(name, command.purpose());
    }
    Ok(config)
}
