//! From the definitions of commands to clap's parser, and from what that matched to values.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser, ValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::Status;
use super::console::Console;
use super::output::Output;
use crate::config::{self, Config, OptionSpec, Repeat, ValueKind};
use crate::{Code, Error};

pub struct Subcommand {
    pub name: &'static str,
    pub about: &'static str,
    pub examples: &'static str,
    /// In the order of the help.
    pub parts: &'static [Part],
    pub run: fn(&Arguments, Output<'_>, &Console) -> Result<Status, Error>,
}

/// Some of a command's arguments. A flag that is not in the table of options is the command's own.
pub enum Part {
    Operand(OptionSpec),
    Flag(OptionSpec),
    /// A flag that cannot go with these others.
    Excluding(OptionSpec, &'static [&'static str]),
    Flags(&'static [OptionSpec]),
    Parts(&'static [Part]),
}

impl Subcommand {
    pub fn parser(&self) -> Command {
        add(Command::new(self.name).about(self.about).after_help(self.examples), self.parts)
    }
}

fn add(mut command: Command, parts: &'static [Part]) -> Command {
    for part in parts {
        command = match part {
            Part::Operand(spec) => command.arg(operand(spec)),
            Part::Flag(spec) => command.arg(flag(spec)),
            Part::Excluding(spec, others) => command.arg(flag(spec).conflicts_with_all(*others)),
            Part::Flags(specs) => command.args(specs.iter().map(flag)),
            Part::Parts(parts) => add(command, parts),
        };
    }
    command
}

pub fn flag(spec: &'static OptionSpec) -> Arg {
    argument(spec).long(spec.name)
}

fn operand(spec: &'static OptionSpec) -> Arg {
    match (spec.kind, spec.repeat) {
        // Without a code, `explain` lists them all.
        (ValueKind::Code, _) => argument(spec).ignore_case(true),
        (_, Repeat::Once) => argument(spec).required(true),
        _ => argument(spec).num_args(1..),
    }
}

fn argument(spec: &'static OptionSpec) -> Arg {
    let mut arg = Arg::new(spec.name).help(spec.help).help_heading(spec.heading);
    if let Some((summary, _)) = spec.help.split_once("\n\n") {
        arg = arg.help(summary).long_help(spec.help);
    }
    let parser: ValueParser = match spec.kind {
        ValueKind::Switch => return arg.action(ArgAction::SetTrue),
        ValueKind::Text | ValueKind::Signed | ValueKind::Relation | ValueKind::Columns => {
            ValueParser::string()
        }
        ValueKind::Word => (|word: &str| Config::default().set(spec.name, vec![word.into()])).into(),
        ValueKind::Choice(names) => PossibleValuesParser::new(names()).into(),
        ValueKind::Code => {
            PossibleValuesParser::new(Code::all().map(Code::name)).try_map(|name| name.parse::<Code>()).into()
        }
        ValueKind::CodeOrRule => CodeOrRule(spec.name).into(),
        ValueKind::Count => value_parser!(u64).into(),
        ValueKind::Share => share.into(),
        ValueKind::Seconds => seconds.into(),
        ValueKind::File => ValueParser::path_buf(),
        ValueKind::Context => context.into(),
    };
    arg.value_parser(parser)
        .value_name(spec.placeholder)
        .default_value(spec.default)
        .action(if spec.repeat == Repeat::Once { ArgAction::Set } else { ArgAction::Append })
        .value_delimiter((spec.repeat == Repeat::Commas).then_some(','))
        .allow_hyphen_values(matches!(spec.kind, ValueKind::Signed))
        .hide_possible_values(matches!(spec.kind, ValueKind::Code | ValueKind::CodeOrRule))
}

/// Takes what the option of this name does, and offers the codes for completion.
#[derive(Clone)]
struct CodeOrRule(&'static str);

impl TypedValueParser for CodeOrRule {
    type Value = Converted;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Converted, clap::Error> {
        let option = self.0;
        let check =
            move |name: &str| Config::default().set(option, vec![name.into()]).map(|_| vec![name.into()]);
        check.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Code::all().map(Code::name).map(PossibleValue::new)))
    }
}

/// The values that a [`Config`] takes for one argument, where they are not the argument itself.
type Converted = Vec<OsString>;

/// No threshold is below one half, so a number from 50 on can only be a percentage.
fn share(text: &str) -> Result<Converted, &'static str> {
    let number: f64 = text.trim_end_matches('%').parse().map_err(|_| "it is no number such as 0.9 or 90%")?;
    let share = if text.ends_with('%') || (50.0..=100.0).contains(&number) { number / 100.0 } else { number };
    Ok(vec![share.to_string().into()])
}

fn seconds(text: &str) -> Result<Converted, &'static str> {
    match text.parse() {
        Ok(seconds) if seconds > 0.0 && Duration::try_from_secs_f64(seconds).is_ok() => Ok(vec![text.into()]),
        _ => Err("it is no number of seconds above zero"),
    }
}

fn context(pair: &str) -> Result<Converted, &'static str> {
    let (url, file) = pair.rsplit_once('=').ok_or("it has no = between the URL and the file")?;
    Ok(vec![url.into(), file.into()])
}

/// What a command was given. Asking for an argument that it does not have is a bug.
pub struct Arguments {
    matches: ArgMatches,
    /// The options of the table that the command has.
    taken: Vec<&'static OptionSpec>,
    /// The values of those.
    pub config: Config,
}

impl Arguments {
    pub fn new(command: &Command, matches: ArgMatches) -> Result<Self, Error> {
        let is_taken = |spec: &&OptionSpec| command.get_arguments().any(|arg| arg.get_id() == spec.name);
        let taken: Vec<_> = config::all().filter(is_taken).collect();
        let mut config = Config::default();
        for spec in &taken {
            if matches.value_source(spec.name) == Some(ValueSource::CommandLine) {
                let values = match matches.try_get_many::<Converted>(spec.name) {
                    Ok(Some(converted)) => converted.flatten().cloned().collect(),
                    _ => matches.get_raw(spec.name).into_iter().flatten().map(OsString::from).collect(),
                };
                config.set(spec.name, values)?;
            }
        }
        Ok(Self { matches, taken, config })
    }

    pub fn takes(&self, option: &OptionSpec) -> bool {
        self.taken.iter().any(|spec| spec.name == option.name)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.matches.get_flag(name)
    }

    /// It is empty if the argument was not given and has no default.
    pub fn text(&self, name: &str) -> &str {
        self.matches.get_one::<String>(name).map_or("", String::as_str)
    }

    pub fn texts(&self, name: &str) -> Vec<String> {
        self.matches.get_many(name).into_iter().flatten().cloned().collect()
    }

    pub fn count(&self, name: &str) -> Option<usize> {
        self.matches.get_one::<u64>(name).map(|&count| usize::try_from(count).unwrap_or(usize::MAX))
    }

    pub fn code(&self, name: &str) -> Option<Code> {
        self.matches.get_one(name).copied()
    }

    pub fn file(&self, name: &str) -> Option<&Path> {
        self.matches.get_one::<PathBuf>(name).map(PathBuf::as_path)
    }

    pub fn files(&self, name: &str) -> Vec<PathBuf> {
        self.matches.get_many(name).into_iter().flatten().cloned().collect()
    }
}
