//! The promises that evidence makes.

use owltime::Severity;

use crate::document::{Document, is_schema};
use crate::generate::small;
use crate::oracle::{Months, Oracle};
use crate::{Outcome, ensure, for_all};

/// `is_consistent` judges a part of the document.
pub fn keeps_promises(document: &Document, is_consistent: impl Fn(&Document, Months) -> bool) -> Outcome {
    let (report, mut used) = (document.check(), Vec::new());
    for finding in report.findings().iter().filter(|finding| finding.severity == Severity::Error) {
        let (code, evidence) = (finding.code, document.cited(&finding.evidence)?);
        ensure!(!is_consistent(&evidence, Months::ByCalendar), "{code}: {evidence} is consistent");
        for triple in &evidence.0 {
            let rest = evidence.without(std::slice::from_ref(triple));
            let is_needed = finding.evidence.len() > 64 || is_consistent(&rest, Months::ByLength);
            ensure!(is_needed, "{code}: {evidence} does not need {triple:?}");
            ensure!(!used.contains(triple), "{code}: {triple:?} is in two findings");
        }
        used.extend(evidence.0.into_iter().filter(|triple| !is_schema(triple)));
    }
    let rest = document.without(&used);
    ensure!(is_consistent(&rest, Months::ByLength), "a mistake is left in {rest}");
    Ok(())
}

pub fn evidence_is_right(document: &Document) -> Outcome {
    keeps_promises(document, |part, months| Oracle::of_part(part, document, months).is_consistent())
}

#[test]
fn evidence_keeps_its_promises() {
    for_all(4000, small, evidence_is_right);
}
