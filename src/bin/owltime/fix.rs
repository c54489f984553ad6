//! `fix`.

use std::collections::HashSet;
use std::io::{self, Write};

use owltime::{Error, Finding, Fixed, Fixing, Loader, Repair, Term, Verdict};

use crate::Status;
use crate::args::Fix;
use crate::console::Console;
use crate::output::Output;
use crate::project::Project;

/// How many findings without a repair are listed for each graph. `check` shows them in full.
const MOST_WITHOUT_REPAIR: usize = 20;
/// What the datatypes of the dates in a table begin with.
const DATE_IN_CELL: &str = "urn:owltime:tableDate";

pub fn fix(args: &Fix, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(&args.input, &out, console)?.for_strategy(args.strategy);
    let options = project.options(&args.levels).strategy(args.strategy);
    let fixing = Fixing::new().include_unsafe(args.r#unsafe).only_files(args.write);
    let mend = |loader: Loader| {
        let fixed = loader.fix(&options, fixing)?;
        if args.write {
            fixed.write_files()?;
        }
        Ok::<_, Error>(fixed)
    };
    let (mut results, mut has_failed) = (Vec::new(), false);
    if args.each || project.settings.each && !args.no_each {
        project.each(|_, loader| match loader.and_then(mend) {
            Ok(fixed) => results.push(fixed),
            Err(error) => {
                has_failed = true;
                console.error(error);
            }
        });
    } else {
        results.push(mend(project.whole()?)?);
    }
    let (is_terminal, colour) = (out.is_terminal(), out.has_colour());
    out.write_whole(|out| {
        let write =
            |fixed| if is_terminal { show_diff(fixed, colour, out) } else { fixed.write_diff(&mut *out) };
        Ok(results.iter().try_for_each(write)?)
    })?;
    results.iter().for_each(|fixed| list_left(fixed, console));
    let has = |verdict| results.iter().any(|fixed| fixed.report().verdict() == verdict);
    let verdict =
        [Verdict::Invalid, Verdict::Undecided].into_iter().find(|&it| has(it)).unwrap_or(Verdict::Valid);
    if !results.is_empty() {
        console.tell(summary(&results, verdict, args.write));
    }
    Ok(if has_failed { Status::CouldNotRun } else { verdict.into() })
}

/// The diff for a terminal, which must not act on what the file holds.
fn show_diff(fixed: &Fixed, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut diff = Vec::new();
    fixed.write_diff(&mut diff)?;
    String::from_utf8_lossy(&diff).lines().try_for_each(|line| match line.bytes().next() {
        Some(b'-') if colour => writeln!(out, "\x1b[31m{}\x1b[0m", inert(line)),
        Some(b'+') if colour => writeln!(out, "\x1b[32m{}\x1b[0m", inert(line)),
        _ => writeln!(out, "{}", inert(line)),
    })
}

fn inert(text: &str) -> String {
    let is_active = |c: char| {
        c != '\t' && c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars().map(|c| if is_active(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

fn list_left(fixed: &Fixed, console: &Console) {
    let (mut without_repair, mut listed) = (0, HashSet::new());
    for (finding, reason) in fixed.left() {
        let (Some(repair), Some(reason)) = (&finding.repair, reason) else {
            without_repair += 1;
            if without_repair <= MOST_WITHOUT_REPAIR {
                console.tell(format_args!("left: {}\n  no repair was found", headline(finding)));
            }
            continue;
        };
        console.tell(format_args!("left: {}\n  {reason}", headline(finding)));
        if !listed.insert((&repair.remove, &repair.add)) {
            continue;
        }
        if let Some(edits) = edits_of_cells(finding, repair) {
            edits.iter().for_each(|edit| console.tell(format_args!("  {}", inert(edit))));
        } else {
            for (sign, triples) in [('-', &repair.remove), ('+', &repair.add)] {
                triples.iter().for_each(|[s, p, o]| console.tell(format_args!("  {sign} {s} {p} {o} .")));
            }
        }
    }
    if without_repair > MOST_WITHOUT_REPAIR {
        let more = without_repair - MOST_WITHOUT_REPAIR;
        console.tell(format_args!("left: {more} more without a repair; `owltime check` shows them"));
    }
    fixed.report().notes().iter().for_each(|note| console.note(note));
}

/// The repair as what to type where, if all that it changes is dates in a table.
fn edits_of_cells(finding: &Finding, repair: &Repair) -> Option<Vec<String>> {
    let edit = |old: &[Term; 3]| {
        let cited = finding.blame.triples.iter().chain(&finding.evidence).find(|it| it.triple() == old)?;
        let cell = match (cited.sheet().zip(cited.cell()), &old[2]) {
            (Some((sheet, cell)), _) => format!("{sheet}!{cell}"),
            (None, Term::Literal { datatype, .. }) if datatype.starts_with(DATE_IN_CELL) => {
                format!("line {}", cited.line()?)
            }
            _ => return None,
        };
        match (&old[2], repair.add.iter().find(|new| new[..2] == old[..2]).map(|new| &new[2])) {
            (Term::Literal { text, .. }, Some(Term::Literal { text: new, .. })) => {
                Some(format!("{cell}: change {text} to {new}"))
            }
            (Term::Literal { text, .. }, None) => Some(format!("{cell}: delete {text}")),
            _ => None,
        }
    };
    let has_cell = |new: &[Term; 3]| repair.remove.iter().any(|old| new[..2] == old[..2]);
    if repair.add.iter().all(has_cell) { repair.remove.iter().map(edit).collect() } else { None }
}

fn headline(finding: &Finding) -> String {
    let place = finding
        .blame
        .triples
        .iter()
        .chain(&finding.evidence)
        .next()
        .map(|cited| format!("{}: ", cited.place()));
    inert(&format!(
        "{}{}[{}]: {}",
        place.unwrap_or_default(),
        finding.severity,
        finding.code,
        finding.message
    ))
}

fn summary(results: &[Fixed], verdict: Verdict, is_written: bool) -> String {
    let count = |of: fn(&Fixed) -> usize, noun: &str| match results.iter().map(of).sum() {
        1_usize => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    };
    let left = count(|fixed| fixed.report().findings().len(), "finding");
    if results.iter().all(|fixed| fixed.files().is_empty()) {
        return format!("nothing changed, {left} left; the input is {verdict}");
    }
    let (mended, files) = (count(|it| it.mended().len(), "finding"), count(|it| it.files().len(), "file"));
    if is_written {
        format!("mended {mended} in {files}, {left} left; the result is {verdict}")
    } else {
        format!("--write would mend {mended} in {files}, {left} left; the result would be {verdict}")
    }
}
