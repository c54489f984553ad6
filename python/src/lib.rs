//! The module `owltime._native`. The package beside it turns Python's objects into documents and
//! keywords, and the JSON that it gets back into typed results.

mod failure;
mod graph;
mod inputs;
mod keywords;
mod output;
mod plain;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::graph::{Facts, Graph, Reasoner};
    #[pymodule_export]
    use crate::inputs::{Inputs, Repairs};
    #[pymodule_export]
    use crate::keywords::{reading, shapes};
    #[pymodule_export]
    use crate::output::Output;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `owltime` command, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| owltime::cli::run(arguments))
    }
}
