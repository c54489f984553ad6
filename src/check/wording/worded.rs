//! A finding in words, before it has its source lines.

use crate::base::code::Code;
use crate::store::{TermId, TripleId};

pub(crate) struct Worded {
    pub code: Code,
    pub message: String,
    pub help: Option<String>,
    pub focus: Option<TermId>,
    /// Each triple, with what it adds to the argument.
    pub evidence: Vec<(TripleId, Option<String>)>,
}
