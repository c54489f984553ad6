//! What each entity's own dates say of it, with no reasoning.

use crate::base::collections::Bits;
use crate::model::{Model, Says};
use crate::store::ids::{Cause, Endpoint, Entity};
use crate::time::allen::layout::Side;
use crate::time::value::{Clock, ClockRange, Range};

pub(crate) struct OwnDates<'a> {
    model: &'a Model,
    /// For each endpoint, a statement that dates it or that names a dated instant.
    causes: Vec<Cause>,
    /// The entities of which more is known than those statements say.
    entangled: Bits,
}

impl<'a> OwnDates<'a> {
    pub(crate) fn of(model: &'a Model) -> Self {
        let mut own =
            Self { model, causes: vec![Cause::NONE; 2 * model.entities.len()], entangled: Bits::default() };
        let mut naming = Vec::new();
        for (cause, statement) in model.causes() {
            let x = statement.subject;
            let is_date = || model.value_of(statement).is_some_and(|value| value.is_date());
            match statement.says {
                Says::Is(_) => {}
                Says::Bounded(side) if is_date() => own.note(x.at(side), cause),
                Says::Dated | Says::DateTime if is_date() => {
                    own.note(x.beginning(), cause);
                    own.note(x.end(), cause);
                }
                Says::Has(_) => naming.push(cause),
                _ => own.entangled.extend(statement.entities().map(|x| x.0)),
            }
        }
        let mut named = Bits::default();
        for &cause in &naming {
            let instant = model.statements[cause.0 as usize].object;
            if !named.insert(instant) {
                own.entangled.insert(instant);
            }
        }
        for cause in naming {
            let statement = model.statements[cause.0 as usize];
            let (Says::Has(side), Some(instant)) = (statement.says, statement.other()) else { continue };
            let is_dated = model
                .statement(own.causes[instant.beginning().index()])
                .is_some_and(|it| it.value().is_some());
            if is_dated {
                own.note(statement.subject.at(side), cause);
            }
            if own.entangled.contains(instant.0) {
                own.entangled.insert(statement.subject.0);
            }
        }
        // An instant is bound by what it is an endpoint of.
        own.entangled.extend(model.all_entities().map(|x| x.0).filter(|&x| named.contains(x)));
        own
    }

    fn note(&mut self, endpoint: Endpoint, cause: Cause) {
        if self.causes[endpoint.index()] == Cause::NONE {
            self.causes[endpoint.index()] = cause;
        } else {
            self.entangled.insert(endpoint.entity().0);
        }
    }

    /// Whether its own dates are all that is known of it.
    pub(super) fn is_plain(&self, x: Entity) -> bool {
        !self.entangled.contains(x.0)
    }

    /// The statements that date the endpoint: one, or two by way of an instant.
    fn sources(&self, endpoint: Endpoint) -> impl Iterator<Item = Cause> {
        let own = Some(self.causes[endpoint.index()]).filter(|&cause| cause != Cause::NONE);
        let instant = own.and_then(|cause| self.model.statement(cause)?.other());
        own.into_iter().chain(instant.map(|instant| self.causes[instant.beginning().index()]))
    }

    fn written(&self, endpoint: Endpoint) -> Option<ClockRange> {
        let dating = self.model.statement(self.sources(endpoint).last()?)?;
        self.model.value_of(dating).map(ClockRange::from)
    }

    /// The clock of the entity's first date.
    pub(crate) fn clock(&self, x: Entity) -> Option<Clock> {
        self.written(x.beginning()).or_else(|| self.written(x.end())).map(|date| date.clock)
    }

    /// The ranges of the beginning and the end. Each is held by the other too.
    pub(crate) fn ranges(&self, x: Entity, clock: Clock) -> [Range; 2] {
        let [beginning, end] =
            Side::BOTH.map(|side| self.written(x.at(side)).map_or(Range::ANY, |it| it.on(clock)));
        [
            Range { latest: beginning.latest.min(end.latest), ..beginning },
            Range { earliest: beginning.earliest.max(end.earliest), ..end },
        ]
    }

    pub(crate) fn range(&self, endpoint: Endpoint, clock: Clock) -> Range {
        self.ranges(endpoint.entity(), clock)[endpoint.side() as usize]
    }

    /// The statements that give the endpoint its latest, or its earliest.
    pub(crate) fn behind(
        &self,
        endpoint: Endpoint,
        clock: Clock,
        is_latest: bool,
    ) -> impl Iterator<Item = Cause> {
        let pick = |range: Range| if is_latest { range.latest } else { range.earliest };
        let is_own =
            self.written(endpoint).map(|it| pick(it.on(clock))) == Some(pick(self.range(endpoint, clock)));
        let other = endpoint.entity().at(Side::BOTH[1 - endpoint.side() as usize]);
        self.sources(if is_own { endpoint } else { other })
    }
}
