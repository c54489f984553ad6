//! The files and options that the flags and the settings give together.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use owltime::{Error, Graph, Loader, Options, Strategy};

use crate::args::{Input, Levels};
use crate::console::Console;
use crate::load::{add, is_stdin, name};
use crate::output::Output;
use crate::settings::patterns::{GitIgnores, Patterns, normal};
use crate::settings::{Layer, Settings};

pub struct Project<'a> {
    input: &'a Input,
    pub settings: Arc<Settings>,
    flags: Layer,
    paths: Vec<PathBuf>,
    /// The files that the inputs stand for.
    files: Vec<PathBuf>,
    /// It has the options that are the same for every graph.
    loader: Loader,
}

fn usage(cause: impl std::fmt::Display) -> Error {
    io::Error::other(cause.to_string()).into()
}

/// Which of the entries of a folder are read.
struct Selection {
    excludes: [Patterns; 2],
    gitignores: Option<GitIgnores>,
    /// Set if the inputs are those of `include`.
    include: Option<Patterns>,
    /// They are read as mappings, and not again as data.
    mappings: HashSet<PathBuf>,
}

impl Selection {
    fn wants(&self, path: &Path) -> bool {
        let is_ignored = self.gitignores.as_ref().is_some_and(|it| it.ignore(path));
        let is_included = self.include.as_ref().is_none_or(|it| path.is_dir() || it.cover(path));
        is_included
            && !is_ignored
            && !self.excludes.iter().any(|it| it.match_on(path))
            && (self.mappings.is_empty() || !self.mappings.contains(&normal(path)))
    }

    fn excludes_named(&self, path: &Path) -> bool {
        !is_stdin(path) && self.excludes.iter().any(|it| it.cover(path))
    }
}

impl<'a> Project<'a> {
    pub fn open(input: &'a Input, out: &Output<'_>, console: &Console) -> Result<Self, Error> {
        let choice = &input.choice;
        let settings = Arc::new(match &choice.config {
            _ if choice.no_config => Settings::default(),
            Some(file) => Settings::read(file)?,
            None => Settings::find()?,
        });
        let from_flag = |patterns: &[String]| Patterns::new(Path::new(""), patterns.to_vec()).map_err(usage);
        let exclude =
            if choice.exclude.is_empty() { settings.exclude.clone() } else { from_flag(&choice.exclude)? };
        let is_whole_project = match &input.paths[..] {
            [] => true,
            [only] => !settings.include.is_empty() && settings.include.is_rooted_at(only),
            _ => false,
        };
        let selection = Selection {
            excludes: [exclude, from_flag(&choice.extend_exclude)?],
            gitignores: settings.respects_gitignore.then(GitIgnores::default),
            include: is_whole_project.then(|| settings.include.clone()),
            mappings: settings.mappings().map(|file| normal(file)).collect(),
        };
        let mut paths = if is_whole_project { settings.include.starts() } else { input.paths.clone() };
        if paths.is_empty() {
            return Err(usage(
                "no INPUT is given; name a file or a folder, or list them as `include` in owltime.toml",
            ));
        }
        if is_whole_project || choice.force_exclude || settings.forces_exclude {
            paths.retain(|path| !selection.excludes_named(path));
        }

        let flags = input.layer();
        let _ = flags.tables()?;
        let (for_tables, table_flags) = (Arc::clone(&settings), flags.clone());
        let mut loader = Loader::new()
            .select(move |path| selection.wants(path))
            .tables(settings.layer(None).under(&flags).tables()?)
            // Each layer's options were tried when it was read.
            .tables_by_file(move |file| {
                for_tables.layer(Some(file)).under(&table_flags).tables().unwrap_or_default()
            });
        loader = input.context.iter().fold(loader, |loader, (url, file)| loader.context(url, file));
        loader = settings.contexts.iter().fold(loader, |loader, (url, file)| loader.context(url, file));
        loader = input.input_format.into_iter().fold(loader, Loader::syntax);

        let named = paths.iter().filter(|path| !is_stdin(path));
        let files: Vec<_> =
            named.flat_map(|path| loader.each(path)).flatten().map(|(file, _)| file).collect();
        let bytes = files.iter().filter_map(|file| file.metadata().ok()).map(|metadata| metadata.len()).sum();
        let project =
            Self { input, settings, flags, paths, files, loader: loader.progress(console.reading(bytes)) };
        project.sources().chain(&project.settings.baseline).try_for_each(|file| out.spare(file))?;
        // A wrong flag is one error, and not one for each graph.
        drop(project.for_graph(project.loader.clone(), &[])?);
        Ok(project)
    }

