//! The triples that `CONSTRUCT` and `DESCRIBE` make of their rows.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use spargebra::term::{TermPattern, TriplePattern};

use super::dataset::Dataset;
use super::limits::MAX_ROWS;
use super::{AnswerRow, QueryFault};
use crate::base::term::Term;
use crate::store::TermId;

/// Each triple, and whether some certain row gives it.
#[derive(Default)]
struct Triples(BTreeMap<[Term; 3], bool>);

impl Triples {
    fn add(&mut self, triple: [Term; 3], is_certain: bool) -> Result<(), QueryFault> {
        *self.0.entry(triple).or_default() |= is_certain;
        if self.0.len() > MAX_ROWS { Err(QueryFault::past_limit(MAX_ROWS, "triples")) } else { Ok(()) }
    }

    fn into_rows(self) -> Vec<AnswerRow> {
        self.0
            .into_iter()
            .map(|(triple, is_certain)| AnswerRow { cells: triple.map(Some).into(), is_certain })
            .collect()
    }
}

/// As SPARQL has it, a triple with an unbound variable or an ill-placed term is left out.
pub(super) fn construct(
    template: &[TriplePattern],
    columns: &[String],
    rows: &[AnswerRow],
) -> Result<Vec<AnswerRow>, QueryFault> {
    let mut triples = Triples::default();
    for (number, row) in rows.iter().enumerate() {
        let fill = |pattern: &TermPattern| match pattern {
            TermPattern::Variable(name) => {
                row.cells[columns.iter().position(|it| it == name.as_str())?].clone()
            }
            TermPattern::NamedNode(iri) => Some(Term::iri(iri.as_str())),
            TermPattern::Literal(literal) => Some(oxrdf::TermRef::from(literal).into()),
            // The parser's own labels are random.
            blank => {
                let mut terms = template.iter().flat_map(|triple| [&triple.subject, &triple.object]);
                Some(Term::Blank(format!("row{number}-{}", terms.position(|term| term == blank)?)))
            }
        };
        for TriplePattern { subject, predicate, object } in template {
            if let (
                Some(subject @ (Term::Iri(_) | Term::Blank(_))),
                Some(predicate @ Term::Iri(_)),
                Some(object),
            ) = (fill(subject), fill(&predicate.clone().into()), fill(object))
            {
                triples.add([subject, predicate, object], row.is_certain)?;
            }
        }
    }
    Ok(triples.into_rows())
}

/// The triples about each term of the rows, and about the blank nodes that those lead to.
pub(super) fn describe(dataset: &Dataset<'_>, rows: &[AnswerRow]) -> Result<Vec<AnswerRow>, QueryFault> {
    let (mut triples, mut seen) = (Triples::default(), FxHashSet::default());
    for row in rows {
        let mut pending: Vec<_> = row.cells.iter().flatten().filter_map(|term| dataset.find(term)).collect();
        while let Some(node) = pending.pop() {
            if !seen.insert((node, row.is_certain)) {
                continue;
            }
            for [subject, predicate, object, _] in dataset.matching([Some(node.0), None, None]) {
                let triple = [subject, predicate, object].map(|id| dataset.term(TermId(id)));
                pending.extend(matches!(triple[2], Term::Blank(_)).then_some(TermId(object)));
                triples.add(triple, row.is_certain)?;
            }
        }
    }
    Ok(triples.into_rows())
}
