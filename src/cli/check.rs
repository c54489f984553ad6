//! `check` and `timeline`.

use std::io;
use std::mem::ManuallyDrop;
use std::path::Path;

use super::Status;
use super::args::{Arguments, Part, Subcommand};
use super::console::Console;
use super::output::{Output, format_flag};
use super::project::{INPUT, Project};
use crate::config::{OptionSpec, ValueKind, table};
use crate::{Baseline, Error, Options, Report, Verdict};

pub const CHECK: Subcommand = Subcommand {
    name: "check",
    about: "Find contradictions, and show the lines that cause each",
    examples: "Example:\n  owltime check --vocab dcat --deny unknown-term catalogue/",
    parts: &[
        INPUT,
        Part::Flag(
            format_flag(|| vec!["text", "json", "shacl", "sarif", "concise", "github", "csv"])
                .default("text")
                .help("The format of the report"),
        ),
        Part::Flag(table::STRATEGY),
        Part::Excluding(table::LEARN, &["violations"]),
        Part::Flags(table::LEARNING),
        Part::Flag(OptionSpec::switch("each").help("Check every file as a graph of its own")),
        Part::Excluding(
            OptionSpec::switch("no-each").help("Check the files as one graph, whatever the settings say"),
            &["each"],
        ),
        Part::Excluding(
            OptionSpec::new("baseline", ValueKind::File, "FILE")
                .help("Show and fail on only the findings that this baseline does not have"),
            &["violations"],
        ),
        Part::Excluding(
            OptionSpec::new("write-baseline", ValueKind::File, "FILE")
                .help("Record today's findings as a baseline, and exit with 0"),
            &["baseline", "violations"],
        ),
        Part::Excluding(
            OptionSpec::new("max-findings", ValueKind::Count, "N")
                .help("Show at most N findings, errors first; the counts and the exit status stay"),
            &["violations"],
        ),
        Part::Excluding(
            OptionSpec::switch("violations").help(
                "List the code and focus of each violation that the rules derive, and seek no evidence",
            ),
            &["each", "format", "stats", "allow", "warn", "deny"],
        ),
        Part::Flag(OptionSpec::switch("stats").help("Show time and tuples by stage on standard error")),
        Part::Flags(table::SEVERITIES),
    ],
    run: check,
};

pub const TIMELINE: Subcommand = Subcommand {
    name: "timeline",
    about: "Write a web page that shows the entities and the findings",
    examples: "Example:\n  owltime timeline apollo.ttl -o apollo.html",
    parts: &[
        INPUT,
        Part::Flag(table::ABOUT.help("Draw only X, what it is related to, and what may share time with it")),
        Part::Flags(table::DRAWING),
        Part::Flags(table::SEVERITIES),
    ],
    run: timeline,
};

fn check(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(args, &out, console)?;
    let mut options = project.options()?;
    let project = project.for_strategy(options.strategy);
    if args.is_on("violations") {
        let violations = project.graph(false, console)?.violations(&options)?;
        out.write_whole(&mut |out| {
            for (code, focus) in &violations {
                writeln!(out, "{code}\t{focus}")?;
            }
            Ok(())
        })?;
        return Ok(if violations.is_empty() { Status::Clean } else { Status::ErrorsFound });
    }
    let new_baseline =
        args.file("write-baseline").map(|file| Output::open(Some(file), console)).transpose()?;
    if let Some(new_baseline) = &new_baseline {
        project.keep_from(new_baseline)?;
        options = options.record_baseline();
    } else if let Some(file) = args.file("baseline").or(project.settings.baseline.as_deref()) {
        out.spare(file)?;
        options = options.baseline(Baseline::from_path(file)?);
    }
    // The process is about to end, which frees the graph and the report faster.
    let (mut report, has_failed) = if project.is_one_by_one(args) {
        check_each(&project, &options, console)
    } else {
        let graph = ManuallyDrop::new(project.graph(false, console)?);
        (graph.check(&options)?, false)
    };
    if let Some((new_baseline, file)) = new_baseline.zip(args.file("write-baseline")) {
        if has_failed {
            console.error("the baseline is not written, as it would lack the findings of those files");
            return Ok(Status::CouldNotRun);
        }
        return write_baseline(&report, new_baseline, file, console);
    }
    report.truncate(args.count("max-findings").unwrap_or(usize::MAX));
    let report = ManuallyDrop::new(report);
    let is_to_file = out.is_to_file();
    let colour = out.has_colour();
    out.write_whole(&mut |out| {
        Ok(match args.text("format") {
            "json" => report.write_json(out),
            "shacl" => report.write_shacl(out),
            "sarif" => report.write_sarif(out),
            "concise" => report.write_concise(out),
            "github" => report.write_github(out),
            "csv" => report.write_csv(out),
            _ => report.write_text(out, colour),
        }?)
    })?;
    // CSV has no place for the notes and the summary.
    let is_csv = args.text("format") == "csv";
    if is_csv {
        let mut notes = Vec::new();
        report.write_notes(&mut notes)?;
        String::from_utf8_lossy(&notes).lines().for_each(|note| console.tell(note));
    }
    if is_to_file || is_csv {
        console.tell(report.summary());
    }
    if args.is_on("stats") {
        console.say(format_args!("{:<28}{:>10}{:>14}", "stage", "seconds", "tuples"));
        for stage in report.stages() {
            console.say(format_args!(
                "{:<28}{:>10.3}{:>14}",
                stage.name,
                stage.time.as_secs_f64(),
                stage.tuples
            ));
        }
    }
    Ok(if has_failed { Status::CouldNotRun } else { report.verdict_on_new().into() })
}

fn write_baseline(report: &Report, out: Output<'_>, file: &Path, console: &Console) -> Result<Status, Error> {
    out.write_whole(&mut |out| Ok(report.write_baseline(out, file.parent().unwrap_or(Path::new("")))?))?;
    console.notes(report.notes());
    console.tell(report.summary());
    console.tell(format_args!("recorded these findings in {}", file.display()));
    Ok(if report.is_complete() { Status::Clean } else { Status::Undecided })
}

/// One report for all the files, and whether any could not be checked.
fn check_each(project: &Project, options: &Options, console: &Console) -> (Report, bool) {
    let mut files = Vec::new();
    project.each(&mut |name, loader| files.push((name, loader)));
    let reports = crate::side_by_side(files, |(name, loader)| {
        (name, loader.and_then(|loader| loader.load()?.check(options)).map_err(Error::for_command_line))
    });
    let mut has_failed = false;
    for (name, result) in &reports {
        match result {
            Ok(_) => continue,
            Err(error) if error.file().is_some() => console.error(error),
            Err(error) => console.error(format_args!("{}: {error}", name.escape_debug())),
        }
        has_failed = true;
    }
    (reports.into_iter().collect(), has_failed)
}

fn timeline(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    if out.is_terminal() {
        return Err(
            io::Error::other("the timeline is a web page; name a file for it with -o FILE.html").into()
        );
    }
    let project = Project::open(args, &out, console)?;
    let graph = project.graph(true, console)?;
    let mut page = Vec::new();
    let mut selection = project.config.selection()?;
    if let Some(name) = project.config.about() {
        selection = selection.about(graph.resolve(&name)?);
    }
    let report = graph.write_timeline_of(&selection, &mut page, &project.options()?)?;
    out.write_whole(&mut |out| Ok(out.write_all(&page)?))?;
    if report.verdict() != Verdict::Valid {
        console.note(format_args!("the input is {}; the page shows the findings", report.verdict()));
    }
    Ok(report.verdict().into())
}
