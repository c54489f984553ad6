//! Which line of a finding is wrong, and how to mend it.

use super::Evidence;
use crate::base::term::Term;
use crate::edit::Rewrite;
use crate::explain::blame::Confidence;

/// A change that was tried, and that removed its finding and brought no new contradiction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// Whether the data singles the line out and entails its replacement, or only spelling changes.
    pub safe: bool,
    /// The triples to take out.
    pub remove: Vec<[Term; 3]>,
    /// The triples to put in their place.
    pub add: Vec<[Term; 3]>,
    /// The same, triple by triple. A triple that the input repeats has one for each copy.
    pub(crate) rewrites: Vec<Rewrite>,
}

/// The blame of a finding.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Blame {
    /// The triples that may be wrong, the likeliest first. All that show one slip are listed:
    /// a triple and its converse, or the copies of a date.
    pub triples: Vec<Evidence>,
    /// Whether they are one slip or rivals.
    pub confidence: Confidence,
    /// How many other statements were seen to disagree with the first.
    pub opposed_by: usize,
}
