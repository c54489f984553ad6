//! Bounds, orders of endpoints, chains and doubt, among all else that the oracle judges.

use owltime::{Code, Verdict};

use crate::document::Document;
use crate::generate::inexact;
use crate::oracle::{Months, Oracle};
use crate::{Outcome, check, ensure, evidence, for_all, infer, reason};

#[test]
fn verdicts_equal_the_oracle() {
    for_all(600, inexact, check::verdict_is_right);
    for_all(300, inexact, check::order_of_lines_is_nothing);
}

#[test]
fn evidence_keeps_its_promises() {
    for_all(1000, inexact, evidence::evidence_is_right);
}

#[test]
fn answers_equal_the_oracle() {
    for_all(100, inexact, reason::relate_is_right);
    for_all(400, inexact, reason::when_is_right);
    for_all(50, inexact, infer::infer_is_right);
}

fn without_doubt(document: &Document) -> Document {
    Document(document.0.iter().map(|triple| triple.each_ref().map(|term| term.replace('~', ""))).collect())
}

/// A valid graph has the warning just if its doubtful values, taken as certain, would make it invalid.
fn doubt_is_right(document: &Document) -> Outcome {
    let (report, certain) = (document.check(), without_doubt(document));
    let warnings: Vec<_> = report.findings().iter().filter(|it| it.code == Code::DoubtfulConflict).collect();
    for warning in &warnings {
        let cited = document.cited(&warning.evidence)?;
        let holds = |part, whole, months| Oracle::of_part(part, whole, months).is_consistent();
        ensure!(holds(&cited, document, Months::ByLength), "{cited} needs no doubtful value");
        ensure!(!holds(&without_doubt(&cited), &certain, Months::ByCalendar), "{cited} is no conflict");
    }
    if report.verdict() == Verdict::Valid && warnings.is_empty() {
        ensure!(Oracle::of_part(&certain, &certain, Months::ByLength).is_consistent(), "no warning");
    }
    Ok(())
}

#[test]
fn a_conflict_that_needs_doubt_is_a_warning() {
    for_all(1000, inexact, doubt_is_right);
}

#[test]
fn the_graphs_have_every_outcome() {
    let reports: Vec<_> = (0..300).map(|seed| inexact(seed).check()).collect();
    let valid = reports.iter().filter(|report| report.verdict() == Verdict::Valid).count();
    assert!((75..=225).contains(&valid), "{valid} of 300 are valid");
    let findings = || reports.iter().flat_map(|report| report.findings());
    assert!(findings().any(|finding| finding.code == Code::DoubtfulConflict));
    assert!(findings().flat_map(|it| &it.evidence).any(|cited| cited.to_string().contains("ChainAxiom")));
}
