//! The finding codes.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, ErrorKind};

/// The manual's page on the codes. [`Code::explanation`] gives its sections.
const MANUAL: &str = include_str!("../../docs/codes.md");

/// The kind of a finding. It prints as on the command line.
///
/// ```
/// let code: owltime::Code = "order-cycle".parse()?;
/// assert_eq!(code.default_severity(), owltime::Severity::Error);
/// assert!(code.explanation().contains("time:before"));
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    /// Relations contradict each other, whatever the dates.
    OrderCycle,
    /// Relations contradict values.
    DateConflict,
    /// An entity's own two values are reversed.
    EndsBeforeBeginning,
    /// One node is both an instant and a proper interval.
    InstantAndInterval,
    /// A node has two `inXSDDateTime` literals, or values that exclude each other.
    MultipleValues,
    /// An infinity has a value, or something beyond it.
    InfinityMisuse,
    /// A duration is negative or does not fit.
    DurationMismatch,
    /// A value cannot be read.
    InvalidValue,
    /// An `inXSDDateTime` is no `xsd:dateTime`.
    WrongDatatype,
    /// An `inXSDDateTime` has no time zone.
    MissingTimezone,
    /// A functional property certainly has two values at one time.
    FactConflict,
    /// A value is used, though it has the wrong datatype or stands in place of a node.
    LooseValue,
    /// A file spells the OWL-Time namespace wrongly.
    WrongNamespace,
    /// A term is not in OWL-Time.
    UnknownTerm,
    /// A value cannot be placed on the timeline.
    UncomparedValue,
    /// The input holds no temporal statement.
    NothingToCheck,
    /// A contradiction that needs an approximate or uncertain value.
    DoubtfulConflict,
    /// A file in a folder looks like RDF, but cannot be read.
    UnreadableFile,
    /// The data certainly breaks an `owt:Expectation`.
    Implausible,
}

/// Each code's name and default severity, the errors first. Its text is the manual's section of that name.
const TABLE: &[(Code, &str, Severity)] = &[
    (Code::OrderCycle, "order-cycle", Severity::Error),
    (Code::DateConflict, "date-conflict", Severity::Error),
    (Code::EndsBeforeBeginning, "ends-before-beginning", Severity::Error),
    (Code::InstantAndInterval, "instant-and-interval", Severity::Error),
    (Code::MultipleValues, "multiple-values", Severity::Error),
    (Code::InfinityMisuse, "infinity-misuse", Severity::Error),
    (Code::DurationMismatch, "duration-mismatch", Severity::Error),
    (Code::InvalidValue, "invalid-value", Severity::Error),
    (Code::WrongDatatype, "wrong-datatype", Severity::Error),
    (Code::MissingTimezone, "missing-timezone", Severity::Error),
    (Code::FactConflict, "fact-conflict", Severity::Error),
    (Code::LooseValue, "loose-value", Severity::Warning),
    (Code::WrongNamespace, "wrong-namespace", Severity::Warning),
    (Code::UnknownTerm, "unknown-term", Severity::Warning),
    (Code::UncomparedValue, "uncompared-value", Severity::Warning),
    (Code::NothingToCheck, "nothing-to-check", Severity::Warning),
    (Code::DoubtfulConflict, "doubtful-conflict", Severity::Warning),
    (Code::UnreadableFile, "unreadable-file", Severity::Warning),
    (Code::Implausible, "implausible", Severity::Warning),
];

/// How much a finding weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It makes the input invalid.
    Error,
    /// It is reported, and leaves the verdict alone.
    Warning,
}

impl Code {
    /// Whether it says that the input cannot be true, even leaving doubtful values aside.
    pub(crate) fn is_contradiction(self) -> bool {
        use Code::*;
        matches!(
            self,
            OrderCycle
                | DateConflict
                | EndsBeforeBeginning
                | InstantAndInterval
                | MultipleValues
                | InfinityMisuse
                | DurationMismatch
                | FactConflict
        )
    }

    /// Every code, the errors first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|row| row.0)
    }

    /// The code's place in [`Self::all`].
    pub(crate) fn index(self) -> usize {
        Self::all().position(|code| code == self).expect("the table has every code")
    }

    /// The name, such as `order-cycle`.
    pub fn name(self) -> &'static str {
        TABLE[self.index()].1
    }

    /// The severity, unless [`Options`](crate::Options) say otherwise.
    pub fn default_severity(self) -> Severity {
        TABLE[self.index()].2
    }

    /// What the code means and why it matters, with a broken and a mended example, in Markdown.
    /// The first line is a summary.
    pub fn explanation(self) -> &'static str {
        let section = MANUAL.split("\n## ").find_map(|section| section.strip_prefix(self.name()));
        section.unwrap_or_default().trim()
    }

    pub(crate) fn summary(self) -> &'static str {
        self.explanation().lines().next().unwrap_or_default()
    }
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Code {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|code| code.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let nearest = nearest(name, Self::all().map(Self::name));
            Error::new(ErrorKind::Usage, format!("there is no code `{name}`; the nearest is `{nearest}`"))
        })
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// The one of `known` that is spelt most like `name`.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> &'a str {
    let name: String = name.chars().take(64).collect();
    let lower = name.to_lowercase();
    let likeness = |other: &&str| {
        let other_lower = other.to_lowercase();
        let alike = strsim::normalized_damerau_levenshtein(&lower, &other_lower)
            + strsim::jaro_winkler(&lower, &other_lower);
        alike + strsim::jaro(&name, other) / 100.0
    };
    known.max_by(|one, other| likeness(one).total_cmp(&likeness(other))).unwrap_or_default()
}
