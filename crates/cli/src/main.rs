//! The `qualcap` command: arguments in, text or JSON out. Every number comes from the driver.

mod command;
mod commands;
mod destination;
mod edits;
mod exit;
mod gate;
mod input;
mod options;
mod output;
mod output_file;
mod pages;
mod progress;
mod run;
mod values;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;

fn main() -> ExitCode {
    qualcap_driver::serve_if_worker();
    let Cli { command, options } = Cli::parse();
    let exit = command::execute(command.chosen(), options).unwrap_or_else(|failure| {
        output::tell("error", &failure.message);
        failure.exit
    });
    ExitCode::from(exit as u8)
}
