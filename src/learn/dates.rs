//! Gathers the dates that no mapping reads, by the way that leads to them from their subject.

use rustc_hash::{FxHashMap, FxHashSet};

use super::point::Point;
use crate::base::collections::Lists;
use crate::base::sorting::Sorting;
use crate::model::date_of_object;
use crate::reason::Context;
use crate::reason::facts::{Moment, Times};
use crate::store::vocabulary::Word;
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::allen::layout::Side;

/// A bare number in this range may be a year.
const YEARS: std::ops::RangeInclusive<u32> = 1000..=2100;

/// How a subject has a date.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Path {
    /// A mapping gives it that side already.
    Mapped(Side),
    Direct(TermId),
    /// The first property leads to a node, and the second to that node's date.
    Behind(TermId, TermId),
}

impl Path {
    pub(super) fn properties(self) -> Vec<TermId> {
        match self {
            Self::Mapped(_) => Vec::new(),
            Self::Direct(property) => vec![property],
            Self::Behind(link, property) => vec![link, property],
        }
    }

    /// A key to sort by that the order of the input has no part in.
    pub(super) fn name(self, store: &Store) -> (Vec<String>, Option<Side>) {
        let names = self.properties().into_iter().map(|term| store.terms.parts(term).lexical());
        (names.collect(), if let Self::Mapped(side) = self { Some(side) } else { None })
    }
}

/// All that one path gives one subject.
#[derive(Clone, Copy)]
pub(super) struct Dated {
    pub subject: TermId,
    pub path: Path,
    pub point: Point,
    /// One of the values, as it is written.
    pub literal: Option<TermId>,
}

/// What is true of all the values of a path.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    pub subjects: u64,
    /// Some subject has two that differ, so one of them is taken to be right.
    pub has_rivals: bool,
    /// How many are no dates.
    pub texts: u64,
    pub is_bare_years: bool,
    /// Some node that has the date belongs to several subjects.
    pub is_shared: bool,
}

pub(super) struct Dates {
    /// Sorted by subject and path.
    pub all: Vec<Dated>,
    by_subject: Lists,
    pub habits: FxHashMap<Path, Habits>,
    /// The triples between two nodes that no mapping reads.
    pub links: Vec<Triple>,
}

/// What the values of a property look like.
#[derive(Default)]
struct Census {
    values: u64,
    dates: u64,
    numbers: u64,
    years: u64,
}

impl Census {
    fn is_of_dates(&self) -> bool {
        let years = if self.years * 10 >= self.numbers * 9 { self.numbers } else { 0 };
        (self.dates + years) * 2 >= self.values
    }
}

impl Dates {
    pub(super) fn gather(context: &Context<'_>, times: &Times<'_>) -> Self {
        let (store, interpretation) = (context.store, context.interpretation);
        let is_unread = |id: &TripleId| {
            let predicate = store[*id].predicate;
            store.terms.word(predicate).is_none()
                && !interpretation.schema.is_temporal(predicate)
                && !interpretation.chained.contains(id.0)
        };
        let unread: Vec<_> = store.given_ids().filter(is_unread).collect();
        let mut dates = Self {
            all: Vec::new(),
            by_subject: Lists::default(),
            habits: FxHashMap::default(),
            links: Vec::new(),
        };
        if !unread.is_empty() {
            dates
                .links
                .extend(unread.iter().map(|&id| store[id]).filter(|it| !store.terms.is_literal(it.object)));
            dates.links.sort_unstable();
            dates.links.dedup();
            dates.read_literals(context, &unread);
            dates.index(store);
            dates.look_behind_nodes(context);
            dates.add_mapped(times);
        }
        dates.index(store);
        for dated in &dates.all {
            dates.habits.entry(dated.path).or_default().subjects += 1;
        }
        dates
    }

    pub(super) fn of(&self, subject: TermId) -> &[Dated] {
        let places = self.by_subject.of(subject.0);
        places.first().map_or(&[], |&first| &self.all[first as usize..][..places.len()])
    }

    pub(super) fn by_subject(&self) -> impl Iterator<Item = &[Dated]> {
        self.all.chunk_by(|one, other| one.subject == other.subject)
    }

