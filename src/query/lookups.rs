//! Turns the joins within an `EXISTS` into lookups.
//!
//! `spareval` plans no join there, and so forms a cross product for each row that it tests.

use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

/// A triple pattern, and the graph that it is to be in.
type Quad = (TriplePattern, Option<NamedNodePattern>);

/// Rewrites the pattern of an `EXISTS`. `bound` need not be exact: it only decides the order.
pub(super) fn plan(pattern: GraphPattern, bound: &mut Vec<TermPattern>) -> GraphPattern {
    use GraphPattern::{Filter, Join, Lateral, LeftJoin};
    let (mut quads, mut others) = (Vec::new(), Vec::new());
    match pattern {
        Filter { expr, inner } => Filter { expr, inner: plan(*inner, bound).into() },
        Join { left, right } if matches!(*right, GraphPattern::Values { .. }) => {
            Join { left: plan(*left, bound).into(), right }
        }
        LeftJoin { left, right, expression } => {
            let left = plan(*left, bound).into();
            split((*right).clone(), &mut quads, &mut others);
            if !others.is_empty() {
                return LeftJoin { left, right, expression };
            }
            let optional = LeftJoin { left: Box::default(), right: chain(quads, bound).into(), expression };
            Lateral { left, right: optional.into() }
        }
        joined => {
            split(joined, &mut quads, &mut others);
            let first = (!quads.is_empty()).then(|| chain(quads, bound));
            let join =
                |left: GraphPattern, right: GraphPattern| Join { left: left.into(), right: right.into() };
            first.into_iter().chain(others).reduce(join).unwrap_or_default()
        }
    }
}

fn split(pattern: GraphPattern, quads: &mut Vec<Quad>, others: &mut Vec<GraphPattern>) {
    match pattern {
        GraphPattern::Bgp { patterns } => quads.extend(patterns.into_iter().map(|triple| (triple, None))),
        GraphPattern::Join { left, right } => {
            [left, right].into_iter().for_each(|side| split(*side, quads, others))
        }
        GraphPattern::Graph { name, inner } => match *inner {
            GraphPattern::Bgp { patterns } if !patterns.is_empty() => {
                quads.extend(patterns.into_iter().map(|triple| (triple, Some(name.clone()))))
            }
            inner => others.push(GraphPattern::Graph { name, inner: inner.into() }),
        },
        other => others.push(other),
    }
}

/// Looks up one quad after another, each time the one that most is known of.
fn chain(mut quads: Vec<Quad>, bound: &mut Vec<TermPattern>) -> GraphPattern {
    let terms = |(triple, graph): &Quad| {
        [triple.subject.clone(), triple.object.clone()]
            .into_iter()
            .chain(graph.clone().map(TermPattern::from))
    };
    let weight = |term: TermPattern, bound: &[TermPattern]| match term {
        TermPattern::NamedNode(_) | TermPattern::Literal(_) => 1,
        unknown => 2 * usize::from(bound.contains(&unknown)),
    };
    let mut chain = GraphPattern::default();
    let known =
        |quad: &Quad, bound: &[TermPattern]| terms(quad).map(|term| weight(term, bound)).sum::<usize>();
    while let Some(best) = (0..quads.len()).max_by_key(|&at| known(&quads[at], bound)) {
        bound.extend(terms(&quads[best]));
        let (triple, graph) = quads.remove(best);
        let mut lookup = GraphPattern::Bgp { patterns: vec![triple] };
        if let Some(name) = graph {
            lookup = GraphPattern::Graph { name, inner: lookup.into() };
        }
        chain = GraphPattern::Lateral { left: chain.into(), right: lookup.into() };
    }
    chain
}
