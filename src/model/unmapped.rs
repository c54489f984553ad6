//! Reads a literal that no mapping reads, as one would.

use super::fields::Object;
use super::literals;
use super::remarks::Remarks;
use crate::store::{Store, TripleId};
use crate::time::value::Window;

/// The date that the triple's object would give as a beginning or an end.
pub(crate) fn date_of_object(store: &Store, triple: TripleId) -> Option<Window> {
    literals::any_window(triple, Object::of(store, store[triple].object), &mut Remarks::default())
}
