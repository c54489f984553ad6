//! From the text of `owltime.toml` to settings.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::patterns::Patterns;
use super::{PathSection, ProjectFile};
use crate::base::sorting::Sorting;
use crate::config::{self, Config, InSettings, OptionSpec, Repeat, ValueKind};

/// The keys that are not in the table of options.
const TOP_KEYS: &[&str] =
    &["version", "include", "exclude", "respect-gitignore", "force-exclude", "each", "baseline", "per-path"];

pub(super) struct BadSetting {
    /// Where in the text it is.
    pub offset: usize,
    pub cause: String,
}

/// A key and its value.
#[derive(Clone, Copy)]
struct Setting<'a> {
    key: &'a str,
    offset: usize,
    value: &'a DeValue<'a>,
}

fn entries<'a>(table: &'a DeTable<'a>) -> Vec<Setting<'a>> {
    let setting = |(key, value): (&'a Spanned<std::borrow::Cow<'a, str>>, &'a Spanned<_>)| Setting {
        key: key.get_ref(),
        offset: key.span().start,
        value: value.get_ref(),
    };
    let mut entries: Vec<_> = table.iter().map(setting).collect();
    // A later version may have keys that this one lacks, so its number is read first.
    entries.order_by_key(|entry| (entry.key != "version", entry.offset));
    entries
}

/// The options that may stand at the top of the file, or in a `[[per-path]]`.
fn options(place: InSettings) -> impl Iterator<Item = &'static OptionSpec> {
    config::all().filter(move |spec| spec.in_settings == place || spec.in_settings == InSettings::PerPath)
}

impl<'a> Setting<'a> {
    fn fault(self, cause: impl Display) -> BadSetting {
        BadSetting { offset: self.offset, cause: cause.to_string() }
    }

    fn expected(self, kind: &str) -> BadSetting {
        self.fault(format_args!("`{}` must be {kind}", self.key))
    }

    /// The option that the key names. `other_keys` are those that may stand here too.
    fn option(
        self,
        place: InSettings,
        other_keys: &[&'static str],
    ) -> Result<&'static OptionSpec, BadSetting> {
        if let Some(spec) = options(place).find(|spec| spec.name == self.key) {
            return Ok(spec);
        }
        let key = self.key.chars().take(64).collect::<String>();
        if TOP_KEYS.contains(&self.key) || options(InSettings::AtTop).any(|spec| spec.name == self.key) {
            return Err(
                self.fault(format_args!("`{key}` holds for the whole project; put it above the first table"))
            );
        }
        let likeness = |other: &str| strsim::jaro_winkler(&key.to_lowercase(), other);
        let known = other_keys.iter().copied().chain(options(place).map(|spec| spec.name));
        let nearest =
            known.max_by(|one, other| likeness(one).total_cmp(&likeness(other))).unwrap_or_default();
        Err(self.fault(format_args!("there is no key `{key}`; the nearest is `{nearest}`")))
    }

    fn flag(self) -> Result<bool, BadSetting> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    fn text(self) -> Result<&'a str, BadSetting> {
        self.value.as_str().ok_or_else(|| self.expected("a string"))
    }

    /// One string counts as a list of one.
    fn list(self) -> Result<Vec<String>, BadSetting> {
        let texts: Option<Vec<_>> = match self.value {
            DeValue::Array(items) => {
                items.iter().map(|item| item.get_ref().as_str().map(str::to_owned)).collect()
            }
            one => one.as_str().map(|text| vec![text.to_owned()]),
        };
        texts.ok_or_else(|| self.expected("a list of strings"))
    }

    fn number(self) -> Result<String, BadSetting> {
        match self.value {
            DeValue::Integer(number) => Ok(number.to_string()),
            DeValue::Float(number) => Ok(number.to_string()),
            _ => Err(self.expected("a number")),
        }
    }

    fn existing(self, file: PathBuf) -> Result<PathBuf, BadSetting> {
        if file.exists() {
            Ok(file)
        } else {
            Err(self.fault(format_args!("there is no file {}", file.display())))
        }
    }

    /// The value as a [`Config`] takes it.
    fn values(self, spec: &OptionSpec, root: &Path) -> Result<Vec<OsString>, BadSetting> {
        let texts = match spec.kind {
            ValueKind::Switch => vec![self.flag()?.to_string()],
            ValueKind::Count | ValueKind::Share | ValueKind::Seconds => vec![self.number()?],
            ValueKind::Columns if self.value.is_table() => {
                let pair = |role: Self| Ok(format!("{}={}", role.key, role.text()?));
                self.table("")?.into_iter().map(pair).collect::<Result<_, _>>()?
            }
            _ if spec.repeat == Repeat::Once => vec![self.text()?.to_owned()],
            _ => self.list()?,
        };
        let value = |text: String| match spec.kind {
            ValueKind::File => self.existing(root.join(text)).map(OsString::from),
            _ => Ok(text.into()),
        };
        texts.into_iter().map(value).collect()
    }

    fn patterns(self, root: &Path) -> Result<Patterns, BadSetting> {
        Patterns::new(root, self.list()?).map_err(|error| self.fault(error))
    }

    fn table(self, kind: &str) -> Result<Vec<Self>, BadSetting> {
        self.value.as_table().map(entries).ok_or_else(|| self.expected(kind))
    }
}

