//! `check` and `timeline`.

use std::io;
use std::mem::ManuallyDrop;
use std::path::Path;

use owltime::{Baseline, Error, Options, Report, Selection, Verdict};

use crate::Status;
use crate::args::{Check, ReportFormat, Timeline};
use crate::console::Console;
use crate::output::Output;
use crate::project::Project;

pub fn check(args: &Check, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(&args.input, &out, console)?.for_strategy(args.strategy);
    let mut options = project.options(&args.levels).strategy(args.strategy);
    if args.violations {
        let violations = project.graph(false, console)?.violations(&options)?;
        out.write_whole(|out| {
            Ok(violations.iter().try_for_each(|(code, focus)| writeln!(out, "{code}\t{focus}"))?)
        })?;
        return Ok(if violations.is_empty() { Status::Clean } else { Status::ErrorsFound });
    }
    let new_baseline =
        args.write_baseline.as_deref().map(|file| Output::open(Some(file), console)).transpose()?;
    if let Some(new_baseline) = &new_baseline {
        project.sources().try_for_each(|file| new_baseline.spare(file))?;
        options = options.record_baseline();
    } else if let Some(file) = args.baseline.as_ref().or(project.settings.baseline.as_ref()) {
        out.spare(file)?;
        options = options.baseline(Baseline::from_path(file)?);
    }
    // The process is about to end, which frees the graph and the report faster.
    let (mut report, has_failed) = if args.each || project.settings.each && !args.no_each {
        check_each(&project, &options, console)
    } else {
        let graph = ManuallyDrop::new(project.graph(false, console)?);
        (graph.check(&options)?, false)
    };
    if let Some((new_baseline, file)) = new_baseline.zip(args.write_baseline.as_deref()) {
        if has_failed {
            console.error("the baseline is not written, as it would lack the findings of those files");
            return Ok(Status::CouldNotRun);
        }
        return write_baseline(&report, new_baseline, file, console);
    }
    report.truncate(args.max_findings.unwrap_or(usize::MAX));
    let report = ManuallyDrop::new(report);
    let is_to_file = out.is_to_file();
    let colour = out.has_colour();
    out.write_whole(|out| {
        Ok(match args.format {
            ReportFormat::Text => report.write_text(out, colour),
            ReportFormat::Json => report.write_json(out),
            ReportFormat::Shacl => report.write_shacl(out),
            ReportFormat::Sarif => report.write_sarif(out),
            ReportFormat::Concise => report.write_concise(out),
            ReportFormat::Github => report.write_github(out),
        }?)
    })?;
    if is_to_file {
        console.tell(report.summary());
    }
    if args.stats {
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
    out.write_whole(|out| Ok(report.write_baseline(out, file.parent().unwrap_or(Path::new("")))?))?;
    report.notes().iter().for_each(|note| console.note(note));
    console.tell(report.summary());
    console.tell(format_args!("recorded these findings in {}", file.display()));
    Ok(if report.is_complete() { Status::Clean } else { Status::Undecided })
}

/// One report for all the files, and whether any could not be checked.
fn check_each(project: &Project<'_>, options: &Options, console: &Console) -> (Report, bool) {
    let mut files = Vec::new();
    project.each(|name, loader| files.push((name, loader)));
    let reports = owltime::side_by_side(files, |(name, loader)| {
        (name, loader.and_then(|loader| loader.load()?.check(options)).map_err(Error::for_command_line))
    });
    let errors = reports.iter().filter_map(|(name, result)| Some((name, result.as_ref().err()?)));
    let failures = errors.inspect(|(name, error)| match error.file() {
        Some(_) => console.error(error),
        None => console.error(format_args!("{}: {error}", name.escape_debug())),
    });
    let has_failed = failures.count() > 0;
    (reports.into_iter().collect(), has_failed)
}

pub fn timeline(args: &Timeline, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    if out.is_terminal() {
        return Err(
            io::Error::other("the timeline is a web page; name a file for it with -o FILE.html").into()
        );
    }
    let project = Project::open(&args.input, &out, console)?;
    let graph = project.graph(true, console)?;
    let mut page = Vec::new();
    let about = args.about.as_deref().map(|name| graph.resolve(name)).transpose()?;
    let selection = about.into_iter().fold(Selection::new(), Selection::about);
    let selection = args.from.iter().fold(selection, |selection, date| selection.from(date));
    let selection = args.to.iter().fold(selection, |selection, date| selection.to(date));
    let report = graph.write_timeline_of(&selection, &mut page, &project.options(&args.levels))?;
    out.write_whole(|out| Ok(out.write_all(&page)?))?;
    if report.verdict() != Verdict::Valid {
        console.note(format_args!("the input is {}; the page shows the findings", report.verdict()));
    }
    Ok(report.verdict().into())
}
