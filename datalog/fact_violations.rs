//! Facts that cannot hold at one time and do, or that begin in the wrong order. These rules are ours.

use crepe::crepe;

use super::Hasher;
use crate::base::code::Code;
use crate::store::{TermId, TripleId};

/// The index of a fact with one stretch of its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FactId(pub u32);

/// The kind of axiom that two facts break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Axiom {
    Functional,
    InverseFunctional,
    DisjointProperties,
    /// The first of the two facts is the one that begins too early.
    Precedes,
}

crepe! {
    @input
    /// The fact has this subject, property and object.
    pub(crate) struct Holds(pub FactId, pub TermId, pub TermId, pub TermId);
    @input
    /// The spans of the two facts have a moment in common on every timeline.
    pub(crate) struct ShareTime(pub FactId, pub FactId);
    @input
    /// The first fact begins before the second on every timeline.
    pub(crate) struct BeginsBefore(pub FactId, pub FactId);
    @input
    /// The term names this thing. So do the terms that `owl:sameAs` or an equal value joins it to.
    pub(crate) struct Names(pub TermId, pub TermId);
    @input
    pub(crate) struct Blank(pub TermId);
    @input
    /// Like the next three, it ends with the triple that says so.
    pub(crate) struct Functional(pub TermId, pub TripleId);
    @input
    pub(crate) struct InverseFunctional(pub TermId, pub TripleId);
    @input
    pub(crate) struct DisjointProperties(pub TermId, pub TermId, pub TripleId);
    @input
    pub(crate) struct Precedes(pub TermId, pub TermId, pub TripleId);

    @output
    #[derive(Debug)]
    /// Code, focus, the two facts, and the axiom that they break with its triple.
    pub(crate) struct Violation(pub Code, pub TermId, pub FactId, pub FactId, pub Axiom, pub TripleId);

    struct Disjoint(TermId, TermId, TripleId);

    // A blank node may stand for any of the other values, so it differs from none.
    Violation(Code::FactConflict, subject, one, other, Axiom::Functional, by) <-
        ShareTime(one, other), Holds(one, subject, property, value), Functional(property, by),
        Holds(other, other_subject, property, other_value),
        Names(subject, holder), Names(other_subject, holder),
        Names(value, thing), !Names(other_value, thing), !Blank(value), !Blank(other_value);

    Violation(Code::FactConflict, object, one, other, Axiom::InverseFunctional, by) <-
        ShareTime(one, other), Holds(one, subject, property, object), InverseFunctional(property, by),
        Holds(other, other_subject, property, other_object),
        Names(object, value), Names(other_object, value),
        Names(subject, thing), !Names(other_subject, thing), !Blank(subject), !Blank(other_subject);

    Disjoint(property, other, by) <- DisjointProperties(property, other, by);
    Disjoint(other, property, by) <- DisjointProperties(property, other, by);
    Violation(Code::FactConflict, subject, one, other, Axiom::DisjointProperties, by) <-
        ShareTime(one, other), Holds(one, subject, property, object),
        Holds(other, other_subject, other_property, other_object), Disjoint(property, other_property, by),
        Names(subject, holder), Names(other_subject, holder), Names(object, value), Names(other_object, value);

    Violation(Code::FactConflict, subject, early, late, Axiom::Precedes, by) <-
        BeginsBefore(early, late), Holds(early, subject, second, _), Holds(late, other_subject, first, _),
        Precedes(first, second, by), Names(subject, holder), Names(other_subject, holder);
}

pub(crate) type Program = Crepe;

