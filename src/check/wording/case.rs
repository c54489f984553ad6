//! A conflict, with the names to speak of it by.

use std::ops::Deref;

use crate::base::code::Code;
use crate::explain::evidence::Conflict;
use crate::store::Names;
use crate::store::ids::Entity;
use crate::time::value::Value;

pub(super) struct Case<'a> {
    pub names: &'a Names<'a>,
    pub conflict: &'a Conflict,
}

impl Deref for Case<'_> {
    type Target = Conflict;

    fn deref(&self) -> &Conflict {
        self.conflict
    }
}

impl Case<'_> {
    pub(super) fn code(&self) -> Code {
        self.violation.code
    }

    pub(super) fn name(&self, entity: Entity) -> String {
        self.names.of(self.model.term(entity))
    }

    /// The violation's focus. Of several, as on a cycle, it is the first that `preferred` has.
    pub(super) fn focus(&self, mut preferred: impl Iterator<Item = Entity>) -> Entity {
        let foci = &self.violation.foci;
        preferred.find(|x| foci.binary_search(x).is_ok()).unwrap_or(foci[0])
    }

    /// The two values that the rules hold against the entity, in the order of the evidence.
    pub(super) fn values(&self, focus: Entity) -> Option<[Value; 2]> {
        let place = |value: Value| self.model.values.iter().position(|&other| other == value);
        let pairs = self.violation.values.iter().filter(|&&(entity, _)| entity == focus);
        pairs.map(|&(_, pair)| pair).min_by_key(|pair| pair.map(place))
    }
}
