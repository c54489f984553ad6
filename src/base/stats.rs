//! Time and tuples by stage.

use std::time::{Duration, Instant};

/// One stage of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// What the stage does. The names may change between releases.
    pub name: &'static str,
    /// How long it took.
    pub time: Duration,
    /// How many tuples it gave.
    pub tuples: usize,
}

/// Times stages, one after the other. The default one is switched off.
#[derive(Default)]
pub(crate) struct Stopwatch {
    since: Option<Instant>,
    pub stages: Vec<Stage>,
}

impl Stopwatch {
    pub(crate) fn start(stages: Vec<Stage>) -> Self {
        Self { since: Some(Instant::now()), stages }
    }

    /// Ends a stage.
    pub(crate) fn lap(&mut self, name: &'static str, tuples: usize) {
        if let Some(since) = &mut self.since {
            self.stages.push(Stage { name, time: since.elapsed(), tuples });
            *since = Instant::now();
        }
    }
}
