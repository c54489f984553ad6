//! The terms whose meaning is built in.

use super::terms::TermId;
use crate::base::term::{OWL, OWT, RDF, RDFS, TIME};
use crate::time::allen::Relation;
use crate::time::allen::clauses::Comparison::{self, AtMost, Less};
use crate::time::allen::layout::Side;
use crate::time::value::{Measures, Unit};

/// A class of temporal entities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Class {
    Entity,
    Interval,
    Instant,
    ProperInterval,
    MinusInfinite,
    PlusInfinite,
}

/// A property whose object is a calendar literal, by the XSD datatype that it calls for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum XsdForm {
    DateTime,
    DateTimeStamp,
    Date,
    YearMonth,
    Year,
}

impl XsdForm {
    pub(crate) fn datatype(self) -> &'static str {
        match self {
            Self::DateTime => "dateTime",
            Self::DateTimeStamp => "dateTimeStamp",
            Self::Date => "date",
            Self::YearMonth => "gYearMonth",
            Self::Year => "gYear",
        }
    }
}

/// A property of a description, a position, a duration or a scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Field {
    /// `time:year`, `time:day` and the like.
    Calendar(Unit),
    /// `time:years`, `time:days` and the like.
    Count(Unit),
    DayOfYear,
    DayOfWeek,
    MonthOfYear,
    /// Membership of `time:January`, which fixes the month and the unit.
    January,
    TimeZone,
    UnitType,
    ReferenceSystem,
    NumericPosition,
    NominalPosition,
    NumericDuration,
    ScaleOrigin,
    ScaleUnit,
    ScaleDirection,
}

/// A property that relates terms to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum SchemaWord {
    SubPropertyOf,
    EquivalentProperty,
    InverseOf,
    SubClassOf,
    EquivalentClass,
    Domain,
    Range,
    AnyOf,
    PositionOn,
    Chain,
    /// `owt:beginsPeriod`, `owt:endsPeriod`.
    SideOf(Side),
    PeriodFor,
    /// `owt:valuesIn`, `owt:factsIn`.
    ValuesIn,
    FactsIn,
    /// `owt:withdrawnIf` and the like.
    FlaggedIf(Flag),
    /// `owt:forClass` and the like.
    For(Scope),
    /// Another property of an `owt:Rule` or an `owt:Expectation`.
    Clause(Clause),
}

/// What a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scope {
    Class,
    Property,
    Facts,
    /// The facts that a gap runs to, from others of the same subject.
    ToFacts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Clause {
    Gap,
    AtLeast,
    AtMost,
    OneValue,
    Except,
}

/// Whether a rule is true, or only what is usual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Strength {
    Rule,
    Expectation,
}

/// Which way a bound limits an endpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Limit {
    Earliest,
    Latest,
}

/// What a node can say of the rival dates that are reached through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Flag {
    Withdrawn,
    Doubtful,
    Julian,
}

/// A class of properties or datatypes that says how to read their literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mark {
    Text,
    Padded,
    DateDatatype,
    /// A short number is a time of day or an offset, and no year.
    Clock,
    /// Several dates for one side of a period, or several links, are rivals, of which one is right.
    Rival,
    /// A bound at 23:59:59 takes in that whole second.
    Inclusive,
}

/// A class of properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trait {
    Functional,
    InverseFunctional,
    Symmetric,
    Transitive,
    Continuous,
}

