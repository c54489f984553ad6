//! The dense numbers that stand for entities, endpoints, statements and values.

use crate::time::allen::layout::Side;

/// A temporal entity. Entities are numbered from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entity(pub u32);

/// The beginning or the end of an entity, whether or not the input names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Endpoint(pub u32);

/// The index of the statement that a tuple follows from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cause(pub u32);

/// The index of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ValueId(pub u32);

impl Cause {
    /// For what holds of any entity, and for tuples whose cause nobody will ask for.
    pub(crate) const NONE: Self = Self(u32::MAX);
}

impl Entity {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn at(self, side: Side) -> Endpoint {
        Endpoint(self.0 << 1 | side as u32)
    }

    pub(crate) fn beginning(self) -> Endpoint {
        self.at(Side::Beginning)
    }

    pub(crate) fn end(self) -> Endpoint {
        self.at(Side::End)
    }

    /// The endpoints of this entity and another, in the order of a layout's corners.
    pub(crate) fn corners(self, other: Self) -> [Endpoint; 4] {
        [self.beginning(), self.end(), other.beginning(), other.end()]
    }
}

impl Endpoint {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn entity(self) -> Entity {
        Entity(self.0 >> 1)
    }

    pub(crate) fn side(self) -> Side {
        Side::BOTH[self.index() & 1]
    }
}
