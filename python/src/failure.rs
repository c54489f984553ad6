//! Errors, on their way to becoming exceptions.

use std::io;

use owltime::{Error, QueryError};
use pyo3::prelude::*;
use serde_json::{Value, json};

/// What `owltime._errors.exception` makes an exception of.
pub struct Failure(pub Value);

impl Failure {
    pub fn usage(message: String) -> Self {
        Self(json!({"kind": "Usage", "message": message}))
    }

    fn new(error: &Error, message: String) -> Self {
        let kind = match error.io_kind() {
            Some(io::ErrorKind::NotFound) => "NotFound".into(),
            _ => format!("{:?}", error.kind()),
        };
        let (file, line, column) = (error.file(), error.line(), error.column());
        Self(json!({"kind": kind, "message": message, "file": file, "line": line, "column": column}))
    }
}

impl From<&Error> for Failure {
    fn from(error: &Error) -> Self {
        Self::new(error, format!("{error:#}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::from(&error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<QueryError> for Failure {
    fn from(error: QueryError) -> Self {
        Self::new(&error.cause, error.to_string())
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| {
            let make = || py.import("owltime._errors")?.call_method1("from_json", (failure.0.to_string(),));
            make().map_or_else(|error| error, Self::from_value)
        })
    }
}
