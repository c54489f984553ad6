//! Blame and repairs, against trying every line with the oracle.

use owltime::{Confidence, Finding, Severity, Term};

use crate::document::{Document, Triple, is_schema, shorten};
use crate::generate::{inexact, small};
use crate::oracle::{Months, Oracle};
use crate::{Outcome, ensure, for_all};

fn errors(document: &Document) -> Vec<Finding> {
    document
        .check()
        .findings()
        .iter()
        .filter(|finding| finding.severity == Severity::Error)
        .cloned()
        .collect()
}

/// The lines that the graph is consistent without, each by itself.
fn single_cures(document: &Document, months: Months) -> Vec<Triple> {
    let cures = |triple: &&Triple| {
        let rest = document.without(std::slice::from_ref(triple));
        !is_schema(triple) && Oracle::of_part(&rest, document, months).is_consistent()
    };
    document.0.iter().filter(cures).cloned().collect()
}

fn blame_is_right(document: &Document) -> Outcome {
    let findings = errors(document);
    if findings.is_empty() {
        return Ok(());
    }
    let cures = single_cures(document, Months::ByCalendar);
    for Finding { code, blame, .. } in &findings {
        let blamed = document.cited(&blame.triples)?;
        ensure!(!blamed.0.is_empty(), "{code} has no blame");
        ensure!(blame.confidence != Confidence::Guess, "{code}: the blame of a small graph is a guess");
        ensure!(!blamed.0.iter().any(is_schema), "{code} blames schema: {blamed}");
        if !cures.is_empty() {
            let rest = document.without(&blamed.0);
            let is_mended = Oracle::of_part(&rest, document, Months::ByLength).is_consistent();
            ensure!(is_mended, "{code}: one line is wrong, and it is not in {blamed}");
        }
    }
    Ok(())
}

#[test]
fn one_wrong_line_is_among_the_blamed() {
    for_all(1500, small, blame_is_right);
    for_all(700, inexact, blame_is_right);
}

pub fn written(triples: &[[Term; 3]]) -> Vec<Triple> {
    triples.iter().map(|triple| triple.each_ref().map(|term| shorten(&term.to_string()))).collect()
}

fn repairs_mend(document: &Document) -> Outcome {
    let findings = errors(document);
    for Finding { code, repair, blame, .. } in &findings {
        let Some(repair) = repair else { continue };
        let (removed, added) = (written(&repair.remove), written(&repair.add));
        ensure!(removed.iter().all(|triple| document.0.contains(triple)), "{removed:?} is not stated");
        let mut mended = document.without(&removed);
        mended.0.extend(added.clone());
        if !single_cures(document, Months::ByCalendar).is_empty() {
            let is_mended = Oracle::of_part(&mended, &mended, Months::ByLength).is_consistent();
            ensure!(is_mended, "{code}: {added:?} for {removed:?} does not mend it");
        }
        let is_same_value = added.is_empty() && blame.confidence == Confidence::Tied;
        ensure!(
            !repair.safe || blame.confidence == Confidence::SingledOut || is_same_value,
            "{code}: a repair of a line that is not singled out is called safe"
        );
    }
    Ok(())
}

#[test]
fn the_repair_of_one_wrong_line_leaves_a_consistent_graph() {
    for_all(1500, small, repairs_mend);
    for_all(700, inexact, repairs_mend);
}
