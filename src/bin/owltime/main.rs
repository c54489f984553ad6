//! The `owltime` command.

mod args;
mod check;
mod console;
mod fix;
mod load;
mod manual;
mod map;
mod output;
mod project;
#[cfg(feature = "query")]
mod query;
mod reason;
mod settings;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
use owltime::{Error, ErrorKind, Verdict};

use crate::args::{Cli, Command};
use crate::console::Console;
use crate::output::Output;

/// The exit statuses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Clean = 0,
    ErrorsFound = 1,
    CouldNotRun = 2,
    Undecided = 3,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Valid => Self::Clean,
            Verdict::Invalid => Self::ErrorsFound,
            Verdict::Undecided => Self::Undecided,
        }
    }
}

fn main() -> ExitCode {
    run_command(std::env::args_os()).into()
}

/// Gives the exit status. The Python wheel builds this file as a library, and calls this.
pub fn run_command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    let console = Console::new(cli.quiet);
    let status = owltime::with_threads(cli.jobs, || run(&cli, &console)).unwrap_or_else(|error| {
        let error = error.for_command_line();
        console.error(&error);
        match error.kind() {
            ErrorKind::Inconsistent => Status::ErrorsFound,
            ErrorKind::Undecided => Status::Undecided,
            _ => Status::CouldNotRun,
        }
    });
    status as u8
}

fn run(cli: &Cli, console: &Console) -> Result<Status, Error> {
    let out = Output::open(cli.output.as_deref(), console)?;
    match &cli.command {
        Command::Check(args) => check::check(args, out, console),
        Command::Fix(args) => fix::fix(args, out, console),
        Command::Timeline(args) => check::timeline(args, out, console),
        Command::Relate(args) => reason::relate(args, out, console),
        Command::When(args) => reason::when(args, out, console),
        Command::Infer(args) => reason::infer(args, out, console),
        Command::Facts(args) => reason::facts(args, out, console),
        #[cfg(feature = "query")]
        Command::Query(args) => query::query(args, out, console),
        Command::Map(args) => map::map(args, out, console),
        Command::Explain { code } => out.write_whole(|out| Ok(manual::explain(*code, out)?)),
        Command::Completions { shell } => out.write_whole(|out| Ok(manual::completions(*shell, out)?)),
        Command::Man => out.write_whole(|out| Ok(manual::man_page(out)?)),
    }
}
