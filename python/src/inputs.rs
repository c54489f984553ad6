//! Inputs that are not read yet, and the calls that may take them one by one.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use owltime::{Error, Fixed, Loader, Report};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::graph::Graph;
use crate::keywords::Keywords;
use crate::output::{Draft, Output};
use crate::plain;
use crate::worker::work_with;

#[derive(FromPyObject)]
enum Input {
    /// A name and the content.
    Document(String, PyBackedBytes),
    Path(PathBuf),
}

impl Input {
    fn add_to(&self, loader: Loader) -> Result<Loader, Error> {
        match self {
            Self::Document(name, bytes) => loader.reader(name, &bytes[..]),
            Self::Path(path) => loader.path(path),
        }
    }
}

fn together(inputs: &[Input], loader: Loader) -> Result<Loader, Error> {
    inputs.iter().try_fold(loader, |loader, input| input.add_to(loader))
}

/// The name of each file and document, and what `run` makes of it alone.
fn one_by_one<T: Send>(
    inputs: &[Input],
    loader: &Loader,
    run: impl Fn(Loader) -> Result<T, Error> + Sync + Send,
) -> Vec<(String, Result<T, Error>)> {
    let (mut loaders, mut seen) = (Vec::new(), HashSet::new());
    for input in inputs {
        match input {
            Input::Document(name, _) => loaders.push((name.clone(), input.add_to(loader.clone()))),
            Input::Path(path) => match loader.each(path) {
                Err(error) => loaders.push((path.display().to_string(), Err(error))),
                Ok(files) => loaders.extend(
                    files
                        .filter(|(file, _)| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())))
                        .map(|(file, loader)| (file.display().to_string(), loader.path(file))),
                ),
            },
        }
    }
    owltime::side_by_side(loaders, |(name, loader)| (name, loader.and_then(&run)))
}

fn collected(reports: Vec<(String, Result<Report, Error>)>) -> Output {
    let errors =
        reports.iter().filter_map(|(_, result)| Some(Failure::from(result.as_ref().err()?).0)).collect();
    plain::report(reports.into_iter().collect(), errors).finish()
}

#[pyclass(frozen)]
pub struct Inputs(Arc<[Input]>);

#[pymethods]
impl Inputs {
    #[new]
    fn new(inputs: Vec<Input>) -> Self {
        Self(inputs.into())
    }

    fn load(&self, py: Python<'_>, keywords: Keywords, keep_all: bool) -> PyResult<Graph> {
        let inputs = Arc::clone(&self.0);
        work_with(py, keywords, move |config| {
            let loader = together(&inputs, config.loader()?)?;
            Ok(Graph(if keep_all { loader.keep_all() } else { loader }.load()?))
        })
    }

    fn check_each(&self, py: Python<'_>, keywords: Keywords) -> PyResult<Output> {
        let inputs = Arc::clone(&self.0);
        work_with(py, keywords, move |config| {
            let loader = config.loader()?;
            let options = config.options()?;
            Ok(collected(one_by_one(&inputs, &loader, |loader| loader.load()?.check(&options))))
        })
    }

    /// The repairs, what they change, and the report on the result.
    fn fix(&self, py: Python<'_>, keywords: Keywords, each: bool) -> PyResult<(Repairs, Output, Output)> {
        let inputs = Arc::clone(&self.0);
        work_with(py, keywords, move |config| {
            let loader = config.loader()?;
            let options = config.options()?;
            let fixing = config.fixing()?;
            let (mut all, fix) = (Vec::new(), |loader: Loader| loader.fix(&options, fixing));
            let mut keep = |fixed: Fixed| {
                let report = fixed.report().clone();
                all.push(fixed);
                report
            };
            let report = if each {
                let results = one_by_one(&inputs, &loader, fix).into_iter();
                collected(results.map(|(name, result)| (name, result.map(&mut keep))).collect())
            } else {
                plain::report(keep(fix(together(&inputs, loader)?)?), Vec::new()).finish()
            };
            let repairs = Repairs(Arc::new(all));
            let changes = repairs.changes();
            Ok((repairs, changes, report))
        })
    }
}

#[pyclass(frozen)]
pub struct Repairs(Arc<Vec<Fixed>>);

impl Repairs {
    fn changes(&self) -> Output {
        let files = self.0.iter().flat_map(Fixed::files).map(|file| json!([file.name(), file.text()]));
        let data = json!({
            "files": files.collect::<Value>(),
            "mended": self.0.iter().flat_map(Fixed::mended).map(plain::finding).collect::<Value>(),
            "reasons": self.0.iter().flat_map(Fixed::left).map(|left| left.1).collect::<Value>(),
        });
        Draft::new(data, Arc::clone(&self.0))
            .format("diff", |all, out| all.iter().try_for_each(|fixed| fixed.write_diff(&mut *out)))
            .finish()
    }
}

#[pymethods]
impl Repairs {
    /// It runs on the caller's thread, so that no file changes after an interrupt.
    fn write_files(&self, py: Python<'_>) -> PyResult<()> {
        Ok(py.detach(|| self.0.iter().try_for_each(Fixed::write_files)).map_err(Failure::from)?)
    }
}
