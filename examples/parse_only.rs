//! Parses a Turtle or `.nt` file on one thread and counts its triples: the floor that speed is measured against.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use rio_api::parser::TriplesParser;
use rio_turtle::{NTriplesParser, TurtleError, TurtleParser};

fn count(mut parser: impl TriplesParser<Error = TurtleError>) -> Result<u64, TurtleError> {
    let mut triples = 0;
    parser.parse_all(&mut |_| {
        triples += 1;
        Ok::<_, TurtleError>(())
    })?;
    Ok(triples)
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: parse_only FILE")?);
    let file = BufReader::new(File::open(&path)?);
    let triples = match path.extension() {
        Some(ending) if ending == "nt" => count(NTriplesParser::new(file))?,
        _ => count(TurtleParser::new(file, Some(oxiri::Iri::parse("file:///".into())?)))?,
    };
    println!("{triples}");
    Ok(())
}
