//! What was found, before it is put into words.

use crate::explain::evidence::Conflict;
use crate::explain::facts::FactConflict;
use crate::model::Remark;
use crate::store::TripleId;

pub(super) enum Draft {
    Conflict(Box<Conflict>),
    Doubtful(Box<Conflict>),
    Fact(FactConflict),
    Remark(Remark),
}

impl Draft {
    pub(super) fn triples(&self) -> &[TripleId] {
        match self {
            Self::Conflict(conflict) | Self::Doubtful(conflict) => &conflict.triples,
            Self::Fact(FactConflict { triples, .. }) | Self::Remark(Remark { triples, .. }) => triples,
        }
    }
}
