//! From arguments to a graph and its options.

use std::path::Path;

use owltime::{Error, Graph, Loader, Options};

use crate::args::{Input, Levels};
use crate::console::Console;
use crate::output::Output;
use crate::project::Project;
use crate::settings::Layer;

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
    /// All the inputs as one graph. `keep_all` is for commands that need every triple.
    pub fn graph(&self, keep_all: bool, out: &Output<'_>, console: &Console) -> Result<Graph, Error> {
        Project::open(self, out, console)?.graph(keep_all, console)
    }

    pub fn options(&self) -> Options {
        self.budget.into_iter().fold(Options::new(), Options::budget)
    }

    /// The flags that the settings have too.
    pub fn layer(&self) -> Layer {
        let given = |list: &Vec<String>| (!list.is_empty()).then(|| list.clone());
        Layer {
            vocab: given(&self.vocab),
            mapping: self.mapping.clone(),
            timezone: self.timezone.clone(),
            columns: given(&self.columns),
            date_order: self.date_order,
            encoding: self.encoding.clone(),
            sheet: given(&self.sheet),
            one_at_a_time: self.one_at_a_time.clone(),
            ..Layer::default()
        }
    }
}

impl Levels {
    pub fn layer(&self) -> Layer {
        Layer {
            allow: self.allow.clone(),
            warn: self.warn.clone(),
            deny: self.deny.clone(),
            ..Layer::default()
        }
    }
}
