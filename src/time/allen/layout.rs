//! The ways two entities can lie on a timeline.

use std::sync::LazyLock;

/// One of an entity's two endpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Beginning,
    End,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Beginning, Self::End];
}

/// An endpoint of the first or the second entity of a pair: an index into a [`Layout`].
pub(crate) type Corner = usize;

pub(crate) const B1: Corner = 0;
pub(crate) const E1: Corner = 1;
pub(crate) const B2: Corner = 2;
pub(crate) const E2: Corner = 3;

/// The ranks of the four endpoints of two entities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout(pub [u8; 4]);

impl Layout {
    /// All 26 layouts: 13 of two proper intervals, and 13 with an instant.
    pub(crate) fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Layout>> = LazyLock::new(|| {
            let ranks = (0..=u8::MAX).map(|code| [6, 4, 2, 0].map(|shift| code >> shift & 3));
            ranks
                .filter(|ranks| ranks[B1] <= ranks[E1] && ranks[B2] <= ranks[E2])
                .map(Layout)
                .filter(|layout| *layout == Layout::of(layout.0))
                .collect()
        });
        &ALL
    }

    /// The layout of four positions.
    pub(crate) fn of<T: Ord>(positions: [T; 4]) -> Self {
        let is_first = |at: usize| !positions[..at].contains(&positions[at]);
        let rank = |of: &T| (0..4).filter(|&at| positions[at] < *of && is_first(at)).count() as u8;
        Self(positions.each_ref().map(rank))
    }

    /// How many pairs of endpoints the two put in another order.
    pub(crate) fn differences(self, other: Self) -> usize {
        let pairs = [(B1, B2), (B1, E2), (E1, B2), (E1, E2)].into_iter();
        pairs.filter(|&(a, b)| self.0[a].cmp(&self.0[b]) != other.0[a].cmp(&other.0[b])).count()
    }

    pub(crate) fn converse(self) -> Self {
        Self([B2, E2, B1, E1].map(|corner| self.0[corner]))
    }
}
