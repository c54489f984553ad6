//! Sets of Allen's 13 relations.

use std::fmt;
use std::sync::LazyLock;

use super::Relation;
use super::layout::Layout;

/// A set of Allen's 13 relations: what is known about two proper intervals.
///
/// ```
/// use owltime::{AllenSet, Relation};
///
/// let meets = AllenSet::from(Relation::IntervalMeets);
/// assert_eq!(meets.compose(meets), AllenSet::from(Relation::IntervalBefore));
/// assert_eq!(meets.converse(), AllenSet::from(Relation::IntervalMetBy));
/// assert_eq!(AllenSet::from(Relation::IntervalIn).len(), 3);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AllenSet(u16);

/// The one layout of each of the 13 relations.
static LAYOUTS: LazyLock<Vec<Layout>> = LazyLock::new(|| {
    let layout_of = |basic: Relation| Layout::all().iter().find(|&&layout| basic.holds_in(layout));
    AllenSet::ALL.iter().filter_map(layout_of).copied().collect()
});

/// What can hold between `x` and `z`, by the relations of `x` to `y` and of `y` to `z`.
static COMPOSITION: LazyLock<[[AllenSet; 13]; 13]> = LazyLock::new(|| {
    // Six positions are enough for any order of the endpoints of three intervals.
    let intervals: Vec<_> = (0..6).flat_map(|end| (0..end).map(move |start| (start, end))).collect();
    let index = |x: (u8, u8), y: (u8, u8)| {
        let layout = Layout::of([x.0, x.1, y.0, y.1]);
        LAYOUTS.iter().position(|&known| known == layout).unwrap_or_default()
    };
    let mut table = [[AllenSet::EMPTY; 13]; 13];
    for &x in &intervals {
        for &y in &intervals {
            for &z in &intervals {
                table[index(x, y)][index(y, z)].0 |= 1 << index(x, z);
            }
        }
    }
    table
});

impl AllenSet {
    /// No relation: a contradiction.
    pub const EMPTY: Self = Self(0);
    /// All 13 relations: nothing is known.
    pub const ALL: Self = Self((1 << 13) - 1);

    /// The relations in the set.
    pub fn iter(self) -> impl Iterator<Item = Relation> {
        Relation::all().filter(move |&relation| self.contains(relation))
    }

    /// Whether `relation` is one of Allen's 13 and in the set.
    pub fn contains(self, relation: Relation) -> bool {
        relation.is_allen() && self.0 >> relation as u16 & 1 == 1
    }

    /// How many relations the set holds.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether the set holds no relation.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The relations in both sets.
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The relations in either set.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The same knowledge with the two intervals swapped.
    #[must_use]
    pub fn converse(self) -> Self {
        Self::matching(|layout| self.iter().any(|basic| basic.holds_in(layout.converse())))
    }

    /// What can hold from `x` to `z`, given this set from `x` to `y` and `next` from `y` to `z`.
    #[must_use]
    pub fn compose(self, next: Self) -> Self {
        let pairs = self.iter().flat_map(|first| next.iter().map(move |second| (first, second)));
        pairs
            .map(|(first, second)| COMPOSITION[first as usize][second as usize])
            .fold(Self::EMPTY, Self::union)
    }

    pub(crate) fn is_subset(self, other: Self) -> bool {
        self.intersection(other) == self
    }

    pub(crate) fn matching(test: impl Fn(Layout) -> bool) -> Self {
        let bits = LAYOUTS.iter().enumerate().map(|(at, &layout)| u16::from(test(layout)) << at);
        Self(bits.sum())
    }

    pub(crate) fn bits(self) -> u16 {
        self.0
    }

    #[cfg(test)]
    pub(crate) fn from_bits(bits: u16) -> Self {
        Self(bits)
    }
}

/// The basic relations in which `relation` holds between two proper intervals.
impl From<Relation> for AllenSet {
    fn from(relation: Relation) -> Self {
        Self::matching(|layout| relation.holds_in(layout))
    }
}

impl FromIterator<Relation> for AllenSet {
    fn from_iter<I: IntoIterator<Item = Relation>>(relations: I) -> Self {
        relations.into_iter().map(Self::from).fold(Self::EMPTY, Self::union)
    }
}

impl fmt::Debug for AllenSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Batsakis, Petrakis, Tachmazidis and Antoniou (2017) list 28 of them, all but `ALL`.
    #[test]
    fn composition_and_intersection_close_the_basic_relations_at_29() {
        let mut closure: BTreeSet<_> = AllenSet::ALL.iter().map(AllenSet::from).collect();
        loop {
            let pairs = closure.iter().flat_map(|&a| closure.iter().map(move |&b| (a, b)));
            let next: BTreeSet<_> = pairs
                .flat_map(|(a, b)| [a.compose(b), a.intersection(b)])
                .filter(|set| !set.is_empty())
                .collect();
            if next == closure {
                break;
            }
            closure = next;
        }
        assert_eq!(closure.len(), 29);
        assert!(closure.contains(&AllenSet::ALL));
        let sizes = |size| closure.iter().filter(|set| set.len() == size).count();
        assert_eq!([1, 3, 5, 9, 11].map(sizes), [13, 8, 4, 1, 2]);
    }
}
