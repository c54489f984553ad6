//! Runs skolem-once over all entities.

use crate::base::collections::Bits;
use crate::base::threads::in_batches;
use crate::datalog::skolem::{self, At, HasBeginning, HasEnd, Individual, Instant, TemporalEntity};
use crate::store::ids::{Endpoint, Entity};

const UNSET: u32 = u32::MAX;

/// The instant that each endpoint is, as that instant's beginning or as the endpoint that it is minted for.
pub(crate) struct EndpointInstants(pub(super) Vec<u32>);

impl EndpointInstants {
    /// `named` are the endpoints that the input gives an instant.
    pub(crate) fn of(
        entities: usize,
        instants: &Bits,
        named: impl Iterator<Item = (Endpoint, Entity)>,
    ) -> Self {
        // The names of one endpoint are equal, so the first stands for all.
        let mut names = vec![UNSET; 2 * entities];
        for (endpoint, instant) in named {
            names[endpoint.index()] = names[endpoint.index()].min(instant.0);
        }
        let name = |endpoint: Endpoint| Some(Entity(names[endpoint.index()])).filter(|name| name.0 != UNSET);
        // The rules join on one entity, so any range of entities can be run by itself.
        let derive = |batch: std::ops::Range<usize>, places: &mut Vec<u32>| {
            let mut program = skolem::Program::new();
            for x in batch.clone().map(|index| Entity(index as u32)) {
                program.extend([TemporalEntity(x)]);
                program.extend(instants.contains(x.0).then_some(Instant(x)));
                program.extend(name(x.beginning()).map(|instant| HasBeginning(x, instant)));
                program.extend(name(x.end()).map(|instant| HasEnd(x, instant)));
            }
            let first = places.len();
            places.resize(first + 2 * batch.len(), UNSET);
            for At(endpoint, instant) in skolem::evaluate(program) {
                places[first + endpoint.index() - 2 * batch.start] = match instant {
                    Individual::Stated(instant) => instant.beginning().0,
                    Individual::Minted(endpoint) => endpoint.0,
                };
            }
        };
        let mut all = Vec::with_capacity(2 * entities);
        in_batches(entities, derive, |places| all.extend(places));
        Self(all)
    }

    /// Whether the endpoint, of an entity that is no instant, has an instant minted for it.
    pub(crate) fn is_minted(&self, endpoint: Endpoint) -> bool {
        self.0[endpoint.index()] == endpoint.0
    }
}
