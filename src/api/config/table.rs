//! The one table of options. A row here is a flag, a keyword in Python and, if it says so, a key in `owltime.toml`.

use super::spec::InSettings::{AtTop, PerPath};
use super::spec::Repeat::{Commas, Many};
use super::spec::{Effect, Given, OptionSpec, ValueKind};
use crate::api::Loader;
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::check::options::Options;
use crate::output::rdf::Inference;
use crate::read::Check;
use crate::reason::consistency::Strategy;
use crate::time::allen::Relation;

/// How alike a name and a code are, from 0 to 1, for the name to be taken for that code misspelt.
const LIKE_A_CODE: f64 = 0.7;

/// Each command takes whole groups, and shows their options in this order.
pub(super) static GROUPS: &[&[OptionSpec]] = &[
    READING,
    SEARCHING,
    &[JOBS],
    REASONING,
    &[STRATEGY],
    SEVERITIES,
    FIXING,
    INFERRING,
    DRAWING,
    #[cfg(feature = "query")]
    QUERYING,
    &[LEARN],
    LEARNING,
];

/// How the input is read. Python takes these only where it loads.
pub const READING: &[OptionSpec] = &[
    OptionSpec::new("input-format", ValueKind::Word, "SYNTAX")
        .help("Read every input as turtle, ntriples, trig, nquads, rdfxml, jsonld, csv or tsv")
        .heading("Input")
        .effect(Effect::Listing(|loader, given| Ok(loader.syntax(given.text().parse()?)))),
    OptionSpec::new("vocab", ValueKind::Text, "NAME,...")
        .repeat(Commas)
        .help(
            "Hold the input strictly to these bundled vocabularies; `none` stops their detection\n\n\
             They are crm, dbpedia, dcat, edm, edtf, geology, nomisma, periodo, prov, rico, schema, sem, sosa and \
             wikidata. Each is used as soon as its terms appear; naming it makes an unreadable value an error.",
        )
        .heading("Input")
        .in_settings(PerPath)
        .effect(Effect::Pooled(vocabulary)),
    OptionSpec::new("mapping", ValueKind::File, "FILE")
        .repeat(Many)
        .help("Add this mapping of your own terms to every graph")
        .heading("Input")
        .in_settings(PerPath)
        .adds_up()
        .effect(Effect::Pooled(|loader, given| loader.mapping(given.file()))),
    OptionSpec::new("timezone", ValueKind::Signed, "OFFSET")
        .help("Put values without a time zone in this one, such as Z or +02:00")
        .heading("Input")
        .in_settings(PerPath)
        .effect(Effect::Agreed { plural: "time zones", apply: |loader, given| loader.timezone(&given.text()) }),
    OptionSpec::new("columns", ValueKind::Columns, "ROLE=HEADER,...")
        .repeat(Many)
        .help(
            "Say which columns of a table are what, as in subject=Name,object=Office,start=From,end=To\n\n\
             The roles are subject, predicate, object, start, end, date, id, within, after, parent and length. \
             `#3` is the third column, and `Year+Month+Day` one date. The others are told from the table.",
        )
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| tables.columns(&given.text()))),
    OptionSpec::new("date-order", ValueKind::Word, "ORDER")
        .help("Read dates such as 01/04/1803 as dmy or mdy")
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| Ok(tables.date_order(given.text().parse()?)))),
    OptionSpec::new("encoding", ValueKind::Text, "NAME")
        .help("Read text that is not Unicode in this code page, such as windows-1250")
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| tables.encoding(&given.text()))),
    OptionSpec::new("sheet", ValueKind::Text, "NAME")
        .repeat(Many)
        .help("Read only this sheet of each workbook; may be repeated")
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| Ok(tables.sheet(&given.text())))),
    OptionSpec::new("one-at-a-time", ValueKind::Text, "COLUMN")
        .help("Rows with the same value in this column must not overlap; A+B compares two, and * all rows")
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| Ok(tables.one_at_a_time(&given.text())))),
    OptionSpec::switch("no-gaps")
        .help("Warn of a gap between rows that come one at a time")
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| Ok(tables.no_gaps(given.is_on()?)))),
    OptionSpec::new("no-date", ValueKind::Signed, "VALUE")
        .repeat(Many)
        .help("Read this value in a column of dates as unknown, such as 0; may be repeated")
        .heading("Tables")
        .in_settings(PerPath)
        .effect(Effect::Tables(|tables, given| Ok(tables.no_date(&given.text())))),
    OptionSpec::new("context", ValueKind::Context, "URL=FILE")
        .repeat(Many)
        .help("Read a remote JSON-LD context from a local file")
        .heading("Input")
        .in_settings(PerPath)
        .effect(Effect::Listing(|loader, given| Ok(loader.context(&given.text(), given.file())))),
];

