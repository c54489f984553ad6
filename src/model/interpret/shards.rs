//! Reads runs of triples side by side, and puts what they say together in their order.

use super::{Interpreter, Numbers};
use crate::base::threads;
use crate::model::remarks::Remarks;
use crate::model::{Says, Statement};
use crate::store::{TermId, TripleId};

impl Interpreter<'_> {
    /// The same as reading each of the store's triples in turn.
    pub(super) fn read_in_shards(&mut self) {
        let Self { store, schema, background, .. } = *self;
        let read = |ids: std::ops::Range<usize>| {
            let mut shard = Interpreter::new(store, schema, background, Numbers::Terms, Remarks::default());
            shard.model.statements.reserve(ids.len());
            ids.for_each(|id| shard.read_triple(TripleId(id as u32)));
            shard
        };
        threads::in_shards(store.ids().len(), read, |shard| self.append(shard));
    }

    fn append(&mut self, shard: Self) {
        let Self { model, remarks, fields, same_as, deferred, steps, rivals, in_scope, .. } = shard;
        let (values, durations) = (self.model.values.len() as u32, self.model.durations.len() as u32);
        for &statement in &model.statements {
            let subject = self.entity(TermId(statement.subject.0));
            let object = match (statement.other(), statement.value(), statement.says) {
                (Some(other), ..) => self.entity(TermId(other.0)).0,
                (_, Some(value), _) => values + value.0,
                (.., Says::Lasts) => durations + statement.object,
                _ => statement.object,
            };
            // Until the fields are read, each statement rests on one triple.
            self.model.statements.push(Statement { subject, object, ..statement });
        }
        self.model.values.extend(model.values);
        self.model.durations.extend(model.durations);
        self.remarks.append(remarks);
        self.fields.append(fields);
        self.same_as.extend(same_as);
        self.deferred.extend(deferred);
        self.steps.extend(steps);
        self.in_scope.members.extend(in_scope.members);
        self.in_scope.links.extend(in_scope.links);
        self.rivals.dates.extend(rivals.dates);
        self.rivals.flags.extend(rivals.flags);
        self.rivals.precisions.extend(rivals.precisions);
        self.rivals.bounds.extend(rivals.bounds);
        self.has_doubt |= shard.has_doubt;
        self.has_infinity |= shard.has_infinity;
        self.temporal_triples += shard.temporal_triples;
        self.table_periods += shard.table_periods;
    }
}