/// A term whose meaning is built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Word {
    Class(Class),
    Relation(Relation),
    HasBeginning,
    HasEnd,
    HasTime,
    InXsd(XsdForm),
    /// `time:inDateTime`, `time:inTimePosition`, `time:inTemporalPosition`.
    InPosition,
    HasDescription,
    XsdDateTime,
    HasXsdDuration,
    HasDuration,
    Field(Field),
    /// The class of the nodes that have this value in this field: an `owl:hasValue` restriction.
    Having(Field, TermId),
    OnProperty,
    HasValue,
    January,
    Unit(Unit),
    /// Days after Monday.
    Weekday(u8),
    Forward,
    Backward,
    Type,
    SameAs,
    PropertyDisjointWith,
    Precedes,
    Imports,
    Schema(SchemaWord),
    First,
    Rest,
    Trait(Trait),
    Subject,
    Predicate,
    Object,
    TimeSliceOf,
    TimeSlice,
    Event,
    Start,
    End,
    Bound(Side, Limit),
    /// One of several rival dates for this side.
    Possible(Side),
    Precision,
    /// `owt:earliestDate`, `owt:latestDate`.
    Around(Limit),
    Period,
    /// This side of the subject compares so with that side of the object.
    Order(Side, Comparison, Side),
    Mark(Mark),
    /// `owt:minDuration`, `owt:maxDuration`.
    LimitOnLength(Measures),
    Strength(Strength),
    /// A gap from one side to another, or else to today.
    Gap(Side, Option<Side>),
    /// The class of the members of a class that some rule is for.
    Member(TermId),
    /// A term of OWL-Time that says nothing about when.
    Inert,
    /// A name in the OWL-Time or `owt:` namespace that is no term of it.
    Unknown,
}

/// A namespace that has words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Namespace {
    Time,
    /// A mistaken spelling of the OWL-Time namespace.
    AlmostTime,
    /// The OWL-Time namespace and the start of a name that has a `/` or `:` in it.
    BelowTime,
    Owt,
    Rdf,
    Rdfs,
    Owl,
}

impl Namespace {
    pub(crate) fn of(iri: &str) -> Option<Self> {
        match iri {
            TIME => Some(Self::Time),
            OWT => Some(Self::Owt),
            RDF => Some(Self::Rdf),
            RDFS => Some(Self::Rdfs),
            OWL => Some(Self::Owl),
            _ if is_almost_time(iri) => Some(Self::AlmostTime),
            _ => iri.starts_with(TIME).then_some(Self::BelowTime),
        }
    }

    pub(crate) fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::AlmostTime)
    }

    pub(crate) fn word(self, local: &str) -> Option<Word> {
        let known = self.words().find(|&(name, _)| name == local).map(|(_, word)| word);
        // The ontology's versions are named by their years.
        let is_ontology = local.bytes().all(|byte| byte.is_ascii_digit());
        let is_unknown = match self {
            Self::Time => !is_ontology,
            Self::AlmostTime => local.starts_with(char::is_alphabetic) && !is_sibling(local),
            Self::BelowTime => true,
            Self::Owt => local.starts_with(char::is_alphabetic),
            Self::Rdf | Self::Rdfs | Self::Owl => false,
        };
        known.or(is_unknown.then_some(Word::Unknown))
    }

    pub(crate) fn words(self) -> impl Iterator<Item = (&'static str, Word)> {
        let listed = match self {
            Self::Time | Self::AlmostTime => TIME_WORDS,
            Self::BelowTime => &[],
            Self::Owt => OWT_WORDS,
            Self::Rdf => RDF_WORDS,
            Self::Rdfs => RDFS_WORDS,
            Self::Owl => OWL_WORDS,
        };
        let relations = Relation::all().filter(move |_| self.is_time());
        relations.map(|relation| (relation.name(), Word::Relation(relation))).chain(listed.iter().copied())
    }
}

/// Whether the name is that of an ontology that W3C keeps beside OWL-Time: of months, or of more relations.
fn is_sibling(local: &str) -> bool {
    matches!(local.split('.').next(), Some("gregorian" | "rel"))
}

/// Whether the IRI names OWL-Time or one of its siblings, whose meaning is built in.
pub(crate) fn is_built_in_ontology(iri: &str) -> bool {
    let (parent, name) = iri.trim_end_matches(['#', '/']).rsplit_once('/').unwrap_or_default();
    is_almost_time(iri) || (is_almost_time(parent) && is_sibling(name))
}

