//! The report as SARIF 2.1.0, which code hosts show on the lines of a pull request.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::json::{Safe, evidence, write_array};
use super::marks::Shown;
use super::sarif_fixes::Fixes;
use super::sarif_line_hash;
use crate::base::code::Code;
use crate::base::sorting::Sorting;
use crate::check::baseline::{digest, spelt};
use crate::check::report::{Evidence, Finding, Report};
use crate::read::Excerpt;

/// GitHub's limits on a result's related locations, and on the characters of a description.
const MOST_RELATED: usize = 100;
const MOST_DESCRIBED: usize = 1024;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let rule = |code: Code| {
        json!({
            "id": code.name(),
            "shortDescription": {"text": code.summary()},
            "fullDescription": {"text": description(code)},
            "help": {"text": code.explanation(), "markdown": code.explanation()},
            "defaultConfiguration": {"level": code.default_severity().to_string()},
        })
    };
    let rules: Value = Code::all().map(rule).collect();
    let tool = json!({"driver": {"name": "owltime", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let summary = report.baseline_match.has_baseline.then(|| report.summary());
    let notes = report.all_notes().into_iter().chain(summary);
    let notes = notes.map(|note| json!({"level": "note", "message": message(&note)}));
    let errors = report.graphs.iter().filter_map(|graph| graph.1.as_ref().err());
    let notifications: Value =
        notes.chain(errors.map(|error| json!({"level": "error", "message": message(error)}))).collect();
    let invocations =
        json!([{"executionSuccessful": !report.is_undecided, "toolExecutionNotifications": notifications}]);
    let schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
    write!(out, "{{\"$schema\":\"{schema}\",\"version\":\"2.1.0\",\"runs\":[{{\n\"tool\":{tool},\n")?;
    write!(out, "\"columnKind\":\"utf16CodeUnits\",\"invocations\":{},\n\"results\":", Safe(&invocations))?;
    let (mut fixes, mut seen) = (Fixes::of(report), FxHashMap::default());
    let hashes = line_hashes(report);
    let with_fixes = |finding| {
        let mut result = result(report, finding, &hashes, &mut seen);
        if let Some(fixes) = fixes.of_finding(finding, artifact) {
            result["fixes"] = fixes;
        }
        result
    };
    write_array(out, report.findings.iter().map(with_fixes))?;
    out.write_all(b"}]}\n")
}

/// GitHub's fingerprints, by file and line.
type LineHashes<'a> = BTreeMap<&'a str, BTreeMap<u64, String>>;

fn line_hashes(report: &Report) -> LineHashes<'_> {
    let mut lines = BTreeMap::<_, BTreeSet<_>>::new();
    for spot in report.findings.iter().map(|finding| report.spot(finding)) {
        lines.entry(spot.file).or_default().insert(spot.line);
    }
    lines.into_iter().map(|(file, lines)| (file, sarif_line_hash::of_lines(file, &lines))).collect()
}

/// The explanation up to its first example.
fn description(code: Code) -> String {
    let prose = code.explanation().split("```").next().unwrap_or_default();
    prose.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(MOST_DESCRIBED).collect()
}

/// Braces and brackets are markup in a SARIF message, so the user's are escaped.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
}

fn message(text: &str) -> Value {
    json!({"text": escaped(text)})
}