/// For every command that has an input.
pub(crate) const SEARCHING: &[OptionSpec] = &[OptionSpec::new("budget", ValueKind::Count, "STEPS")
    .help("Steps that a search over disjunctions may take [default: 500000]")
    .effect(Effect::Options(|options, given| Ok(options.budget(given.count()?))))];

pub(crate) const JOBS: OptionSpec = OptionSpec::new("jobs", ValueKind::Count, "N")
    .help("Use this many threads, or with 0 one for each core; the output is the same")
    .default("0");

/// For the commands that need consistent input.
pub(crate) const REASONING: &[OptionSpec] = &[OptionSpec::switch("set-aside")
    .help("If the input is inconsistent, reason over it without the lines of its contradictions")
    .effect(Effect::Options(|options, given| Ok(options.set_aside(given.is_on()?))))];

pub(crate) const STRATEGY: OptionSpec = OptionSpec::new("strategy", ValueKind::Choice(strategies), "NAME")
    .help("How the rules are evaluated; the findings are the same")
    .default("condensed")
    .effect(Effect::Options(|options, given| Ok(options.strategy(given.text().parse()?))));

/// For the commands that report findings. Of the rows that name one code, the last decides.
pub(crate) const SEVERITIES: &[OptionSpec] = &[
    severity("allow")
        .help("Leave findings of this code or rule out")
        .effect(Effect::Options(|options, given| weigh(options, given, None))),
    severity("warn")
        .help("Make findings of this code or rule warnings; goes before --allow")
        .effect(Effect::Options(|options, given| weigh(options, given, Some(Severity::Warning)))),
    severity("deny")
        .help("Make findings of this code or rule errors; goes before --warn")
        .effect(Effect::Options(|options, given| weigh(options, given, Some(Severity::Error)))),
    OptionSpec::new("today", ValueKind::Text, "DATE")
        .help("The day that expectations call today [default: the clock's]")
        .heading("Findings")
        .in_settings(AtTop)
        .effect(Effect::Options(|options, given| options.today(&given.text()))),
];

pub(crate) const FIXING: &[OptionSpec] = &[OptionSpec::switch("unsafe")
    .help("Also make the repairs that remove a finding, but that the data does not prove")
    .effect(Effect::Fixing(|fixing, given| Ok(fixing.include_unsafe(given.is_on()?))))];

pub(crate) const INFERRING: &[OptionSpec] = &[
    OptionSpec::new("relations", ValueKind::Relation, "NAME,...|all")
        .repeat(Commas)
        .help("The relations to write, or all [default: before, after, equals, inside and Allen's 13]")
        .effect(Effect::Inference(relations)),
    OptionSpec::switch("direct")
        .help("Write transitive relations only between nearest neighbours")
        .effect(Effect::Inference(|inference, given| Ok(inference.direct(given.is_on()?)))),
    ABOUT,
    OptionSpec::switch("overlaps")
        .help("Add the shared part of each two overlapping intervals")
        .effect(Effect::Inference(|inference, given| Ok(inference.overlaps(given.is_on()?)))),
    OptionSpec::new("limit", ValueKind::Count, "COUNT")
        .help("Stop with an error past this many relations [default: 20000000]")
        .effect(Effect::Inference(|inference, given| Ok(inference.limit(given.count()?)))),
];

/// Only the loaded graph can tell which entity a name stands for, so this has no effect here.
pub(crate) const ABOUT: OptionSpec =
    OptionSpec::new("about", ValueKind::Text, "X").help("Write only what is inferred of X");

