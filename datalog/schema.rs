//! RDFS and OWL: what the user's own properties and classes mean. This is rule (14), and
//! the rest of the schema vocabulary beside it.

use crepe::crepe;

use super::Hasher;
use crate::allen::AllenSet;
use crate::graph::TermId;
use crate::graph::vocabulary::{SchemaWord, Word};

/// Something that a triple can say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sense {
    /// What this built-in property says.
    Property(Word),
    /// The subject is of this built-in class.
    Typed(Word),
    /// One of these relations holds.
    AnyOf(AllenSet),
    /// The object is the subject's position on this scale.
    PositionOn(TermId),
}

crepe! {
    @input
    /// The schema relates `subject` to `object` by `word`.
    pub(crate) struct Schema(pub TermId, pub SchemaWord, pub TermId);
    @input
    /// `property` has `sense` by definition.
    pub(crate) struct Defined(pub TermId, pub Sense);
    @input
    /// `class` is this built-in class.
    pub(crate) struct BuiltInClass(pub TermId, pub Word);

    @output
    /// A triple with `property` says `sense`; of its object and subject if `flipped`.
    pub(crate) struct Means(pub TermId, pub Sense, pub bool);
    @output
    /// A member of `class` is a member of this built-in class.
    pub(crate) struct IsA(pub TermId, pub Word);

    // Each triple with `narrower` gives one with `wider`; the other way round if `flipped`.
    struct Implies(TermId, TermId, bool);
    // Each member of `narrower` is a member of `wider`.
    struct SubClass(TermId, TermId);

    Implies(narrower, wider, false) <- Schema(narrower, SchemaWord::SubPropertyOf, wider);
    Implies(one, other, false) <- Schema(one, SchemaWord::EquivalentProperty, other);
    Implies(other, one, false) <- Schema(one, SchemaWord::EquivalentProperty, other);
    Implies(one, other, true) <- Schema(one, SchemaWord::InverseOf, other);
    Implies(other, one, true) <- Schema(one, SchemaWord::InverseOf, other);

    SubClass(narrower, wider) <- Schema(narrower, SchemaWord::SubClassOf, wider);
    SubClass(one, other) <- Schema(one, SchemaWord::EquivalentClass, other);
    SubClass(other, one) <- Schema(one, SchemaWord::EquivalentClass, other);

    // Meaning spreads down from the built-in terms. No closure of the hierarchy itself is
    // built, so a long chain of subproperties costs no more than its length.
    IsA(class, word) <- BuiltInClass(class, word);
    IsA(narrower, word) <- IsA(wider, word), SubClass(narrower, wider);

    Means(property, sense, false) <- Defined(property, sense);
    Means(property, Sense::Typed(word), false) <- IsA(class, word), Schema(property, SchemaWord::Domain, class);
    Means(property, Sense::Typed(word), true) <- IsA(class, word), Schema(property, SchemaWord::Range, class);
    Means(narrower, sense, flipped != flips) <- Means(wider, sense, flipped), Implies(narrower, wider, flips);
}

pub(crate) fn evaluate(
    schema: impl IntoIterator<Item = Schema>,
    properties: impl IntoIterator<Item = Defined>,
    classes: impl IntoIterator<Item = BuiltInClass>,
) -> (Vec<Means>, Vec<IsA>) {
    let mut program = Crepe::new();
    program.extend(schema);
    program.extend(properties);
    program.extend(classes);
    let (means, is_a) = program.run_with_hasher::<Hasher>();
    (means.into_iter().collect(), is_a.into_iter().collect())
}

#[cfg(test)]
mod tests;
