//! The fields of descriptions, positions, durations and scales, found by their node.

use super::remarks::Remarks;
use crate::code::Code;
use crate::graph::vocabulary::{Field, Word};
use crate::graph::{Parts, Store, TermId, TripleId};
use crate::value::{Decimal, Unreadable};

#[derive(Default)]
pub(super) struct Fields(Vec<(TermId, Field, TripleId)>);

impl Fields {
    pub(super) fn add(&mut self, node: TermId, field: Field, triple: TripleId) {
        self.0.push((node, field, triple));
    }

    /// Makes the fields ready to be looked up.
    pub(super) fn sort(&mut self, store: &Store) {
        self.0.sort_by_key(|&(node, field, triple)| (node, field, store[triple].object));
        self.0.dedup_by_key(|&mut (node, field, triple)| (node, field, store[triple]));
    }

    pub(super) fn of<'a, 'r>(
        &'a self,
        store: &'a Store,
        link: TripleId,
        node: TermId,
        remarks: &'r mut Remarks,
    ) -> FieldReader<'a, 'r> {
        let from = &self.0[self.0.partition_point(|row| row.0 < node)..];
        let rows = &from[..from.iter().take_while(|row| row.0 == node).count()];
        FieldReader { store, link, rows, remarks, used: Vec::new() }
    }
}

/// Stands for a fault that has been remarked on.
pub(super) struct Remarked;

/// One node's fields, while they are being read.
pub(super) struct FieldReader<'a, 'r> {
    pub store: &'a Store,
    /// The triple that leads to the node.
    pub link: TripleId,
    rows: &'a [(TermId, Field, TripleId)],
    remarks: &'r mut Remarks,
    /// The triples that have been read.
    pub used: Vec<TripleId>,
}

/// The object of a field.
#[derive(Clone, Copy)]
pub(super) struct Object<'a> {
    pub term: TermId,
    pub parts: Parts<'a>,
    pub word: Option<Word>,
}

impl<'a> Object<'a> {
    pub(super) fn of(store: &'a Store, term: TermId) -> Self {
        Self { term, parts: store.terms.parts(term), word: store.terms.word(term) }
    }

    pub(super) fn text(self) -> Result<&'a str, Unreadable> {
        let text = self.parts.is_literal().then_some(self.parts.text.trim());
        text.ok_or_else(|| Unreadable::invalid("it is a node, where a literal is called for"))
    }

    pub(super) fn number(self) -> Result<Decimal, Unreadable> {
        Decimal::parse(self.text()?)
    }
}

impl<'a> FieldReader<'a, '_> {
    /// The triples that give this field, with their objects.
    pub(super) fn all(&self, field: Field) -> impl Iterator<Item = (TripleId, Object<'a>)> + use<'a> {
        let store = self.store;
        let rows = self.rows.iter().filter(move |row| row.1 == field);
        rows.map(move |row| (row.2, Object::of(store, store[row.2].object)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.all(field).next().is_some()
    }

    /// The field's value. Two values are fine if `parse` finds them the same.
    pub(super) fn read<T: PartialEq>(
        &mut self,
        field: Field,
        parse: impl Fn(Object<'a>) -> Result<T, Unreadable>,
    ) -> Result<Option<T>, Remarked> {
        let mut found: Option<(TripleId, T)> = None;
        for (triple, object) in self.all(field) {
            let value = self.remarks.readable(triple, parse(object)).ok_or(Remarked)?;
            match &found {
                None => found = Some((triple, value)),
                Some((first, known)) if *known != value => {
                    let message = "{s} has two values for {p} that exclude each other";
                    self.remarks.add(Code::MultipleValues, [*first, triple, self.link], message);
                    return Err(Remarked);
                }
                Some(_) => {}
            }
        }
        self.used.extend(found.as_ref().map(|found| found.0));
        Ok(found.map(|found| found.1))
    }

    /// Says that the node's value is not compared, and why.
    pub(super) fn uncompared(&mut self, topic: Option<TermId>, message: &'static str) -> Remarked {
        self.remarks.uncompared(self.link, topic, message);
        Remarked
    }

    /// Remarks on the link and the fields read so far.
    pub(super) fn fault(&mut self, code: Code, message: String) -> Remarked {
        self.remarks.add(code, [&[self.link], &self.used[..]].concat(), message);
        Remarked
    }

    /// The result's value, or a remark that the fields read so far do not go together.
    pub(super) fn together<T>(&mut self, result: Result<T, Unreadable>) -> Result<T, Remarked> {
        if let Err(Unreadable::Invalid(why)) = &result {
            return Err(self.fault(Code::InvalidValue, format!("{{o}} cannot be read: {why}")));
        }
        self.remarks.readable(self.link, result).ok_or(Remarked)
    }
}
