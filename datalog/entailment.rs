//! Temporal entailment: what holds because other facts do (Krieger 2010, section 10).
//! Merging facts is an aggregate, and follows in Rust.
//!
//! Each schema relation ends with the triple that states it. The rules pass that on with their
//! premises, so evidence is read from the derivation itself.

use std::hash::Hash;

use crepe::crepe;

use super::Hasher;
use crate::store::{TermId, TripleId};

/// The index of a span of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SpanId(pub u32);

/// A key that two spans have in common if they can share time. It spares the join all other pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TimeKey(pub u32, pub u32, pub bool);

/// Whether a fact leads to the thing at which two are joined, or follows from it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Leading,
    Following,
}

/// What the rules ask of spans.
pub(crate) trait Timing {
    /// The intersection, if it is certainly not empty.
    fn intersect(&self, one: SpanId, other: SpanId) -> Option<SpanId>;

    fn cells(&self, middle: TermId, span: SpanId, role: Role) -> Vec<TimeKey>;
}

#[derive(Clone, Copy)]
pub(crate) struct Timed<'a>(pub &'a dyn Timing);

// A program has one such tuple, so all are equal.
impl PartialEq for Timed<'_> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Timed<'_> {}

impl Hash for Timed<'_> {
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
    pub(crate) struct SubProperty(pub TermId, pub TermId, pub TripleId);
    @input
    pub(crate) struct SubClass(pub TermId, pub TermId, pub TripleId);
    @input
    pub(crate) struct Domain(pub TermId, pub TermId, pub TripleId);
    @input
    pub(crate) struct Range(pub TermId, pub TermId, pub TripleId);
    @input
    /// Given both ways round. A symmetric property is its own inverse.
    pub(crate) struct Inverse(pub TermId, pub TermId, pub TripleId);
    @input
    pub(crate) struct Transitive(pub TermId, pub TripleId);
    @input
    /// Given both ways round.
    pub(crate) struct Same(pub TermId, pub TermId, pub TripleId);
    @input
    /// This object of a fact is a literal, which can be no subject.
    pub(crate) struct Literal(pub TermId);
    @input
    pub(crate) struct Spans<'a>(pub Timed<'a>);

    @output
    #[derive(Debug, PartialOrd, Ord)]
    pub(crate) struct Holds(pub TermId, pub TermId, pub TermId, pub SpanId);
    @output
    /// A fact, the one that it follows from, and the schema triple by which it does.
    struct Follows(Holds, Holds, TripleId);
    @output
    /// A fact, the two that it follows from, and the triple that makes their property transitive.
    struct Joined(Holds, [Holds; 2], TripleId);

    // A fact of a transitive property that does not itself come of transitivity.
    struct Link(TermId, TermId, TermId, SpanId);
    // A fact that follows from one or more links, by each cell that it has at its object.
    struct Chain(TermId, TermId, TermId, SpanId, TimeKey);
    // A link, by each cell that it has at its subject.
    struct Onward(TermId, TermId, TimeKey, TermId, SpanId);

    // Subject, property and object are `s`, `p` and `o`.
    Holds(s, p, o, span) <- Stated(s, p, o, span);
    Holds(s, p, o, span) <- Follows(fact, _, _), let Holds(s, p, o, span) = fact;
    Holds(s, p, o, span) <- Joined(fact, _, _), let Holds(s, p, o, span) = fact;

    // Subproperty and subclass.
    Follows(Holds(s, wider, o, span), Holds(s, p, o, span), by) <- Holds(s, p, o, span), SubProperty(p, wider, by);
    Follows(Holds(s, is_a, wider, span), Holds(s, is_a, o, span), by) <-
        Holds(s, is_a, o, span), TypeProperty(is_a), SubClass(o, wider, by);

    // Domain and range: the type holds at least while the fact does.
    Follows(Holds(s, is_a, class, span), Holds(s, p, o, span), by) <-
        Holds(s, p, o, span), Domain(p, class, by), TypeProperty(is_a);
    Follows(Holds(o, is_a, class, span), Holds(s, p, o, span), by) <-
        Holds(s, p, o, span), Range(p, class, by), TypeProperty(is_a), !Literal(o);

    // Inverse and symmetric.
    Follows(Holds(o, inverse, s, span), Holds(s, p, o, span), by) <-
        Holds(s, p, o, span), Inverse(p, inverse, by), !Literal(o);

    // `owl:sameAs`.
    Follows(Holds(same, p, o, span), Holds(s, p, o, span), by) <- Holds(s, p, o, span), Same(s, same, by);
    Follows(Holds(s, p, same, span), Holds(s, p, o, span), by) <- Holds(s, p, o, span), Same(o, same, by);

    // Transitive, over the time that the facts certainly share. A chain grows a link at a
    // time, which keeps the join quadratic.
    Link(s, p, o, span) <- Stated(s, p, o, span), Transitive(p, _);
    Link(s, p, o, span) <- Follows(fact, _, _), let Holds(s, p, o, span) = fact, Transitive(p, _);
    Onward(s, p, cell, o, span) <- Link(s, p, o, span), Spans(time), for cell in time.0.cells(s, span, Role::Following);
    Chain(s, p, o, span, cell) <- Link(s, p, o, span), Spans(time), for cell in time.0.cells(o, span, Role::Leading);
    Chain(s, p, o, span, cell) <-
        Joined(fact, _, _), let Holds(s, p, o, span) = fact, Spans(time), for cell in time.0.cells(o, span, Role::Leading);
    Joined(Holds(s, p, o, shared), [Holds(s, p, middle, span), Holds(middle, p, o, next_span)], by) <-
        Chain(s, p, middle, span, cell), Onward(middle, p, cell, o, next_span), Transitive(p, by),
        Spans(time), let Some(shared) = time.0.intersect(span, next_span);
}

