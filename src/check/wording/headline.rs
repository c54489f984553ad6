//! Makes a finding's sentence fit on a line.

use std::cell::RefCell;

use crate::store::{Names, TermId};

/// The characters that a headline should stay within.
pub(crate) const WIDTH: usize = 120;
/// The characters that a name may take, once the sentence is as terse as it gets.
const ROOMS: [usize; 5] = [64, 48, 36, 26, 18];

/// How much a sentence says beside its point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    Least,
    Less,
    Full,
}

/// One attempt at a sentence.
pub(crate) struct Wording<'a> {
    pub detail: Detail,
    names: &'a Names<'a>,
    room: usize,
    used: RefCell<Vec<(TermId, String)>>,
}

impl Wording<'_> {
    pub(crate) fn name(&self, term: TermId) -> String {
        let name = self.names.briefly(term, self.room);
        self.used.borrow_mut().push((term, name.clone()));
        name
    }

    /// Whether shortening has given two things one name.
    fn confuses(&self) -> bool {
        let used = self.used.borrow();
        let differ = |one, other| self.names.of(one) != self.names.of(other);
        used.iter().any(|one| {
            used.iter().any(|other| one.0 != other.0 && one.1 == other.1 && differ(one.0, other.0))
        })
    }
}

pub(crate) fn fits(sentence: &str) -> bool {
    sentence.chars().count() <= WIDTH
}

/// Whether the sentence fits with whole names.
pub(crate) fn fits_with(
    names: &Names<'_>,
    detail: Detail,
    sentence: impl Fn(&Wording<'_>) -> String,
) -> bool {
    fits(&sentence(&Wording { detail, names, room: usize::MAX, used: RefCell::default() }))
}

/// The fullest wording that fits, or else the shortest that keeps its names apart.
pub(crate) fn fit(names: &Names<'_>, sentence: impl Fn(&Wording<'_>) -> String) -> String {
    let whole = [Detail::Full, Detail::Less, Detail::Least].map(|detail| (detail, usize::MAX));
    let mut shortest = String::new();
    for (detail, room) in whole.into_iter().chain(ROOMS.map(|room| (Detail::Least, room))) {
        let wording = Wording { detail, names, room, used: RefCell::default() };
        let attempt = sentence(&wording);
        if !wording.confuses() {
            shortest = attempt;
            if fits(&shortest) {
                break;
            }
        }
    }
    shortest
}
