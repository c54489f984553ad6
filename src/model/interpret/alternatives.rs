//! The part of reading that takes rival dates for one endpoint, of which one is right.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Interpreter, Said};
use crate::base::sorting::Sorting;
use crate::model::{Says, padded};
use crate::store::vocabulary::{Flag, Mark};
use crate::store::{TermId, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::Window;

/// For an entity's side: where all its rival dates leave it, and whether any is in doubt.
pub(super) type Hulls = FxHashMap<(TermId, Side), (Window, bool)>;

#[derive(Default)]
pub(super) struct Rivals {
    pub dates: Vec<(Said, Side)>,
    pub flags: FxHashSet<(TermId, Flag)>,
    /// The `owt:precision` of each node that has one.
    pub precisions: FxHashMap<TermId, Said>,
}

impl Interpreter<'_> {
    pub(super) fn read_rivals(&mut self) -> Hulls {
        let mut dates = std::mem::take(&mut self.rivals.dates);
        dates.retain(|&(said, _)| !self.has_flag(said, Flag::Withdrawn));
        let spelling = |said: Said| {
            [said.object, self.store[said.triple].predicate].map(|term| self.store.terms.parts(term))
        };
        dates.order_by_key(|&(said, side)| (said.subject, side, spelling(said)));
        let mut hulls = Hulls::default();
        for rivals in dates.chunk_by(|one, other| (one.0.subject, one.1) == (other.0.subject, other.1)) {
            let (subject, side) = (rivals[0].0.subject, rivals[0].1);
            let mut windows = Vec::new();
            // A bare literal is a copy of the node that has it with a precision.
            for copies in rivals.chunk_by(|one, other| one.0.object == other.0.object) {
                let has_precision = copies.iter().any(|copy| self.precision(copy.0).is_some());
                for &(said, _) in copies {
                    if self.precision(said).is_some() == has_precision {
                        windows.push((self.rival_window(said), said));
                    }
                }
            }
            let is_doubtful = rivals.iter().any(|rival| self.has_flag(rival.0, Flag::Doubtful));
            let own = windows.iter().map(|rival| rival.0).fold(windows[0].0, Window::hull);
            // Leaving a rival out of some evidence must not make the others say more.
            let (hull, is_doubtful) = match self.background.hulls.get(&(subject, side)) {
                Some(&(whole, doubts)) => (own.hull(whole), doubts),
                None => (own, is_doubtful),
            };
            hulls.insert((subject, side), (hull, is_doubtful));
            let first = windows.iter().find(|rival| rival.0.first == own.first).unwrap_or(&windows[0]);
            let last = windows.iter().find(|rival| rival.0.last == own.last).unwrap_or(first);
            let mut triples: Vec<TripleId> = Vec::new();
            for said in
                [first.1, last.1].into_iter().flat_map(|said| [Some(said), self.precision(said)]).flatten()
            {
                let new: Vec<_> =
                    self.model.triples(said.support).filter(|id| !triples.contains(id)).collect();
                triples.extend(new);
            }
            let said = Said { support: self.model.support(triples), ..first.1 };
            self.add_window(said, Says::Bounded(side), Some(if is_doubtful { hull.doubted() } else { hull }));
        }
        hulls
    }

    /// Whether a node on the way to the date has the flag.
    fn has_flag(&self, said: Said, flag: Flag) -> bool {
        self.model.triples(said.support).any(|id| self.rivals.flags.contains(&(self.store[id].subject, flag)))
    }

    fn precision(&self, said: Said) -> Option<Said> {
        self.rivals.precisions.get(&self.store[said.triple].subject).copied()
    }

    /// A node stands for an unknown date, and an unreadable date may be any.
    fn rival_window(&mut self, said: Said) -> Window {
        let is_literal = self.store.terms.is_literal(said.object);
        let window = if is_literal { self.any_window(said) } else { None };
        match window {
            Some(Window { first: Some(date), .. }) if self.is_marked(said, Mark::Padded) => {
                let precision =
                    self.precision(said).map(|precision| self.object(precision).parts.text.trim());
                // An unreadable precision may be the coarsest.
                let precision = precision.map(|digits| digits.parse().unwrap_or(0));
                let window = padded::window(date, precision, self.has_flag(said, Flag::Julian));
                // That a round year means only that year is likely, but not certain.
                match padded::century(date) {
                    Some(_) if precision.is_none() && self.background.takes_doubt => window.doubted(),
                    Some(century) if precision.is_none() => {
                        self.has_doubt = true;
                        century
                    }
                    _ => window,
                }
            }
            _ => window.unwrap_or(Window { first: None, last: None }),
        }
    }
}
