//! The rules that were learnt, and the mapping that they make.

use std::io::{self, Write};

use super::tally::Counts;
use crate::base::error::printable;
use crate::base::sorting::Sorting;
use crate::base::term::{EscapedIri, OWT};

/// A rule that the data nearly always keeps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proposal {
    /// The rule, in words.
    pub claim: String,
    /// The rule as Turtle, with the prefixes of [`Proposals::write_turtle`].
    pub statements: Vec<String>,
    /// How many cases agree with it. A case is a subject, a value or a link.
    pub support: u64,
    /// How many cases certainly break it.
    pub exceptions: u64,
    /// The share of the decided cases that agree, from 0 to 1.
    pub confidence: f64,
    /// One exception or, if there is none, one case that agrees.
    pub example: String,
    /// Sentences on how its dates are read.
    pub remarks: Vec<String>,
    /// Why it is only a near miss, if it is. A near miss is written commented out.
    pub objection: Option<String>,
    pub(super) kind: Kind,
    /// The cases as they were counted before any check.
    pub(super) counts: Counts,
    /// What one case is.
    pub(super) unit: &'static str,
}

/// What a proposal speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The meaning of dates and links.
    Dates,
    /// An axiom that facts can break.
    Facts,
    /// What is usual, with the rule's name.
    Expectation(String),
}

/// The rules that [`Graph::learn`](crate::Graph::learn) found. None is applied until the mapping is loaded.
#[derive(Clone, Debug)]
pub struct Proposals {
    pub(super) list: Vec<Proposal>,
    pub(super) prefixes: Vec<(String, String)>,
    pub(crate) notes: Vec<String>,
}

impl Proposals {
    /// The proposals, and then the near misses.
    pub fn iter(&self) -> impl Iterator<Item = &Proposal> {
        self.list.iter()
    }

    /// Sentences on what was left out of account.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn proposed(&self) -> impl Iterator<Item = &Proposal> {
        self.list.iter().filter(|proposal| proposal.objection.is_none())
    }

    pub(crate) fn has_expectations(&self) -> bool {
        self.list.iter().any(|proposal| matches!(proposal.kind, Kind::Expectation(_)))
    }

    /// `later` were learnt with these applied.
    pub(crate) fn append(&mut self, mut later: Self) {
        self.list.append(&mut later.list);
        self.list.order_by_key(|proposal| proposal.objection.is_some());
    }

    /// A note for each rule that is proposed.
    pub(crate) fn summary(&self) -> Vec<String> {
        let note = |proposal: &Proposal| match &proposal.kind {
            Kind::Expectation(name) => printable(&format!("learnt {name}: {}", proposal.claim)).to_string(),
            Kind::Dates | Kind::Facts => printable(&format!("learnt: {}", proposal.claim)).to_string(),
        };
        let notes: Vec<_> = self.proposed().map(note).collect();
        if notes.is_empty() { vec!["no rule was learnt".into()] } else { notes }
    }

    /// Declares the prefixes that the statements use.
    pub(super) fn prefix_lines(&self) -> String {
        let statements = self.list.iter().flat_map(|proposal| &proposal.statements);
        let tokens: Vec<_> = statements.flat_map(|line| line.split([' ', '^'])).collect();
        let is_used = |(prefix, namespace): &&(String, String)| {
            namespace == OWT
                || tokens.iter().any(|token| token.split_once(':').is_some_and(|(used, _)| used == prefix))
        };
        let declare = |(prefix, namespace): &(String, String)| {
            format!("@prefix {prefix}: <{}> .\n", EscapedIri(namespace))
        };
        let mut lines: Vec<_> = self.prefixes.iter().filter(is_used).map(declare).collect();
        lines.order();
        lines.concat()
    }

    /// Writes them as a commented mapping.
    pub fn write_turtle(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(
            out,
            "# Rules that the data nearly always keeps. Delete those that are not true of the world,"
        )?;
        write!(out, "# and pass this file to `owltime check` with --mapping.\n{}", self.prefix_lines())?;
        if self.list.is_empty() {
            writeln!(out, "\n# No rule was found.")?;
        }
        for proposal in &self.list {
            let example = if proposal.exceptions > 0 { "example of an exception" } else { "example" };
            let details = [proposal.figures(), format!("{example}: {}", proposal.example)];
            let objection = proposal.objection.iter().map(|why| format!("not proposed: {why}"));
            // Escaped, so that no name can end its comment.
            writeln!(out, "\n# {}.", printable(&proposal.claim))?;
            for line in details.into_iter().chain(proposal.remarks.iter().cloned()).chain(objection) {
                writeln!(out, "#   {}", printable(&line))?;
            }
            let mark = if proposal.objection.is_some() { "# " } else { "" };
            for statement in &proposal.statements {
                writeln!(out, "{mark}{statement}")?;
            }
        }
        Ok(())
    }
}
