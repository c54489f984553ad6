//! The relations of OWL-Time.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, ErrorKind};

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
    fn names_are_in_the_order_of_the_variants() {
        assert!(Relation::all().enumerate().all(|(index, relation)| relation as usize == index));
    }
}
