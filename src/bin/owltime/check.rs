//! `check` and `timeline`.

use std::io;
use std::mem::ManuallyDrop;

use owltime::{Error, Options, Report, Verdict};

use crate::args::{Check, ReportFormat, Timeline};
use crate::console::Console;
use crate::output::Output;
use crate::{Status, load};

pub fn check(args: &Check, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let options = args.levels.apply(args.input.options()).strategy(args.strategy);
    if args.violations {
        let violations = args.input.graph(false, &out, console)?.violations(&options)?;
        out.write_whole(|out| {
            Ok(violations.iter().try_for_each(|(code, focus)| writeln!(out, "{code}\t{focus}"))?)
        })?;
        return Ok(if violations.is_empty() { Status::Clean } else { Status::ErrorsFound });
    }
    let (report, has_failed) = if args.each {
        check_each(args, &options, &out, console)?
    } else {
        // The process is about to end, which frees the graph faster.
        let graph = ManuallyDrop::new(args.input.graph(false, &out, console)?);
        (graph.check(&options)?, false)
    };
    let colour = out.has_colour();
    out.write_whole(|out| {
        Ok(match args.format {
            ReportFormat::Text => report.write_text(out, colour),
            ReportFormat::Json => report.write_json(out),
            ReportFormat::Shacl => report.write_shacl(out),
            ReportFormat::Sarif => report.write_sarif(out),
        }?)
    })?;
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
    Ok(if has_failed { Status::CouldNotRun } else { report.verdict().into() })
}

/// One report for all the files, and whether any could not be checked.
fn check_each(
    args: &Check,
    options: &Options,
    out: &Output<'_>,
    console: &Console,
) -> Result<(Report, bool), Error> {
    let loader = args.input.loader(out, console)?;
    let mut files = Vec::new();
    for path in &args.input.paths {
        if load::is_stdin(path) {
            files.push((load::name(path), load::add(loader.clone(), path)));
            continue;
        }
        match loader.each(path) {
            Err(error) => files.push((load::name(path), Err(error))),
            Ok(found) => files.extend(found.map(|(file, loader)| (load::name(&file), loader.path(&file)))),
        }
    }
    let reports = owltime::side_by_side(files, |(name, loader)| {
        (name, loader.and_then(|loader| loader.load()?.check(options)).map_err(Error::for_command_line))
    });
    let errors = reports.iter().filter_map(|(name, result)| Some((name, result.as_ref().err()?)));
    let failures = errors.inspect(|(name, error)| match error.file() {
        Some(_) => console.error(error),
        None => console.error(format_args!("{}: {error}", name.escape_debug())),
    });
    let has_failed = failures.count() > 0;
    Ok((reports.into_iter().collect(), has_failed))
}

pub fn timeline(args: &Timeline, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    if out.is_terminal() {
        return Err(
            io::Error::other("the timeline is a web page; name a file for it with -o FILE.html").into()
        );
    }
    let graph = args.input.graph(true, &out, console)?;
    let mut page = Vec::new();
    let report = graph.write_timeline(&mut page, &args.levels.apply(args.input.options()))?;
    out.write_whole(|out| Ok(out.write_all(&page)?))?;
    if report.verdict() != Verdict::Valid {
        console.note(format_args!("the input is {}; the page shows the findings", report.verdict()));
    }
    Ok(report.verdict().into())
}
