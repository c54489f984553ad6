//! `owltime.toml`: what a project would otherwise repeat in flags.

mod parse;
pub mod patterns;

use std::io;
use std::path::{Path, PathBuf};

use owltime::{Code, Error, Options, TableOptions};

use self::patterns::Patterns;

const FILE_NAME: &str = "owltime.toml";

/// Every path is one from the working folder.
#[derive(Default)]
pub struct Settings {
    /// The file, if there is one.
    pub file: Option<PathBuf>,
    pub include: Patterns,
    pub exclude: Patterns,
    pub respects_gitignore: bool,
    pub forces_exclude: bool,
    pub each: bool,
    pub baseline: Option<PathBuf>,
    pub contexts: Vec<(String, PathBuf)>,
    pub everywhere: Layer,
    pub per_path: Vec<(Patterns, Layer)>,
}

/// The options that the top of the file, one `[[per-path]]` or the flags give.
#[derive(Clone, Default)]
pub struct Layer {
    pub vocab: Option<Vec<String>>,
    pub mapping: Vec<PathBuf>,
    pub timezone: Option<String>,
    pub allow: Vec<Code>,
    pub warn: Vec<Code>,
    pub deny: Vec<Code>,
    pub columns: Option<Vec<String>>,
    pub date_order: Option<owltime::DateOrder>,
    pub encoding: Option<String>,
    pub sheet: Option<Vec<String>>,
    pub one_at_a_time: Option<String>,
}

impl Layer {
    /// This layer with another on top. Mappings add up, and severities go code by code.
    pub fn under(mut self, top: &Self) -> Self {
        let top = top.clone();
        for list in [&mut self.allow, &mut self.warn, &mut self.deny] {
            list.retain(|code| ![&top.allow, &top.warn, &top.deny].iter().any(|it| it.contains(code)));
        }
        Self {
            vocab: top.vocab.or(self.vocab),
            mapping: [self.mapping, top.mapping].concat(),
            timezone: top.timezone.or(self.timezone),
            allow: [self.allow, top.allow].concat(),
            warn: [self.warn, top.warn].concat(),
            deny: [self.deny, top.deny].concat(),
            columns: top.columns.or(self.columns),
            date_order: top.date_order.or(self.date_order),
            encoding: top.encoding.or(self.encoding),
            sheet: top.sheet.or(self.sheet),
            one_at_a_time: top.one_at_a_time.or(self.one_at_a_time),
        }
    }

    pub fn severities(&self, options: Options) -> Options {
        let options = self.allow.iter().copied().fold(options, Options::allow);
        let options = self.warn.iter().copied().fold(options, Options::warn);
        self.deny.iter().copied().fold(options, Options::deny)
    }

    pub fn tables(&self) -> Result<TableOptions, Error> {
        let tables = self.date_order.into_iter().fold(TableOptions::new(), TableOptions::date_order);
        let tables = self.columns.iter().flatten().try_fold(tables, |tables, list| tables.columns(list))?;
        let tables = self.sheet.iter().flatten().fold(tables, |tables, name| tables.sheet(name));
        let tables = self.one_at_a_time.iter().fold(tables, |tables, header| tables.one_at_a_time(header));
        self.encoding.iter().try_fold(tables, |tables, label| tables.encoding(label))
    }
}

impl Settings {
    /// Those of the nearest `owltime.toml` in the working folder or above it.
    pub fn find() -> Result<Self, Error> {
        let depth = std::env::current_dir().map_or(0, |folder| folder.ancestors().count());
        let mut files =
            (0..depth).map(|up| std::iter::repeat_n("..", up).chain([FILE_NAME]).collect::<PathBuf>());
        files.find(|file| file.is_file()).map_or_else(|| Ok(Self::default()), |file| Self::read(&file))
    }

    pub fn read(file: &Path) -> Result<Self, Error> {
        let fault =
            |cause| io::Error::other(format!("cannot read the settings in {}: {cause}", file.display()));
        let text = std::fs::read_to_string(file).map_err(fault)?;
        let text = text.trim_start_matches('\u{feff}');
        let mut settings =
            parse::settings(text, file.parent().unwrap_or(Path::new(""))).map_err(|fault| {
                let line = text.bytes().take(fault.offset).filter(|&byte| byte == b'\n').count() + 1;
                io::Error::other(format!("{}:{line}: {}", file.display(), fault.cause))
            })?;
        settings.file = Some(file.to_owned());
        Ok(settings)
    }

    pub fn mappings(&self) -> impl Iterator<Item = &PathBuf> {
        self.per_path
            .iter()
            .map(|section| &section.1)
            .chain([&self.everywhere])
            .flat_map(|layer| &layer.mapping)
    }

    /// The options for one file, or for no file in particular, before the flags.
    pub fn layer(&self, file: Option<&Path>) -> Layer {
        let sections = self.per_path.iter().filter(|(paths, _)| file.is_some_and(|file| paths.cover(file)));
        sections.fold(self.everywhere.clone(), |layer, (_, top)| layer.under(top))
    }
}
