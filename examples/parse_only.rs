//! Parses a Turtle file on one thread and counts its triples: the floor that speed is measured against.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;

use rio_api::parser::TriplesParser;
use rio_turtle::{TurtleError, TurtleParser};

fn main() -> Result<(), Box<dyn Error>> {
    let file = File::open(std::env::args_os().nth(1).ok_or("usage: parse_only FILE")?)?;
    let mut triples = 0_u64;
    TurtleParser::new(BufReader::new(file), Some(oxiri::Iri::parse("file:///".into())?)).parse_all(
        &mut |_| {
            triples += 1;
            Ok::<_, TurtleError>(())
        },
    )?;
    println!("{triples}");
    Ok(())
}
