//! The rules that were learnt, and the mapping that they make.

use std::io::{self, Write};

use crate::base::error::printable;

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
    pub(super) figures: String,
}

/// The rules that [`Graph::learn`](crate::Graph::learn) found. None is applied until the mapping is loaded.
#[derive(Clone, Debug)]
pub struct Proposals {
    pub(super) list: Vec<Proposal>,
    pub(super) prefixes: String,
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

    /// Writes them as a commented mapping.
    pub fn write_turtle(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(
            out,
            "# Rules that the data nearly always keeps. Delete those that are not true of the world,"
        )?;
        write!(out, "# and pass this file to `owltime check` with --mapping.\n{}", self.prefixes)?;
        if self.list.is_empty() {
            writeln!(out, "\n# No rule was found.")?;
        }
        for proposal in &self.list {
            let example = if proposal.exceptions > 0 { "example of an exception" } else { "example" };
            let details = [proposal.figures.clone(), format!("{example}: {}", proposal.example)];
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
