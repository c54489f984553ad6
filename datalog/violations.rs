//! The violations. Components, bounds and an entity's extreme values are aggregates, which
//! Datalog lacks, so they come in as inputs.

use crepe::crepe;

use super::Hasher;
use crate::graph::TermId;
use crate::ids::Entity;
use crate::value::{Range, Value};

/// Points that the order puts no later than each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Component(pub u32);

crepe! {
    @input
    /// A point of the first component is strictly before a point of the second.
    pub(crate) struct StrictStep(pub Component, pub Component);
    @input
    /// The values before and after the component leave it this range.
    pub(crate) struct Window(pub Component, pub Range);
    @input
    /// The entity is, or is not, an instant, and a proper interval.
    pub(crate) struct Kinds(pub Entity, pub bool, pub bool);
    @input
    /// The entity has these two `inXSDDateTime` literals.
    pub(crate) struct DateTimes(pub Entity, pub TermId, pub TermId);
    @input
    /// The entity's beginning and end have these values.
    pub(crate) struct Written(pub Entity, pub Value, pub Value);

    @output
    pub(crate) struct OrderCycle(pub Component);
    @output
    pub(crate) struct DateConflict(pub Component);
    @output
    pub(crate) struct InstantAndInterval(pub Entity);
    @output
    pub(crate) struct MultipleValues(pub Entity);
    @output
    pub(crate) struct EndsBeforeBeginning(pub Entity);

    // Table 2 (1), shape (15): nothing is before itself.
    OrderCycle(component) <- StrictStep(component, other), (component == other);

    // Shapes (11), (33) and (35): the order of instants agrees with their values.
    DateConflict(component) <- Window(component, range), (range.is_empty());

    // Table 3 (2, 3, 6): an instant's endpoints are one, a proper interval's are two.
    InstantAndInterval(x) <- Kinds(x, is_instant, is_proper), (is_instant && is_proper);

    // Shape (8): one `inXSDDateTime` a node.
    MultipleValues(x) <- DateTimes(x, one, other), (one != other);

    // Table 3 (7), shape (18), on the values as written: a closing midnight is no excuse.
    EndsBeforeBeginning(x) <- Written(x, beginning, end), (end.as_written().is_before(beginning));
}

/// The output relations.
#[derive(Default)]
pub(crate) struct Violations {
    pub order_cycles: Vec<OrderCycle>,
    pub date_conflicts: Vec<DateConflict>,
    /// The entities that are an instant and an interval, have two values or are reversed.
    pub entities: Vec<Entity>,
}

impl Violations {
    /// Runs the rules on tuples of one input relation, and adds what they derive.
    pub(crate) fn derive<Input>(&mut self, tuples: impl IntoIterator<Item = Input>)
    where
        Crepe: Extend<Input>,
    {
        let mut program = Crepe::new();
        Extend::extend(&mut program, tuples);
        let (cycles, conflicts, both_kinds, two_values, reversed) = program.run_with_hasher::<Hasher>();
        self.order_cycles.extend(cycles);
        self.date_conflicts.extend(conflicts);
        self.entities.extend(both_kinds.into_iter().map(|InstantAndInterval(x)| x));
        self.entities.extend(two_values.into_iter().map(|MultipleValues(x)| x));
        self.entities.extend(reversed.into_iter().map(|EndsBeforeBeginning(x)| x));
    }

    /// Whether the rules find this one tuple at fault.
    pub(crate) fn faults<Input>(tuple: Input) -> bool
    where
        Crepe: Extend<Input>,
    {
        let mut violations = Self::default();
        violations.derive([tuple]);
        !violations.entities.is_empty()
    }
}
