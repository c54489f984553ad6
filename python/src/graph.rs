//! A loaded graph, and what it is evaluated to.

use std::collections::HashMap;
use std::sync::Arc;

use owltime::{Error, Term};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::keywords::Keywords;
use crate::output::{Draft, Output};
use crate::plain;
use crate::worker::{work, work_with};

/// A name as the command takes it, or the label of a blank node that a result gave.
#[derive(FromPyObject)]
enum Entity {
    Name(String),
    Blank((String,)),
}

impl Entity {
    fn find(self, graph: &owltime::Graph) -> Result<Term, Error> {
        match self {
            Self::Name(name) => graph.resolve(&name),
            Self::Blank((label,)) => Ok(Term::Blank(label)),
        }
    }
}

#[pyclass(frozen)]
pub struct Graph(pub owltime::Graph);

#[pymethods]
impl Graph {
    fn check(&self, py: Python<'_>, keywords: Keywords) -> PyResult<Output> {
        let graph = self.0.clone();
        work_with(py, keywords, move |config| {
            let options = config.options()?;
            let report = plain::report(graph.check(&options)?, Vec::new());
            Ok(report.format("html", move |_, out| graph.write_timeline(out, &options).map(drop)).finish())
        })
    }

    fn timeline(&self, py: Python<'_>, keywords: Keywords) -> PyResult<Vec<u8>> {
        let graph = self.0.clone();
        work_with(py, keywords, move |config| {
            let mut page = Vec::new();
            let mut selection = config.selection()?;
            if let Some(name) = config.about() {
                selection = selection.about(graph.resolve(&name)?);
            }
            graph.write_timeline_of(&selection, &mut page, &config.options()?)?;
            Ok(page)
        })
    }

    fn map(&self, py: Python<'_>, keywords: Keywords) -> PyResult<(Output, Vec<String>)> {
        let graph = self.0.clone();
        work_with(py, keywords, move |config| {
            let proposals = graph.learn(&config.options()?)?;
            let data = proposals.iter().map(|it| json!({
                    "claim": it.claim, "statements": it.statements, "support": it.support,
                    "exceptions": it.exceptions, "confidence": it.confidence, "example": it.example,
                    "remarks": it.remarks, "objection": it.objection,
}));
            let notes = proposals.notes().to_vec();
            let draft = Draft::new(data.collect(), Arc::new(proposals));
            Ok((draft.format("turtle", |proposals, out| proposals.write_turtle(out)).finish(), notes))
        })
    }

    fn reasoner(&self, py: Python<'_>, keywords: Keywords) -> PyResult<(Reasoner, Vec<String>)> {
        let graph = self.0.clone();
        work_with(py, keywords, move |config| {
            let reasoner = graph.reasoner(&config.options()?)?;
            let notes = reasoner.notes();
            Ok((Reasoner(graph, Arc::new(reasoner)), notes))
        })
    }

    fn facts(&self, py: Python<'_>, keywords: Keywords) -> PyResult<(Facts, Vec<String>)> {
        let graph = self.0.clone();
        work_with(py, keywords, move |config| {
            let facts = graph.facts(&config.options()?)?;
            let notes = facts.notes();
            Ok((Facts(Arc::new(facts)), notes))
        })
    }
}

#[pyclass(frozen)]
pub struct Reasoner(owltime::Graph, Arc<owltime::Reasoner>);

#[pymethods]
impl Reasoner {
    fn relate(&self, py: Python<'_>, a: Entity, b: Entity, proof: bool) -> PyResult<Output> {
        let (graph, reasoner) = (self.0.clone(), Arc::clone(&self.1));
        work(py, move || {
            let (a, b) = (a.find(&graph)?, b.find(&graph)?);
            let relations = if proof { reasoner.relate_with_proof(&a, &b) } else { reasoner.relate(&a, &b) }?;
            Ok(Draft::new(plain::relations(&relations), Arc::new(relations))
                .format("text", |relations, out| relations.write_text(out, false))
                .format("json", |relations, out| relations.write_json(out))
                .finish())
        })
    }

