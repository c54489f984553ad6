//! The report as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::check::report::{Checked, Evidence, Finding, Repair, Report, Tally};

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Checked { files, triples, temporal_triples, entities, dated_entities } = report.checked;
    let checked = json!({
        "files": files, "triples": triples, "temporal_triples": temporal_triples,
        "entities": entities, "dated_entities": dated_entities,
    });
    let (verdict, notes) = (report.verdict(), json!(report.all_notes()));
    write!(out, "{{\"verdict\":\"{verdict}\",\n\"checked\":{checked},\n\"notes\":{},\n", Safe(&notes))?;
    writeln!(out, "\"vocabularies\":{},", json!(report.vocabularies))?;
    if report.baseline_match.has_baseline {
        let gone = report
            .baseline_match
            .gone()
            .map(|(file, it)| json!({"code": it.code.name(), "file": file, "triples": it.lines}));
        let baseline = json!({
            "verdict_on_new": report.verdict_on_new().to_string(),
            "known": tally(report.baseline_match.known),
            "gone": gone.collect::<Value>(),
        });
        writeln!(out, "\"baseline\":{},", Safe(&baseline))?;
    }
    if report.left_out.total() > 0 {
        writeln!(out, "\"left_out\":{},", tally(report.left_out))?;
    }
    if !report.graphs.is_empty() {
        out.write_all(b"\"graphs\":")?;
        write_array(
            out,
            report.graphs.iter().map(|(name, result)| match result {
                Ok(verdict) => json!({"file": name, "verdict": verdict.to_string()}),
                Err(error) => json!({"file": name, "error": error}),
            }),
        )?;
        out.write_all(b",\n")?;
    }
    out.write_all(b"\"findings\":")?;
    write_array(out, report.findings.iter().map(finding))?;
    out.write_all(b"}\n")
}

pub(super) fn finding(finding: &Finding) -> Value {
    let mut fields = json!({
        "code": finding.code.name(),
        "severity": finding.severity.to_string(),
        "message": finding.message,
        "help": finding.help,
        "focus": finding.focus.as_ref().map(ToString::to_string),
        "evidence": evidence(&finding.evidence),
        "blame": finding.blame.triples.iter().map(place).collect::<Value>(),
        "confidence": finding.blame.confidence.to_string(),
        "repair": finding.repair.as_ref().map(repair),
    });
    if let Some(rule) = &finding.rule {
        fields["rule"] = rule.to_string().into();
    }
    fields
}

fn tally(Tally { errors, warnings }: Tally) -> Value {
    json!({"errors": errors, "warnings": warnings})
}

fn place(cited: &Evidence) -> Value {
    with_cell(cited, json!({"triple": cited.to_string(), "file": cited.file(), "line": cited.line()}))
}

fn with_cell(cited: &Evidence, mut place: Value) -> Value {
    if cited.in_workbook().is_some() {
        (place["sheet"], place["cell"]) = (cited.sheet().into(), cited.cell().into());
    }
    place
}

fn repair(repair: &Repair) -> Value {
    let [remove, add] = [&repair.remove, &repair.add]
        .map(|triples| triples.iter().map(|[s, p, o]| format!("{s} {p} {o} .")).collect::<Vec<_>>());
    json!({"safe": repair.safe, "remove": remove, "add": add})
}

pub(crate) fn evidence(list: &[Evidence]) -> Value {
    let one = |cited: &Evidence| {
        with_cell(
            cited,
            json!({"triple": cited.to_string(), "file": cited.file(), "line": cited.line(), "column": cited.column(), "says": cited.says}),
        )
    };
    list.iter().map(one).collect()
}

/// Writes an array an item a line, without holding it all.
pub(crate) fn write_array(out: &mut dyn Write, items: impl Iterator<Item = Value>) -> io::Result<()> {
    out.write_all(b"[")?;
    for (at, item) in items.enumerate() {
        write!(out, "{}\n{}", if at == 0 { "" } else { "," }, Safe(&item))?;
    }
    out.write_all(b"]")
}

/// JSON that can go to a terminal: the control characters that JSON allows are escaped too.
pub(crate) struct Safe<'a>(pub &'a Value);

impl std::fmt::Display for Safe<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = serde_json::to_string(self.0).map_err(|_| std::fmt::Error)?;
        text.split_inclusive(crate::base::term::is_unprintable).try_for_each(|piece| {
            match piece.char_indices().next_back() {
                Some((at, last)) if crate::base::term::is_unprintable(last) => {
                    write!(out, "{}\\u{:04x}", &piece[..at], u32::from(last))
                }
                _ => out.write_str(piece),
            }
        })
    }
}
