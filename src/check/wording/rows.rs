//! Words for a row that breaks one of its table's checks, in the table's own headers.

use super::lengths::figure;
use super::worded::Worded;
use crate::base::code::Code;
use crate::base::error::printable;
use crate::explain::breaches::Cited;
use crate::read::{Check, Doubt, Quote};
use crate::reason::Context;

/// There are none if the expectation is not a table's.
pub(crate) fn breach(context: &Context<'_>, Cited { breach, triples, .. }: &Cited) -> Option<Worded> {
    let store = context.store;
    let Doubt { check, row, cells, other, .. } = triples.iter().find_map(|&id| store.doubt(id))?;
    let cell = |at: usize| {
        let Quote { header, text } = &cells[at];
        match other {
            Some((name, theirs)) if *theirs == at => format!("`{header}` of {name} ({text})"),
            _ => format!("`{header}` ({text})"),
        }
    };
    // The row's own date comes first.
    let compared = |verb: &str| match other {
        Some((_, 1)) => format!("{} {verb} after {}", cell(0), cell(1)),
        _ => format!("{} {verb} before {}", cell(1), cell(0)),
    };
    let fault = match check {
        Check::WrittenDate => format!("{} disagrees with {}", cell(0), cell(1)),
        Check::WrittenLength => format!("{} is not the time from {} to {}", cell(2), cell(0), cell(1)),
        Check::WithinLife | Check::AfterPredecessor | Check::AfterParent => compared("is"),
        Check::UsualOrder => format!("{}, which is rare in this table", compared("is")),
        Check::UsuallyOneAtATime => format!("{}, though such rows seldom overlap", compared("is")),
        Check::NoGaps => format!("there is a gap between {} and {}", cell(0), cell(1)),
        Check::StillHeld => format!("{} says that it has not ended, yet {} is later", cell(0), cell(1)),
        Check::NotInFuture => format!("{} is in the future", cell(0)),
        Check::UsualDate => format!("{} is far from the dates of the other rows", cell(0)),
        Check::UsualLength => {
            let (length, limit) = (figure(breach.figure, breach.limit), breach.limit);
            format!("{} to {} is {length}, where {limit} is usual", cells[0].text, cells[1].text)
        }
    };
    // A curator has no use for the lines that we wrote to state the check.
    let evidence = triples.iter().filter(|&&id| !store.is_of_check(id)).map(|&id| (id, None)).collect();
    let own = if other.as_ref().is_some_and(|(_, theirs)| *theirs == 0) {
        breach.case.to
    } else {
        breach.case.from
    };
    Some(Worded {
        code: Code::Implausible,
        message: printable(&format!("{row}: {fault}")).into_owned(),
        help: None,
        focus: Some(context.interpretation.model.term(own)),
        evidence,
    })
}
