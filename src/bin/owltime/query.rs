//! The `query` command.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use owltime::{Error, QueryOptions};

use crate::Status;
use crate::args::{Query, QueryFormat};
use crate::console::Console;
use crate::output::Output;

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

pub fn query(args: &Query, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let text = text(&args.query, &out)?;
    let facts = args.premises.facts(&out, console)?;
    console.working("answering");
    let options = QueryOptions::new().possible(args.possible).entail(args.entail);
    let options = args.timeout.map_or(options, |timeout| options.timeout(timeout));
    let answers = match facts.query_with(&text, &options) {
        Ok(answers) => answers,
        Err(error) if error.cause.line().is_none() => return Err(error.cause),
        Err(error) => {
            console.error(format_args!("in the query, {error}"));
            return Ok(Status::CouldNotRun);
        }
    };
    if answers.rows.is_empty() && !args.possible {
        console.note("no answer is certain; --possible adds those that are not ruled out");
    }
    if answers.may_miss_entailed() {
        console.note("a pattern matches a relation only where it is stated; --entail adds where it follows");
    }
    let usual = if answers.is_graph() && !args.possible { QueryFormat::Turtle } else { QueryFormat::Table };
    out.write_whole(|out| {
        match args.format.unwrap_or(usual) {
            QueryFormat::Table => answers.write_table(out)?,
            QueryFormat::Csv => answers.write_csv(out)?,
            QueryFormat::Tsv => answers.write_tsv(out)?,
            QueryFormat::Json => answers.write_json(out)?,
            QueryFormat::Xml => answers.write_xml(out)?,
            QueryFormat::Turtle => answers.write_turtle(out)?,
            QueryFormat::Ntriples => answers.write_ntriples(out)?,
        }
        Ok(())
    })
}
