//! The `owltime` command, which the binary and the Python wheel both run. This is no stable interface.

mod args;
mod check;
mod console;
mod fix;
mod interrupt;
mod manual;
mod map;
mod output;
mod progress;
mod project;
#[cfg(feature = "query")]
mod query;
mod reason;
mod settings;

use std::ffi::OsString;

use clap::{ArgMatches, Command};

use self::args::{Arguments, Subcommand, flag};
use self::console::Console;
use self::output::Output;
use crate::config::{OptionSpec, ValueKind, table};
use crate::{Error, ErrorKind, Verdict};

const ABOUT: &str =
    "Checks, mends and reasons over dates and periods in OWL-Time, other RDF vocabularies and spreadsheets";

const AFTER_HELP: &str = "\
Example:
  owltime check data.ttl

Exit status:
  0  no errors
  1  errors found
  2  could not run: usage, I/O, syntax or a limit
  3  undecided: a search ran out of budget";

const SUBCOMMANDS: &[Subcommand] = &[
    check::CHECK,
    fix::FIX,
    reason::RELATE,
    reason::WHEN,
    reason::INFER,
    check::TIMELINE,
    reason::FACTS,
    #[cfg(feature = "query")]
    query::QUERY,
    map::MAP,
    manual::EXPLAIN,
    manual::COMPLETIONS,
    manual::MAN,
];

const OUTPUT: OptionSpec =
    OptionSpec::new("output", ValueKind::File, "FILE").help("Write the result to FILE, whole or not at all");
const QUIET: OptionSpec = OptionSpec::switch("quiet").help("Show no progress and no notes on standard error");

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

fn parser() -> Command {
    let mut root = Command::new("owltime")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(AFTER_HELP)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(SUBCOMMANDS.iter().map(Subcommand::parser));
    for (spec, short) in [(&OUTPUT, 'o'), (&QUIET, 'q'), (&table::JOBS, 'j')] {
        root = root.arg(flag(spec).short(short).global(true));
    }
    root
}

/// Gives the exit status. The first argument is the program's name. Help and wrong usage end the process.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let mut parser = parser();
    let matches = parser.try_get_matches_from_mut(arguments).unwrap_or_else(|error| error.exit());
    let console = Console::new(matches.get_flag(QUIET.name));
    let status = run_subcommand(&parser, matches, &console).unwrap_or_else(|error| {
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

fn run_subcommand(root: &Command, mut matches: ArgMatches, console: &Console) -> Result<Status, Error> {
    let (name, matches) = matches.remove_subcommand().expect("the parser requires a command");
    let mut known = SUBCOMMANDS.iter().zip(root.get_subcommands());
    let (subcommand, parser) = known.find(|(it, _)| it.name == name).expect("the parser has only these");
    let args = Arguments::new(parser, matches)?;
    crate::with_threads(args.config.jobs(), || {
        (subcommand.run)(&args, Output::open(args.file(OUTPUT.name), console)?, console)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_of_the_table_is_a_flag() {
        let parser = parser();
        let commands: Vec<_> = parser.get_subcommands().chain([&parser]).collect();
        for spec in crate::config::all() {
            let mut arguments = commands.iter().flat_map(|command| command.get_arguments());
            assert!(arguments.any(|arg| arg.get_long() == Some(spec.name)), "{}", spec.name);
        }
        parser.debug_assert();
    }
}
