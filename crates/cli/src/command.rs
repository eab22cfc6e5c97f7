//! What a command is, and the steps that all of them share.

use std::path::Path;

use qualcap_driver::{Config, Home};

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
    command.run(Run::new(home, config(&options)?, options))
}

fn config(options: &Options) -> Result<Config, Failure> {
    let Some(path) = options.config.clone().or_else(Config::default_path) else {
        return Ok(Config::default());
    };
    destination::protect(options, &path)?;
    Ok(Config::read(path)?)
}
