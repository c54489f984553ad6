//! A baseline knows exactly the contradictions of the old lines.

use fastrand::Rng;
use owltime::{Baseline, Report, Severity, Verdict};

use crate::document::{Document, options};
use crate::generate::{inexact, small};
use crate::oracle::{Months, Oracle};
use crate::{Outcome, ensure, for_all};

fn recorded(document: &Document) -> String {
    let (report, mut text) = (document.load().check(&options().record_baseline()).unwrap(), Vec::new());
    report.write_baseline(&mut text, ".").unwrap();
    String::from_utf8(text).unwrap()
}

fn against(baseline: &str, document: &Document) -> Report {
    document.load().check(&options().baseline(Baseline::from_text("known", baseline).unwrap())).unwrap()
}

/// The graph with its instants and two entities as blank nodes, labelled at random.
fn with_blanks(document: &Document, rng: &mut Rng) -> Document {
    let mut names = [":s", ":t", ":u", ":v", ":a", ":b"];
    rng.shuffle(&mut names);
    let relabel = |term: &String| {
        names.iter().position(|name| name == term).map_or(term.clone(), |at| format!("_:n{at}"))
    };
    Document(document.0.iter().map(|triple| triple.each_ref().map(relabel)).collect())
}

fn unrelated_edits_bring_nothing_new(document: &Document) -> Outcome {
    let mut rng = Rng::with_seed(document.0.len() as u64);
    for has_blanks in [false, true] {
        let mut spell = || if has_blanks { with_blanks(document, &mut rng) } else { document.clone() };
        let (baseline, mut edited) = (recorded(&spell()), spell());
        if !document.check().findings().iter().any(|finding| finding.evidence.is_empty()) {
            edited.add("_:other", "time:before", ":unrelated");
        }
        rng.shuffle(&mut edited.0);
        let (report, mut text) = (against(&baseline, &edited), Vec::new());
        report.write_concise(&mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        ensure!(
            report.findings().is_empty() && !text.contains("gone"),
            "{baseline}{}{text}",
            edited.turtle()
        );
        ensure!(report.verdict() == edited.check().verdict(), "the verdict changed: {text}");
    }
    // Without a line, the same mistakes may have other evidence.
    let baseline = recorded(document);
    for gone in &document.0 {
        let rest = document.without(std::slice::from_ref(gone));
        for finding in against(&baseline, &rest).findings().iter().filter(|it| it.severity == Severity::Error)
        {
            let cited = rest.cited(&finding.evidence)?;
            let is_old = !Oracle::of_part(&cited, document, Months::ByLength).is_consistent();
            ensure!(!is_old, "without {gone:?}, {cited} is new to\n{baseline}");
        }
    }
    Ok(())
}

#[test]
fn a_baseline_survives_moves_labels_and_other_evidence() {
    for_all(200, small, unrelated_edits_bring_nothing_new);
    for_all(100, inexact, unrelated_edits_bring_nothing_new);
}

fn a_new_line_that_breaks_old_ones_is_reported(document: &Document) -> Outcome {
    let mut rng = Rng::with_seed(0);
    let is_consistent = |part: &Document, months| Oracle::of_part(part, document, months).is_consistent();
    for new in document.0.iter().take(3) {
        let old = document.without(std::slice::from_ref(new));
        let report = against(&recorded(&old), document);
        for _ in 0..4 {
            let mut part = Document(old.0.iter().filter(|_| rng.u8(..4) > 0).cloned().collect());
            let was_consistent = is_consistent(&part, Months::ByCalendar);
            part.0.push(new.clone());
            if was_consistent && !is_consistent(&part, Months::ByLength) {
                ensure!(report.verdict_on_new() == Verdict::Invalid, "{new:?} breaks {part}, and is hidden");
            }
        }
    }
    Ok(())
}

#[test]
fn a_known_finding_hides_no_new_one() {
    for_all(400, small, a_new_line_that_breaks_old_ones_is_reported);
}