/// Whether the namespace is the ontology's or its specification's address, however spelt.
fn is_almost_time(namespace: &str) -> bool {
    let lower = namespace.to_ascii_lowercase();
    let address = lower.trim_start_matches("https://").trim_start_matches("http://");
    let path = address.trim_start_matches("www.").strip_prefix("w3.org/");
    let path = path.unwrap_or_default().trim_end_matches("time:").trim_end_matches(['#', '/']);
    let path = [".owl", ".ttl", ".rdf"].iter().fold(path, |path, ending| path.trim_end_matches(ending));
    matches!(path, "2006/time" | "2016/time" | "ns/time" | "tr/owl-time")
        || (path.starts_with("tr/") && path.contains("-owl-time-"))
}

const fn calendar(unit: Unit) -> Word {
    Word::Field(Field::Calendar(unit))
}

const fn count(unit: Unit) -> Word {
    Word::Field(Field::Count(unit))
}

const TIME_WORDS: &[(&str, Word)] = &[
    ("TemporalEntity", Word::Class(Class::Entity)),
    ("Interval", Word::Class(Class::Interval)),
    ("Instant", Word::Class(Class::Instant)),
    ("ProperInterval", Word::Class(Class::ProperInterval)),
    ("DateTimeInterval", Word::Class(Class::ProperInterval)),
    ("minusInfinite", Word::Class(Class::MinusInfinite)),
    ("plusInfinite", Word::Class(Class::PlusInfinite)),
    ("hasBeginning", Word::HasBeginning),
    ("hasEnd", Word::HasEnd),
    ("hasTime", Word::HasTime),
    ("inXSDDateTime", Word::InXsd(XsdForm::DateTime)),
    ("inXSDDateTimeStamp", Word::InXsd(XsdForm::DateTimeStamp)),
    ("inXSDDate", Word::InXsd(XsdForm::Date)),
    ("inXSDgYearMonth", Word::InXsd(XsdForm::YearMonth)),
    ("inXSDgYear", Word::InXsd(XsdForm::Year)),
    ("inDateTime", Word::InPosition),
    ("inTimePosition", Word::InPosition),
    ("inTemporalPosition", Word::InPosition),
    ("hasDateTimeDescription", Word::HasDescription),
    ("xsdDateTime", Word::XsdDateTime),
    ("hasXSDDuration", Word::HasXsdDuration),
    ("hasDuration", Word::HasDuration),
    ("hasDurationDescription", Word::HasDuration),
    ("hasTemporalDuration", Word::HasDuration),
    ("year", calendar(Unit::Year)),
    ("month", calendar(Unit::Month)),
    ("week", calendar(Unit::Week)),
    ("day", calendar(Unit::Day)),
    ("hour", calendar(Unit::Hour)),
    ("minute", calendar(Unit::Minute)),
    ("second", calendar(Unit::Second)),
    ("years", count(Unit::Year)),
    ("months", count(Unit::Month)),
    ("weeks", count(Unit::Week)),
    ("days", count(Unit::Day)),
    ("hours", count(Unit::Hour)),
    ("minutes", count(Unit::Minute)),
    ("seconds", count(Unit::Second)),
    ("dayOfYear", Word::Field(Field::DayOfYear)),
    ("dayOfWeek", Word::Field(Field::DayOfWeek)),
    ("monthOfYear", Word::Field(Field::MonthOfYear)),
    ("timeZone", Word::Field(Field::TimeZone)),
    ("unitType", Word::Field(Field::UnitType)),
    ("hasTRS", Word::Field(Field::ReferenceSystem)),
    ("numericPosition", Word::Field(Field::NumericPosition)),
    ("nominalPosition", Word::Field(Field::NominalPosition)),
    ("numericDuration", Word::Field(Field::NumericDuration)),
    ("unitSecond", Word::Unit(Unit::Second)),
    ("unitMinute", Word::Unit(Unit::Minute)),
    ("unitHour", Word::Unit(Unit::Hour)),
    ("unitDay", Word::Unit(Unit::Day)),
    ("unitWeek", Word::Unit(Unit::Week)),
    ("unitMonth", Word::Unit(Unit::Month)),
    ("unitYear", Word::Unit(Unit::Year)),
    ("unitDecade", Word::Unit(Unit::Decade)),
    ("unitCentury", Word::Unit(Unit::Century)),
    // The ontology has the first spelling; people write the second.
    ("unitMillenium", Word::Unit(Unit::Millennium)),
    ("unitMillennium", Word::Unit(Unit::Millennium)),
    ("Monday", Word::Weekday(0)),
    ("Tuesday", Word::Weekday(1)),
    ("Wednesday", Word::Weekday(2)),
    ("Thursday", Word::Weekday(3)),
    ("Friday", Word::Weekday(4)),
    ("Saturday", Word::Weekday(5)),
    ("Sunday", Word::Weekday(6)),
    ("DateTimeDescription", Word::Inert),
    ("DayOfWeek", Word::Inert),
    ("Duration", Word::Inert),
    ("DurationDescription", Word::Inert),
    ("GeneralDateTimeDescription", Word::Inert),
    ("GeneralDurationDescription", Word::Inert),
    ("January", Word::January),
    ("MonthOfYear", Word::Inert),
    ("TRS", Word::Inert),
    // Of the W3C note on temporal aggregates, whose parts may have gaps and any order.
    ("TemporalAggregate", Word::Inert),
    ("hasPart", Word::Inert),
    ("isPartOf", Word::Inert),
    ("TemporalDuration", Word::Inert),
    ("TemporalPosition", Word::Inert),
    ("TemporalUnit", Word::Inert),
    ("TimePosition", Word::Inert),
    ("TimeZone", Word::Inert),
    ("Year", Word::Inert),
    ("generalDay", Word::Inert),
    ("generalMonth", Word::Inert),
    ("generalYear", Word::Inert),
];

