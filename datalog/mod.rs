//! The axioms, as crepe programs. Table, shape and rule numbers are those of Robaldo and
//! Batsakis (2026); a rule that the paper lacks is marked "ours".
//!
//! Each program sits behind a plain function. The programs that run on the whole input have
//! no joins, so they can be fed in batches that fit the processor's cache.

pub(crate) mod axioms;
pub(crate) mod endpoints;
pub(crate) mod entailment;
pub(crate) mod infinity;
pub(crate) mod meaning;
pub(crate) mod schema;
pub(crate) mod shapes;
pub(crate) mod skolem;
pub(crate) mod violations;

use std::ops::Range;

use crate::allen::layout::Side;

type Hasher = rustc_hash::FxBuildHasher;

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

const BATCH: usize = 2048;
/// Below this many tuples a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 16 * BATCH;

/// Runs `evaluate` on `0..count` in batches, the two halves side by side if there are many.
/// The results come in the order of the input, so no output depends on the threads.
pub(crate) fn in_batches<Output: Default + Send>(
    count: usize,
    evaluate: impl Fn(Range<usize>, &mut Output) + Sync,
) -> [Output; 2] {
    let run = |range: Range<usize>| {
        let mut output = Output::default();
        for start in range.clone().step_by(BATCH) {
            evaluate(start..range.end.min(start + BATCH), &mut output);
        }
        output
    };
    if count < WORTH_A_THREAD {
        return [run(0..count), Output::default()];
    }
    let (first, second) = side_by_side_if(count, || run(0..count / 2), || run(count / 2..count));
    [first, second]
}

/// Runs two jobs on two threads if `size` is worth it and a thread can be had, or else in turn.
pub(crate) fn side_by_side_if<First, Second: Send>(
    size: usize,
    first: impl FnOnce() -> First,
    second: impl Fn() -> Second + Sync,
) -> (First, Second) {
    if size < WORTH_A_THREAD {
        return (first(), second());
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        (first, thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(&second))
    })
}
