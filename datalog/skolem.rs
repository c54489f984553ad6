//! Skolem-once: Table 3 (1 to 3), in place of the paper's rules (19) and (38).
//!
//! Minting is stratified negation: typing is finished before it starts, and a minted instant is
//! never an input. So evaluation ends, and no order of rules or triples matters: example (40)
//! gives (41), never (42).

use crepe::crepe;

use super::Hasher;
use crate::store::ids::{Endpoint, Entity};

/// An individual of the input, or the instant that is minted for an endpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Individual {
    Stated(Entity),
    Minted(Endpoint),
}

crepe! {
    @input
    pub(crate) struct TemporalEntity(pub Entity);
    @input
    pub(crate) struct Instant(pub Entity);
    @input
    pub(crate) struct HasBeginning(pub Entity, pub Entity);
    @input
    pub(crate) struct HasEnd(pub Entity, pub Entity);

    @output
    /// The endpoint is this instant.
    pub(crate) struct At(pub Endpoint, pub Individual);

    // Table 3 (2, 3): an instant is its own beginning and end.
    At(instant.beginning(), Individual::Stated(instant)) <- Instant(instant);
    At(instant.end(), Individual::Stated(instant)) <- Instant(instant);

    // Any other entity keeps the endpoints that it has ...
    At(x.beginning(), Individual::Stated(instant)) <- HasBeginning(x, instant), !Instant(x);
    At(x.end(), Individual::Stated(instant)) <- HasEnd(x, instant), !Instant(x);

    // ... and, by Table 3 (1), gets those that it lacks.
    At(x.beginning(), Individual::Minted(x.beginning())) <- TemporalEntity(x), !Instant(x), !HasBeginning(x, _);
    At(x.end(), Individual::Minted(x.end())) <- TemporalEntity(x), !Instant(x), !HasEnd(x, _);
}

pub(crate) type Program = Crepe;

pub(crate) fn evaluate(program: Program) -> impl Iterator<Item = At> {
    program.run_with_hasher::<Hasher>().0.into_iter()
}

#[cfg(test)]
mod tests {
    use super::Individual::{Minted, Stated};
    use super::*;
    use crate::datalog::rule_tests::{T, U, X, rule_tests};

    rule_tests! {
        an_instant_is_its_own_endpoints: [TemporalEntity(T), Instant(T)] => [At(T.beginning(), Stated(T)), At(T.end(), Stated(T))]
            not [At(T.beginning(), Minted(T.beginning())), At(T.end(), Minted(T.end()))];
        an_instant_takes_no_other_endpoint: [Instant(T), HasBeginning(T, U), HasEnd(T, U)]
            => [] not [At(T.beginning(), Stated(U)), At(T.end(), Stated(U))];
        only_the_lacking_end_is_minted: [TemporalEntity(X), HasBeginning(X, T)]
            => [At(X.beginning(), Stated(T)), At(X.end(), Minted(X.end()))] not [At(X.beginning(), Minted(X.beginning()))];
        only_the_lacking_beginning_is_minted: [TemporalEntity(X), HasEnd(X, T)]
            => [At(X.end(), Stated(T)), At(X.beginning(), Minted(X.beginning()))] not [At(X.end(), Minted(X.end()))];
    }
}
