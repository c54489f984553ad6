//! A result: its data, and the formats that it can be written in on request.

use std::sync::Arc;

use owltime::Error;
use pyo3::prelude::*;
use serde_json::Value;

use crate::failure::Failure;
use crate::worker::work;

type Writer = Arc<dyn Fn(&mut Vec<u8>) -> Result<(), Error> + Send + Sync>;

#[pyclass(frozen)]
pub struct Output {
    /// JSON.
    #[pyo3(get)]
    data: String,
    writers: Vec<(&'static str, Writer)>,
}

/// An [`Output`] that is still given formats, each a way to write `T`.
pub struct Draft<T>(Arc<T>, Output);

impl<T: Send + Sync + 'static> Draft<T> {
    pub fn new(data: Value, result: Arc<T>) -> Self {
        Self(result, Output { data: data.to_string(), writers: Vec::new() })
    }

    pub fn format<E: Into<Error>>(
        mut self,
        name: &'static str,
        write: impl Fn(&T, &mut Vec<u8>) -> Result<(), E> + Send + Sync + 'static,
    ) -> Self {
        let result = Arc::clone(&self.0);
        self.1.writers.push((name, Arc::new(move |out| write(&result, out).map_err(Into::into))));
        self
    }

    pub fn finish(self) -> Output {
        self.1
    }
}

#[pymethods]
impl Output {
    #[getter]
    fn formats(&self) -> Vec<&'static str> {
        self.writers.iter().map(|writer| writer.0).collect()
    }

    fn write(&self, py: Python<'_>, format: &str) -> PyResult<Vec<u8>> {
        let Some((_, write)) = self.writers.iter().find(|writer| writer.0 == format).cloned() else {
            let known = self.formats().join(", ");
            return Err(Failure::usage(format!("this has no format `{format}`; use one of {known}")).into());
        };
        work(py, move || {
            let mut out = Vec::new();
            write(&mut out)?;
            Ok(out)
        })
    }
}
