//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use owltime::{Code, DateOrder, Strategy, Syntax};

const EXIT_STATUS: &str = "\
Example:
  owltime check data.ttl

Exit status:
  0  no errors
  1  errors found
  2  could not run: usage, I/O, syntax or a limit
  3  undecided: a search ran out of budget";

/// Checks, mends and reasons over dates and periods in OWL-Time, other RDF vocabularies and spreadsheets
#[derive(Parser)]
#[command(name = "owltime", version, after_help = EXIT_STATUS)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Write the result to FILE, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Show no progress and no notes on standard error
    #[arg(short, long, global = true)]
    pub quiet: bool,

    /// Use this many threads, or with 0 one for each core; the output is the same
    #[arg(short, long, global = true, value_name = "N", default_value = "0")]
    pub jobs: usize,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find contradictions, and show the lines that cause each
    #[command(after_help = "Example:\n  owltime check --vocab dcat --deny unknown-term catalogue/")]
    Check(Check),
    /// Show the repairs as a diff, or make them in the files
    #[command(after_help = "Example:\n  owltime fix --write timescale.ttl")]
    Fix(Fix),
    /// Show the relations that must and may hold from A to B
    #[command(after_help = "Example:\n  owltime relate :moonwalk :mission apollo.ttl")]
    Relate(Relate),
    /// Show the earliest and latest that X can begin and end
    #[command(after_help = "Example:\n  owltime when :moonwalk apollo.ttl")]
    When(When),
    /// Write the inferred types, endpoints and relations as RDF
    #[command(after_help = "Example:\n  owltime infer --relations before --direct apollo.ttl -o order.ttl")]
    Infer(Infer),
    /// Write a web page that shows the entities and the findings
    #[command(after_help = "Example:\n  owltime timeline apollo.ttl -o apollo.html")]
    Timeline(Timeline),
    /// Write the facts that hold for a time, with those that follow from them
    #[command(after_help = "Example:\n  owltime facts jobs.csv schema.ttl")]
    Facts(Facts),
    /// Answer a SPARQL or TOQL query over the facts and their times
    #[cfg(feature = "query")]
    #[command(after_help = QUERY_EXAMPLES)]
    Query(Query),
    /// Learn rules from the data, and write them as a mapping to read and pass with --mapping
    #[command(
        after_help = "Example:\n  owltime map data.ttl -o rules.ttl\n  owltime check data.ttl --mapping rules.ttl"
    )]
    Map(crate::map::Map),
    /// Explain a finding code, or list the codes
    #[command(after_help = "Example:\n  owltime explain order-cycle")]
    Explain {
        /// The code of a finding
        #[arg(value_parser = codes(), hide_possible_values = true, ignore_case = true)]
        code: Option<Code>,
    },
    /// Write a completion script for a shell
    #[command(
        after_help = "Example:\n  owltime completions bash -o ~/.local/share/bash-completion/completions/owltime"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man page
    #[command(after_help = "Example:\n  owltime man | man -l -")]
    Man,
}

fn codes() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::all().map(Code::name)).try_map(|name| name.parse::<Code>())
}

fn strategies() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(Strategy::all().map(Strategy::name)).try_map(|name| name.parse::<Strategy>())
}

/// What to read, and how.
#[derive(Args)]
pub struct Input {
    /// Files, folders, or - for standard input; together they form one graph [default: `include` in owltime.toml]
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub choice: Choice,

    /// Read every input as turtle, ntriples, trig, nquads, rdfxml, jsonld, csv or tsv
    #[arg(long, value_name = "SYNTAX", help_heading = "Input")]
    pub input_format: Option<Syntax>,

    /// Hold the input strictly to these bundled vocabularies; `none` stops their detection
    ///
    /// They are crm, dbpedia, dcat, edm, edtf, geology, nomisma, periodo, prov, rico, schema, sem, sosa and
    /// wikidata. Each is used as soon as its terms appear; naming it makes an unreadable value an error.
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help_heading = "Input")]
    pub vocab: Vec<String>,

    /// Add this mapping of your own terms to every graph
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub mapping: Vec<PathBuf>,

    /// Put values without a time zone in this one, such as Z or +02:00
    #[arg(long, value_name = "OFFSET", allow_hyphen_values = true, help_heading = "Input")]
    pub timezone: Option<String>,

    /// Say which columns of a table are what, as in subject=Name,object=Office,start=From,end=To
    ///
    /// The roles are subject, predicate, object, start, end and date. The others are told from their headers.
    #[arg(long, value_name = "ROLE=HEADER,...", help_heading = "Tables")]
    pub columns: Vec<String>,

    /// Read dates such as 01/04/1803 as dmy or mdy
    #[arg(long, value_name = "ORDER", help_heading = "Tables")]
    pub date_order: Option<DateOrder>,

    /// Read text that is not Unicode in this code page, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    pub encoding: Option<String>,

    /// Read only this sheet of each workbook; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    pub sheet: Vec<String>,

    /// Rows with the same value in this column must not overlap
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    pub one_at_a_time: Option<String>,

    /// Read a remote JSON-LD context from a local file
    #[arg(long, value_name = "URL=FILE", value_parser = context, help_heading = "Input")]
    pub context: Vec<(String, String)>,

    /// Steps that a search over disjunctions may take [default: 500000]
    #[arg(long, value_name = "STEPS")]
    pub budget: Option<u64>,
}

