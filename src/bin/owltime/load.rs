//! From arguments to a graph and its options.

use std::path::Path;

use owltime::{Error, Graph, Loader, Options, TableOptions};

use crate::args::{Input, Levels};
use crate::console::Console;
use crate::output::Output;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name that findings give an input.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn add(loader: Loader, file: &Path) -> Result<Loader, Error> {
    if is_stdin(file) { loader.reader(&name(file), std::io::stdin().lock()) } else { loader.path(file) }
}

impl Input {
    /// A loader with every setting and no input.
    pub fn loader(&self, out: &Output<'_>, console: &Console) -> Result<Loader, Error> {
        let loader = self.context.iter().fold(Loader::new(), |loader, (url, file)| loader.context(url, file));
        let named = self.paths.iter().filter(|path| !is_stdin(path));
        let files: Vec<_> =
            named.flat_map(|path| loader.each(path)).flatten().map(|(file, _)| file).collect();
        files.iter().try_for_each(|file| out.spare(file))?;
        let bytes = files.iter().filter_map(|file| file.metadata().ok()).map(|metadata| metadata.len()).sum();
        let mut loader = loader.progress(console.reading(bytes)).tables(self.tables()?);
        loader = self.input_format.into_iter().fold(loader, Loader::syntax);
        loader = self.timezone.iter().try_fold(loader, |loader, offset| loader.timezone(offset))?;
        self.mapping.iter().try_for_each(|file| out.spare(file))?;
        loader = self.mapping.iter().try_fold(loader, Loader::mapping)?;
        let (none, named): (Vec<_>, Vec<_>) =
            self.vocab.iter().partition(|name| name.trim().eq_ignore_ascii_case("none"));
        if none.is_empty() {
            loader = loader.detect_vocabularies();
        }
        named.into_iter().try_fold(loader, |loader, name| loader.vocabulary(name))
    }

    fn tables(&self) -> Result<TableOptions, Error> {
        let tables = self.date_order.into_iter().fold(TableOptions::new(), TableOptions::date_order);
        let tables = self.columns.iter().try_fold(tables, |tables, list| tables.columns(list))?;
        self.encoding.iter().try_fold(tables, |tables, label| tables.encoding(label))
    }

    /// All the inputs as one graph. `keep_all` is for commands that need every triple.
    pub fn graph(&self, keep_all: bool, out: &Output<'_>, console: &Console) -> Result<Graph, Error> {
        let loader =
            self.paths.iter().try_fold(self.loader(out, console)?, |loader, path| add(loader, path))?;
        let graph = if keep_all { loader.keep_all() } else { loader }.load()?;
        console.working("reasoning");
        Ok(graph)
    }

    pub fn options(&self) -> Options {
        self.budget.into_iter().fold(Options::new(), Options::budget)
    }
}

impl Levels {
    pub fn apply(&self, options: Options) -> Options {
        let options = self.allow.iter().copied().fold(options, Options::allow);
        let options = self.warn.iter().copied().fold(options, Options::warn);
        self.deny.iter().copied().fold(options, Options::deny)
    }
}
