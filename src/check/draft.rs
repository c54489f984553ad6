//! What was found, before it is put into words.

use crate::explain::facts::FactConflict;
use crate::model::Remark;
use crate::store::TripleId;

pub(super) enum Draft {
    Conflict(Vec<TripleId>),
    Doubtful(Vec<TripleId>),
    Fact(FactConflict),
    Remark(Remark),
}

impl Draft {
    pub(super) fn triples(&self) -> &[TripleId] {
        match self {
            Self::Conflict(triples)
            | Self::Doubtful(triples)
            | Self::Fact(FactConflict { triples, .. })
            | Self::Remark(Remark { triples, .. }) => triples,
        }
    }
}