/// Which settings hold, and which files of a folder are read.
#[derive(Args)]
pub struct Choice {
    /// Read the settings from FILE [default: the nearest owltime.toml in this folder or above]
    #[arg(long, value_name = "FILE", help_heading = "Project")]
    pub config: Option<PathBuf>,

    /// Read no settings
    #[arg(long, conflicts_with = "config", help_heading = "Project")]
    pub no_config: bool,

    /// In folders, pass over what matches this pattern, and not what the settings exclude
    #[arg(long, value_name = "PATTERN", value_delimiter = ',', help_heading = "Project")]
    pub exclude: Vec<String>,

    /// Pass over this as well as what the settings exclude
    #[arg(long, value_name = "PATTERN", value_delimiter = ',', help_heading = "Project")]
    pub extend_exclude: Vec<String>,

    /// Pass over an excluded file even if it is named as an input
    #[arg(long, help_heading = "Project")]
    pub force_exclude: bool,
}

fn context(pair: &str) -> Result<(String, String), &'static str> {
    pair.rsplit_once('=')
        .map(|(url, file)| (url.to_owned(), file.to_owned()))
        .ok_or("it has no = between the URL and the file")
}

/// The severity of codes. For one code, --deny goes before --warn, and that before --allow.
#[derive(Args)]
#[command(next_help_heading = "Findings")]
pub struct Levels {
    /// Leave findings of this code out
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes(), hide_possible_values = true)]
    pub allow: Vec<Code>,

    /// Make findings of this code warnings; goes before --allow
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes(), hide_possible_values = true)]
    pub warn: Vec<Code>,

    /// Make findings of this code errors; goes before --warn
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes(), hide_possible_values = true)]
    pub deny: Vec<Code>,
}

/// The input of a command that reasons.
#[derive(Args)]
pub struct Premises {
    #[command(flatten)]
    pub input: Input,

    /// If the input is inconsistent, reason over it without the lines of its contradictions
    #[arg(long)]
    pub set_aside: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,

    /// The format of the report
    #[arg(long, default_value = "text")]
    pub format: ReportFormat,

    /// How the rules are evaluated; the findings are the same
    #[arg(long, value_name = "NAME", default_value = "condensed", value_parser = strategies())]
    pub strategy: Strategy,

    /// Check every file as a graph of its own
    #[arg(long)]
    pub each: bool,

    /// Check the files as one graph, whatever the settings say
    #[arg(long, conflicts_with = "each")]
    pub no_each: bool,

    /// Show and fail on only the findings that this baseline does not have
    #[arg(long, value_name = "FILE", conflicts_with = "violations")]
    pub baseline: Option<PathBuf>,

    /// Record today's findings as a baseline, and exit with 0
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "violations"])]
    pub write_baseline: Option<PathBuf>,

    /// Show at most N findings, errors first; the counts and the exit status stay
    #[arg(long, value_name = "N", conflicts_with = "violations")]
    pub max_findings: Option<usize>,

    /// List the code and focus of each violation that the rules derive, and seek no evidence
    #[arg(long, conflicts_with_all = ["each", "format", "stats", "allow", "warn", "deny"])]
    pub violations: bool,

    /// Show time and tuples by stage on standard error
    #[arg(long)]
    pub stats: bool,

    #[command(flatten)]
    pub levels: Levels,
}

#[derive(Args)]
pub struct Fix {
    /// Edit the files
    #[arg(long)]
    pub write: bool,

    /// Also make the repairs that remove a finding, but that the data does not prove
    #[arg(long)]
    pub r#unsafe: bool,

    /// Mend every file as a graph of its own
    #[arg(long)]
    pub each: bool,

    /// Mend the files as one graph, whatever the settings say
    #[arg(long, conflicts_with = "each")]
    pub no_each: bool,

