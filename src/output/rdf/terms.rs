//! Gives the inferred graph as terms.

use super::naming::{Naming, Resource};
use super::{Output, property_of};
use crate::base::error::Error;
use crate::base::term::{RDF, TIME, Term};
use crate::model::Model;
use crate::store::Store;
use crate::store::ids::Entity;
use crate::time::allen::Relation;
use crate::time::allen::layout::Side;

pub(super) struct OutputTerms<'a> {
    store: &'a Store,
    model: &'a Model,
    naming: Naming,
    visit: &'a mut dyn FnMut([Term; 3]),
}

fn time(local: &str) -> Term {
    Term::Iri([TIME, local].concat())
}

impl<'a> OutputTerms<'a> {
    pub(super) fn new(store: &'a Store, model: &'a Model, visit: &'a mut dyn FnMut([Term; 3])) -> Self {
        Self { store, model, naming: Naming::new(store, model, None), visit }
    }

    fn term(&self, node: Resource) -> Term {
        if let Resource::Entity(entity) = node {
            return self.store.term(self.model.term(entity));
        }
        let mut name = String::new();
        self.naming.write(node, &mut name);
        match name.strip_prefix("_:") {
            Some(label) => Term::Blank(label.into()),
            None => Term::iri(name.trim_matches(['<', '>'])),
        }
    }

    fn give(&mut self, subject: Resource, predicate: Term, object: Term) {
        let subject = self.term(subject);
        (self.visit)([subject, predicate, object]);
    }
}

impl Output for OutputTerms<'_> {
    fn entity(
        &mut self,
        node: Resource,
        classes: impl Iterator<Item = &'static str>,
        ends: impl Iterator<Item = (Side, Resource)>,
    ) -> Result<(), Error> {
        classes.for_each(|class| self.give(node, Term::Iri([RDF, "type"].concat()), time(class)));
        ends.for_each(|(side, end)| self.give(node, time(property_of(side)), self.term(end)));
        Ok(())
    }

    fn relation(&mut self, subject: Resource, relation: Relation, object: Entity) -> Result<(), Error> {
        self.give(subject, time(relation.name()), self.term(Resource::Entity(object)));
        Ok(())
    }
}
