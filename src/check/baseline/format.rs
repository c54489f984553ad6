//! A baseline as text.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::{Entry, Files, Known, Version, relative};
use crate::base::error::{Error, ErrorKind};
use crate::base::sorting::Sorting;

const HEADER: &str = "owltime baseline ";
const VERSION: &str = "2";
const NEAR: &str = "near";

/// Writes what is known, sorted, with the files' names relative to `folder`.
pub(crate) fn write(files: &Files, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
    let files: BTreeMap<_, _> = files
        .iter()
        .map(|(file, known)| (serde_json::json!(relative(file, folder)).to_string(), known))
        .collect();
    writeln!(out, "{HEADER}{VERSION}")?;
    for (file, known) in &files {
        let mut entries: Vec<_> = known.entries.iter().collect();
        entries.order_by_key(|&entry| (entry.code.name(), &entry.lines));
        for Entry { code, lines } in entries {
            writeln!(out, "\n{code} {file}")?;
            lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        }
    }
    for (file, known) in files.iter().filter(|(_, known)| !known.near.is_empty()) {
        let mut near = known.near.clone();
        near.order();
        writeln!(out, "\n{NEAR} {file}")?;
        // Lines break by content, so that one more digest changes one line.
        for alike in near.chunk_by(|one, other| one >> 56 == other >> 56) {
            let digests: Vec<_> = alike.iter().map(|digest| format!("{digest:016x}")).collect();
            writeln!(out, "  {}", digests.join(" "))?;
        }
    }
    Ok(())
}

/// What the indented lines belong to.
enum Section<'a> {
    None,
    Entry(&'a mut Vec<String>),
    Near(&'a mut Vec<u64>),
}

pub(super) fn read(text: &str) -> Result<(Version, Files), Error> {
    let fault = |cause: String, line: u64| Error::new(ErrorKind::Syntax, cause).at_line(line);
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_end).zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.trim_start().starts_with('#'));
    let version = match lines.next().and_then(|(line, at)| Some((line.strip_prefix(HEADER)?, at))) {
        Some(("1", _)) => Version::First,
        Some((VERSION, _)) => Version::Current,
        Some((other, at)) => {
            let cause =
                format!("this baseline has format version {other}, and this owltime reads 1 and {VERSION}");
            return Err(fault(cause, at));
        }
        None => {
            return Err(fault(format!("this is no baseline: it should begin with `{HEADER}{VERSION}`"), 1));
        }
    };
    let (mut files, mut section) = (Files::new(), Section::None);
    for (line, at) in lines {
        match (&mut section, line.starts_with([' ', '\t'])) {
            (Section::Entry(triples), true) => triples.push(line.trim_start().to_owned()),
            (Section::Near(near), true) => {
                for word in line.split_whitespace() {
                    let digest = u64::from_str_radix(word, 16);
                    near.push(digest.map_err(|_| fault(format!("`{word}` is no digest"), at))?);
                }
            }
            _ => {
                let parsed = line
                    .split_once(' ')
                    .and_then(|(word, file)| Some((word, serde_json::from_str(file).ok()?)));
                let Some((word, file)) = parsed else {
                    let cause = "an entry should begin here, with a code and a file's name in quotes";
                    return Err(fault(cause.into(), at));
                };
                let Known { entries, near } = files.entry(file).or_default();
                section = if word == NEAR {
                    Section::Near(near)
                } else {
                    let code = word.parse().map_err(|error: Error| error.at_line(at))?;
                    Section::Entry(&mut entries.push_mut(Entry { code, lines: Vec::new() }).lines)
                };
            }
        }
    }
    Ok((version, files))
}
