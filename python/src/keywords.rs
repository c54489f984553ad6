//! Keywords are the options of `owltime::config`. `owltime/_keywords.py` says which call takes which.

use std::collections::HashMap;
use std::ffi::OsString;

use owltime::Error;
use owltime::config::{self, Config, OptionSpec, Repeat, ValueKind};
use pyo3::prelude::*;

/// Each keyword with its values, as a command line would spell them.
pub type Keywords = Vec<(String, Vec<OsString>)>;

pub fn config_of(keywords: Keywords) -> Result<Config, Error> {
    let mut config = Config::default();
    for (keyword, values) in keywords {
        config.set(&keyword, values)?;
    }
    Ok(config)
}

/// Each keyword, and which of Python's values it takes.
#[pyfunction]
pub fn shapes() -> HashMap<String, &'static str> {
    let shape = |spec: &OptionSpec| match (spec.kind, spec.repeat) {
        (ValueKind::Context, _) => "contexts",
        (ValueKind::Columns, _) => "columns",
        (ValueKind::File, _) => "files",
        (_, Repeat::Commas) => "names",
        (_, Repeat::Many) => "texts",
        (_, Repeat::Once) => "one",
    };
    config::all().map(|spec| (spec.keyword(), shape(spec))).collect()
}

/// The keywords that say how to read.
#[pyfunction]
pub fn reading() -> Vec<String> {
    config::READING.iter().map(OptionSpec::keyword).collect()
}
