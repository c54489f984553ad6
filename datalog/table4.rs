//! Table 4: the order of endpoints in each of Allen's relations. Checking, inference and the
//! algebra all read it from here; only the `axioms` strategy has rules of its own for it.

use std::sync::LazyLock;

use crepe::crepe;

use super::Relation::{self, *};
use super::layout::{B1, B2, Corner, E1, E2};
use crate::base::sorting::Sorting;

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
    table.earlier.order();
    table.together.order();
    table
});

#[cfg(test)]
mod tests {
    use super::*;

    /// Each relation, with the positions of `B1`, `E1`, `B2` and `E2` in an example of it.
    const EXAMPLES: [(Relation, [u8; 4]); 13] = [
        (IntervalBefore, [0, 1, 2, 3]),
        (IntervalMeets, [0, 1, 1, 2]),
        (IntervalOverlaps, [0, 2, 1, 3]),
        (IntervalStarts, [0, 1, 0, 2]),
        (IntervalDuring, [1, 2, 0, 3]),
        (IntervalFinishes, [1, 2, 0, 2]),
        (IntervalEquals, [0, 1, 0, 1]),
        (IntervalFinishedBy, [0, 2, 1, 2]),
        (IntervalContains, [0, 3, 1, 2]),
        (IntervalStartedBy, [0, 2, 0, 1]),
        (IntervalOverlappedBy, [1, 3, 0, 2]),
        (IntervalMetBy, [1, 2, 0, 1]),
        (IntervalAfter, [2, 3, 0, 1]),
    ];

    #[test]
    fn the_rows_of_a_relation_fit_its_example_and_no_other() {
        for (relation, _) in EXAMPLES {
            for (shown, at) in EXAMPLES {
                let fits = TABLE
                    .earlier
                    .iter()
                    .all(|&(of, one, other)| of != relation || at[one] < at[other])
                    && TABLE.together.iter().all(|&(of, one, other)| of != relation || at[one] == at[other]);
                assert_eq!(fits, relation == shown, "the rows of {relation} on an example of {shown}");
            }
        }
    }
}
