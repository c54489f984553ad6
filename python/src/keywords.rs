//! What each keyword sets. `owltime/_keywords.py` says which call takes it.

use std::ffi::{OsStr, OsString};
use std::str::FromStr;
use std::time::Duration;

use owltime::{Fixing, Inference, Loader, Options, QueryOptions, Relation, Selection, TableOptions};

use crate::failure::Failure;

/// Each keyword with its values, as a command line would spell them.
pub type Keywords = Vec<(String, Vec<OsString>)>;

#[derive(Default)]
pub struct Settings {
    pub loader: Loader,
    tables: TableOptions,
    pub options: Options,
    pub inference: Inference,
    pub query: QueryOptions,
    pub fixing: Fixing,
    pub selection: Selection,
    /// The name of the entity that a timeline is about.
    pub about: Option<String>,
    pub jobs: usize,
    detects_no_vocabulary: bool,
}

impl Settings {
    pub fn new(keywords: &Keywords) -> Result<Self, Failure> {
        let mut settings = Self::default();
        for (name, values) in keywords {
            settings = settings.with_all(name, values)?;
        }
        settings.loader = settings.loader.tables(settings.tables.clone());
        if !settings.detects_no_vocabulary {
            settings.loader = settings.loader.detect_vocabularies();
        }
        Ok(settings)
    }

    fn with_all(mut self, name: &str, values: &[OsString]) -> Result<Self, Failure> {
        match name {
            "context" => {
                for [url, file] in values.as_chunks().0 {
                    self.loader = self.loader.context(&url.to_string_lossy(), file);
                }
            }
            "relations" if values.iter().any(|value| value == "all") => {
                self.inference = self.inference.relations(Relation::all());
            }
            "relations" => {
                let relations = values.iter().map(|value| value.to_string_lossy().parse());
                self.inference = self.inference.relations(relations.collect::<Result<Vec<_>, _>>()?);
            }
            _ => return values.iter().try_fold(self, |settings, value| settings.with(name, value)),
        }
        Ok(self)
    }

    fn with(mut self, name: &str, value: &OsStr) -> Result<Self, Failure> {
        let text = &*value.to_string_lossy();
        match name {
            "input_format" => self.loader = self.loader.syntax(text.parse()?),
            "vocab" if text.eq_ignore_ascii_case("none") => self.detects_no_vocabulary = true,
            "vocab" => self.loader = self.loader.vocabulary(text)?,
            "mapping" => self.loader = self.loader.mapping(value)?,
            "timezone" => self.loader = self.loader.timezone(text)?,
            "columns" => self.tables = self.tables.columns(text)?,
            "date_order" => self.tables = self.tables.date_order(text.parse()?),
            "encoding" => self.tables = self.tables.encoding(text)?,
            "sheet" => self.tables = self.tables.sheet(text),
            "one_at_a_time" => self.tables = self.tables.one_at_a_time(text),

            "jobs" => self.jobs = count(name, text)?,
            "budget" => self.options = self.options.budget(count(name, text)?),
            "set_aside" => self.options = self.options.set_aside(flag(name, text)?),
            "strategy" => self.options = self.options.strategy(text.parse()?),
            "allow" => self.options = self.options.allow(text.parse()?),
            "warn" => self.options = self.options.warn(text.parse()?),
            "deny" => self.options = self.options.deny(text.parse()?),

            "about" => self.about = Some(text.into()),
            "from_" => self.selection = self.selection.from(text),
            "to" => self.selection = self.selection.to(text),

            "direct" => self.inference = self.inference.direct(flag(name, text)?),
            "overlaps" => self.inference = self.inference.overlaps(flag(name, text)?),
            "limit" => self.inference = self.inference.limit(count(name, text)?),

            "possible" => self.query = self.query.possible(flag(name, text)?),
            "entail" => self.query = self.query.entail(flag(name, text)?),
            "timeout" => self.query = self.query.timeout(seconds(name, text)?),

            "unsafe" => self.fixing = self.fixing.include_unsafe(flag(name, text)?),

            "min_support" => self.options = self.options.min_support(count(name, text)?),
            "min_confidence" => self.options = self.options.min_confidence(parse(name, text, "a number")?),
            _ => return Err(Failure::usage(format!("there is no keyword `{name}`"))),
        }
        Ok(self)
    }
}

fn refusal(name: &str, text: &str, wanted: &str) -> Failure {
    Failure::usage(format!("`{name}` takes {wanted}, not `{text}`"))
}

fn parse<T: FromStr>(name: &str, text: &str, wanted: &str) -> Result<T, Failure> {
    text.parse().map_err(|_| refusal(name, text, wanted))
}

fn flag(name: &str, text: &str) -> Result<bool, Failure> {
    parse(name, &text.to_ascii_lowercase(), "True or False")
}

fn count<T: FromStr>(name: &str, text: &str) -> Result<T, Failure> {
    parse(name, text, "a whole number from 0 up")
}

fn seconds(name: &str, text: &str) -> Result<Duration, Failure> {
    let wanted = "a number of seconds";
    Duration::try_from_secs_f64(parse(name, text, wanted)?).map_err(|_| refusal(name, text, wanted))
}
