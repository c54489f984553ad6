//! The files and options that the flags and the settings give together.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{Arguments, Part};
use super::console::Console;
use super::output::Output;
use super::settings::ProjectFile;
use super::settings::patterns::{GitIgnores, Patterns, normal};
use crate::config::{self, Config, Effect, OptionSpec, Repeat, ValueKind, table};
use crate::{Error, Graph, Loader, Options, Strategy};

/// What to read, and how.
pub const INPUT: Part = Part::Parts(&[
    Part::Operand(OptionSpec::new("paths", ValueKind::File, "INPUT").repeat(Repeat::Many).help(
        "Files, folders, or - for standard input; together they form one graph [default: `include` in owltime.toml]",
    )),
    Part::Flag(OptionSpec::new("config", ValueKind::File, "FILE").help("Read the settings from FILE [default: the nearest owltime.toml in this folder or above]").heading("Project")),
    Part::Excluding(OptionSpec::switch("no-config").help("Read no settings").heading("Project"), &["config"]),
    Part::Flags(&[
        OptionSpec::new("exclude", ValueKind::Text, "PATTERN").repeat(Repeat::Commas).help("In folders, pass over what matches this pattern, and not what the settings exclude").heading("Project"),
        OptionSpec::new("extend-exclude", ValueKind::Text, "PATTERN").repeat(Repeat::Commas).help("Pass over this as well as what the settings exclude").heading("Project"),
        OptionSpec::switch("force-exclude").help("Pass over an excluded file even if it is named as an input").heading("Project"),
    ]),
    Part::Flags(table::READING),
    Part::Flags(table::SEARCHING),
]);

pub struct Project {
    pub settings: Arc<ProjectFile>,
    flags: Config,
    /// The options for no file in particular.
    pub config: Config,
    paths: Vec<PathBuf>,
    /// The files that the inputs stand for.
    files: Vec<PathBuf>,
    /// It has the options that are the same for every graph.
    loader: Loader,
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name that findings give an input.
fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

fn add(loader: Loader, file: &Path) -> Result<Loader, Error> {
    if is_stdin(file) { loader.reader(&name(file), io::stdin().lock()) } else { loader.path(file) }
}

fn usage(cause: impl std::fmt::Display) -> Error {
    io::Error::other(cause.to_string()).into()
}

/// Which of the entries of a folder are read.
struct FolderFilter {
    excludes: [Patterns; 2],
    gitignores: Option<GitIgnores>,
    /// Set if the inputs are those of `include`.
    include: Option<Patterns>,
    /// They are read as mappings, and not again as data.
    mappings: HashSet<PathBuf>,
}

impl FolderFilter {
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

impl Project {
    pub fn open(args: &Arguments, out: &Output<'_>, console: &Console) -> Result<Self, Error> {
        let mut settings = match args.file("config") {
            _ if args.is_on("no-config") => ProjectFile::default(),
            Some(file) => ProjectFile::read(file)?,
            None => ProjectFile::find()?,
        };
        // A command heeds the settings that it has a flag for.
        settings.retain(&|option| args.takes(option));
        let settings = Arc::new(settings);
        let patterns = |flag| Patterns::new(Path::new(""), args.texts(flag)).map_err(usage);
        let exclude =
            if args.texts("exclude").is_empty() { settings.exclude.clone() } else { patterns("exclude")? };
        let inputs = args.files("paths");
        let is_whole_project = match &inputs[..] {
            [] => true,
            [only] => !settings.include.is_empty() && settings.include.is_rooted_at(only),
            _ => false,
        };
        let filter = FolderFilter {
            excludes: [exclude, patterns("extend-exclude")?],
            gitignores: settings.respects_gitignore.then(GitIgnores::default),
            include: is_whole_project.then(|| settings.include.clone()),
            mappings: settings.mappings().map(normal).collect(),
        };
        let mut paths = if is_whole_project { settings.include.starts() } else { inputs };
        if paths.is_empty() {
            return Err(usage(
                "no INPUT is given; name a file or a folder, or list them as `include` in owltime.toml",
            ));
        }
        if is_whole_project || args.is_on("force-exclude") || settings.forces_exclude {
            paths.retain(|path| !filter.excludes_named(path));
        }

        let flags = args.config.clone();
        let config = settings.config(None, &flags);
        let tables_of = {
            let settings = Arc::clone(&settings);
            let flags = flags.clone();
            // Each value was tried when it was set.
            move |file: &Path| settings.config(Some(file), &flags).tables().unwrap_or_default()
        };
        let mut loader =
            config.for_listing()?.select(move |path| filter.wants(path)).tables_by_file(tables_of);
        for (url, file) in &settings.contexts {
            loader = loader.context(url, file);
        }

        let named = paths.iter().filter(|path| !is_stdin(path));
        let files: Vec<_> =
            named.flat_map(|path| loader.each(path)).flatten().map(|(file, _)| file).collect();
        let bytes = files.iter().filter_map(|file| file.metadata().ok()).map(|metadata| metadata.len()).sum();
        let project =
            Self { settings, flags, config, paths, files, loader: loader.progress(console.reading(bytes)) };
        project.keep_from(out)?;
        if let Some(baseline) = &project.settings.baseline {
            out.spare(baseline)?;
        }
        // A wrong flag is one error, and not one for each graph.
        drop(project.for_graph(project.loader.clone(), &[])?);
        Ok(project)
    }