pub(crate) fn evaluate(program: Program) -> Vec<Violation> {
    program.run_with_hasher::<Hasher>().0.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: TermId = TermId(0);
    const B: TermId = TermId(1);
    const C: TermId = TermId(2);
    const ALSO_A: TermId = TermId(3);
    const BLANK: TermId = TermId(4);
    const FUNCTIONAL: TermId = TermId(5);
    const INVERSE_FUNCTIONAL: TermId = TermId(6);
    const P: TermId = TermId(7);
    const NOT_P: TermId = TermId(8);
    const BY: TripleId = TripleId(0);

    /// The focus and axiom of each violation, where the first two facts share time and the rest do not.
    fn broken(facts: &[[TermId; 3]]) -> Vec<(TermId, Axiom)> {
        let mut program = Program::new();
        program.extend(facts.iter().zip(0..).map(|(&[s, p, o], id)| Holds(FactId(id), s, p, o)));
        program.extend([ShareTime(FactId(0), FactId(1))]);
        program.extend([Names(A, A), Names(ALSO_A, A), Names(B, B), Names(C, C), Names(BLANK, BLANK)]);
        program.extend([Blank(BLANK)]);
        program.extend([Functional(FUNCTIONAL, BY)]);
        program.extend([InverseFunctional(INVERSE_FUNCTIONAL, BY)]);
        program.extend([DisjointProperties(P, NOT_P, BY)]);
        let violations = evaluate(program);
        assert!(violations.iter().all(|violation| violation.0 == Code::FactConflict));
        violations.into_iter().map(|violation| (violation.1, violation.4)).collect()
    }

    #[test]
    fn a_functional_property_has_one_value_at_a_time() {
        let p = FUNCTIONAL;
        assert_eq!(broken(&[[A, p, B], [ALSO_A, p, C], [A, p, A]]), [(A, Axiom::Functional)]);
        for other in [[C, p, B], [B, p, ALSO_A], [B, p, BLANK], [B, P, C]] {
            assert_eq!(broken(&[[B, p, A], other]), []);
            assert_eq!(broken(&[other, [B, p, A]]), []);
        }
    }

    #[test]
    fn an_inverse_functional_property_has_one_subject_at_a_time() {
        let p = INVERSE_FUNCTIONAL;
        assert_eq!(broken(&[[B, p, A], [C, p, ALSO_A], [A, p, A]]), [(A, Axiom::InverseFunctional)]);
        for other in [[B, p, C], [ALSO_A, p, B], [BLANK, p, B], [C, P, B]] {
            assert_eq!(broken(&[[A, p, B], other]), []);
            assert_eq!(broken(&[other, [A, p, B]]), []);
        }
    }

    #[test]
    fn disjoint_properties_never_join_the_same_two_things() {
        assert_eq!(broken(&[[A, P, BLANK], [ALSO_A, NOT_P, BLANK]]), [(A, Axiom::DisjointProperties)]);
        for other in [[A, NOT_P, C], [C, NOT_P, B], [B, NOT_P, A], [A, P, B]] {
            assert_eq!(broken(&[[A, P, B], other, [A, NOT_P, B]]), []);
        }
    }

    #[test]
    fn no_fact_begins_before_one_that_precedes_it() {
        let broken = |early: [TermId; 2], late: [TermId; 2]| {
            let mut program = Program::new();
            program.extend([early, late].into_iter().zip(0..).map(|([s, p], id)| Holds(FactId(id), s, p, C)));
            program.extend([BeginsBefore(FactId(0), FactId(1))]);
            program.extend([Names(A, A), Names(ALSO_A, A), Names(B, B)]);
            program.extend([Precedes(P, NOT_P, BY)]);
            evaluate(program).into_iter().map(|violation| (violation.1, violation.4)).collect::<Vec<_>>()
        };
        assert_eq!(broken([A, NOT_P], [ALSO_A, P]), [(A, Axiom::Precedes)]);
        for (early, late) in [([A, P], [A, NOT_P]), ([A, NOT_P], [B, P]), ([A, FUNCTIONAL], [A, P])] {
            assert_eq!(broken(early, late), []);
        }
    }

    #[test]
    fn disjointness_goes_both_ways() {
        assert_eq!(broken(&[[A, NOT_P, B], [A, P, B]]), [(A, Axiom::DisjointProperties)]);
    }
}
