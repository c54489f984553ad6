//! RDFS and OWL: what the user's own properties and classes mean. This is rule (14), and
//! the rest of the schema vocabulary beside it.

use crepe::crepe;

use super::Hasher;
use crate::store::TermId;
use crate::store::vocabulary::{Flag, Mark, SchemaWord, Word};
use crate::time::allen::AllenSet;
use crate::time::allen::layout::Side;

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
    /// The object is this side of the subject's period with this name.
    SideOf(TermId, Side),
    /// Members of this class have only that period of the property, and others have none.
    PeriodFor(TermId),
    /// The triple is a step of a chain, at this cell of its list.
    Step(TermId),
    /// The subject has the flag if the object is this term.
    Flags(Flag, TermId),
    /// The object is read in this way.
    Marked(Mark),
    /// The triple is one of this property, which some rule is for.
    Links(TermId),
    /// The same, where the rule is for the facts of the property.
    Holds(TermId),
}

impl Sense {
    fn is_bound(self) -> bool {
        matches!(self, Self::Property(Word::Bound(..)))
    }

    /// Whether it takes the object for when the subject, or a period of it, is.
    fn is_value(self) -> bool {
        use Word::*;
        matches!(
            self,
            Self::Property(
                HasBeginning
                    | HasEnd
                    | Start
                    | End
                    | InXsd(_)
                    | XsdDateTime
                    | InPosition
                    | HasDescription
                    | HasTime
                    | Period
                    | Possible(_)
            ) | Self::SideOf(..)
        )
    }

    /// Whether it says something of time by itself, and is not only a type or a help to other senses.
    pub(crate) fn is_temporal(self) -> bool {
        !matches!(
            self,
            Self::Typed(_)
                | Self::Step(_)
                | Self::Marked(_)
                | Self::Links(_)
                | Self::Holds(_)
                | Self::PeriodFor(_)
        )
    }

    /// Whether a chain can give it. The others belong to a node's fields or to an encoding of facts.
    pub(crate) fn can_end_a_chain(self) -> bool {
        use Word::*;
        match self {
            Self::Property(HasTime | Period) => false,
            Self::Property(
                Relation(_) | Order(..) | Bound(..) | HasXsdDuration | HasDuration | LimitOnLength(_),
            ) => true,
            Self::AnyOf(_)
            | Self::PositionOn(_)
            | Self::Step(_)
            | Self::Links(_)
            | Self::Typed(Member(_)) => true,
            _ => self.is_value(),
        }
    }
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
    // As `Means`, before bounds are told from values.
    struct Inherits(TermId, Sense, bool);
    struct DeclaredBound(TermId);
    struct Bound(TermId);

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

    Inherits(property, sense, false) <- Defined(property, sense);
    Inherits(property, Sense::Typed(word), false) <- IsA(class, word), Schema(property, SchemaWord::Domain, class);
    Inherits(property, Sense::Typed(word), true) <- IsA(class, word), Schema(property, SchemaWord::Range, class);
    Inherits(narrower, sense, flipped != flips) <- Inherits(wider, sense, flipped), (!sense.is_bound()), Implies(narrower, wider, flips);

    // Ontologies put their bounds below a property for the whole value or range. So what is declared
    // to be a bound takes no further bounds from above, and no bound is a value.
    DeclaredBound(property) <- Defined(bound, sense), (sense.is_bound()), Implies(property, bound, _);
    Inherits(property, sense, flips) <- Defined(bound, sense), (sense.is_bound()), Implies(property, bound, flips);
    Inherits(narrower, sense, flipped != flips) <-
        Inherits(wider, sense, flipped), (sense.is_bound()), Implies(narrower, wider, flips), !DeclaredBound(narrower);
    Bound(property) <- Inherits(property, sense, _), (sense.is_bound());
    Means(property, sense, flipped) <- Inherits(property, sense, flipped), (!sense.is_value());
    Means(property, sense, flipped) <- Inherits(property, sense, flipped), (sense.is_value()), !Bound(property);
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
