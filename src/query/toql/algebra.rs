//! The pieces of SPARQL algebra that TOQL is translated into.

use oxrdf::{Literal, NamedNode, Variable};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{TermPattern, TriplePattern};

use super::syntax::Comparator;
use crate::query::functions::Function;

/// Fills an empty cell. To SPARQL's `MINUS` and joins, an unbound one would match any value.
pub(in crate::query) const NULL: &str = "urn:owltime:toql:null";

/// The rows that match all of `required`, widened by `optional`, and pass all of `filters`.
#[derive(Default)]
pub(super) struct Block {
    pub required: Vec<GraphPattern>,
    pub optional: Vec<GraphPattern>,
    pub filters: Vec<Expression>,
}

impl Block {
    pub(super) fn into_pattern(self) -> GraphPattern {
        let Self { required, optional, mut filters } = self;
        // The planner orders bare patterns best, and then moves each filter down by itself.
        let bare = required.into_iter().map(|pattern| match pattern {
            GraphPattern::Filter { expr, inner } => {
                filters.push(expr);
                *inner
            }
            bare => bare,
        });
        let joined = bare.reduce(|left, right| GraphPattern::Join { left: left.into(), right: right.into() });
        let widened = optional.into_iter().fold(joined.unwrap_or_default(), |left, right| {
            GraphPattern::LeftJoin { left: left.into(), right: right.into(), expression: None }
        });
        if filters.is_empty() {
            widened
        } else {
            GraphPattern::Filter { expr: all(filters), inner: widened.into() }
        }
    }
}

/// A triple of the default graph, or a fact and its time.
pub(super) fn triple(
    subject: &Variable,
    property: NamedNode,
    object: impl Into<TermPattern>,
    time: Option<&Variable>,
) -> GraphPattern {
    let triple =
        TriplePattern { subject: subject.clone().into(), predicate: property.into(), object: object.into() };
    let pattern = GraphPattern::Bgp { patterns: vec![triple] };
    match time {
        Some(time) => GraphPattern::Graph { name: time.clone().into(), inner: pattern.into() },
        None => pattern,
    }
}

/// The distinct rows of `values`, under the names `outputs`.
pub(super) fn projected(rows: GraphPattern, values: Vec<Variable>, outputs: &[Variable]) -> GraphPattern {
    let renamed = values.into_iter().zip(outputs).fold(rows, |inner, (value, output)| GraphPattern::Extend {
        inner: inner.into(),
        variable: output.clone(),
        expression: Expression::Coalesce(vec![value.into(), NamedNode::new_unchecked(NULL).into()]),
    });
    GraphPattern::Distinct {
        inner: GraphPattern::Project { inner: renamed.into(), variables: outputs.into() }.into(),
    }
}

pub(super) fn exists(block: Block) -> Expression {
    if block.required.is_empty() {
        all(block.filters)
    } else {
        Expression::Exists(block.into_pattern().into())
    }
}

pub(in crate::query) fn not(expression: Expression) -> Expression {
    Expression::Not(expression.into())
}

pub(in crate::query) fn all(expressions: Vec<Expression>) -> Expression {
    let joined = expressions.into_iter().reduce(|one, other| Expression::And(one.into(), other.into()));
    joined.unwrap_or_else(|| Literal::from(true).into())
}

pub(in crate::query) fn any(expressions: Vec<Expression>) -> Expression {
    let joined = expressions.into_iter().reduce(|one, other| Expression::Or(one.into(), other.into()));
    joined.unwrap_or_else(|| Literal::from(false).into())
}

pub(super) fn compared(left: Expression, comparison: Comparator, right: Expression) -> Expression {
    let operator = match comparison {
        Comparator::Like => return Function::Like.call(vec![left, right]),
        Comparator::Unequal => return not(compared(left, Comparator::Equal, right)),
        Comparator::Equal => Expression::Equal,
        Comparator::Less => Expression::Less,
        Comparator::AtMost => Expression::LessOrEqual,
        Comparator::Greater => Expression::Greater,
        Comparator::AtLeast => Expression::GreaterOrEqual,
    };
    operator(Function::Compare.call(vec![left, right]).into(), Box::new(Literal::from(0).into()))
}
