//! Temporal entailment: what holds because other facts do (Krieger 2010, section 10).
//! Merging facts is an aggregate, and follows in Rust.

use std::hash::Hash;

use crepe::crepe;

use super::Hasher;
use crate::graph::TermId;

/// The index of a span of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SpanId(pub u32);

/// Gives the intersection of two spans, if it is certainly not empty.
#[derive(Clone, Copy)]
pub(crate) struct Intersect<'a>(pub &'a dyn Fn(SpanId, SpanId) -> Option<SpanId>);

// A program has one such tuple, so all are equal.
impl PartialEq for Intersect<'_> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Intersect<'_> {}

impl Hash for Intersect<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u8(0);
    }
}

crepe! {
    @input
    /// The input says that the subject has the object for the property during the span.
    pub(crate) struct Stated(pub TermId, pub TermId, pub TermId, pub SpanId);
    @input
    /// This term is `rdf:type`.
    pub(crate) struct TypeProperty(pub TermId);
    @input
    pub(crate) struct SubProperty(pub TermId, pub TermId);
    @input
    pub(crate) struct SubClass(pub TermId, pub TermId);
    @input
    pub(crate) struct Domain(pub TermId, pub TermId);
    @input
    pub(crate) struct Range(pub TermId, pub TermId);
    @input
    /// Given both ways round. A symmetric property is its own inverse.
    pub(crate) struct Inverse(pub TermId, pub TermId);
    @input
    pub(crate) struct Transitive(pub TermId);
    @input
    /// Given both ways round.
    pub(crate) struct Same(pub TermId, pub TermId);
    @input
    /// This object of a fact is a literal, which can be no subject.
    pub(crate) struct Literal(pub TermId);
    @input
    pub(crate) struct Spans<'a>(pub Intersect<'a>);

    @output
    pub(crate) struct Holds(pub TermId, pub TermId, pub TermId, pub SpanId);

    // A fact of a transitive property that does not itself come of transitivity.
    struct Step(TermId, TermId, TermId, SpanId);
    // A fact that follows from one other.
    struct Follows(TermId, TermId, TermId, SpanId);
    // A fact that follows from a chain of steps.
    struct Chain(TermId, TermId, TermId, SpanId);

    Holds(subject, property, object, span) <- Stated(subject, property, object, span);
    Holds(subject, property, object, span) <- Follows(subject, property, object, span);
    Holds(subject, property, object, span) <- Chain(subject, property, object, span);

    // Subproperty and subclass.
    Follows(subject, wider, object, span) <- Holds(subject, property, object, span), SubProperty(property, wider);
    Follows(subject, is_a, wider, span) <- Holds(subject, is_a, class, span), TypeProperty(is_a), SubClass(class, wider);

    // Domain and range: the type holds at least while the fact does.
    Follows(subject, is_a, class, span) <- Holds(subject, property, _, span), Domain(property, class), TypeProperty(is_a);
    Follows(object, is_a, class, span) <- Holds(_, property, object, span), Range(property, class), TypeProperty(is_a), !Literal(object);

    // Inverse and symmetric.
    Follows(object, inverse, subject, span) <- Holds(subject, property, object, span), Inverse(property, inverse), !Literal(object);

    // `owl:sameAs`.
    Follows(same, property, object, span) <- Holds(subject, property, object, span), Same(subject, same);
    Follows(subject, property, same, span) <- Holds(subject, property, object, span), Same(object, same);

    // Transitive, over the time that the facts certainly share. A chain grows a step at a
    // time, which keeps the join quadratic.
    Step(subject, property, object, span) <- Stated(subject, property, object, span), Transitive(property);
    Step(subject, property, object, span) <- Follows(subject, property, object, span), Transitive(property);
    Chain(subject, property, object, span) <- Step(subject, property, object, span);
    Chain(first, property, last, shared) <-
        Chain(first, property, middle, span), Step(middle, property, last, next_span),
        Spans(intersect), let Some(shared) = intersect.0(span, next_span);
}

pub(crate) type Program<'a> = Crepe<'a>;

pub(crate) fn evaluate(program: Program<'_>) -> Vec<Holds> {
    program.run_with_hasher::<Hasher>().0.into_iter().collect()
}
