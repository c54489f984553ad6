//! The relations of OWL-Time and what each says about endpoints.

use std::fmt;
use std::str::FromStr;

use super::clauses::Comparison::{AtMost, Differs, Less};
use super::clauses::{Atom, Clause, satisfies};
use super::layout::{B1, B2, Corner, E1, E2, Layout};
use crate::error::{Error, ErrorKind};

/// A relation of OWL-Time between two temporal entities. It prints as its local name.
///
/// ```
/// let relation: owltime::Relation = "intervalMeets".parse()?;
/// assert_eq!(relation, owltime::Relation::IntervalMeets);
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is the OWL-Time property of its name")]
pub enum Relation {
    IntervalBefore,
    IntervalMeets,
    IntervalOverlaps,
    IntervalStarts,
    IntervalDuring,
    IntervalFinishes,
    IntervalEquals,
    IntervalFinishedBy,
    IntervalContains,
    IntervalStartedBy,
    IntervalOverlappedBy,
    IntervalMetBy,
    IntervalAfter,
    Before,
    After,
    Equals,
    Inside,
    IntervalIn,
    IntervalDisjoint,
    HasInside,
    Disjoint,
    NotDisjoint,
}

use Relation::*;

const NAMES: [(Relation, &str); 22] = [
    (IntervalBefore, "intervalBefore"),
    (IntervalMeets, "intervalMeets"),
    (IntervalOverlaps, "intervalOverlaps"),
    (IntervalStarts, "intervalStarts"),
    (IntervalDuring, "intervalDuring"),
    (IntervalFinishes, "intervalFinishes"),
    (IntervalEquals, "intervalEquals"),
    (IntervalFinishedBy, "intervalFinishedBy"),
    (IntervalContains, "intervalContains"),
    (IntervalStartedBy, "intervalStartedBy"),
    (IntervalOverlappedBy, "intervalOverlappedBy"),
    (IntervalMetBy, "intervalMetBy"),
    (IntervalAfter, "intervalAfter"),
    (Before, "before"),
    (After, "after"),
    (Equals, "equals"),
    (Inside, "inside"),
    (IntervalIn, "intervalIn"),
    (IntervalDisjoint, "intervalDisjoint"),
    (HasInside, "hasInside"),
    (Disjoint, "disjoint"),
    (NotDisjoint, "notDisjoint"),
];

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

impl Relation {
    /// Every relation: Allen's 13, then those of any two entities, then the unions.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        NAMES.into_iter().map(|(relation, _)| relation)
    }

    /// The local name in the OWL-Time namespace.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Whether the relation is a union of others, such as `intervalIn` or `disjoint`.
    pub fn is_union(self) -> bool {
        self >= IntervalIn
    }

    pub(crate) fn is_allen(self) -> bool {
        self <= IntervalAfter
    }

    /// The clauses that are all true exactly when the relation holds.
    #[rustfmt::skip]
    pub(crate) fn definition(self) -> &'static [Clause] {
        match self {
            IntervalBefore => all_of![less(E1, B2), less(B1, E1), less(B2, E2)],
            IntervalMeets => all_of![at_most(E1, B2), at_most(B2, E1), less(B1, E1), less(B2, E2)],
            IntervalOverlaps => all_of![less(B1, B2), less(B2, E1), less(E1, E2)],
            IntervalStarts => all_of![at_most(B1, B2), at_most(B2, B1), less(E1, E2), less(B1, E1)],
            IntervalDuring => all_of![less(B2, B1), less(E1, E2), less(B1, E1)],
            IntervalFinishes => all_of![at_most(E1, E2), at_most(E2, E1), less(B2, B1), less(B1, E1)],
            IntervalEquals => all_of![at_most(B1, B2), at_most(B2, B1), at_most(E1, E2), at_most(E2, E1), less(B1, E1)],
            IntervalFinishedBy => all_of![at_most(E1, E2), at_most(E2, E1), less(B1, B2), less(B2, E2)],
            IntervalContains => all_of![less(B1, B2), less(E2, E1), less(B2, E2)],
            IntervalStartedBy => all_of![at_most(B1, B2), at_most(B2, B1), less(E2, E1), less(B2, E2)],
            IntervalOverlappedBy => all_of![less(B2, B1), less(B1, E2), less(E2, E1)],
            IntervalMetBy => all_of![at_most(E2, B1), at_most(B1, E2), less(B1, E1), less(B2, E2)],
            IntervalAfter => all_of![less(E2, B1), less(B1, E1), less(B2, E2)],
            Before => all_of![less(E1, B2)],
            After => all_of![less(E2, B1)],
            Equals => all_of![at_most(B1, B2), at_most(B2, B1), at_most(E1, E2), at_most(E2, E1)],
            Inside => all_of![at_most(E2, B2), less(B1, B2), less(E2, E1)],
            IntervalIn => all_of![at_most(B2, B1), at_most(E1, E2), less(B1, E1); NOT_EQUAL],
            IntervalDisjoint => all_of![less(B1, E1), less(B2, E2); APART],
            HasInside => all_of![at_most(B1, B2), at_most(E2, E1); NOT_EQUAL],
            Disjoint => &[APART],
            NotDisjoint => all_of![at_most(B1, E2), at_most(B2, E1)],
        }
    }

    pub(crate) fn holds_in(self, layout: Layout) -> bool {
        self.definition().iter().all(|clause| satisfies(layout, clause))
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Relation {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let local = name.strip_prefix("time:").unwrap_or(name);
        Self::all().find(|relation| relation.name().eq_ignore_ascii_case(local)).ok_or_else(|| {
            let known = NAMES.map(|(_, name)| name).join(", ");
            Error::new(ErrorKind::Usage, format!("`{name}` is none of the relations {known}"))
        })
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

    #[test]
    fn names_are_in_the_order_of_the_variants() {
        assert!(Relation::all().enumerate().all(|(index, relation)| relation as usize == index));
    }
}
