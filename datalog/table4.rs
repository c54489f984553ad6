//! Table 4: the order of endpoints in each of Allen's relations. Checking, inference and the
//! algebra all read it from here; only the `axioms` strategy has rules of its own for it.

use std::sync::LazyLock;

use crepe::crepe;

use super::Relation::{self, *};
use super::layout::{B1, B2, Corner, E1, E2};

crepe! {
    @output
    /// In the relation, the first corner is earlier than the second.
    pub(crate) struct Earlier(pub Relation, pub Corner, pub Corner);
    @output
    /// In the relation, the two corners are one moment.
    pub(crate) struct Together(pub Relation, pub Corner, pub Corner);

    // The first relation is the second, read from object to subject.
    struct Inverse(Relation, Relation);

    Together(IntervalEquals, B1, B2);
    Together(IntervalEquals, E1, E2);

    Earlier(IntervalBefore, E1, B2);

    Together(IntervalMeets, E1, B2);

    Earlier(IntervalOverlaps, B1, B2);
    Earlier(IntervalOverlaps, B2, E1);
    Earlier(IntervalOverlaps, E1, E2);

    Together(IntervalStarts, B1, B2);
    Earlier(IntervalStarts, E1, E2);

    Earlier(IntervalDuring, B2, B1);
    Earlier(IntervalDuring, E1, E2);

    Earlier(IntervalFinishes, B2, B1);
    Together(IntervalFinishes, E1, E2);

    Inverse(IntervalAfter, IntervalBefore);
    Inverse(IntervalMetBy, IntervalMeets);
    Inverse(IntervalOverlappedBy, IntervalOverlaps);
    Inverse(IntervalStartedBy, IntervalStarts);
    Inverse(IntervalContains, IntervalDuring);
    Inverse(IntervalFinishedBy, IntervalFinishes);

    Earlier(inverse, across(one), across(other)) <- Inverse(inverse, relation), Earlier(relation, one, other);
    Together(inverse, across(one), across(other)) <- Inverse(inverse, relation), Together(relation, one, other);
}

/// The same side of the other interval.
fn across(corner: Corner) -> Corner {
    corner ^ 2
}

/// The table's rows, sorted.
pub(crate) struct Table {
    pub earlier: Vec<(Relation, Corner, Corner)>,
    pub together: Vec<(Relation, Corner, Corner)>,
}

pub(crate) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let (earlier, together) = Crepe::new().run();
    let mut table = Table {
        earlier: earlier.into_iter().map(|row| (row.0, row.1, row.2)).collect(),
        together: together.into_iter().map(|row| (row.0, row.1, row.2)).collect(),
    };
    table.earlier.sort_unstable();
    table.together.sort_unstable();
    table
});
