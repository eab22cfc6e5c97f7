//! The flags that every command has.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::values::seconds;

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Options {
    /// The configuration [default: $QUALCAP_CONFIG, else qualcap/config.yaml in your configuration
    /// folder]
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The solver: auto, or a name from `qualcap backends`; for `mrz`, the enumerator; for
    /// `qualify`, the integer solver
    #[arg(long, global = true, value_name = "NAME")]
    pub backend: Option<String>,
    /// The form of the result [default: by the output file's extension, which may also be .xlsx;
    /// else text]
    #[arg(long, global = true, value_enum)]
    pub format: Option<Format>,
    /// The table that CSV shows, such as summary, plan, products or machines
    #[arg(long, global = true, value_name = "NAME")]
    pub table: Option<String>,
    /// Write the result to this file instead of standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Show every row and name in text, not only the most important
    #[arg(long, global = true)]
    pub all: bool,
    /// Give every figure's exact fraction in text, however long
    #[arg(long, global = true)]
    pub exact: bool,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Give up after this long [default: none; for `qualify`, 60, and it answers with the best so
    /// far]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
    /// Report the seconds spent reading and solving
    #[arg(long, global = true)]
    pub timing: bool,
    /// A further file that the command writes, which no input may be either.
    #[arg(skip)]
    pub also_writes: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}
