//! The edits of a repair as a SARIF `fix`.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::check::report::{Finding, Repair, Report};
use crate::edit::{Documents, Edit, Rewrite, by_file};

pub(super) struct Fixes {
    documents: Documents,
    /// Where the lines of each file start, by the identity of its source.
    lines: FxHashMap<usize, Vec<usize>>,
}

impl Fixes {
    /// This reads the files that have repairs again.
    pub(super) fn of(report: &Report) -> Self {
        let repairs = report.findings.iter().filter_map(|finding| finding.repair.as_ref());
        Self { documents: Documents::open(repairs.flat_map(|it| &it.rewrites)), lines: FxHashMap::default() }
    }

    /// The `fixes` of a result, if its repair can be made in the text. `artifact` locates a file.
    pub(super) fn of_finding(&mut self, finding: &Finding, artifact: fn(&str) -> Value) -> Option<Value> {
        let Repair { safe, rewrites, .. } = finding.repair.as_ref()?;
        let change = |file: Vec<&Rewrite>| {
            Some(
                json!({"artifactLocation": artifact(file[0].source.name()), "replacements": self.replacements(&file)?}),
            )
        };
        let changes: Value = by_file(rewrites).into_iter().map(change).collect::<Option<_>>()?;
        let text = if *safe { "A safe repair" } else { "A repair that the data does not prove; check it" };
        Some(
            json!([{"description": {"text": text}, "artifactChanges": changes, "properties": {"safe": safe}}]),
        )
    }

    fn replacements(&mut self, file: &[&Rewrite]) -> Option<Value> {
        let document = self.documents.of(file[0]).ok()?;
        let (text, line_end) = (&document.encoded.text, document.encoded.line_end);
        let starts = self.lines.entry(file[0].source.identity()).or_insert_with(|| {
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let position = |at: usize| {
            let line = starts.partition_point(|&start| start <= at);
            (line, text[starts[line - 1]..at].encode_utf16().count() + 1)
        };
        let replacement = |Edit { span, new }: Edit| {
            let (start, end) = (position(span.start), position(span.end));
            json!({
                "deletedRegion": {"startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1},
                "insertedContent": {"text": new.replace('\n', line_end)},
            })
        };
        Some(document.plan(file).ok()?.into_iter().map(replacement).collect())
    }
}
