//! The options that flags, `owltime.toml` and Python's keywords share. This is no stable interface.

mod spec;
pub(crate) mod table;

use std::ffi::OsString;

use self::spec::Apply;
pub(crate) use self::spec::Effect;
pub use self::spec::{InSettings, OptionSpec, Repeat, ValueKind};
pub use self::table::READING;
use super::{Fixing, Loader};
use crate::base::error::{Error, ErrorKind};
use crate::check::options::Options;
use crate::output::rdf::Inference;
use crate::output::timeline::Selection;
use crate::read::TableOptions;

/// Every option, in the order of the table.
pub fn all() -> impl Iterator<Item = &'static OptionSpec> + Clone {
    table::GROUPS.iter().copied().flatten()
}

/// The values that were given for options, in the order in which they take effect.
#[derive(Clone, Debug, Default)]
pub struct Config {
    assignments: Vec<Assignment>,
}

#[derive(Clone, Debug)]
struct Assignment {
    /// The option's place in the table.
    row: usize,
    spec: &'static OptionSpec,
    values: Vec<OsString>,
}

impl Config {
    /// Gives the option of this name or keyword its values, and fails if one makes no sense.
    /// Options take effect in the order of the table, whatever the order in which they are set.
    pub fn set(&mut self, key: &str, values: Vec<OsString>) -> Result<(), Error> {
        let mut rows = all().enumerate();
        let found = rows.clone().find(|(_, spec)| spec.name == key);
        let Some((row, spec)) = found.or_else(|| rows.find(|(_, spec)| spec.keyword() == key)) else {
            return Err(Error::new(ErrorKind::Usage, format!("there is no option `{key}`")));
        };
        try_out(spec, key, &values)?;
        self.assignments.retain(|earlier| earlier.row != row);
        let place = self.assignments.iter().rposition(|other| other.row < row).map_or(0, |before| before + 1);
        self.assignments.insert(place, Assignment { row, spec, values });
        Ok(())
    }

    /// Puts `top` over this. Its values replace these, but follow them where an option adds up.
    pub fn merge(&mut self, top: &Self) {
        self.retain(&|spec| spec.adds_up || top.assignments.iter().all(|other| other.spec.name != spec.name));
        self.assignments.extend_from_slice(&top.assignments);
    }

    pub(crate) fn retain(&mut self, is_kept: &dyn Fn(&OptionSpec) -> bool) {
        self.assignments.retain(|assignment| is_kept(assignment.spec));
    }

    /// All the values of an option.
    pub fn values(&self, name: &'static str) -> impl Iterator<Item = &OsString> {
        assert!(all().any(|spec| spec.name == name), "there is no option `{name}`");
        self.assignments.iter().filter(move |it| it.spec.name == name).flat_map(|it| &it.values)
    }

    /// The name of the entity that a timeline or an inference is about.
    pub fn about(&self) -> Option<String> {
        self.values(table::ABOUT.name).next().map(|name| name.to_string_lossy().into_owned())
    }

    /// The number of threads, or 0 for one on each core.
    pub fn jobs(&self) -> usize {
        self.values(table::JOBS.name).find_map(|count| count.to_str()?.parse().ok()).unwrap_or(0)
    }

    pub(crate) fn detects_vocabularies(&self) -> bool {
        !self.values("vocab").any(|name| table::is_no_vocabulary(&name.to_string_lossy()))
    }

    /// A loader that reads every input with these options.
    pub fn loader(&self) -> Result<Loader, Error> {
        let loader = self.for_graph(self.for_listing()?)?;
        Ok(if self.detects_vocabularies() { loader.detect_vocabularies() } else { loader })
    }

    /// A loader with what it needs to tell which files of a folder it can read.
    pub(crate) fn for_listing(&self) -> Result<Loader, Error> {
        self.apply(Loader::new().tables(self.tables()?), |effect| match effect {
            Effect::Listing(apply) => Some(apply),
            _ => None,
        })
    }

    /// Adds what holds for a whole graph, except the detection of vocabularies.
    pub(crate) fn for_graph(&self, loader: Loader) -> Result<Loader, Error> {
        self.apply(loader, |effect| match effect {
            Effect::Pooled(apply) | Effect::Agreed { apply, .. } => Some(apply),
            _ => None,
        })
    }

    pub(crate) fn tables(&self) -> Result<TableOptions, Error> {
        self.apply(TableOptions::new(), |effect| match effect {
            Effect::Tables(apply) => Some(apply),
            _ => None,
        })
    }

    /// How to check and reason.
    pub fn options(&self) -> Result<Options, Error> {
        self.apply(Options::new(), |effect| match effect {
            Effect::Options(apply) => Some(apply),
            _ => None,
        })
    }

