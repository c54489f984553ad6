//! The `query` command.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Status;
use super::args::{Arguments, Part, Subcommand};
use super::console::Console;
use super::output::{Output, format_flag};
use super::project::Project;
use super::reason::{PREMISES, facts_of};
use crate::Error;
use crate::config::{OptionSpec, ValueKind, table};

pub const QUERY: Subcommand = Subcommand {
    name: "query",
    about: "Answer a SPARQL or TOQL query over the facts and their times",
    examples: EXAMPLES,
    parts: &[
        Part::Operand(
            OptionSpec::new("query", ValueKind::Text, "QUERY")
                .help("A query in SPARQL or TOQL, or a file that holds one"),
        ),
        PREMISES,
        Part::Flags(table::QUERYING),
        Part::Flag(
            format_flag(|| vec!["table", "csv", "tsv", "json", "xml", "turtle", "ntriples"])
                .help("The format of the answers [default: table, and turtle for a graph]"),
        ),
    ],
    run: query,
};

const EXAMPLES: &str = "\
Examples:
  owltime query 'SELECT ?who ?firm { GRAPH ?t { ?who :worksFor ?firm } FILTER owt:sometimeAt(?t, 2003) }' companies.ttl
  owltime query 'SELECT Employee FROM Company, Employee WHERE Company.hasEmployee:Employee AT(2002, 2004)' companies.ttl

In SPARQL, GRAPH ?t { ... } binds ?t to the time of a fact. The functions on times are owt:alwaysAt,
owt:sometimeAt, owt:start, owt:end and each relation of OWL-Time, such as time:before(?t1, ?t2).";

/// Far past the limit on a query's length, so that a huge file is refused and not read whole.
const MOST_BYTES_READ: u64 = 1 << 20;

/// The text of the query. One word without a brace is no query, and so meant as a file.
fn text(argument: &str, out: &Output<'_>) -> Result<String, Error> {
    let path = Path::new(argument);
    if !path.exists() && argument.contains(|c: char| c.is_whitespace() || c == '{') {
        return Ok(argument.to_owned());
    }
    out.spare(path)?;
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MOST_BYTES_READ).read_to_end(&mut bytes));
    read.map_err(|error| io::Error::other(format!("cannot read the query in `{argument}`: {error}")))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn query(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let text = text(args.text("query"), &out)?;
    let project = Project::open(args, &out, console)?;
    let facts = facts_of(&project, console)?;
    console.working("answering");
    let options = project.config.query()?;
    let answers = match facts.query_with(&text, &options) {
        Ok(answers) => answers,
        Err(error) if error.cause.line().is_none() => return Err(error.cause),
        Err(error) => {
            console.error(format_args!("in the query, {error}"));
            return Ok(Status::CouldNotRun);
        }
    };
    if answers.rows.is_empty() && !args.is_on("possible") {
        console.note("no answer is certain; --possible adds those that are not ruled out");
    }
    if answers.may_miss_entailed() {
        console.note("a pattern matches a relation only where it is stated; --entail adds where it follows");
    }
    let format = match args.text("format") {
        "" if answers.is_graph() && !args.is_on("possible") => "turtle",
        named => named,
    };
    out.write_whole(&mut |out| {
        match format {
            "csv" => answers.write_csv(out)?,
            "tsv" => answers.write_tsv(out)?,
            "json" => answers.write_json(out)?,
            "xml" => answers.write_xml(out)?,
            "turtle" => answers.write_turtle(out)?,
            "ntriples" => answers.write_ntriples(out)?,
            _ => answers.write_table(out)?,
        }
        Ok(())
    })
}
