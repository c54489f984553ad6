//! The part of reading that takes rival dates for one endpoint, of which one is right.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Interpreter, Said};
use crate::base::sorting::Sorting;
use crate::model::{Says, padded};
use crate::store::vocabulary::{Flag, Limit, Mark};
use crate::store::{TermId, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::{Value, Window, Zone};

/// For an entity's side: where all its rival dates leave it, and whether any is in doubt.
pub(super) type Hulls = FxHashMap<(TermId, Side), (Window, bool)>;

#[derive(Default)]
pub(super) struct Rivals {
    pub dates: Vec<(Said, Side)>,
    pub flags: FxHashSet<(TermId, Flag)>,
    /// The `owt:precision` of each node that has one.
    pub precisions: FxHashMap<TermId, Said>,
    /// Its `owt:earliestDate` and `owt:latestDate`.
    pub bounds: FxHashMap<(TermId, Limit), Said>,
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
            // A bare value is a copy of the node that has it with a precision or with bounds.
            let detail = |this: &Self, said| {
                (this.bounds(said).iter().any(Option::is_some), this.precision(said).is_some())
            };
            let has_bounds = rivals.iter().any(|rival| detail(self, rival.0).0);
            for copies in rivals.chunk_by(|one, other| one.0.object == other.0.object) {
                let most = copies.iter().map(|copy| detail(self, copy.0)).max();
                for &(said, _) in copies {
                    // So is an unknown one, though it has another blank node.
                    let is_bare_unknown =
                        said.support == said.triple.into() && !self.store.terms.is_literal(said.object);
                    if Some(detail(self, said)) == most
                        && !(has_bounds && is_bare_unknown && !detail(self, said).0)
                    {
                        windows.push((self.bounded_window(said), said));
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
            let with_details = |said| [Some(said), self.precision(said)].into_iter().chain(self.bounds(said));
            for said in [first.1, last.1].into_iter().flat_map(with_details).flatten() {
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
    pub(super) fn has_flag(&self, said: Said, flag: Flag) -> bool {
        let is_doubted = |node| flag == Flag::Doubtful && self.background.doubted.contains(&node);
        self.nodes_to(said).any(|node| self.rivals.flags.contains(&(node, flag)) || is_doubted(node))
    }

    fn nodes_to(&self, said: Said) -> impl Iterator<Item = TermId> {
        self.model.triples(said.support).map(|id| self.store[id].subject)
    }

    /// The earliest and the latest that a node on the way allows.
    fn bounds(&self, said: Said) -> [Option<Said>; 2] {
        [Limit::Earliest, Limit::Latest]
            .map(|limit| self.nodes_to(said).find_map(|node| self.rivals.bounds.get(&(node, limit)).copied()))
    }

    /// Where a rival lies, on the clock that it will be compared on. With bounds, it is anywhere between them.
    fn bounded_window(&mut self, said: Said) -> Window {
        let mut window = self.rival_window(said);
        if let bounds @ ([Some(_), _] | [_, Some(_)]) = self.bounds(said) {
            let [earliest, latest] =
                bounds.map(|bound| bound.map(|it| self.rival_window(it)).unwrap_or_default());
            let between = Window { first: earliest.first, last: latest.last };
            window = if window == Window::default() { between } else { window.hull(between) };
        }
        let zone = self.background.timezone.map_or(Zone::Absent, Zone::Offset);
        window.map(|value| if value.zone == Zone::Absent { Value { zone, ..value } } else { value })
    }

    fn precision(&self, said: Said) -> Option<Said> {
        self.rivals.precisions.get(&self.store[said.triple].subject).copied()
    }

    /// A node stands for an unknown date, and an unreadable date may be any.
    pub(super) fn rival_window(&mut self, said: Said) -> Window {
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
                match padded::coarsest(date) {
                    Some(_) if precision.is_none() && self.background.takes_doubt => window.doubted(),
                    Some(coarsest) if precision.is_none() => {
                        self.has_doubt = true;
                        coarsest
                    }
                    _ => window,
                }
            }
            _ => window.unwrap_or(Window { first: None, last: None }),
        }
    }
}
