//! The commands that reason: `relate`, `when`, `infer` and `facts`.

use owltime::{Error, ErrorKind, Graph, Inference, Options, Reasoner, Relation};

use crate::Status;
use crate::args::{AnswerFormat, Facts, FactsFormat, GraphFormat, Infer, Premises, Relate, When};
use crate::console::Console;
use crate::output::Output;

impl Premises {
    /// What `evaluate` makes of the graph. If that is inconsistent, the contradictions are summed up.
    fn evaluate<T>(
        &self,
        graph: &Graph,
        console: &Console,
        evaluate: fn(&Graph, &Options) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let options = self.input.options().set_aside(self.set_aside);
        let result = evaluate(graph, &options);
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Inconsistent) {
            let (report, mut text) = (graph.check(&options)?, Vec::new());
            report.write_contradictions(&mut text)?;
            console.say(String::from_utf8_lossy(&text).trim_end());
            console.note("`owltime check` shows their lines, and how to mend them");
            console.note("--set-aside reasons over the rest, without the lines of the contradictions");
        }
        result
    }

    fn reasoner(&self, out: &Output<'_>, console: &Console) -> Result<(Graph, Reasoner), Error> {
        let graph = self.input.graph(false, out, console)?;
        let reasoner = self.evaluate(&graph, console, Graph::reasoner)?;
        reasoner.notes().iter().for_each(|note| console.note(note));
        Ok((graph, reasoner))
    }

    pub fn facts(&self, out: &Output<'_>, console: &Console) -> Result<owltime::Facts, Error> {
        let facts = self.evaluate(&self.input.graph(true, out, console)?, console, Graph::facts)?;
        facts.notes().iter().for_each(|note| console.note(note));
        Ok(facts)
    }
}

pub fn relate(args: &Relate, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let (graph, reasoner) = args.premises.reasoner(&out, console)?;
    let relations = reasoner.relate_with_proof(&graph.resolve(&args.a)?, &graph.resolve(&args.b)?)?;
    let colour = out.has_colour();
    out.write_whole(|out| {
        Ok(if args.format == AnswerFormat::Json {
            relations.write_json(out)
        } else {
            relations.write_text(out, colour)
        }?)
    })
}

pub fn when(args: &When, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let (graph, reasoner) = args.premises.reasoner(&out, console)?;
    let when = reasoner.when(&graph.resolve(&args.x)?)?;
    let colour = out.has_colour();
    out.write_whole(|out| {
        Ok(if args.format == AnswerFormat::Json {
            when.write_json(out)
        } else {
            when.write_text(out, colour)
        }?)
    })
}

pub fn infer(args: &Infer, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let mut inference = Inference::new()
        .direct(args.direct)
        .overlaps(args.overlaps)
        .ntriples(args.format == GraphFormat::Ntriples);
    inference = args.limit.into_iter().fold(inference, Inference::limit);
    if args.relations.iter().any(|name| name == "all") {
        inference = inference.relations(Relation::all());
    } else if !args.relations.is_empty() {
        inference = inference
            .relations(args.relations.iter().map(|name| name.trim().parse()).collect::<Result<Vec<_>, _>>()?);
    }
    let (graph, reasoner) = args.premises.reasoner(&out, console)?;
    if let Some(name) = &args.about {
        inference = inference.about(graph.resolve(name)?);
    }
    out.write_whole(|out| reasoner.infer(&inference, out).map(drop))
}

pub fn facts(args: &Facts, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let facts = args.premises.facts(&out, console)?;
    if facts.iter().next().is_none() {
        console.note(
            "the input has no fact with a time; time slices need owt:timeSliceOf, and events owt:Event",
        );
    }
    out.write_whole(|out| {
        Ok(match args.format {
            FactsFormat::Tsv => facts.write_tsv(out),
            FactsFormat::Turtle => facts.write_turtle(out),
            FactsFormat::Json => facts.write_json(out),
        }?)
    })
}