const OWT_WORDS: &[(&str, Word)] = &[
    ("anyOf", Word::Schema(SchemaWord::AnyOf)),
    ("positionOn", Word::Schema(SchemaWord::PositionOn)),
    ("origin", Word::Field(Field::ScaleOrigin)),
    ("unit", Word::Field(Field::ScaleUnit)),
    ("direction", Word::Field(Field::ScaleDirection)),
    ("forward", Word::Forward),
    ("backward", Word::Backward),
    ("timeSliceOf", Word::TimeSliceOf),
    ("TimeSlice", Word::TimeSlice),
    ("Event", Word::Event),
    ("ContinuousProperty", Word::Trait(Trait::Continuous)),
    ("precedes", Word::Precedes),
    ("start", Word::Start),
    ("end", Word::End),
    ("beginsNoEarlierThan", Word::Bound(Side::Beginning, Limit::Earliest)),
    ("beginsNoLaterThan", Word::Bound(Side::Beginning, Limit::Latest)),
    ("endsNoEarlierThan", Word::Bound(Side::End, Limit::Earliest)),
    ("endsNoLaterThan", Word::Bound(Side::End, Limit::Latest)),
    ("beginsBeforeBeginning", Word::Order(Side::Beginning, Less, Side::Beginning)),
    ("beginsBeforeEnd", Word::Order(Side::Beginning, Less, Side::End)),
    ("beginsByBeginning", Word::Order(Side::Beginning, AtMost, Side::Beginning)),
    ("beginsByEnd", Word::Order(Side::Beginning, AtMost, Side::End)),
    ("endsBeforeBeginning", Word::Order(Side::End, Less, Side::Beginning)),
    ("endsBeforeEnd", Word::Order(Side::End, Less, Side::End)),
    ("endsByBeginning", Word::Order(Side::End, AtMost, Side::Beginning)),
    ("endsByEnd", Word::Order(Side::End, AtMost, Side::End)),
    ("period", Word::Period),
    ("beginsPeriod", Word::Schema(SchemaWord::SideOf(Side::Beginning))),
    ("endsPeriod", Word::Schema(SchemaWord::SideOf(Side::End))),
    ("possibleStart", Word::Possible(Side::Beginning)),
    ("possibleEnd", Word::Possible(Side::End)),
    ("precision", Word::Precision),
    ("earliestDate", Word::Around(Limit::Earliest)),
    ("latestDate", Word::Around(Limit::Latest)),
    ("periodFor", Word::Schema(SchemaWord::PeriodFor)),
    ("valuesIn", Word::Schema(SchemaWord::ValuesIn)),
    ("factsIn", Word::Schema(SchemaWord::FactsIn)),
    ("InclusiveProperty", Word::Mark(Mark::Inclusive)),
    ("withdrawnIf", Word::Schema(SchemaWord::FlaggedIf(Flag::Withdrawn))),
    ("doubtfulIf", Word::Schema(SchemaWord::FlaggedIf(Flag::Doubtful))),
    ("julianIf", Word::Schema(SchemaWord::FlaggedIf(Flag::Julian))),
    ("TextProperty", Word::Mark(Mark::Text)),
    ("PaddedProperty", Word::Mark(Mark::Padded)),
    ("ClockProperty", Word::Mark(Mark::Clock)),
    ("RivalProperty", Word::Mark(Mark::Rival)),
    ("DateDatatype", Word::Mark(Mark::DateDatatype)),
    ("minDuration", Word::LimitOnLength(Measures::AtLeast)),
    ("maxDuration", Word::LimitOnLength(Measures::AtMost)),
    ("Rule", Word::Strength(Strength::Rule)),
    ("Expectation", Word::Strength(Strength::Expectation)),
    ("forClass", Word::Schema(SchemaWord::For(Scope::Class))),
    ("forProperty", Word::Schema(SchemaWord::For(Scope::Property))),
    ("forFacts", Word::Schema(SchemaWord::For(Scope::Facts))),
    ("toFacts", Word::Schema(SchemaWord::For(Scope::ToFacts))),
    ("gap", Word::Schema(SchemaWord::Clause(Clause::Gap))),
    ("atLeast", Word::Schema(SchemaWord::Clause(Clause::AtLeast))),
    ("atMost", Word::Schema(SchemaWord::Clause(Clause::AtMost))),
    ("oneValue", Word::Schema(SchemaWord::Clause(Clause::OneValue))),
    ("except", Word::Schema(SchemaWord::Clause(Clause::Except))),
    ("beginningToBeginning", Word::Gap(Side::Beginning, Some(Side::Beginning))),
    ("beginningToEnd", Word::Gap(Side::Beginning, Some(Side::End))),
    ("endToBeginning", Word::Gap(Side::End, Some(Side::Beginning))),
    ("endToEnd", Word::Gap(Side::End, Some(Side::End))),
    ("beginningToToday", Word::Gap(Side::Beginning, None)),
    ("endToToday", Word::Gap(Side::End, None)),
];

