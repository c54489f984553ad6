//! The promises that evidence makes.

use owltime::{Code, Options, Severity, Verdict};

use crate::document::{Document, is_schema, options};
use crate::generate::small;
use crate::oracle::{Months, Oracle};
use crate::{Outcome, ensure, for_all};

/// `is_consistent` judges a part of the document.
pub fn keeps_promises(document: &Document, is_consistent: impl Fn(&Document, Months) -> bool) -> Outcome {
    let (report, mut cited) = (document.check(), Vec::new());
    for finding in report.findings().iter().filter(|finding| finding.severity == Severity::Error) {
        let (code, evidence) = (finding.code, document.cited(&finding.evidence)?);
        ensure!(!is_consistent(&evidence, Months::ByCalendar), "{code}: {evidence} is consistent");
        for triple in &evidence.0 {
            let rest = evidence.without(std::slice::from_ref(triple));
            let is_needed = finding.evidence.len() > 64 || is_consistent(&rest, Months::ByLength);
            ensure!(is_needed, "{code}: {evidence} does not need {triple:?}");
        }
        cited.push(Vec::from_iter(evidence.0.into_iter().filter(|triple| !is_schema(triple))));
    }
    let used = cited.concat();
    // A finding may share lines only to show a wrong one that no other finding has.
    let is_own = |line| used.iter().filter(|&other| other == line).count() == 1;
    let without_own: Vec<_> = cited.iter().filter(|lines| !lines.iter().any(is_own)).flatten().collect();
    for (at, line) in without_own.iter().enumerate() {
        ensure!(
            !without_own[..at].contains(line),
            "{line:?} is in two findings that have no line of their own"
        );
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

/// A contradiction that some of the lines make shows however many other codes are silenced.
fn silencing_hides_nothing(document: &Document) -> Outcome {
    let (graph, mut rng) = (document.load(), fastrand::Rng::with_seed(0));
    for _ in 0..4 {
        let part = Document(document.0.iter().filter(|_| rng.u8(..5) > 0).cloned().collect());
        for finding in part.check().findings().iter().filter(|finding| finding.severity == Severity::Error) {
            // The whole graph may allow a closing midnight that the part does not.
            let evidence = part.cited(&finding.evidence)?;
            if Oracle::of_part(&evidence, document, Months::ByLength).is_consistent() {
                continue;
            }
            for silence in [Options::allow, Options::warn] {
                let others = Code::all().filter(|&code| code != finding.code);
                let report = graph.check(&others.fold(options(), silence)).unwrap();
                ensure!(report.verdict() == Verdict::Invalid, "{} in {evidence} is hidden", finding.code);
                for shown in report.findings().iter().filter(|shown| shown.severity == Severity::Error) {
                    let cited = document.cited(&shown.evidence)?;
                    let is_consistent = Oracle::of_part(&cited, document, Months::ByCalendar).is_consistent();
                    ensure!(!is_consistent, "{cited} is consistent");
                }
            }
        }
    }
    Ok(())
}

#[test]
fn silencing_one_code_hides_no_other() {
    for_all(1000, small, silencing_hides_nothing);
}
