//! Relations as clauses over the order of endpoints.

use std::sync::OnceLock;

use super::AllenSet;
use super::layout::{B1, B2, Corner, E1, E2, Layout};
use crate::base::sorting::Sorting;

/// How two points compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    Differs,
}

/// A comparison of two points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom<Point>(pub Point, pub Comparison, pub Point);

impl<Point: Copy> Atom<Point> {
    pub(crate) fn map<Other>(self, place: impl Fn(Point) -> Other) -> Atom<Other> {
        Atom(place(self.0), self.1, place(self.2))
    }

    /// Whether the atom is true where each point has this position.
    pub(crate) fn holds<T: Ord>(self, position: impl Fn(Point) -> T) -> bool {
        let order = position(self.0).cmp(&position(self.2));
        match self.1 {
            Comparison::Less => order.is_lt(),
            Comparison::AtMost => order.is_le(),
            Comparison::Differs => order.is_ne(),
        }
    }

    /// The atoms that together say this one is false.
    pub(crate) fn denial(self) -> Vec<Self> {
        let Self(left, comparison, right) = self;
        let at_most = |left, right| Self(left, Comparison::AtMost, right);
        match comparison {
            Comparison::Less => vec![at_most(right, left)],
            Comparison::AtMost => vec![Self(right, Comparison::Less, left)],
            Comparison::Differs => vec![at_most(left, right), at_most(right, left)],
        }
    }
}

/// Atoms of which at least one is true.
pub(crate) type Clause = &'static [Atom<Corner>];

pub(crate) fn satisfies(layout: Layout, clause: &[Atom<Corner>]) -> bool {
    clause.iter().any(|atom| atom.holds(|corner| layout.0[corner]))
}

/// Whether the clause can be settled without search: all its atoms but one say "differs".
pub(crate) fn is_horn<Point>(clause: &[Atom<Point>]) -> bool {
    clause.iter().filter(|atom| atom.1 != Comparison::Differs).count() <= 1
}

/// Clauses that, for two proper intervals, say exactly that their relation is in `set`.
///
/// Plain order comes first, then Horn clauses, then the rest, each only while it still rules
/// something out. So a convex set gives order alone, and an ORD-Horn set needs no search.
pub(crate) fn of_union(set: AllenSet) -> &'static [Vec<Atom<Corner>>] {
    static KNOWN: [OnceLock<Vec<Vec<Atom<Corner>>>>; 1 << 13] = [const { OnceLock::new() }; 1 << 13];
    KNOWN[usize::from(set.bits())].get_or_init(|| {
        if set.is_empty() {
            return vec![vec![Atom(B1, Comparison::Less, B1)]];
        }
        let mut left = AllenSet::ALL;
        let mut chosen = Vec::new();
        for (clause, allowed) in candidates() {
            if set.is_subset(*allowed) && !left.is_subset(*allowed) {
                left = left.intersection(*allowed);
                chosen.push(clause.clone());
            }
        }
        chosen
    })
}

/// Every clause with at most one comparison for each pair of endpoints, and the relations
/// that it allows; the simplest and then the strongest first.
fn candidates() -> &'static [(Vec<Atom<Corner>>, AllenSet)] {
    static ALL: OnceLock<Vec<(Vec<Atom<Corner>>, AllenSet)>> = OnceLock::new();
    ALL.get_or_init(|| {
        use Comparison::{AtMost, Differs, Less};
        let mut clauses = vec![Vec::new()];
        for (a, b) in [(B1, B2), (B1, E2), (E1, B2), (E1, E2)] {
            let atoms = [(a, Less, b), (b, Less, a), (a, AtMost, b), (b, AtMost, a), (a, Differs, b)];
            for shorter in clauses.clone() {
                clauses.extend(atoms.map(|(l, c, r)| [&shorter[..], &[Atom(l, c, r)]].concat()));
            }
        }
        let mut all: Vec<_> = (clauses.into_iter())
            .map(|clause| {
                let allowed = AllenSet::matching(|layout| satisfies(layout, &clause));
                (clause, allowed)
            })
            .collect();
        all.order_by_key(|(clause, allowed)| {
            (!is_order(clause), !is_horn(clause), clause.len(), allowed.len())
        });
        all
    })
}

/// Whether the clause is a single `<` or `<=`.
pub(crate) fn is_order<Point>(clause: &[Atom<Point>]) -> bool {
    matches!(clause, [Atom(_, Comparison::Less | Comparison::AtMost, _)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_union_is_exact_and_the_known_classes_have_their_sizes() {
        let (mut convex, mut horn) = (0, 0);
        for set in (0..1 << 13).map(AllenSet::from_bits) {
            let clauses = of_union(set);
            let allowed = AllenSet::matching(|l| clauses.iter().all(|clause| satisfies(l, clause)));
            assert_eq!(allowed, set);
            convex += usize::from(clauses.iter().all(|clause| is_order(clause)));
            horn += usize::from(clauses.iter().all(|clause| is_horn(clause)));
        }
        assert_eq!((convex, horn), (83, 868));
    }
}
