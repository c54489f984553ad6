//! What each relation says about endpoints.

use std::sync::LazyLock;

use super::Relation::{self, *};
use super::clauses::Comparison::{AtMost, Differs, Less};
use super::clauses::{Atom, Clause, satisfies};
use super::layout::{B1, B2, Corner, E1, E2, Layout};
use super::table4::TABLE;

const fn less(left: Corner, right: Corner) -> [Atom<Corner>; 1] {
    [Atom(left, Less, right)]
}

const fn at_most(left: Corner, right: Corner) -> [Atom<Corner>; 1] {
    [Atom(left, AtMost, right)]
}

pub(crate) const NOT_EQUAL: Clause = &[Atom(B1, Differs, B2), Atom(E1, Differs, E2)];
pub(crate) const APART: Clause = &[Atom(E1, Less, B2), Atom(E2, Less, B1)];

/// Clauses of one atom each, written as comparisons.
macro_rules! all_of {
    ($($atom:expr),* $(; $clause:expr)?) => { const { &[$(&$atom),* $(, $clause)?] } };
}

/// Table 4 as clauses, by relation, with both intervals proper.
static ALLEN: LazyLock<Vec<Vec<Clause>>> = LazyLock::new(|| {
    let clauses = |relation| {
        let rows = |rows: &'static [(Relation, _, _)]| rows.iter().filter(move |row| row.0 == relation);
        let together = rows(&TABLE.together).flat_map(|&(_, a, b)| [at_most(a, b), at_most(b, a)]);
        let earlier = rows(&TABLE.earlier).map(|&(_, earlier, later)| less(earlier, later));
        let atoms = together.chain(earlier).chain([less(B1, E1), less(B2, E2)]);
        atoms.map(|atom| &*Vec::from(atom).leak()).collect()
    };
    Relation::all().filter(|relation| relation.is_allen()).map(clauses).collect()
});

impl Relation {
    /// The clauses that are all true exactly when the relation holds.
    #[rustfmt::skip]
    pub(crate) fn definition(self) -> &'static [Clause] {
        match self {
            Before => all_of![less(E1, B2)],
            After => all_of![less(E2, B1)],
            Equals => all_of![at_most(B1, B2), at_most(B2, B1), at_most(E1, E2), at_most(E2, E1)],
            Inside => all_of![at_most(E2, B2), less(B1, B2), less(E2, E1)],
            IntervalIn => all_of![at_most(B2, B1), at_most(E1, E2), less(B1, E1); NOT_EQUAL],
            IntervalDisjoint => all_of![less(B1, E1), less(B2, E2); APART],
            HasInside => all_of![at_most(B1, B2), at_most(E2, E1); NOT_EQUAL],
            Disjoint => &[APART],
            NotDisjoint => all_of![at_most(B1, E2), at_most(B2, E1)],
            allen => &ALLEN[allen as usize],
        }
    }

    /// The same relation from object to subject, if OWL-Time has a term for it.
    pub(crate) fn converse(self) -> Option<Self> {
        static CONVERSES: LazyLock<Vec<Option<Relation>>> = LazyLock::new(|| {
            let are_converse = |one: Relation, other: Relation| {
                Layout::all().iter().all(|&layout| one.holds_in(layout) == other.holds_in(layout.converse()))
            };
            Relation::all().map(|one| Relation::all().find(|&other| are_converse(one, other))).collect()
        });
        CONVERSES[self as usize]
    }

    pub(crate) fn holds_in(self, layout: Layout) -> bool {
        self.definition().iter().all(|clause| satisfies(layout, clause))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn allens_relations_partition_the_layouts_of_proper_intervals() {
        assert_eq!(Layout::all().len(), 26);
        for &layout in Layout::all() {
            let proper = layout.0[B1] < layout.0[E1] && layout.0[B2] < layout.0[E2];
            let holding = Relation::all().filter(|r| r.is_allen() && r.holds_in(layout));
            assert_eq!(holding.count(), usize::from(proper));
        }
    }
}
