//! What was found, before it is put into words.

use crate::explain::breaches::Cited;
use crate::explain::evidence::Conflict;
use crate::explain::facts::FactConflict;
use crate::model::Remark;
use crate::model::rules::Holding;
use crate::store::TripleId;

pub(super) enum Draft {
    Conflict(Box<Conflict>),
    Doubtful(Box<Conflict>),
    Fact(FactConflict),
    Remark(Remark),
    Breach(Box<Cited>),
    SeveralValues { holdings: Vec<Holding>, triples: Vec<TripleId> },
}

impl Draft {
    pub(super) fn triples(&self) -> &[TripleId] {
        match self {
            Self::Conflict(conflict) | Self::Doubtful(conflict) => &conflict.triples,
            Self::Fact(FactConflict { triples, .. })
            | Self::Remark(Remark { triples, .. })
            | Self::SeveralValues { triples, .. } => triples,
            Self::Breach(cited) => &cited.triples,
        }
    }
}