    /// How the rules are evaluated; the repairs are the same
    #[arg(long, value_name = "NAME", default_value = "condensed", value_parser = strategies())]
    pub strategy: Strategy,

    #[command(flatten)]
    pub input: Input,

    #[command(flatten)]
    pub levels: Levels,
}

#[derive(Args)]
pub struct Relate {
    /// A full IRI, or a name with one of the input's prefixes
    pub a: String,
    /// Another
    pub b: String,

    #[command(flatten)]
    pub premises: Premises,

    /// The format of the answer
    #[arg(long, default_value = "text")]
    pub format: AnswerFormat,
}

#[derive(Args)]
pub struct When {
    /// A full IRI, or a name with one of the input's prefixes
    pub x: String,

    #[command(flatten)]
    pub premises: Premises,

    /// The format of the answer
    #[arg(long, default_value = "text")]
    pub format: AnswerFormat,
}

#[derive(Args)]
pub struct Infer {
    #[command(flatten)]
    pub premises: Premises,

    /// The relations to write, or all [default: before, after, equals, inside and Allen's 13]
    #[arg(long, value_name = "NAME,...|all", value_delimiter = ',')]
    pub relations: Vec<String>,

    /// Write transitive relations only between nearest neighbours
    #[arg(long)]
    pub direct: bool,

    /// Write only what is inferred of X
    #[arg(long, value_name = "X")]
    pub about: Option<String>,

    /// Add the shared part of each two overlapping intervals
    #[arg(long)]
    pub overlaps: bool,

    /// Stop with an error past this many relations [default: 20000000]
    #[arg(long, value_name = "COUNT")]
    pub limit: Option<u64>,

    /// The syntax of the graph
    #[arg(long, default_value = "turtle")]
    pub format: GraphFormat,
}

#[derive(Args)]
pub struct Timeline {
    #[command(flatten)]
    pub input: Input,

    /// Draw only X, what it is related to, and what may share time with it
    #[arg(long, value_name = "X")]
    pub about: Option<String>,

    /// Draw only what may last until this date or age, such as 1550 or '66 Ma'
    #[arg(long, value_name = "DATE", allow_hyphen_values = true)]
    pub from: Option<String>,

    /// Draw only what may have begun by this date or age
    #[arg(long, value_name = "DATE", allow_hyphen_values = true)]
    pub to: Option<String>,

    #[command(flatten)]
    pub levels: Levels,
}

#[derive(Args)]
pub struct Facts {
    #[command(flatten)]
    pub premises: Premises,

    /// The format of the facts
    #[arg(long, default_value = "tsv")]
    pub format: FactsFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
    Shacl,
    Sarif,
    Concise,
    Github,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum AnswerFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    Turtle,
    Ntriples,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FactsFormat {
    Tsv,
    Turtle,
    Json,
}

#[cfg(feature = "query")]
const QUERY_EXAMPLES: &str = "\
Examples:
  owltime query 'SELECT ?who ?firm { GRAPH ?t { ?who :worksFor ?firm } FILTER owt:sometimeAt(?t, 2003) }' companies.ttl
  owltime query 'SELECT Employee FROM Company, Employee WHERE Company.hasEmployee:Employee AT(2002, 2004)' companies.ttl

In SPARQL, GRAPH ?t { ... } binds ?t to the time of a fact. The functions on times are owt:alwaysAt,
owt:sometimeAt, owt:start, owt:end and each relation of OWL-Time, such as time:before(?t1, ?t2).";

#[cfg(feature = "query")]
#[derive(Args)]
pub struct Query {
    /// A query in SPARQL or TOQL, or a file that holds one
    pub query: String,

    #[command(flatten)]
    pub premises: Premises,

    /// Add the answers that are not ruled out, and a column that marks them
    #[arg(long)]
    pub possible: bool,

    /// Let patterns also match what `infer` would write
    #[arg(long)]
    pub entail: bool,

    /// Stop with an error if the answers take longer than this, loading aside
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<std::time::Duration>,

    /// The format of the answers [default: table, and turtle for a graph]
    #[arg(long)]
    pub format: Option<QueryFormat>,
}

#[cfg(feature = "query")]
#[derive(Clone, Copy, ValueEnum)]
pub enum QueryFormat {
    Table,
    Csv,
    Tsv,
    Json,
    Xml,
    Turtle,
    Ntriples,
}

#[cfg(feature = "query")]
fn seconds(text: &str) -> Result<std::time::Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0);
    let duration = seconds.and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("it is no number of seconds above zero")
}