pub(super) fn settings(text: &str, root: &Path) -> Result<ProjectFile, BadSetting> {
    let table = DeTable::parse(text).map_err(|error| BadSetting {
        offset: error.span().map_or(0, |span| span.start),
        cause: error.message().to_owned(),
    })?;
    let mut settings = ProjectFile::default();
    let mut everywhere = Config::default();
    for setting in entries(table.get_ref()) {
        match setting.key {
            "version" if setting.value.as_integer().is_some_and(|number| number.as_str() == "1") => {}
            "version" => return Err(setting.fault("this owltime reads settings of `version = 1` only")),
            "include" => settings.include = setting.patterns(root)?,
            "exclude" => settings.exclude = setting.patterns(root)?,
            "respect-gitignore" => settings.respects_gitignore = setting.flag()?,
            "force-exclude" => settings.forces_exclude = setting.flag()?,
            "each" => settings.each = setting.flag()?,
            "baseline" => settings.baseline = Some(root.join(setting.text()?)),
            "per-path" => per_path(setting, root, &mut settings)?,
            "context" => add_contexts(setting, root, &mut settings)?,
            _ => set(setting, setting.option(InSettings::AtTop, TOP_KEYS)?, root, &mut everywhere)?,
        }
    }
    Ok(ProjectFile { everywhere, ..settings })
}

fn per_path(list: Setting<'_>, root: &Path, settings: &mut ProjectFile) -> Result<(), BadSetting> {
    const KIND: &str = "a list of tables, each begun with [[per-path]]";
    for item in list.value.as_array().ok_or_else(|| list.expected(KIND))?.iter() {
        let section = Setting { offset: item.span().start, value: item.get_ref(), ..list };
        let mut paths = None;
        let mut config = Config::default();
        for setting in section.table(KIND)? {
            match setting.key {
                "paths" => paths = Some(setting.patterns(root)?),
                "context" => add_contexts(setting, root, settings)?,
                _ => set(setting, setting.option(InSettings::PerPath, &["paths"])?, root, &mut config)?,
            }
        }
        let paths = paths.ok_or_else(|| section.fault("this [[per-path]] has no `paths`"))?;
        settings.per_path.push(PathSection { paths, config });
    }
    Ok(())
}

fn set(setting: Setting<'_>, spec: &OptionSpec, root: &Path, config: &mut Config) -> Result<(), BadSetting> {
    config.set(spec.name, setting.values(spec, root)?).map_err(|error| setting.fault(error))
}

/// A context holds for the whole project, wherever it stands.
fn add_contexts(setting: Setting<'_>, root: &Path, settings: &mut ProjectFile) -> Result<(), BadSetting> {
    for context in setting.table("a table such as { \"https://example.org/context\" = \"context.json\" }")? {
        let file = context.existing(root.join(context.text()?))?;
        if settings.contexts.iter().any(|(url, other)| url == context.key && *other != file) {
            return Err(context.fault("this context already has another file"));
        }
        settings.contexts.push((context.key.to_owned(), file));
    }
    Ok(())
}