pub(crate) const DRAWING: &[OptionSpec] = &[
    OptionSpec::new("from", ValueKind::Signed, "DATE")
        .help("Draw only what may last until this date or age, such as 1550 or '66 Ma'")
        .effect(Effect::Selection(|selection, given| Ok(selection.from(&given.text())))),
    OptionSpec::new("to", ValueKind::Signed, "DATE")
        .help("Draw only what may have begun by this date or age")
        .effect(Effect::Selection(|selection, given| Ok(selection.to(&given.text())))),
];

#[cfg(feature = "query")]
pub(crate) const QUERYING: &[OptionSpec] = &[
    OptionSpec::switch("possible")
        .help("Add the answers that are not ruled out, and a column that marks them")
        .effect(Effect::Query(|query, given| Ok(query.possible(given.is_on()?)))),
    OptionSpec::switch("entail")
        .help("Let patterns also match what `infer` would write")
        .effect(Effect::Query(|query, given| Ok(query.entail(given.is_on()?)))),
    OptionSpec::new("timeout", ValueKind::Seconds, "SECONDS")
        .help("Stop with an error if the answers take longer than this, loading aside")
        .effect(Effect::Query(|query, given| Ok(query.timeout(given.seconds()?)))),
];

pub(crate) const LEARN: OptionSpec = OptionSpec::switch("learn")
    .help("Also learn what the data nearly always keeps, and warn of the exceptions")
    .in_settings(AtTop)
    .effect(Effect::Options(|options, given| Ok(options.learn(given.is_on()?))));

pub(crate) const LEARNING: &[OptionSpec] = &[
    OptionSpec::new("min-support", ValueKind::Count, "N")
        .help("Propose a rule only if this many cases agree with it [default: 10]")
        .effect(Effect::Options(|options, given| Ok(options.min_support(given.count()?)))),
    OptionSpec::new("min-confidence", ValueKind::Share, "P")
        .help("Propose a rule only if this share of its cases agree, as 0.9 or 90% [default: 0.95]")
        .effect(Effect::Options(|options, given| Ok(options.min_confidence(given.number()?)))),
];

const fn severity(name: &'static str) -> OptionSpec {
    OptionSpec::new(name, ValueKind::CodeOrRule, "CODE")
        .repeat(Commas)
        .heading("Findings")
        .in_settings(PerPath)
        .adds_up()
}

/// What is no code names a rule, unless it looks like a misspelt one.
fn weigh(options: Options, given: Given<'_>, severity: Option<Severity>) -> Result<Options, Error> {
    let name = given.text();
    let is_near =
        |code: Code| strsim::normalized_damerau_levenshtein(&name.to_lowercase(), code.name()) >= LIKE_A_CODE;
    match (name.parse(), severity) {
        (Ok(code), None) => Ok(options.allow(code)),
        (Ok(code), Some(Severity::Warning)) => Ok(options.warn(code)),
        (Ok(code), Some(_)) => Ok(options.deny(code)),
        (Err(error), _)
            if name.is_empty()
                || (!name.contains(':') && !Check::NAMES.contains(&&*name) && Code::all().any(is_near)) =>
        {
            Err(error)
        }
        (Err(_), _) => Ok(options.for_rule(&name, severity)),
    }
}

fn strategies() -> Vec<&'static str> {
    Strategy::all().map(Strategy::name).collect()
}

pub(super) fn is_no_vocabulary(name: &str) -> bool {
    name.trim().eq_ignore_ascii_case("none")
}

fn vocabulary(loader: Loader, given: Given<'_>) -> Result<Loader, Error> {
    if is_no_vocabulary(&given.text()) { Ok(loader) } else { loader.vocabulary(&given.text()) }
}

fn relations(inference: Inference, given: Given<'_>) -> Result<Inference, Error> {
    if given.values.iter().any(|name| name == "all") {
        return Ok(inference.relations(Relation::all()));
    }
    let named = given.values.iter().map(|name| name.to_string_lossy().trim().parse());
    Ok(inference.relations(named.collect::<Result<Vec<_>, _>>()?))
}
