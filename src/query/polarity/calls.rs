//! Checks each call of a function, and gives a test its further arguments.

use oxrdf::{NamedNode, Variable};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};

use super::Walk;
use crate::base::term::{Term, XSD};
use crate::query::QueryFault;
use crate::query::fault::hint;
use crate::query::functions::{ANY, Function, mode_argument};
use crate::query::sparql::place_of;
use crate::query::truth::{Mode, Test};
use crate::store::Prefixes;

/// A triple pattern in `GRAPH ?time`. A part that no expression can refer to is `None`.
pub(super) struct FactPattern {
    time: Variable,
    parts: [Option<Expression>; 3],
}

impl FactPattern {
    pub(super) fn hide_all_but(&mut self, variables: &[Variable]) {
        for part in &mut self.parts {
            part.take_if(|part| matches!(part, Expression::Variable(name) if !variables.contains(name)));
        }
    }
}

impl Walk<'_> {
    pub(super) fn note_facts(&mut self, graph: &NamedNodePattern, inner: &GraphPattern) {
        let NamedNodePattern::Variable(time) = graph else { return };
        let part = |term: TermPattern| match term {
            TermPattern::NamedNode(iri) => Some(iri.into()),
            TermPattern::Literal(literal) => Some(literal.into()),
            TermPattern::Variable(variable) => Some(variable.into()),
            TermPattern::BlankNode(_) => None,
        };
        match inner {
            GraphPattern::Bgp { patterns } => self.facts.extend(patterns.iter().cloned().map(|triple| {
                let parts = [triple.subject, triple.predicate.into(), triple.object].map(part);
                FactPattern { time: time.clone(), parts }
            })),
            GraphPattern::Filter { inner, .. } => self.note_facts(graph, inner),
            _ => self.facts.push(FactPattern { time: time.clone(), parts: Default::default() }),
        }
    }

    /// Puts the mode first. `alwaysAt` also gets the triples that its time is the time of, since
    /// other triples may share that time.
    pub(super) fn complete(&mut self, test: Test, arguments: &mut Vec<Expression>, mode: Option<Mode>) {
        self.doubts += 1;
        if let (Test::AlwaysAt, Some(Expression::Variable(time))) = (test, arguments.first().cloned()) {
            let any = Expression::from(NamedNode::new_unchecked(ANY));
            let parts =
                self.facts.iter().filter(|fact| fact.time == time).flat_map(|fact| fact.parts.clone());
            arguments.extend(
                parts.map(|part| Expression::Coalesce(part.into_iter().chain([any.clone()]).collect())),
            );
        }
        arguments.insert(0, mode_argument(mode));
    }

    /// The function of this name, or `None` for a cast. A wrong call would silently match nothing.
    pub(super) fn function(
        &self,
        iri: &str,
        arguments: &[Expression],
    ) -> Result<Option<Function>, QueryFault> {
        let prefixes = || Prefixes::of(self.scene.periods.knowledge.store());
        let fault =
            |message, about: &str| Err(QueryFault::usage(message).at(place_of(self.scene.text, about)));
        let Some(function) = Function::all().find(|function| function.iri() == iri) else {
            if iri.starts_with(XSD) {
                return Ok(None);
            }
            let prefixes = prefixes();
            let known: Vec<_> = Function::all().map(|function| prefixes.shorten(&function.iri())).collect();
            let name = prefixes.shorten(iri);
            return fault(
                format!("`{name}` is no function{}", hint(&name, known.iter().map(String::as_str))),
                iri,
            );
        };
        if !function.arity().contains(&arguments.len()) {
            let wanted = match function.arity().into_inner() {
                (1, 1) => "1 argument".to_owned(),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} or {most} arguments"),
            };
            return fault(
                format!("`{}` takes {wanted}, not {}", prefixes().shorten(iri), arguments.len()),
                iri,
            );
        }
        if matches!(function, Function::Compare | Function::Like) {
            return Ok(Some(function));
        }
        let constants: Vec<_> = arguments.iter().map(constant).collect();
        for (term, written) in constants.iter().flatten() {
            if let Err(why) = self.scene.periods.span(term) {
                return fault(why, written);
            }
        }
        if let [_, Some((from, _)), Some((to, written))] = &constants[..]
            && let Err(why) = self.scene.periods.between(from, to)
        {
            return fault(why, written);
        }
        Ok(Some(function))
    }
}

/// The term and its text, if the expression is one.
fn constant(expression: &Expression) -> Option<(Term, &str)> {
    match expression {
        Expression::NamedNode(iri) => Some((Term::iri(iri.as_str()), iri.as_str())),
        Expression::Literal(literal) => Some((Term::from(&literal.clone().into()), literal.value())),
        _ => None,
    }
}
