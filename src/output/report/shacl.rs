//! The report as a SHACL validation report.

use std::io::{self, Write};

use crate::base::code::Severity;
use crate::base::term::{Quoted, RDF};
use crate::check::report::{Evidence, Finding, Report};

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "@prefix sh: <http://www.w3.org/ns/shacl#> .")?;
    writeln!(out, "@prefix rdf: <{RDF}> .")?;
    writeln!(out, "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .")?;
    writeln!(out, "@prefix code: <urn:owltime:code:> .")?;
    writeln!(out, "@prefix report: <urn:owltime:report:> .\n")?;
    // In SHACL any result, even a warning, means that the data does not conform.
    let conforms = report.tally().total() + report.baseline_match.known.total() == 0 && !report.is_undecided;
    write!(
        out,
        "[] a sh:ValidationReport ;\n  sh:conforms {conforms} ;\n  report:verdict \"{}\"",
        report.verdict()
    )?;
    for note in &report.all_notes() {
        write!(out, " ;\n  rdfs:comment {}", Quoted(note))?;
    }
    if report.baseline_match.known.total() > 0 {
        let note =
            format!("left out as the baseline has them: {}", report.baseline_match.known.in_words("known "));
        write!(out, " ;\n  rdfs:comment {}", Quoted(&note))?;
    }
    if report.is_undecided {
        open_result(out, "[]", "sh:Violation", "undecided", "the check could not be finished")?;
        write!(out, "\n  ]")?;
    }
    report.findings.iter().try_for_each(|finding| result(out, finding))?;
    writeln!(out, " .")
}

fn open_result(
    out: &mut dyn Write,
    focus: &str,
    severity: &str,
    code: &str,
    message: &str,
) -> io::Result<()> {
    write!(
        out,
        " ;\n  sh:result [\n    a sh:ValidationResult ;\n    sh:focusNode {focus} ;\n    sh:resultSeverity {severity} ;\n    \
         sh:sourceConstraintComponent code:{code} ;\n    sh:sourceShape code:{code}-shape ;\n    sh:resultMessage {}",
        Quoted(message)
    )
}

fn result(out: &mut dyn Write, finding: &Finding) -> io::Result<()> {
    let focus = finding.focus.as_ref().map_or("[]".into(), ToString::to_string);
    let severity = if finding.severity == Severity::Error { "sh:Violation" } else { "sh:Warning" };
    open_result(out, &focus, severity, finding.code.name(), &finding.message)?;
    if let Some(help) = &finding.help {
        write!(out, " ;\n    report:help {}", Quoted(help))?;
    }
    if !finding.blame.triples.is_empty() {
        list(out, "blame", &finding.blame.triples)?;
        write!(out, " ;\n    report:confidence \"{}\"", finding.blame.confidence)?;
    }
    if let Some(reason) = finding.reason() {
        write!(out, " ;\n    report:reason {}", Quoted(&reason))?;
    }
    list(out, "evidence", &finding.evidence)?;
    write!(out, "\n  ]")
}

fn list(out: &mut dyn Write, property: &str, triples: &[Evidence]) -> io::Result<()> {
    write!(out, " ;\n    report:{property} (")?;
    for cited in triples {
        let [subject, predicate, object] = &cited.terms;
        write!(out, "\n      [ rdf:subject {subject} ; rdf:predicate {predicate} ; rdf:object {object} ;")?;
        write!(out, "\n        report:file {}", Quoted(cited.file()))?;
        cited.line().map_or(Ok(()), |line| write!(out, " ; report:line {line}"))?;
        if let Some((sheet, cell)) = cited.sheet().zip(cited.cell()) {
            write!(out, " ; report:sheet {} ; report:cell {}", Quoted(sheet), Quoted(cell))?;
        }
        write!(out, " ]")?;
    }
    write!(out, " )")
}
