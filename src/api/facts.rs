//! The facts that hold for a time, and their output formats.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::json;

use super::Reasoner;
use crate::base::error::Error;
use crate::base::term::{OWT, Quoted, RDF, TIME, Term};
use crate::explain::facts::{has_conflict, may_conflict};
use crate::output::cells;
use crate::output::report::json::write_array;
use crate::reason::facts::{FactBase, Moment, Times};
use crate::store::{Prefixes, Triple};

/// The facts of a graph that hold for a time: those it states and those that follow, with the
/// ones that certainly overlap or meet merged.
///
/// ```
/// let graph = owltime::Loader::new()
///     .text("jobs.csv", "subject,predicate,object,start,end\nAda,worksFor,Acme,1995,2000-06")
///     .load()?;
/// let facts: Vec<_> = graph.facts(&owltime::Options::new())?.iter().collect();
/// assert_eq!(facts[0].end.as_deref(), Some("2000-06"));
/// # Ok::<(), owltime::Error>(())
/// ```
pub struct Facts {
    pub(crate) reasoner: Arc<Reasoner>,
    pub(crate) fact_base: Arc<FactBase>,
}

/// A statement, and the time for which it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// The subject, predicate and object.
    pub triple: [Term; 3],
    /// The temporal entity of the input that is the fact's time, if one is.
    pub interval: Option<Term>,
    /// When it begins: a moment, or the day, month, year, decade (`195#`) or century (`19##`)
    /// that the beginning is known to lie in.
    pub start: Option<String>,
    /// When it ends, in the same way.
    pub end: Option<String>,
}

impl Facts {
    pub(super) fn new(reasoner: Reasoner) -> Result<Self, Error> {
        let fact_base =
            FactBase::of(reasoner.graph.store(), &reasoner.graph.interpretation().schema, &reasoner.engine)?;
        Ok(Self { reasoner: Arc::new(reasoner), fact_base: Arc::new(fact_base) })
    }

    /// The reasoner that the facts rest on.
    pub fn reasoner(&self) -> &Reasoner {
        &self.reasoner
    }

    /// The reasoner's notes, and one more if some facts conflict.
    pub fn notes(&self) -> Vec<String> {
        let (store, mut notes) = (self.reasoner.graph.store(), self.reasoner.notes());
        if may_conflict(store) && has_conflict(store, &self.reasoner.engine, &self.fact_base).unwrap_or(false)
        {
            notes.push("some facts conflict, and all are kept; `owltime check` shows them".into());
        }
        notes
    }

    fn listed(&self) -> impl Iterator<Item = &crate::reason::facts::Fact> {
        // That a row has a value only serves to compare rows.
        let has_row = self.reasoner.graph.store().row_property();
        self.fact_base
            .facts
            .iter()
            .filter(move |fact| !fact.is_merged_away && Some(fact.triple.predicate) != has_row)
    }

    /// The facts, those of one subject together.
    pub fn iter(&self) -> impl Iterator<Item = Fact> {
        let (graph, engine) = (&self.reasoner.graph, &self.reasoner.engine);
        self.listed().map(move |fact| {
            let (Triple { subject, predicate, object }, times, scales) =
                (fact.triple, Times::new(engine), &graph.interpretation().scales);
            Fact {
                triple: [subject, predicate, object].map(|term| graph.store().term(term)),
                interval: fact.span.entity().map(|entity| graph.store().term(engine.model.term(entity))),
                start: times.show(&fact.span.beginning, false, scales),
                end: times.show(&fact.span.end, true, scales),
            }
        })
    }

    /// Writes a table with the columns `subject`, `predicate`, `object`, `start`, `end` and
    /// `interval`. No cell is a formula to a spreadsheet.
    pub fn write_tsv(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "subject\tpredicate\tobject\tstart\tend\tinterval")?;
        let mut previous = Vec::new();
        for fact in self.iter() {
            let interval =
                fact.interval.as_ref().filter(|term| matches!(term, Term::Iri(_))).map(cells::text);
            let times = [fact.start, fact.end, interval].map(Option::unwrap_or_default);
            let row: Vec<_> = fact.triple.iter().map(cells::text).chain(times).collect();
            // Two facts may be known no better than that they look the same.
            if row != previous {
                cells::write_row(&mut out, &row, '\t')?;
            }
            previous = row;
        }
        Ok(())
    }

    /// Writes the facts as a JSON array.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let items = self.iter().map(|Fact { triple, interval, start, end }| {
            let ([subject, predicate, object], interval) = (triple.map(|term| term.to_string()), interval.map(|term| term.to_string()));
            json!({"subject": subject, "predicate": predicate, "object": object, "start": start, "end": end, "interval": interval})
        });
        write_array(&mut out, items)?;
        writeln!(out)
    }

    /// Writes the facts as reified statements in Turtle, which reads back as facts. An
    /// endpoint without a calendar date refers to the input's entity.
    pub fn write_turtle(&self, mut out: impl Write) -> io::Result<()> {
        let (store, engine) = (self.reasoner.graph.store(), &self.reasoner.engine);
        let prefixes = Prefixes::of(store);
        let name = |namespace: &str, local: &str| prefixes.shorten(&format!("{namespace}{local}"));
        let [subject, predicate, object] = ["subject", "predicate", "object"].map(|part| name(RDF, part));
        let (has_time, entity, date_type) =
            (name(TIME, "hasTime"), name(TIME, "TemporalEntity"), name(OWT, "tableDate"));
        let sides = [("start", "hasBeginning"), ("end", "hasEnd")]
            .map(|(literal, node)| (name(OWT, literal), name(TIME, node)));
        out.write_all(prefixes.declarations().as_bytes())?;
        for (fact, held) in self.iter().zip(self.listed()) {
            let [s, p, o] = fact.triple.each_ref().map(|term| prefixes.turtle(term));
            write!(out, "[] {subject} {s} ; {predicate} {p} ; {object} {o} ;\n  {has_time} [ a {entity}")?;
            let mut shared = String::new();
            for ((literal, node), (date, moment)) in
                sides.iter().zip([(fact.start, &held.span.beginning), (fact.end, &held.span.end)])
            {
                let only = if let Moment::At(endpoint) = *moment { Some(endpoint) } else { None };
                let owner =
                    only.map(|endpoint| (endpoint.0, store.term(engine.model.term(endpoint.entity()))));
                // An age is no date. Like an undated endpoint, it is given by the entity that has it.
                if let Some(date) = date.filter(|date| !date.contains(' ')) {
                    write!(out, " ;\n    {literal} {}^^{date_type}", Quoted(&date))?;
                } else if let Some((number, owner @ Term::Iri(_))) = owner {
                    write!(out, " ;\n    {node} _:endpoint{number}")?;
                    shared += &format!("{} {node} _:endpoint{number} .\n", prefixes.turtle(&owner));
                }
            }
            write!(out, " ] .\n{shared}")?;
        }
        Ok(())
    }
}