pub(crate) type Program<'a> = Crepe<'a>;

/// One use of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    /// A rule with one premise has it twice.
    pub premises: [Holds; 2],
    pub by: TripleId,
    pub conclusion: Holds,
}

/// All that holds, and every step that leads to any of it.
pub(crate) fn evaluate(program: Program<'_>) -> (Vec<Holds>, Vec<Step>) {
    let (holds, follows, joined) = program.run_with_hasher::<Hasher>();
    let from_one = follows.into_iter().map(|Follows(fact, premise, by)| Joined(fact, [premise; 2], by));
    let steps =
        from_one.chain(joined).map(|Joined(conclusion, premises, by)| Step { premises, by, conclusion });
    (holds.into_iter().collect(), steps.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: TermId = TermId(0);
    const B: TermId = TermId(1);
    const C: TermId = TermId(2);
    const D: TermId = TermId(3);
    const P: TermId = TermId(4);
    const Q: TermId = TermId(5);
    const IS_A: TermId = TermId(6);
    const BY: TripleId = TripleId(7);
    /// In these tests a span is a set of bits.
    const SPAN: SpanId = SpanId(0b1111);

    struct Bitwise;

    impl Timing for Bitwise {
        fn intersect(&self, one: SpanId, other: SpanId) -> Option<SpanId> {
            Some(SpanId(one.0 & other.0)).filter(|span| span.0 != 0)
        }

        fn cells(&self, _: TermId, span: SpanId, _: Role) -> Vec<TimeKey> {
            (0..32).filter(|bit| span.0 >> bit & 1 == 1).map(|bit| TimeKey(0, bit, false)).collect()
        }
    }

    /// Runs the rules on `A P B` and more.
    fn run(more: impl FnOnce(&mut Program<'_>)) -> (Vec<Holds>, Vec<Step>) {
        let mut program = Program::new();
        program.extend([Spans(Timed(&Bitwise))]);
        program.extend([TypeProperty(IS_A)]);
        program.extend([Stated(A, P, B, SPAN)]);
        more(&mut program);
        evaluate(program)
    }

    /// Asserts that `A P B` gives this fact and no other, in one step.
    fn assert_gives([s, p, o]: [TermId; 3], schema: impl FnOnce(&mut Program<'_>)) {
        let ((holds, steps), conclusion) = (run(schema), Holds(s, p, o, SPAN));
        assert_eq!(steps, [Step { premises: [Holds(A, P, B, SPAN); 2], by: BY, conclusion }]);
        assert!(holds.len() == 2 && holds.contains(&conclusion));
    }

    #[test]
    fn what_is_stated_holds() {
        assert_eq!(run(|_| {}), (vec![Holds(A, P, B, SPAN)], vec![]));
    }

    #[test]
    fn a_wider_property_holds() {
        assert_gives([A, Q, B], |program| program.extend([SubProperty(P, Q, BY)]));
    }

    #[test]
    fn a_wider_class_holds_of_members_only() {
        let (holds, _) = run(|program| {
            program.extend([Stated(D, IS_A, B, SPAN)]);
            program.extend([SubClass(B, C, BY)]);
        });
        assert!(holds.len() == 3 && holds.contains(&Holds(D, IS_A, C, SPAN)));
    }

    #[test]
    fn a_domain_types_the_subject() {
        assert_gives([A, IS_A, C], |program| program.extend([Domain(P, C, BY)]));
    }

    #[test]
    fn a_range_types_the_object() {
        assert_gives([B, IS_A, C], |program| program.extend([Range(P, C, BY)]));
    }

    #[test]
    fn an_inverse_holds_the_other_way() {
        assert_gives([B, Q, A], |program| program.extend([Inverse(P, Q, BY)]));
    }

    #[test]
    fn a_literal_becomes_no_subject() {
        let (_, steps) = run(|program| {
            program.extend([Inverse(P, Q, BY)]);
            program.extend([Range(P, C, BY)]);
            program.extend([Literal(B)]);
        });
        assert_eq!(steps, []);
    }

    #[test]
    fn the_same_subject_has_the_fact() {
        assert_gives([C, P, B], |program| program.extend([Same(A, C, BY)]));
    }

    #[test]
    fn the_same_object_has_the_fact() {
        assert_gives([A, P, C], |program| program.extend([Same(B, C, BY)]));
    }

    #[test]
    fn two_links_hold_for_the_time_that_they_share() {
        let (holds, steps) = run(|program| {
            program.extend([Stated(B, P, C, SpanId(0b11000)), Stated(B, P, D, SpanId(0b10000))]);
            program.extend([Transitive(P, BY)]);
        });
        let premises = [Holds(A, P, B, SPAN), Holds(B, P, C, SpanId(0b11000))];
        let conclusion = Holds(A, P, C, SpanId(0b1000));
        assert_eq!(steps, [Step { premises, by: BY, conclusion }]);
        assert!(holds.contains(&conclusion));
    }

    #[test]
    fn a_chain_goes_on() {
        let (holds, _) = run(|program| {
            program.extend([Stated(B, P, C, SpanId(0b011)), Stated(C, P, D, SpanId(0b110))]);
            program.extend([Transitive(P, BY)]);
        });
        assert!(holds.contains(&Holds(A, P, D, SpanId(0b010))));
    }

    #[test]
    fn an_entailed_fact_is_a_link() {
        let (holds, _) = run(|program| {
            program.extend([Stated(B, Q, C, SPAN)]);
            program.extend([SubProperty(Q, P, BY)]);
            program.extend([Transitive(P, BY)]);
        });
        assert!(holds.contains(&Holds(A, P, C, SPAN)));
    }
}