    fn when(&self, py: Python<'_>, entity: Entity, proof: bool) -> PyResult<Output> {
        let (graph, reasoner) = (self.0.clone(), Arc::clone(&self.1));
        work(py, move || {
            let entity = entity.find(&graph)?;
            let when = if proof { reasoner.when(&entity) } else { reasoner.when_without_proof(&entity) }?;
            Ok(Draft::new(plain::when(&when), Arc::new(when))
                .format("text", |when, out| when.write_text(out, false))
                .format("json", |when, out| when.write_json(out))
                .finish())
        })
    }

    /// The distinct terms, and the triples as three 32-bit indexes each: there may be millions.
    fn infer(
        &self,
        py: Python<'_>,
        about: Option<Entity>,
        keywords: Keywords,
    ) -> PyResult<(Output, Vec<u8>)> {
        let (graph, reasoner) = (self.0.clone(), Arc::clone(&self.1));
        work_with(py, keywords, move |config| {
            let mut inference = config.inference()?;
            if let Some(entity) = about {
                inference = inference.about(entity.find(&graph)?);
            }
            let (mut terms, mut known, mut indexes) = (Vec::new(), HashMap::new(), Vec::new());
            reasoner.infer_each(&inference, |triple| {
                for term in triple {
                    let index = known.entry(term).or_insert_with_key(|term| {
                        terms.push(plain::term(term));
                        terms.len() as u32 - 1
                    });
                    indexes.extend(index.to_ne_bytes());
                }
            })?;
            let as_ntriples = inference.clone().ntriples(true);
            let output = Draft::new(terms.into(), reasoner)
                .format("turtle", move |reasoner, out| reasoner.infer(&inference, out).map(drop))
                .format("ntriples", move |reasoner, out| reasoner.infer(&as_ntriples, out).map(drop));
            Ok((output.finish(), indexes))
        })
    }
}

#[pyclass(frozen)]
pub struct Facts(Arc<owltime::Facts>);

#[pymethods]
impl Facts {
    fn list(&self, py: Python<'_>) -> PyResult<Output> {
        let facts = Arc::clone(&self.0);
        work(py, move || {
            let data = facts.iter().map(plain::fact).collect();
            Ok(Draft::new(data, facts)
                .format("tsv", |facts, out| facts.write_tsv(out))
                .format("turtle", |facts, out| facts.write_turtle(out))
                .format("json", |facts, out| facts.write_json(out))
                .finish())
        })
    }

    fn query(&self, py: Python<'_>, query: String, keywords: Keywords) -> PyResult<Output> {
        let facts = Arc::clone(&self.0);
        work_with(py, keywords, move |config| {
            let answers = facts.query_with(&query, &config.query()?)?;
            let row =
                |row: &Vec<Option<Term>>| row.iter().map(|cell| cell.as_ref().map(plain::term)).collect();
            let data = json!({
                "columns": answers.columns,
                "rows": answers.rows.iter().map(row).collect::<Vec<Value>>(),
                "may_miss_entailed": answers.may_miss_entailed(),
            });
            let is_rdf = answers.is_graph() && answers.columns.len() == 3;
            let mut draft = Draft::new(data, Arc::new(answers))
                .format("table", |answers, out| answers.write_table(out))
                .format("csv", |answers, out| answers.write_csv(out))
                .format("tsv", |answers, out| answers.write_tsv(out))
                .format("json", |answers, out| answers.write_json(out))
                .format("xml", |answers, out| answers.write_xml(out));
            if is_rdf {
                draft = draft
                    .format("turtle", |answers, out| answers.write_turtle(out))
                    .format("ntriples", |answers, out| answers.write_ntriples(out));
            }
            Ok(draft.finish())
        })
    }
}
