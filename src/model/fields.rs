//! The fields of descriptions, positions, durations and scales, found by their node.

use super::remarks::Remarks;
use crate::base::code::Code;
use crate::base::sorting::Sorting;
use crate::base::term::XSD;
use crate::store::vocabulary::{Field, Word};
use crate::store::{Kind, Parts, Store, TermId, TripleId};
use crate::time::value::{Floating, Number, Unreadable};

/// `triple` gives a node this value in this field: itself, or through a class.
#[derive(Clone, Copy)]
struct Row {
    node: TermId,
    field: Field,
    value: TermId,
    triple: TripleId,
}

#[derive(Default)]
pub(super) struct Fields(Vec<Row>);

impl Fields {
    pub(super) fn add(&mut self, node: TermId, field: Field, value: TermId, triple: TripleId) {
        self.0.push(Row { node, field, value, triple });
    }

    pub(super) fn append(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// Makes the fields ready to be looked up.
    pub(super) fn sort(&mut self, store: &Store) {
        self.0.order_by_key(|row| (row.node, row.field, row.value));
        self.0.dedup_by_key(|row| (row.node, row.field, row.value, store[row.triple]));
    }

    pub(super) fn of<'a, 'r>(
        &'a self,
        store: &'a Store,
        link: TripleId,
        node: TermId,
        remarks: &'r mut Remarks,
    ) -> FieldReader<'a, 'r> {
        let from = &self.0[self.0.partition_point(|row| row.node < node)..];
        let rows = &from[..from.iter().take_while(|row| row.node == node).count()];
        FieldReader { store, link, fields: self, rows, remarks, used: Vec::new(), asked: Vec::new() }
    }
}

/// Stands for a fault that has been remarked on.
pub(super) struct Remarked;

/// One node's fields, while they are being read.
pub(super) struct FieldReader<'a, 'r> {
    pub store: &'a Store,
    /// The triple that leads to the node.
    pub link: TripleId,
    fields: &'a Fields,
    rows: &'a [Row],
    remarks: &'r mut Remarks,
    /// The triples that have been read.
    pub used: Vec<TripleId>,
    /// The fields that have been dealt with.
    asked: Vec<Field>,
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

    /// The local name of the literal's datatype, if XSD has it.
    pub(super) fn xsd_type(self) -> Option<&'a str> {
        if self.parts.kind == Kind::Literal { self.parts.stem.strip_prefix(XSD) } else { None }
    }

    pub(super) fn number(self) -> Result<Number, Unreadable> {
        let format = match self.xsd_type() {
            Some("double") => Some(Floating::Double),
            Some("float") => Some(Floating::Float),
            _ => None,
        };
        Number::parse(self.text()?, format)
    }
}

impl<'a> FieldReader<'a, '_> {
    /// The triples that give this field, with their objects.
    pub(super) fn all(&self, field: Field) -> impl Iterator<Item = (TripleId, Object<'a>)> + use<'a> {
        let store = self.store;
        let rows = self.rows.iter().filter(move |row| row.field == field);
        rows.map(move |row| (row.triple, Object::of(store, row.value)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.all(field).next().is_some()
    }

    pub(super) fn has_any(&self, is_meant: impl Fn(Field) -> bool) -> bool {
        self.rows.iter().any(|row| is_meant(row.field))
    }

    /// The field's value. Two values are fine if `parse` finds them the same.
    pub(super) fn read<T: Copy + PartialEq>(
        &mut self,
        field: Field,
        parse: impl Fn(Object<'a>) -> Result<T, Unreadable>,
    ) -> Result<Option<T>, Remarked> {
        let parse = |node: &mut Self, triple, object| node.parsed(triple, parse(object)).map(Some);
        self.read_with(field, parse, same)
    }

    pub(super) fn number(&mut self, field: Field) -> Result<Option<Number>, Remarked> {
        let parse =
            |node: &mut Self, triple, object: Object<'_>| node.parsed(triple, object.number()).map(Some);
        self.read_with(field, parse, Number::reconcile)
    }

    /// The value of a field that leads to a node, which `identify` knows by its name or its own fields.
    /// Each node that it does not know gets the remark `unknown`.
    pub(super) fn read_known<T: Copy + PartialEq>(
        &mut self,
        field: Field,
        unknown: &'static str,
        identify: impl Fn(&mut FieldReader<'a, '_>, Object<'a>) -> Result<Option<T>, Remarked>,
    ) -> Result<Option<T>, Remarked> {
        let parse = |node: &mut Self, triple, object: Object<'a>| {
            let mut other = node.fields.of(node.store, triple, object.term, node.remarks);
            let value = identify(&mut other, object)?;
            if value.is_some() {
                node.used.append(&mut other.used);
            } else {
                node.uncompared(Some(object.term), unknown);
            }
            Ok(value)
        };
        self.read_with(field, parse, same)
    }

    fn parsed<T>(&mut self, triple: TripleId, result: Result<T, Unreadable>) -> Result<T, Remarked> {
        self.remarks.readable(triple, result).ok_or(Remarked)
    }

    fn read_with<T: Copy + PartialEq>(
        &mut self,
        field: Field,
        parse: impl Fn(&mut Self, TripleId, Object<'a>) -> Result<Option<T>, Remarked>,
        reconcile: impl Fn(T, T) -> Option<T>,
    ) -> Result<Option<T>, Remarked> {
        let mut found: Option<(TripleId, T)> = None;
        for (triple, object) in self.all(field) {
            let Some(value) = parse(self, triple, object)? else { continue };
            let (first, known) = *found.get_or_insert((triple, value));
            let Some(kept) = reconcile(known, value) else {
                let message = if self.store[first].predicate == self.store[triple].predicate {
                    "{s} has two values for {p} that exclude each other"
                } else {
                    "{s} has two values for one field that exclude each other"
                };
                self.remarks.add(Code::MultipleValues, [first, triple, self.link], message);
                return Err(Remarked);
            };
            if kept != known {
                found = Some((triple, kept));
            }
        }
        self.pass_over(field);
        self.used.extend(found.map(|found| found.0));
        Ok(found.map(|found| found.1))
    }

    /// Takes the field as dealt with.
    pub(super) fn pass_over(&mut self, field: Field) {
        if self.has(field) {
            self.asked.push(field);
        }
    }

    /// Remarks on each field that has not been dealt with.
    pub(super) fn report_unread(&mut self) {
        for row in self.rows.iter().filter(|row| !self.asked.contains(&row.field)) {
            let message = "{t} has no meaning beside the other fields of its node, and is not compared";
            self.remarks.uncompared(row.triple, Some(self.store[row.triple].predicate), message);
        }
    }

    /// Says that the node's value is not compared, and why.
    pub(super) fn uncompared(&mut self, topic: Option<TermId>, message: &'static str) -> Remarked {
        self.remarks.uncompared(self.link, topic, message);
        Remarked
    }

    /// The result's value, or a remark that the fields read so far do not go together.
    pub(super) fn together<T>(&mut self, result: Result<T, Unreadable>) -> Result<T, Remarked> {
        if let Err(Unreadable::Invalid(why)) = &result {
            let triples = [&[self.link], &self.used[..]].concat();
            self.remarks.add(Code::InvalidValue, triples, format!("{{o}} cannot be read: {why}"));
            return Err(Remarked);
        }
        self.parsed(self.link, result)
    }
}

fn same<T: PartialEq>(one: T, other: T) -> Option<T> {
    (one == other).then_some(one)
}