    /// Which repairs to make.
    pub fn fixing(&self) -> Result<Fixing, Error> {
        self.apply(Fixing::new(), |effect| match effect {
            Effect::Fixing(apply) => Some(apply),
            _ => None,
        })
    }

    /// What to infer, [`about`](Self::about) aside.
    pub fn inference(&self) -> Result<Inference, Error> {
        self.apply(Inference::new(), |effect| match effect {
            Effect::Inference(apply) => Some(apply),
            _ => None,
        })
    }

    /// What to draw, [`about`](Self::about) aside.
    pub fn selection(&self) -> Result<Selection, Error> {
        self.apply(Selection::new(), |effect| match effect {
            Effect::Selection(apply) => Some(apply),
            _ => None,
        })
    }

    /// How to answer a query.
    #[cfg(feature = "query")]
    pub fn query(&self) -> Result<crate::query::QueryOptions, Error> {
        self.apply(crate::query::QueryOptions::new(), |effect| match effect {
            Effect::Query(apply) => Some(apply),
            _ => None,
        })
    }

    fn apply<Builder>(
        &self,
        mut builder: Builder,
        pick: fn(Effect) -> Option<Apply<Builder>>,
    ) -> Result<Builder, Error> {
        for Assignment { spec, values, .. } in &self.assignments {
            if let Some(apply) = pick(spec.effect) {
                for given in spec.calls(spec.name, values) {
                    builder = apply(builder, given)?;
                }
            }
        }
        Ok(builder)
    }
}

/// Gives each value to a new builder, to hear what that has against it.
fn try_out(spec: &OptionSpec, key: &str, values: &[OsString]) -> Result<(), Error> {
    for given in spec.calls(key, values) {
        match (spec.kind, spec.effect) {
            // It may be a pipe, which can be read only once.
            (ValueKind::File, _) => {}
            (ValueKind::Count, Effect::Asked) => drop(given.count::<usize>()?),
            (_, Effect::Asked) => {}
            (_, Effect::Listing(apply) | Effect::Pooled(apply) | Effect::Agreed { apply, .. }) => {
                drop(apply(Loader::new(), given)?);
            }
            (_, Effect::Tables(apply)) => drop(apply(TableOptions::new(), given)?),
            (_, Effect::Options(apply)) => drop(apply(Options::new(), given)?),
            (_, Effect::Fixing(apply)) => drop(apply(Fixing::new(), given)?),
            (_, Effect::Inference(apply)) => drop(apply(Inference::new(), given)?),
            (_, Effect::Selection(apply)) => drop(apply(Selection::new(), given)?),
            #[cfg(feature = "query")]
            (_, Effect::Query(apply)) => drop(apply(crate::query::QueryOptions::new(), given)?),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::code::Code;

    fn config(assignments: &[(&str, &str)]) -> Config {
        let mut config = Config::default();
        for (key, values) in assignments {
            config.set(key, values.split_whitespace().map(OsString::from).collect()).unwrap();
        }
        config
    }

    #[test]
    fn no_two_options_share_a_name() {
        for spec in all() {
            assert_eq!(all().filter(|other| other.name == spec.name).count(), 1, "{}", spec.name);
        }
    }

    #[test]
    fn a_merge_replaces_values_unless_they_add_up() {
        let mut merged =
            config(&[("vocab", "dcat"), ("sheet", "A"), ("mapping", "a.ttl"), ("timezone", "Z")]);
        merged.merge(&config(&[("vocab", ""), ("sheet", "B C"), ("mapping", "b.ttl")]));
        let values =
            |name| merged.values(name).map(|value| value.to_str().unwrap()).collect::<Vec<_>>().join(" ");
        assert_eq!(["vocab", "sheet", "mapping", "timezone"].map(values), ["", "B C", "a.ttl b.ttl", "Z"]);
    }

    #[test]
    fn deny_goes_before_allow_but_a_merge_before_both() {
        let shown = |options: Options| format!("{options:?}");
        let mut config = config(&[("deny", "unknown-term loose-value"), ("allow", "unknown-term")]);
        let denied = Options::new().deny(Code::UnknownTerm).deny(Code::LooseValue);
        assert_eq!(shown(config.options().unwrap()), shown(denied.clone()));
        config.merge(&self::config(&[("allow", "loose-value")]));
        assert_eq!(shown(config.options().unwrap()), shown(denied.allow(Code::LooseValue)));
    }

    #[test]
    fn a_refusal_spells_the_option_as_it_was_given() {
        let refusal = |key| Config::default().set(key, vec!["x".into()]).unwrap_err().to_string();
        assert_eq!(refusal("min_support"), "`min_support` takes a whole number from 0 up, not `x`");
        assert_eq!(refusal("set-aside"), "`set-aside` takes True or False, not `x`");
        assert_eq!(refusal("jobs"), "`jobs` takes a whole number from 0 up, not `x`");
        assert_eq!(refusal("job"), "there is no option `job`");
    }
}
