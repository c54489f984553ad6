//! How sure blame is.

use std::fmt;

/// How well the data tells which line of a finding is wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Confidence {
    /// The blamed slip is far likelier than all other explanations together.
    #[default]
    SingledOut,
    /// Any one of the blamed statements may be the wrong one.
    Tied,
    /// The search for the likeliest mending ran out of budget.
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
