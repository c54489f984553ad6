//! The `map` command.

use super::Status;
use super::args::{Arguments, Part, Subcommand};
use super::console::Console;
use super::output::Output;
use super::project::{INPUT, Project};
use crate::Error;
use crate::config::table;

pub const MAP: Subcommand = Subcommand {
    name: "map",
    about: "Learn rules from the data, and write them as a mapping to read and pass with --mapping",
    examples: "Example:\n  owltime map data.ttl -o rules.ttl\n  owltime check data.ttl --mapping rules.ttl",
    parts: &[INPUT, Part::Flags(table::LEARNING)],
    run: map,
};

fn map(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(args, &out, console)?;
    let proposals = project.graph(true, console)?.learn(&project.options()?)?;
    console.notes(proposals.notes());
    if proposals.iter().all(|proposal| proposal.objection.is_some()) {
        console
            .note("no rule is proposed; --min-support and --min-confidence set how much evidence one needs");
    }
    out.write_whole(&mut |out| Ok(proposals.write_turtle(out)?))
}
