//! Words for the properties of CIDOC CRM that lead from a thing to its dates, whose own names read badly.

/// The role of a node that only holds the dates of another.
pub(super) const TIME: &str = "the time of";

/// By local name, as the namespace has many spellings.
const ROLES: [(&str, &str); 10] = [
    ("P4_has_time-span", TIME),
    ("P98i_was_born", "the birth of"),
    ("P100i_died_in", "the death of"),
    ("P95i_was_formed_by", "the formation of"),
    ("P99i_was_dissolved_by", "the dissolution of"),
    ("P108i_was_produced_by", "the production of"),
    ("P94i_was_created_by", "the creation of"),
    ("P13i_was_destroyed_by", "the destruction of"),
    ("P92i_was_brought_into_existence_by", "the origin of"),
    ("P93i_was_taken_out_of_existence_by", "the demise of"),
];

pub(super) fn of(property: &str) -> Option<&'static str> {
    let local = property.rsplit(['/', '#']).next()?;
    ROLES.iter().find(|(name, _)| *name == local).map(|&(_, role)| role)
}
