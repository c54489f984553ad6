//! The commands that reason: `relate`, `when`, `infer` and `facts`.

use super::Status;
use super::args::{Arguments, Part, Subcommand};
use super::console::Console;
use super::output::{Output, format_flag};
use super::project::{INPUT, Project};
use crate::config::{OptionSpec, ValueKind, table};
use crate::{Error, ErrorKind, Facts, Graph, Options, Reasoner};

/// The input of a command that reasons.
pub const PREMISES: Part = Part::Parts(&[INPUT, Part::Flags(table::REASONING)]);

const ENTITY_HELP: &str = "A full IRI, or a name with one of the input's prefixes";
const ANSWER_FORMAT: Part =
    Part::Flag(format_flag(|| vec!["text", "json"]).default("text").help("The format of the answer"));

pub const RELATE: Subcommand = Subcommand {
    name: "relate",
    about: "Show the relations that must and may hold from A to B",
    examples: "Example:\n  owltime relate :moonwalk :mission apollo.ttl",
    parts: &[
        Part::Operand(OptionSpec::new("a", ValueKind::Text, "A").help(ENTITY_HELP)),
        Part::Operand(OptionSpec::new("b", ValueKind::Text, "B").help("Another")),
        PREMISES,
        ANSWER_FORMAT,
    ],
    run: relate,
};

pub const WHEN: Subcommand = Subcommand {
    name: "when",
    about: "Show the earliest and latest that X can begin and end",
    examples: "Example:\n  owltime when :moonwalk apollo.ttl",
    parts: &[
        Part::Operand(OptionSpec::new("x", ValueKind::Text, "X").help(ENTITY_HELP)),
        PREMISES,
        ANSWER_FORMAT,
    ],
    run: when,
};

pub const INFER: Subcommand = Subcommand {
    name: "infer",
    about: "Write the inferred types, endpoints and relations as RDF",
    examples: "Example:\n  owltime infer --relations before --direct apollo.ttl -o order.ttl",
    parts: &[
        PREMISES,
        Part::Flags(table::INFERRING),
        Part::Flag(
            format_flag(|| vec!["turtle", "ntriples"]).default("turtle").help("The syntax of the graph"),
        ),
    ],
    run: infer,
};

pub const FACTS: Subcommand = Subcommand {
    name: "facts",
    about: "Write the facts that hold for a time, with those that follow from them",
    examples: "Example:\n  owltime facts jobs.csv schema.ttl",
    parts: &[
        PREMISES,
        Part::Flag(
            format_flag(|| vec!["tsv", "turtle", "json"]).default("tsv").help("The format of the facts"),
        ),
    ],
    run: facts,
};

/// What `evaluate` makes of the graph. If that is inconsistent, the contradictions are summed up.
fn evaluated<T>(
    project: &Project,
    graph: &Graph,
    console: &Console,
    evaluate: fn(&Graph, &Options) -> Result<T, Error>,
) -> Result<T, Error> {
    let options = project.options()?;
    let result = evaluate(graph, &options);
    if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Inconsistent) {
        let mut text = Vec::new();
        graph.check(&options)?.write_contradictions(&mut text)?;
        console.say(String::from_utf8_lossy(&text).trim_end());
        console.note("`owltime check` shows their lines, and how to mend them");
        console.note("--set-aside reasons over the rest, without the lines of the contradictions");
    }
    result
}

fn reasoner_of(project: &Project, graph: &Graph, console: &Console) -> Result<Reasoner, Error> {
    let reasoner = evaluated(project, graph, console, Graph::reasoner)?;
    console.notes(&reasoner.notes());
    Ok(reasoner)
}

pub fn facts_of(project: &Project, console: &Console) -> Result<Facts, Error> {
    let facts = evaluated(project, &project.graph(true, console)?, console, Graph::facts)?;
    console.notes(&facts.notes());
    Ok(facts)
}

fn relate(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(args, &out, console)?;
    let graph = project.graph(false, console)?;
    let reasoner = reasoner_of(&project, &graph, console)?;
    let relations =
        reasoner.relate_with_proof(&graph.resolve(args.text("a"))?, &graph.resolve(args.text("b"))?)?;
    let colour = out.has_colour();
    out.write_whole(&mut |out| match args.text("format") {
        "json" => Ok(relations.write_json(out)?),
        _ => Ok(relations.write_text(out, colour)?),
    })
}

fn when(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(args, &out, console)?;
    let graph = project.graph(false, console)?;
    let when = reasoner_of(&project, &graph, console)?.when(&graph.resolve(args.text("x"))?)?;
    let colour = out.has_colour();
    out.write_whole(&mut |out| match args.text("format") {
        "json" => Ok(when.write_json(out)?),
        _ => Ok(when.write_text(out, colour)?),
    })
}

fn infer(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let project = Project::open(args, &out, console)?;
    let graph = project.graph(false, console)?;
    let reasoner = reasoner_of(&project, &graph, console)?;
    let mut inference = project.config.inference()?.ntriples(args.text("format") == "ntriples");
    if let Some(name) = project.config.about() {
        inference = inference.about(graph.resolve(&name)?);
    }
    out.write_whole(&mut |out| reasoner.infer(&inference, out).map(drop))
}

fn facts(args: &Arguments, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let facts = facts_of(&Project::open(args, &out, console)?, console)?;
    if facts.iter().next().is_none() {
        console.note(
            "the input has no fact with a time; time slices need owt:timeSliceOf, and events owt:Event",
        );
    }
    out.write_whole(&mut |out| match args.text("format") {
        "turtle" => Ok(facts.write_turtle(out)?),
        "json" => Ok(facts.write_json(out)?),
        _ => Ok(facts.write_tsv(out)?),
    })
}
