//! The library's results as JSON, with the field names of the classes that the package makes of them.
//! Unlike the command's JSON, it has each term in parts.

use std::sync::Arc;

use owltime::{Evidence, Fact, Finding, Length, Limit, Relations, Report, Term, When, Window};
use serde_json::{Value, json};

use crate::output::Draft;

/// The kind, the text, and the datatype or language.
pub fn term(term: &Term) -> Value {
    match term {
        Term::Iri(iri) => json!(["iri", iri, ""]),
        Term::Blank(label) => json!(["blank", label, ""]),
        Term::Literal { text, datatype } => json!(["literal", text, datatype]),
        Term::Tagged { text, language } => json!(["tagged", text, language]),
        other => json!(["tagged", other.to_string(), "und"]),
    }
}

fn triple(triple: &[Term; 3]) -> Value {
    triple.iter().map(term).collect()
}

fn evidence(list: &[Evidence]) -> Value {
    let one = |cited: &Evidence| {
        json!({
            "triple": triple(cited.triple()), "file": cited.file(), "line": cited.line(),
            "column": cited.column(), "says": cited.says(), "sheet": cited.sheet(), "cell": cited.cell(),
        })
    };
    list.iter().map(one).collect()
}

pub fn finding(finding: &Finding) -> Value {
    let repair = finding.repair.as_ref().map(|repair| {
        let [remove, add] =
            [&repair.remove, &repair.add].map(|list| list.iter().map(triple).collect::<Value>());
        json!({"safe": repair.safe, "remove": remove, "add": add})
    });
    json!({
        "code": finding.code.name(),
        "severity": finding.severity.to_string(),
        "message": finding.message,
        "help": finding.help,
        "focus": finding.focus.as_ref().map(term),
        "evidence": evidence(&finding.evidence),
        "blame": evidence(&finding.blame.triples),
        "confidence": finding.blame.confidence.to_string(),
        "repair": repair,
        "rule": finding.rule.as_ref().map(term),
    })
}

/// `errors` are those of the graphs that could not be checked.
pub fn report(report: Report, errors: Vec<Value>) -> Draft<Report> {
    let checked = report.checked();
    let data = json!({
        "verdict": report.verdict().to_string(),
        "findings": report.findings().iter().map(finding).collect::<Value>(),
        "checked": {
            "files": checked.files, "triples": checked.triples, "temporal_triples": checked.temporal_triples,
            "entities": checked.entities, "dated_entities": checked.dated_entities,
        },
        "notes": report.notes(),
        "vocabularies": report.vocabularies(),
        "errors": errors,
    });
    Draft::new(data, Arc::new(report))
        .format("text", |report, out| report.write_text(out, false))
        .format("json", |report, out| report.write_json(out))
        .format("shacl", |report, out| report.write_shacl(out))
        .format("sarif", |report, out| report.write_sarif(out))
        .format("concise", |report, out| report.write_concise(out))
        .format("github", |report, out| report.write_github(out))
        .format("csv", |report, out| report.write_csv(out))
}

pub fn relations(relations: &Relations) -> Value {
    let [entailed, possible] = [&relations.entailed, &relations.possible]
        .map(|list| list.iter().map(|relation| relation.name()).collect::<Value>());
    json!({"entailed": entailed, "possible": possible, "evidence": evidence(&relations.proof)})
}

pub fn when(when: &When) -> Value {
    let limit = |limit: &Limit| {
        json!({
            "text": limit.text, "moment": limit.moment, "inclusive": limit.is_inclusive,
            "evidence": evidence(&limit.proof),
        })
    };
    let window =
        |window: &Window| json!([window.earliest.as_ref().map(limit), window.latest.as_ref().map(limit)]);
    let length = |length: &Length| {
        json!({
            "text": length.text, "duration": length.duration, "inclusive": length.is_inclusive,
            "evidence": evidence(&length.proof),
        })
    };
    let lasting = [&when.duration.shortest, &when.duration.longest].map(|it| it.as_ref().map(length));
    json!([window(&when.beginning), window(&when.end), lasting])
}

pub fn fact(fact: Fact) -> Value {
    json!([triple(&fact.triple), fact.start, fact.end, fact.interval.as_ref().map(term)])
}
