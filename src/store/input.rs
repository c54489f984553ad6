//! What a graph is read from.

use super::bundled::Mapping;
use crate::read::Source;

#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub source: Source,
    pub origin: Origin,
}

/// Why an input is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Data,
    /// The user's own mapping.
    Mapping,
    /// What the rows of tables are expected to keep.
    Checks,
    /// The pairs that names make.
    Guessed,
    /// What `--learn` has found in the data.
    Learnt,
    /// A bundled mapping that the user asked for.
    Named(Mapping),
    /// A bundled mapping whose terms appear in the data.
    Detected(Mapping),
}

impl Input {
    pub(crate) fn is_data(&self) -> bool {
        self.origin == Origin::Data
    }

    pub(crate) fn bundled(&self) -> Option<&Mapping> {
        match &self.origin {
            Origin::Named(mapping) | Origin::Detected(mapping) => Some(mapping),
            Origin::Data | Origin::Mapping | Origin::Checks | Origin::Guessed | Origin::Learnt => None,
        }
    }
}
