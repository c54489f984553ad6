//! From the text of `owltime.toml` to settings.

use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use owltime::Loader;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::patterns::Patterns;
use super::{Layer, Settings};

const LAYER_KEYS: &[&str] = &[
    "vocab",
    "mapping",
    "context",
    "timezone",
    "allow",
    "warn",
    "deny",
    "columns",
    "date-order",
    "encoding",
    "sheet",
    "one-at-a-time",
];
const TOP_KEYS: &[&str] =
    &["version", "include", "exclude", "respect-gitignore", "force-exclude", "each", "baseline", "per-path"];

pub(super) struct Fault {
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
    #[expect(clippy::disallowed_methods)]
    entries.sort_by_key(|entry| (entry.key != "version", entry.offset));
    entries
}

impl<'a> Setting<'a> {
    fn fault(self, cause: impl Display) -> Fault {
        Fault { offset: self.offset, cause: cause.to_string() }
    }

    fn expected(self, kind: &str) -> Fault {
        self.fault(format_args!("`{}` must be {kind}", self.key))
    }

    fn unknown(self, known: &[&[&'static str]]) -> Fault {
        let key = self.key.chars().take(64).collect::<String>();
        let likeness = |other: &str| strsim::jaro_winkler(&key.to_lowercase(), other);
        let nearest =
            known.concat().into_iter().max_by(|one, other| likeness(one).total_cmp(&likeness(other)));
        if TOP_KEYS.contains(&self.key) {
            return self
                .fault(format_args!("`{key}` holds for the whole project; put it above the first table"));
        }
        self.fault(format_args!("there is no key `{key}`; the nearest is `{}`", nearest.unwrap_or_default()))
    }

    fn flag(self) -> Result<bool, Fault> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    fn text(self) -> Result<&'a str, Fault> {
        self.value.as_str().ok_or_else(|| self.expected("a string"))
    }

    /// One string counts as a list of one.
    fn list(self) -> Result<Vec<String>, Fault> {
        let texts: Option<Vec<_>> = match self.value {
            DeValue::Array(items) => {
                items.iter().map(|item| item.get_ref().as_str().map(str::to_owned)).collect()
            }
            one => one.as_str().map(|text| vec![text.to_owned()]),
        };
        texts.ok_or_else(|| self.expected("a list of strings"))
    }

    fn parsed<T: FromStr<Err: Display>>(self, text: &str) -> Result<T, Fault> {
        text.parse().map_err(|error| self.fault(error))
    }

    fn all_parsed<T: FromStr<Err: Display>>(self) -> Result<Vec<T>, Fault> {
        self.list()?.iter().map(|text| self.parsed(text)).collect()
    }

    fn patterns(self, root: &Path) -> Result<Patterns, Fault> {
        Patterns::new(root, self.list()?).map_err(|error| self.fault(error))
    }

    fn table(self, kind: &str) -> Result<Vec<Self>, Fault> {
        self.value.as_table().map(entries).ok_or_else(|| self.expected(kind))
    }
}

pub(super) fn settings(text: &str, root: &Path) -> Result<Settings, Fault> {
    let table = DeTable::parse(text).map_err(|error| Fault {
        offset: error.span().map_or(0, |span| span.start),
        cause: error.message().to_owned(),
    })?;
    let (mut settings, mut everywhere) = (Settings::default(), Layer::default());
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
            key if LAYER_KEYS.contains(&key) => add(setting, root, &mut everywhere, &mut settings)?,
            _ => return Err(setting.unknown(&[TOP_KEYS, LAYER_KEYS])),
        }
    }
    Ok(Settings { everywhere, ..settings })
}

fn per_path(list: Setting<'_>, root: &Path, settings: &mut Settings) -> Result<(), Fault> {
    const KIND: &str = "a list of tables, each begun with [[per-path]]";
    for item in list.value.as_array().ok_or_else(|| list.expected(KIND))?.iter() {
        let section = Setting { offset: item.span().start, value: item.get_ref(), ..list };
        let (mut paths, mut layer) = (None, Layer::default());
        for setting in section.table(KIND)? {
            match setting.key {
                "paths" => paths = Some(setting.patterns(root)?),
                key if LAYER_KEYS.contains(&key) => add(setting, root, &mut layer, settings)?,
                _ => return Err(setting.unknown(&[&["paths"], LAYER_KEYS])),
            }
        }
        settings
            .per_path
            .push((paths.ok_or_else(|| section.fault("this [[per-path]] has no `paths`"))?, layer));
    }
    Ok(())
}

/// Each value is tried now, so that its fault has a line.
fn add(setting: Setting<'_>, root: &Path, layer: &mut Layer, settings: &mut Settings) -> Result<(), Fault> {
    let existing = |setting: Setting<'_>, name: &str| {
        let file = root.join(name);
        if file.exists() {
            Ok(file)
        } else {
            Err(setting.fault(format_args!("there is no file {}", file.display())))
        }
    };
    match setting.key {
        "vocab" => {
            let names =
                layer.vocab.insert(setting.list()?).iter().filter(|name| !name.eq_ignore_ascii_case("none"));
            let loader = names.into_iter().try_fold(Loader::new(), |loader, name| loader.vocabulary(name));
            drop(loader.map_err(|error| setting.fault(error))?);
        }
        "mapping" => {
            layer.mapping =
                setting.list()?.iter().map(|name| existing(setting, name)).collect::<Result<_, _>>()?
        }
        "context" => {
            for context in
                setting.table("a table such as { \"https://example.org/context\" = \"context.json\" }")?
            {
                let file = existing(context, context.text()?)?;
                if settings.contexts.iter().any(|(url, other)| url == context.key && *other != file) {
                    return Err(context.fault("this context already has another file"));
                }
                settings.contexts.push((context.key.to_owned(), file));
            }
        }
        "timezone" => {
            let offset = layer.timezone.insert(setting.text()?.to_owned());
            drop(Loader::new().timezone(offset).map_err(|error| setting.fault(error))?);
        }
        "allow" => layer.allow = setting.all_parsed()?,
        "warn" => layer.warn = setting.all_parsed()?,
        "deny" => layer.deny = setting.all_parsed()?,
        "columns" if setting.value.is_table() => {
            let pair = |role: Setting<'_>| Ok(format!("{}={}", role.key, role.text()?));
            layer.columns = Some(setting.table("")?.into_iter().map(pair).collect::<Result<_, _>>()?);
        }
        "columns" => layer.columns = Some(setting.list()?),
        "date-order" => layer.date_order = Some(setting.parsed(setting.text()?)?),
        "sheet" => layer.sheet = Some(setting.list()?),
        "one-at-a-time" => layer.one_at_a_time = Some(setting.text()?.to_owned()),
        "encoding" => layer.encoding = Some(setting.text()?.to_owned()),
        _ => return Err(setting.unknown(&[LAYER_KEYS])),
    }
    layer.tables().map(drop).map_err(|error| setting.fault(error))
}
