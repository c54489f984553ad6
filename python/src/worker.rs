//! Runs work without the GIL, and so that Ctrl-C ends the wait for it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use owltime::config::Config;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::keywords::{Keywords, config_of};

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);
/// As much as the library gives its own threads.
const STACK_BYTES: usize = 32 << 20;

/// Each call has threads of its own: a shared pool would be dead in a child of `os.fork`.
pub fn work_with<T: Send + 'static>(
    py: Python<'_>,
    keywords: Keywords,
    job: impl FnOnce(Config) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    work(py, move || {
        let config = config_of(keywords)?;
        owltime::with_threads(config.jobs(), || job(config))
    })
}

/// Runs `job` on one thread. After an interrupt it runs on to its end unseen, so it must not write to files.
pub fn work<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().name("owltime".into()).stack_size(STACK_BYTES);
    thread.spawn(move || drop(sender.send(owltime::with_threads(1, job))))?;
    loop {
        // A receiver may move to another thread, but not be shared with one.
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(result) => return Ok(result?),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("a bug stopped owltime; standard error has the details"));
            }
        }
    }
}
