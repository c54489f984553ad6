//! What a row of the table of options says.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use crate::api::{Fixing, Loader};
use crate::base::error::{Error, ErrorKind};
use crate::check::options::Options;
use crate::output::rdf::Inference;
use crate::output::timeline::Selection;
use crate::read::TableOptions;

/// One option.
#[derive(Clone, Copy, Debug)]
pub struct OptionSpec {
    /// The flag without its dashes, and the key in `owltime.toml`.
    pub name: &'static str,
    /// What one value is.
    pub kind: ValueKind,
    /// How many values there may be.
    pub repeat: Repeat,
    /// What stands for the value in the help.
    pub placeholder: &'static str,
    /// The first paragraph is the short help.
    pub help: &'static str,
    /// The section of the help.
    pub heading: Option<&'static str>,
    /// The library's default, for the help to show.
    pub default: Option<&'static str>,
    /// Where in `owltime.toml` it may stand.
    pub in_settings: InSettings,
    /// Whether a merge keeps the values that it had before.
    pub adds_up: bool,
    pub(crate) effect: Effect,
}

/// What a value is. Flags, settings and keywords each have their own way to write a kind.
#[derive(Clone, Copy, Debug)]
pub enum ValueKind {
    /// `true` or `false`.
    Switch,
    /// Any text.
    Text,
    /// Text that may begin with a minus sign.
    Signed,
    /// A name that the option's effect knows.
    Word,
    /// One of these names.
    Choice(fn() -> Vec<&'static str>),
    /// The code of a finding.
    Code,
    /// The code of a finding, or the name of a rule.
    CodeOrRule,
    /// The name of a relation. The effect gets all of them at once.
    Relation,
    /// A whole number from 0 up.
    Count,
    /// A number from 0 to 1.
    Share,
    /// A length of time.
    Seconds,
    /// A path.
    File,
    /// `ROLE=HEADER,...`
    Columns,
    /// Two values: a URL, and the file that stands in for it.
    Context,
}

/// How many values an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// One.
    Once,
    /// Any number, each of which may hold a comma.
    Many,
    /// Any number, which may be written with commas between.
    Commas,
}

/// Where in `owltime.toml` an option may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InSettings {
    /// Nowhere.
    No,
    /// Above the first table.
    AtTop,
    /// There, or in a `[[per-path]]`.
    PerPath,
}

/// Gives one value to one of the library's builders.
pub(crate) type Apply<Builder> = fn(Builder, Given<'_>) -> Result<Builder, Error>;

/// What an option changes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    /// Nothing in the library: the caller asks for the value.
    Asked,
    /// The loader, before it lists a folder.
    Listing(Apply<Loader>),
    /// The loader of a graph, which gets the values of all its files.
    Pooled(Apply<Loader>),
    /// The loader of a graph, whose files must agree on the value.
    Agreed {
        /// What the values are called, in the error if they differ.
        #[cfg_attr(not(feature = "cli"), expect(dead_code))]
        plural: &'static str,
        apply: Apply<Loader>,
    },
    Tables(Apply<TableOptions>),
    Options(Apply<Options>),
    Fixing(Apply<Fixing>),
    Inference(Apply<Inference>),
    Selection(Apply<Selection>),
    #[cfg(feature = "query")]
    Query(Apply<crate::query::QueryOptions>),
}

impl OptionSpec {
    pub(crate) const fn new(name: &'static str, kind: ValueKind, placeholder: &'static str) -> Self {
        Self {
            name,
            kind,
            repeat: Repeat::Once,
            placeholder,
            help: "",
            heading: None,
            default: None,
            in_settings: InSettings::No,
            adds_up: false,
            effect: Effect::Asked,
        }
    }

    pub(crate) const fn switch(name: &'static str) -> Self {
        Self::new(name, ValueKind::Switch, "")
    }

    pub(crate) const fn repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    pub(crate) const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(crate) const fn heading(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
    }

    pub(crate) const fn default(self, value: &'static str) -> Self {
        Self { default: Some(value), ..self }
    }

    pub(super) const fn in_settings(self, in_settings: InSettings) -> Self {
        Self { in_settings, ..self }
    }

    pub(super) const fn adds_up(self) -> Self {
        Self { adds_up: true, ..self }
    }

    pub(super) const fn effect(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    /// The name in Python, where `from` is taken.
    pub fn keyword(&self) -> String {
        if self.name == "from" { "from_".into() } else { self.name.replace('-', "_") }
    }

    /// What the effect is called with, one call after the other.
    pub(super) fn calls<'a>(&self, key: &'a str, values: &'a [OsString]) -> Vec<Given<'a>> {
        let width = match self.kind {
            ValueKind::Relation => return vec![Given { key, values }],
            ValueKind::Context => 2,
            _ => 1,
        };
        values.chunks_exact(width).map(|values| Given { key, values }).collect()
    }
}

/// A value as an effect gets it.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    /// The option, as the user spelt it.
    key: &'a str,
    pub(super) values: &'a [OsString],
}

impl<'a> Given<'a> {
    pub(super) fn text(self) -> Cow<'a, str> {
        self.values[0].to_string_lossy()
    }

    pub(super) fn file(self) -> &'a Path {
        self.values[self.values.len() - 1].as_ref()
    }

    pub(super) fn is_on(self) -> Result<bool, Error> {
        self.text().to_ascii_lowercase().parse().map_err(|_| self.refusal("True or False"))
    }

    pub(super) fn count<Number: FromStr>(self) -> Result<Number, Error> {
        self.text().parse().map_err(|_| self.refusal("a whole number from 0 up"))
    }

    pub(super) fn number(self) -> Result<f64, Error> {
        self.text().parse().map_err(|_| self.refusal("a number"))
    }

    #[cfg_attr(not(feature = "query"), expect(dead_code))]
    pub(super) fn seconds(self) -> Result<Duration, Error> {
        let duration = self.number().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        duration.ok_or_else(|| self.refusal("a number of seconds"))
    }

    fn refusal(self, wanted: &str) -> Error {
        Error::new(ErrorKind::Usage, format!("`{}` takes {wanted}, not `{}`", self.key, self.text()))
    }
}