    /// Has the loaders stop as soon as the input is too large for the strategy.
    pub fn for_strategy(self, strategy: Strategy) -> Self {
        Self { loader: self.loader.for_strategy(strategy), ..self }
    }

    /// The files that no result may replace.
    pub fn sources(&self) -> impl Iterator<Item = &PathBuf> {
        self.files
            .iter()
            .chain(self.settings.mappings())
            .chain(&self.input.mapping)
            .chain(&self.settings.file)
    }

    fn layer(&self, file: Option<&Path>) -> Layer {
        self.settings.layer(file).under(&self.flags)
    }

    /// Adds the options that hold for a whole graph: all the vocabularies and mappings of its files,
    /// and the time zone that they agree on.
    fn for_graph(&self, mut loader: Loader, files: &[PathBuf]) -> Result<Loader, Error> {
        let mut layers: Vec<_> = files.iter().map(|file| self.layer(Some(file))).collect();
        layers.extend(files.is_empty().then(|| self.layer(None)));
        if let Some(at) = layers.iter().position(|layer| layer.timezone != layers[0].timezone) {
            let [one, other] = [0, at].map(|at| files[at].display());
            return Err(usage(format_args!(
                "the settings give {one} and {other} different time zones, and a graph has one; check them apart, as `each = true` does"
            )));
        }
        loader = layers[0].timezone.iter().try_fold(loader, |loader, offset| loader.timezone(offset))?;
        let mut seen = HashSet::new();
        let mut mappings =
            layers.iter().flat_map(|layer| &layer.mapping).filter(|file| seen.insert(normal(file)));
        loader = mappings.try_fold(loader, Loader::mapping)?;
        let is_none = |name: &String| name.trim().eq_ignore_ascii_case("none");
        if !layers.iter().all(|layer| layer.vocab.iter().flatten().any(is_none)) {
            loader = loader.detect_vocabularies();
        }
        let mut seen = HashSet::new();
        let names = layers.iter().flat_map(|layer| layer.vocab.iter().flatten());
        names
            .filter(|name| !is_none(name) && seen.insert(*name))
            .try_fold(loader, |loader, name| loader.vocabulary(name))
    }

    /// All the inputs as one graph.
    pub fn whole(&self) -> Result<Loader, Error> {
        let loader = self.for_graph(self.loader.clone(), &self.files)?;
        self.paths.iter().try_fold(loader, |loader, path| add(loader, path))
    }

    /// `keep_all` is for commands that need every triple.
    pub fn graph(&self, keep_all: bool, console: &Console) -> Result<Graph, Error> {
        let loader = self.whole()?;
        let graph = if keep_all { loader.keep_all() } else { loader }.load()?;
        console.working("reasoning");
        Ok(graph)
    }

    /// Calls `visit` with the name of each file, and a loader that has only that file.
    pub fn each(&self, mut visit: impl FnMut(String, Result<Loader, Error>)) {
        let mut seen = HashSet::new();
        for path in &self.paths {
            if is_stdin(path) {
                visit(
                    name(path),
                    self.for_graph(self.loader.clone(), &[]).and_then(|loader| add(loader, path)),
                );
                continue;
            }
            let mut files = match self.loader.each(path) {
                Ok(files) => files.peekable(),
                Err(error) => {
                    visit(name(path), Err(error));
                    continue;
                }
            };
            // The report on the folder itself says why none of its files was read.
            if files.peek().is_none() {
                visit(name(path), self.loader.clone().path(path));
            }
            let mut placed = owltime::side_by_side(files.collect(), |(file, loader)| {
                (file.canonicalize().unwrap_or_else(|_| file.clone()), file, loader)
            });
            placed.retain(|(place, ..)| seen.insert(place.clone()));
            let opened = owltime::side_by_side(placed, |(_, file, loader)| {
                let loader = self.for_graph(loader, std::slice::from_ref(&file));
                (name(&file), loader.and_then(|loader| loader.path(&file)))
            });
            opened.into_iter().for_each(|(name, loader)| visit(name, loader));
        }
    }

    /// The options, with the severities of the settings and then of the flags.
    pub fn options(&self, levels: &Levels) -> Options {
        let flags = levels.layer();
        let severities = |file, options| self.settings.layer(file).under(&flags).severities(options);
        let for_file = |options: Options, file: &'_ PathBuf| {
            options.for_file(
                &name(file),
                &self.settings.layer(Some(file)).under(&flags).severities(Options::new()),
            )
        };
        self.files.iter().fold(severities(None, self.input.options()), for_file)
    }
}