    fn read_literals(&mut self, context: &Context<'_>, unread: &[TripleId]) {
        let (store, mut census) = (context.store, FxHashMap::<_, Census>::default());
        for &id in unread {
            let (of, object) =
                (census.entry(store[id].predicate).or_default(), store.terms.parts(store[id].object));
            let text = object.text.trim();
            of.values += 1;
            if !object.is_literal() || !text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '[')
            {
                continue;
            }
            if text.parse::<f64>().is_ok() && !store.counts_as_date(store[id].object) {
                of.numbers += 1;
                let is_named = super::periods::side_by_name(store, store[id].predicate).is_some();
                let is_year = |year: u32| YEARS.contains(&year) || (is_named && year < *YEARS.start());
                of.years += u64::from(text.parse().is_ok_and(is_year));
            } else {
                of.dates += u64::from(date_of_object(store, id).is_some());
            }
        }
        census.retain(|_, of| of.is_of_dates());
        for &id in unread {
            let Triple { subject, predicate, object } = store[id];
            let Some(of) = census.get(&predicate) else { continue };
            let (path, point) = (Path::Direct(predicate), point_of(context, id));
            let habits = self.habits.entry(path).or_default();
            habits.is_bare_years = of.dates == 0;
            habits.texts += u64::from(point.is_none() && store.terms.is_literal(object));
            self.all.push(Dated {
                subject,
                path,
                point: point.unwrap_or(Point::UNKNOWN),
                literal: Some(object),
            });
        }
    }

    /// A node with one date, and of another kind than its subject, stands for that date.
    fn look_behind_nodes(&mut self, context: &Context<'_>) {
        let store = context.store;
        let is_stamp = |id: &TripleId| matches!(store.terms.word(store[*id].predicate), Some(Word::InXsd(_)));
        let stamps = store.given_ids().filter(is_stamp).map(|id| {
            let Triple { subject, predicate, object } = store[id];
            let point = point_of(context, id).unwrap_or(Point::UNKNOWN);
            (subject, Dated { subject, path: Path::Direct(predicate), point, literal: Some(object) })
        });
        let (stamps, mut seen, mut behind): (FxHashMap<_, _>, _, _) =
            (stamps.collect(), FxHashSet::default(), Vec::new());
        let mut among_peers = FxHashSet::default();
        for &Triple { subject, predicate, object } in &self.links {
            let (([date], None) | ([], Some(date))) = (self.of(object), stamps.get(&object)) else {
                continue;
            };
            let Path::Direct(property) = date.path else { continue };
            let (path, inner) = (Path::Behind(predicate, property), self.habits.get(&date.path).copied());
            if stamps.contains_key(&subject) || self.of(subject).iter().any(|own| own.path == date.path) {
                among_peers.insert(path);
            }
            behind.push((Dated { subject, path, ..*date }, inner, !seen.insert((predicate, object))));
        }
        for (dated, inner, is_shared) in behind.into_iter().filter(|it| !among_peers.contains(&it.0.path)) {
            self.habits.entry(dated.path).or_insert(inner.unwrap_or_default()).is_shared |= is_shared;
            self.all.push(dated);
        }
    }

    /// The sides that mappings give the nodes in question.
    fn add_mapped(&mut self, times: &Times<'_>) {
        let linked = self.links.iter().flat_map(|link| [link.subject, link.object]);
        let mut nodes: Vec<_> = self.all.iter().map(|dated| dated.subject).chain(linked).collect();
        nodes.sort_unstable();
        nodes.dedup();
        for subject in nodes {
            let Some(entity) = times.engine.entity_of(subject) else { continue };
            for (side, endpoint) in [(Side::Beginning, entity.beginning()), (Side::End, entity.end())] {
                let point = Point::of_moment(times, &Moment::At(endpoint));
                if point.is_dated() {
                    let point = if side == Side::End { point.as_written() } else { point };
                    self.all.push(Dated { subject, path: Path::Mapped(side), point, literal: None });
                }
            }
        }
    }

    /// Sorts the dates, and joins the rivals among them.
    fn index(&mut self, store: &Store) {
        let written = |dated: &Dated| dated.literal.map(|literal| store.terms.parts(literal));
        self.all.order_by(|one, other| {
            (one.subject, one.path)
                .cmp(&(other.subject, other.path))
                .then_with(|| written(one).cmp(&written(other)))
        });
        self.all.dedup_by(|rival, kept| {
            let is_rival = (rival.subject, rival.path) == (kept.subject, kept.path);
            if is_rival && rival.point != kept.point {
                kept.point = kept.point.hull(rival.point);
                self.habits.entry(kept.path).or_default().has_rivals = true;
            }
            is_rival
        });
        self.by_subject = Lists::by_key(store.terms.len(), &self.all, |dated| dated.subject.0);
    }
}

fn point_of(context: &Context<'_>, triple: TripleId) -> Option<Point> {
    Some(Point::of_window(date_of_object(context.store, triple)?, context.interpretation.background.timezone))
}