const RDF_WORDS: &[(&str, Word)] = &[
    ("type", Word::Type),
    ("first", Word::First),
    ("rest", Word::Rest),
    ("subject", Word::Subject),
    ("predicate", Word::Predicate),
    ("object", Word::Object),
];

const RDFS_WORDS: &[(&str, Word)] = &[
    ("subPropertyOf", Word::Schema(SchemaWord::SubPropertyOf)),
    ("subClassOf", Word::Schema(SchemaWord::SubClassOf)),
    ("domain", Word::Schema(SchemaWord::Domain)),
    ("range", Word::Schema(SchemaWord::Range)),
];

const OWL_WORDS: &[(&str, Word)] = &[
    ("sameAs", Word::SameAs),
    ("propertyDisjointWith", Word::PropertyDisjointWith),
    ("imports", Word::Imports),
    ("onProperty", Word::OnProperty),
    ("hasValue", Word::HasValue),
    ("equivalentProperty", Word::Schema(SchemaWord::EquivalentProperty)),
    ("equivalentClass", Word::Schema(SchemaWord::EquivalentClass)),
    ("propertyChainAxiom", Word::Schema(SchemaWord::Chain)),
    ("inverseOf", Word::Schema(SchemaWord::InverseOf)),
    ("FunctionalProperty", Word::Trait(Trait::Functional)),
    ("InverseFunctionalProperty", Word::Trait(Trait::InverseFunctional)),
    ("SymmetricProperty", Word::Trait(Trait::Symmetric)),
    ("TransitiveProperty", Word::Trait(Trait::Transitive)),
];
