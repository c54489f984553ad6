//! Shape (34): only an instant may end at minus infinity or begin at plus infinity.
//!
//! Shapes (33) and (35) need no rules here. An infinity is a value beyond all others, so
//! breaking them is a conflict of values, which `violations` derives.

use crepe::crepe;

use super::Hasher;
use crate::store::ids::{Endpoint, Entity};

crepe! {
    @input
    pub(crate) struct Instant(pub Entity);
    @input
    pub(crate) struct Equals(pub Entity, pub Entity);
    @input
    /// The statement with this index gives the endpoint.
    pub(crate) struct Given(pub usize, pub Endpoint);

    @output
    /// The entity is an instant, or `equals` one.
    pub(crate) struct InstantLike(pub Entity);
    @output
    /// By that statement, the endpoint is not at the infinity on the entity's other side.
    pub(crate) struct KeepsOff(pub usize, pub Endpoint);

    InstantLike(x) <- Instant(x);
    InstantLike(y) <- InstantLike(x), Equals(x, y);
    InstantLike(y) <- InstantLike(x), Equals(y, x);

    KeepsOff(statement, endpoint) <- Given(statement, endpoint), let x = endpoint.entity(), !InstantLike(x);
}

pub(crate) type Program = Crepe;

pub(crate) fn evaluate(program: Program) -> (Vec<InstantLike>, Vec<KeepsOff>) {
    let (instant_like, keeps_off) = program.run_with_hasher::<Hasher>();
    (instant_like.into_iter().collect(), keeps_off.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::datalog::rule_tests::{T, X, Y, rule_tests};

    rule_tests! {
        an_instant_may_be_at_either_infinity: [Instant(T), Given(0, T.end())] => [InstantLike(T)] not [KeepsOff(0, T.end())];
        so_may_what_equals_one: [Instant(T), Equals(T, X), Equals(Y, X), Given(0, Y.end())]
            => [InstantLike(X), InstantLike(Y)] not [KeepsOff(0, Y.end())];
        any_other_entity_keeps_off: [Equals(X, Y), Given(0, X.end())] => [KeepsOff(0, X.end())] not [KeepsOff(0, X.beginning())];
    }
}
