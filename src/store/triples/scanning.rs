//! Reads a file again, for the triples that were not kept.

use super::Store;
use crate::base::error::Error;
use crate::read::{RawTerm, RawTriple, ReadOptions, Taker};

struct Visitor<'a> {
    is_wanted: &'a dyn Fn(&str) -> bool,
    visit: &'a mut dyn FnMut(RawTriple<'_>),
}

impl Taker for Visitor<'_> {
    fn take(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        if (self.is_wanted)(triple.predicate) {
            (self.visit)(triple);
        }
        Ok(())
    }

    fn is_notable(_: RawTerm<'_>) -> bool {
        false
    }

    fn ignores(&self, predicate: &str) -> bool {
        !(self.is_wanted)(predicate)
    }

    fn revision(&self) -> usize {
        0
    }
}

impl Store {
    /// Calls `visit` on each triple of a file, kept or not.
    pub(crate) fn scan(&self, file: u32, mut visit: impl FnMut(RawTriple<'_>)) {
        self.scan_for(file, &|_| true, &mut visit);
    }

    /// The same for some predicates, which is much quicker in a dump.
    pub(crate) fn scan_for(
        &self,
        file: u32,
        is_wanted: &dyn Fn(&str) -> bool,
        visit: &mut dyn FnMut(RawTriple<'_>),
    ) {
        let input = &self.files[file as usize].input;
        let options = ReadOptions { progress: None, ..self.options_for(input) };
        // The file was read before; should it fail now, its nodes keep plainer names.
        let _ = input.source.parse_into(&options, &mut Visitor { is_wanted, visit });
    }
}
