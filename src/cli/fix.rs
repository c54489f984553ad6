//! `fix`.

use std::collections::HashSet;
use std::io::{self, Write};

use super::args::{Arguments, Part, Subcommand};
use super::console::Console;
use super::output::Output;
use super::project::{INPUT, Project};
use super::{Status, interrupt};
use crate::config::{OptionSpec, table};
use crate::{Error, Finding, Fixed, Loader, Repair, Term, Verdict};

pub const FIX: Subcommand = Subcommand {
    name: "fix",
    about: "Show the repairs as a diff, or make them in the files",
    examples: "Example:\n  owltime fix --write timescale.ttl",
    parts: &[
        Part::Flag(OptionSpec::switch("write").help("Edit the files")),
        Part::Flags(table::FIXING),
        Part::Flag(OptionSpec::switch("each").help("Mend every file as a graph of its own")),
        Part::Excluding(
            OptionSpec::switch("no-each").help("Mend the files as one graph, whatever the settings say"),
            &["each"],
        ),
        Part::Flag(table::STRATEGY.help("How the rules are evaluated; the repairs are the same")),
        INPUT,
        Part::Flags(table::SEVERITIES),
    ],
    run: fix,
};

/// How many findings without a repair are listed for each graph. `check` shows them in full.
const MOST_WITHOUT_REPAIR: usize = 20;
/// What the datatypes of the dates in a table begin with.
const DATE_IN_CELL: &str = "urn:owltime:tableDate";

fn fix(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(args, &out, console)?;
    let options = project.options()?;
    let project = project.for_strategy(options.strategy);
    let writes = args.is_on("write");
    let fixing = project.config.fixing()?.only_files(writes);
    let mend = |loader: Loader| {
        let fixed = loader.fix(&options, fixing)?;
        if writes {
            interrupt::deferred(|is_interrupted| fixed.write_files_unless(is_interrupted))?;
        }
        Ok::<_, Error>(fixed)
    };
    let mut results = Vec::new();
    let mut has_failed = false;
    if project.is_one_by_one(args) {
        project.each(&mut |_, loader| match loader.and_then(mend) {
            Ok(fixed) => results.push(fixed),
            Err(error) => {
                has_failed = true;
                console.error(error);
            }
        });
    } else {
        results.push(mend(project.whole()?)?);
    }
    let is_terminal = out.is_terminal();
    let colour = out.has_colour();
    out.write_whole(&mut |out| {
        for fixed in &results {
            if is_terminal {
                show_diff(fixed, colour, out)?;
            } else {
                fixed.write_diff(&mut *out)?;
            }
        }
        Ok(())
    })?;
    for fixed in &results {
        list_left(fixed, console);
    }
    let has = |verdict| results.iter().any(|fixed| fixed.report().verdict() == verdict);
    let verdict =
        [Verdict::Invalid, Verdict::Undecided].into_iter().find(|&it| has(it)).unwrap_or(Verdict::Valid);
    if !results.is_empty() {
        console.tell(summary(&results, verdict, writes));
    }
    Ok(if has_failed { Status::CouldNotRun } else { verdict.into() })
}

/// The diff for a terminal, which must not act on what the file holds.
fn show_diff(fixed: &Fixed, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut diff = Vec::new();
    fixed.write_diff(&mut diff)?;
    for line in String::from_utf8_lossy(&diff).lines() {
        match line.bytes().next() {
            Some(b'-') if colour => writeln!(out, "\x1b[31m{}\x1b[0m", inert(line))?,
            Some(b'+') if colour => writeln!(out, "\x1b[32m{}\x1b[0m", inert(line))?,
            _ => writeln!(out, "{}", inert(line))?,
        }
    }
    Ok(())
}

fn inert(text: &str) -> String {
    let is_active = |c: char| {
        c != '\t' && c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars().map(|c| if is_active(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

fn list_left(fixed: &Fixed, console: &Console) {
    let mut without_repair = 0;
    let mut listed = HashSet::new();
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
            for edit in &edits {
                console.tell(format_args!("  {}", inert(edit)));
            }
        } else {
            for (sign, triples) in [('-', &repair.remove), ('+', &repair.add)] {
                for [s, p, o] in triples {
                    console.tell(format_args!("  {sign} {s} {p} {o} ."));
                }
            }
        }
    }
    if without_repair > MOST_WITHOUT_REPAIR {
        let more = without_repair - MOST_WITHOUT_REPAIR;
        console.tell(format_args!("left: {more} more without a repair; `owltime check` shows them"));
    }
    for file in fixed.files().iter().filter(|file| file.is_read_only()) {
        console.note(format_args!("{} is read-only, so --write will leave it as it is", inert(file.name())));
    }
    console.notes(fixed.report().notes());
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
    let mended = count(|it| it.mended().len(), "finding");
    let files = count(|it| it.files().len(), "file");
    if is_written {
        format!("mended {mended} in {files}, {left} left; the result is {verdict}")
    } else {
        format!("--write would mend {mended} in {files}, {left} left; the result would be {verdict}")
    }
}
