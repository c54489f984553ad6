//! Skolem-once: Table 3 (1 to 3), in place of the paper's rules (19) and (38).
//!
//! Typing is finished before this program runs. A minted node is an instant whose id is a
//! function of its entity, and it is never an input, so evaluation ends and no order of rules
//! or triples matters: example (40) gives (41), never (42).

use crepe::crepe;

use super::Hasher;
use crate::ids::{Endpoint, Entity};

/// The node that an endpoint is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Individual {
    Stated(Entity),
    Minted(Endpoint),
}

crepe! {
    @input
    /// The entity is no instant, and the input has these names for its beginning and its end.
    pub(crate) struct Extended(pub Entity, pub Option<Entity>, pub Option<Entity>);
    @input
    pub(crate) struct Instant(pub Entity);

    @output
    /// The entity has these nodes for its beginning and its end.
    pub(crate) struct Endpoints(pub Entity, pub Individual, pub Individual);

    // Table 3 (2, 3): an instant is its own beginning and end.
    Endpoints(instant, Individual::Stated(instant), Individual::Stated(instant)) <- Instant(instant);

    // Table 3 (1): any other entity keeps the endpoints that it has, and gets those that it lacks.
    Endpoints(x, beginning, end) <-
        Extended(x, named_beginning, named_end),
        let beginning = named_beginning.map_or(Individual::Minted(x.beginning()), Individual::Stated),
        let end = named_end.map_or(Individual::Minted(x.end()), Individual::Stated);
}

pub(crate) type Program = Crepe;

pub(crate) fn evaluate(program: Program) -> impl Iterator<Item = Endpoints> {
    program.run_with_hasher::<Hasher>().0.into_iter()
}
