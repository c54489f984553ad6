//! The report as SARIF 2.1.0, which code hosts show on the lines of a pull request.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::json::{Safe, write_array};
use super::marks::Shown;
use super::sarif_fixes::Fixes;
use super::{Finding, Report};
use crate::code::Code;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let rule = |code: Code| {
        json!({
            "id": code.name(),
            "shortDescription": {"text": code.summary()},
            "help": {"text": code.explanation(), "markdown": code.explanation()},
            "defaultConfiguration": {"level": code.default_severity().to_string()},
        })
    };
    let rules: Value = Code::all().map(rule).collect();
    let tool = json!({"driver": {"name": "owltime", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let notes = report.notes.iter().map(|note| json!({"level": "note", "message": message(note)}));
    let errors = report.graphs.iter().filter_map(|graph| graph.1.as_ref().err());
    let notifications: Value =
        notes.chain(errors.map(|error| json!({"level": "error", "message": message(error)}))).collect();
    let invocations =
        json!([{"executionSuccessful": !report.is_undecided, "toolExecutionNotifications": notifications}]);
    let schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
    write!(out, "{{\"$schema\":\"{schema}\",\"version\":\"2.1.0\",\"runs\":[{{\n\"tool\":{tool},\n")?;
    write!(out, "\"columnKind\":\"utf16CodeUnits\",\"invocations\":{},\n\"results\":", Safe(&invocations))?;
    let mut fixes = Fixes::of(report);
    let with_fixes = |finding| {
        let mut result = result(finding, &report.first_file);
        if let Some(fixes) = fixes.of_finding(finding, |file| place(file, None)["artifactLocation"].take()) {
            result["fixes"] = fixes;
        }
        result
    };
    write_array(out, report.findings.iter().map(with_fixes))?;
    out.write_all(b"}]}\n")
}

/// Braces and brackets are markup in a SARIF message, so the user's are escaped.
fn message(text: &str) -> Value {
    json!({"text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")})
}

fn result(finding: &Finding, first_file: &str) -> Value {
    let mut text = finding.message.clone();
    text.extend(finding.reason().map(|reason| format!(" ({reason})")));
    text.extend(finding.placed_help().map(|help| format!(". Help: {help}")));
    let mut shown = finding.shown();
    shown.sort_by_key(|line| line.in_blame.unwrap_or(usize::MAX));
    let marks = finding.marks();
    let related = shown.iter().zip(1_u32..).map(|(&Shown { cited, in_blame, .. }, id)| {
        let mut said = cited.says.clone().unwrap_or_else(|| cited.to_string());
        said.extend(marks.at(in_blame).map(|mark| format!(" ({mark})")));
        json!({"id": id, "physicalLocation": place(cited.file(), cited.line()), "message": message(&said)})
    });
    // Code hosts drop a result that has no place, so one about the whole input gets a file's top.
    let main = finding
        .main_line()
        .map_or_else(|| place(first_file, Some(1)), |cited| place(cited.file(), cited.line()));
    json!({
        "ruleId": finding.code.name(),
        "ruleIndex": finding.code.index(),
        "level": finding.severity.to_string(),
        "message": message(&text),
        "locations": [{"physicalLocation": main}],
        "relatedLocations": related.collect::<Value>(),
    })
}

fn place(file: &str, line: Option<u64>) -> Value {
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
    let mut place = json!({"artifactLocation": {"uri": uri}});
    if let Some(line) = line {
        place["region"] = json!({"startLine": line});
    }
    place
}