    /// Has the loaders stop as soon as the input is too large for the strategy.
    pub fn for_strategy(self, strategy: Strategy) -> Self {
        Self { loader: self.loader.for_strategy(strategy), ..self }
    }

    /// Whether each file is a graph of its own, for a command that has `--each`.
    pub fn is_one_by_one(&self, args: &Arguments) -> bool {
        args.is_on("each") || self.settings.each && !args.is_on("no-each")
    }

    /// Fails if the result would replace an input, a mapping or the settings.
    pub fn keep_from(&self, out: &Output<'_>) -> Result<(), Error> {
        let inputs = self.files.iter().chain(&self.settings.file).map(PathBuf::as_path);
        for file in inputs.chain(self.settings.mappings()).chain(self.flags.values("mapping").map(Path::new))
        {
            out.spare(file)?;
        }
        Ok(())
    }

    /// Adds the options that hold for the whole graph of these files.
    fn for_graph(&self, mut loader: Loader, files: &[PathBuf]) -> Result<Loader, Error> {
        let mut configs: Vec<_> =
            files.iter().map(|file| self.settings.config(Some(file), &self.flags)).collect();
        if files.is_empty() {
            configs.push(self.config.clone());
        }
        if configs.iter().any(Config::detects_vocabularies) {
            loader = loader.detect_vocabularies();
        }
        pooled(&configs, files)?.for_graph(loader)
    }

    /// All the inputs as one graph.
    pub fn whole(&self) -> Result<Loader, Error> {
        let mut loader = self.for_graph(self.loader.clone(), &self.files)?;
        for path in &self.paths {
            loader = add(loader, path)?;
        }
        Ok(loader)
    }

    /// `keep_all` is for commands that need every triple.
    pub fn graph(&self, keep_all: bool, console: &Console) -> Result<Graph, Error> {
        let loader = self.whole()?;
        let graph = if keep_all { loader.keep_all() } else { loader }.load()?;
        console.working("reasoning");
        Ok(graph)
    }

    /// Calls `visit` with the name of each file, and a loader that has only that file.
    pub fn each(&self, visit: &mut dyn FnMut(String, Result<Loader, Error>)) {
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
            let mut listed = crate::side_by_side(files.collect(), |(file, loader)| ListedFile {
                canonical: file.canonicalize().unwrap_or_else(|_| file.clone()),
                file,
                loader,
            });
            listed.retain(|it| seen.insert(it.canonical.clone()));
            let opened = crate::side_by_side(listed, |ListedFile { file, loader, .. }| {
                let loader = self.for_graph(loader, std::slice::from_ref(&file));
                (name(&file), loader.and_then(|loader| loader.path(&file)))
            });
            for (name, loader) in opened {
                visit(name, loader);
            }
        }
    }

    /// The options, with the severities of each file.
    pub fn options(&self) -> Result<Options, Error> {
        let mut options = self.config.options()?;
        for file in &self.files {
            options =
                options.for_file(&name(file), &self.settings.config(Some(file), &self.flags).options()?);
        }
        Ok(options)
    }
}

struct ListedFile {
    file: PathBuf,
    canonical: PathBuf,
    loader: Loader,
}

/// The options of a graph, from those of each of its files.
fn pooled(configs: &[Config], files: &[PathBuf]) -> Result<Config, Error> {
    let mut pooled = Config::default();
    for &OptionSpec { name, kind, effect, .. } in config::all() {
        let mut values = Vec::new();
        match effect {
            Effect::Pooled(_) => {
                let mut seen = HashSet::new();
                for value in configs.iter().flat_map(|config| config.values(name)) {
                    let is_file = matches!(kind, ValueKind::File);
                    if seen.insert(if is_file { normal(value.as_ref()) } else { value.into() }) {
                        values.push(value.clone());
                    }
                }
            }
            Effect::Agreed { plural, .. } => {
                if let Some(at) = configs.iter().position(|it| it.values(name).ne(configs[0].values(name))) {
                    let [one, other] = [0, at].map(|at| files[at].display());
                    return Err(usage(format_args!(
                        "the settings give {one} and {other} different {plural}, and a graph has one; check them apart, as `each = true` does"
                    )));
                }
                values.extend(configs[0].values(name).cloned());
            }
            _ => {}
        }
        if !values.is_empty() {
            pooled.set(name, values)?;
        }
    }
    Ok(pooled)
}