/// `seen` counts the results so far by their file and digest.
fn result<'a>(
    report: &'a Report,
    finding: &'a Finding,
    hashes: &LineHashes<'_>,
    seen: &mut FxHashMap<(&'a str, u64), usize>,
) -> Value {
    let mut text = finding.message_with_cell();
    text.extend(finding.reason().map(|reason| format!(" ({reason})")));
    text.extend(finding.placed_help().map(|help| format!(". Help: {help}")));
    let mut text = escaped(&text);
    let (mut shown, marks) = (finding.shown(), finding.marks());
    // A bundled mapping is no file of the repository.
    shown.retain(|line| line.cited.vocabulary.is_none());
    shown.order_by_key(|line| line.in_blame.unwrap_or(usize::MAX));
    let mut related = Vec::new();
    for (&Shown { cited, in_blame, .. }, id) in shown.iter().zip(1..=MOST_RELATED) {
        let mut said = cited.says.clone().unwrap_or_else(|| cited.to_string());
        said.extend(marks.at(in_blame).map(|mark| format!(" ({mark})")));
        let mut location = location(cited.file(), Some(cited));
        (location["id"], location["message"]) = (id.into(), message(&said));
        related.push(location);
        // GitHub shows only the related locations that the message links to.
        let name = cited.file().rsplit(['/', '\\']).next().unwrap_or_default();
        let lead = if id == 1 { ". Lines:" } else { "," };
        text += &format!("{lead} [{}:{}]({id})", escaped(name), escaped(&cited.line_or_cell()));
    }
    text.extend((shown.len() > MOST_RELATED).then(|| format!(" and {} more", shown.len() - MOST_RELATED)));
    let (spot, fingerprint) = (report.spot(finding), fingerprint(finding));
    let copy = *seen.entry((spot.file, fingerprint)).and_modify(|count| *count += 1).or_insert(1);
    let own = format!("{fingerprint:016x}:{copy}");
    // Where there is no such line to hash, GitHub has no value to compare with.
    let of_line = hashes[spot.file].get(&spot.line).unwrap_or(&own);
    json!({
        "ruleId": finding.code.name(),
        "ruleIndex": finding.code.index(),
        "level": finding.severity.to_string(),
        "message": {"text": text},
        "locations": [location(spot.file, finding.own_main_line())],
        "relatedLocations": related,
        "partialFingerprints": {"primaryLocationLineHash": of_line, "owltimeFinding/v1": own},
        "properties": {"evidence": evidence(&finding.evidence)},
    })
}

/// The same wherever the lines stand, and whatever their blank nodes are called.
fn fingerprint(finding: &Finding) -> u64 {
    let own = finding.evidence.iter().filter(|cited| cited.vocabulary.is_none());
    let mut lines: Vec<_> = match (finding.code, &finding.focus) {
        // These cite the first of any number of places.
        (Code::UnknownTerm, Some(term)) => vec![spelt(term)],
        (Code::WrongNamespace, _) => Vec::new(),
        (Code::UncomparedValue, _) => own.map(|cited| spelt(&cited.terms[1])).collect(),
        _ => own.map(|cited| cited.terms.each_ref().map(spelt).join(" ")).collect(),
    };
    lines.order();
    digest(lines.iter().map(String::as_str).chain([finding.code.name()]))
}

fn location(file: &str, cited: Option<&Evidence>) -> Value {
    let mut location = json!({"physicalLocation": place(file, cited)});
    if let Some(cell) = cited.and_then(Evidence::in_workbook) {
        location["logicalLocations"] =
            json!([{"name": cell.reference, "fullyQualifiedName": cell.to_string(), "kind": "element"}]);
    }
    location
}

/// Code hosts drop a result that has no line, so one that is unknown is the file's first.
fn place(file: &str, cited: Option<&Evidence>) -> Value {
    let (line, start, end) = match cited.and_then(|cited| cited.excerpt.as_deref()) {
        Some(Excerpt { line, column, text, span, .. }) => {
            // SARIF counts in UTF-16, where some characters take two columns.
            let wide = text[..span.start].chars().filter(|c| c.len_utf16() > 1).count() as u64;
            (*line, column + wide, column + wide + text[span.clone()].encode_utf16().count() as u64)
        }
        None => (1, 1, 1),
    };
    let region = json!({"startLine": line, "startColumn": start, "endLine": line, "endColumn": end});
    json!({"artifactLocation": artifact(file), "region": region})
}

fn artifact(file: &str) -> Value {
    let path = file.replace(std::path::MAIN_SEPARATOR, "/");
    let encode = |byte: u8| match byte {
        b'-' | b'.' | b'_' | b'~' | b'/' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = path.trim_start_matches("./").bytes().map(encode).collect();
    let uri = if Path::new(file).is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    };
    json!({"uri": uri})
}
