use super::*;
use crate::datalog::rule_tests::rule_tests;
use crate::store::vocabulary::SchemaWord::{
    Domain, EquivalentClass, EquivalentProperty, InverseOf, Range, SubClassOf, SubPropertyOf,
};
use crate::store::vocabulary::{Class, Limit};

const BUILT_IN: TermId = TermId(0);
const OWN: TermId = TermId(1);
const OTHER: TermId = TermId(2);
const ENDS: Sense = Sense::Property(Word::HasEnd);
const INSTANT: Word = Word::Class(Class::Instant);
const PROPERTY: Defined = Defined(BUILT_IN, ENDS);
const EARLIEST: Sense = Sense::Property(Word::Bound(Side::End, Limit::Earliest));
const LATEST: Sense = Sense::Property(Word::Bound(Side::End, Limit::Latest));
const BOUND: TermId = TermId(3);
const CLASS: BuiltInClass = BuiltInClass(BUILT_IN, INSTANT);

rule_tests! {
    a_built_in_property: [PROPERTY] => [Means(BUILT_IN, ENDS, false)] not [Means(BUILT_IN, ENDS, true)];
    a_subproperty: [PROPERTY, Schema(OWN, SubPropertyOf, BUILT_IN)] => [Means(OWN, ENDS, false)];
    a_superproperty: [PROPERTY, Schema(BUILT_IN, SubPropertyOf, OWN)] => [] not [Means(OWN, ENDS, false)];
    an_equivalent_property_as_subject: [PROPERTY, Schema(OWN, EquivalentProperty, BUILT_IN)] => [Means(OWN, ENDS, false)];
    an_equivalent_property_as_object: [PROPERTY, Schema(BUILT_IN, EquivalentProperty, OWN)] => [Means(OWN, ENDS, false)];
    an_inverse_as_subject: [PROPERTY, Schema(OWN, InverseOf, BUILT_IN)] => [Means(OWN, ENDS, true)] not [Means(OWN, ENDS, false)];
    an_inverse_as_object: [PROPERTY, Schema(BUILT_IN, InverseOf, OWN)] => [Means(OWN, ENDS, true)] not [Means(OWN, ENDS, false)];
    two_inverses_cancel: [PROPERTY, Schema(OWN, InverseOf, BUILT_IN), Schema(OTHER, InverseOf, OWN)]
        => [Means(OTHER, ENDS, false)] not [Means(OTHER, ENDS, true)];

    a_bound_is_inherited: [Defined(BOUND, LATEST), Schema(OWN, SubPropertyOf, BOUND), Schema(OTHER, SubPropertyOf, OWN)]
        => [Means(OWN, LATEST, false), Means(OTHER, LATEST, false)];
    a_bound_is_no_value: [PROPERTY, Defined(BOUND, LATEST), Schema(OWN, SubPropertyOf, BOUND), Schema(OWN, SubPropertyOf, BUILT_IN)]
        => [Means(OWN, LATEST, false)] not [Means(OWN, ENDS, false)];
    a_declared_bound_is_no_other: [Defined(BUILT_IN, EARLIEST), Defined(BOUND, LATEST), Schema(OTHER, SubPropertyOf, BUILT_IN), Schema(OWN, SubPropertyOf, OTHER), Schema(OWN, SubPropertyOf, BOUND)]
        => [Means(OWN, LATEST, false)] not [Means(OWN, EARLIEST, false)];

    a_built_in_class: [CLASS] => [IsA(BUILT_IN, INSTANT)];
    a_chain_of_subclasses: [CLASS, Schema(OWN, SubClassOf, BUILT_IN), Schema(OTHER, SubClassOf, OWN)] => [IsA(OTHER, INSTANT)];
    a_superclass: [CLASS, Schema(BUILT_IN, SubClassOf, OWN)] => [] not [IsA(OWN, INSTANT)];
    an_equivalent_class_as_subject: [CLASS, Schema(OWN, EquivalentClass, BUILT_IN)] => [IsA(OWN, INSTANT)];
    an_equivalent_class_as_object: [CLASS, Schema(BUILT_IN, EquivalentClass, OWN)] => [IsA(OWN, INSTANT)];
    a_domain_types_the_subject: [CLASS, Schema(OWN, Domain, BUILT_IN)]
        => [Means(OWN, Sense::Typed(INSTANT), false)] not [Means(OWN, Sense::Typed(INSTANT), true)];
    a_range_types_the_object: [CLASS, Schema(OWN, Range, BUILT_IN)]
        => [Means(OWN, Sense::Typed(INSTANT), true)] not [Means(OWN, Sense::Typed(INSTANT), false)];
}
