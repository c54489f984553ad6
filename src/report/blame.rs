//! Which line of a finding is wrong, and how to mend it.

use std::fmt;

use super::Evidence;
use crate::fix::Rewrite;
use crate::graph::TripleId;
use crate::term::Term;

/// How well the data tells which line of a finding is wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Confidence {
    /// The blamed statement is wrong in every smallest mending of the graph.
    #[default]
    SingledOut,
    /// Any one of the blamed statements may be the wrong one.
    Tied,
    /// The search for the smallest mending ran out of budget.
    Guess,
}

impl fmt::Display for Confidence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::SingledOut => "singled-out",
            Self::Tied => "tied",
            Self::Guess => "guess",
        })
    }
}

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

/// What becomes of one triple of the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Change {
    pub triple: TripleId,
    /// It keeps its blank nodes. Without a replacement the triple is dropped.
    pub replacement: Option<[Term; 3]>,
}

/// The blame of a finding.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Blame {
    /// The triples that are equally likely to be wrong by count, the likeliest first. A triple
    /// and its converse or restatement are one statement, and are both listed.
    pub triples: Vec<Evidence>,
    /// Whether they are one statement or rivals.
    pub confidence: Confidence,
    /// How many other statements were seen to disagree with the first.
    pub opposed_by: usize,
}
