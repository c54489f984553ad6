//! Gathers the dates that no mapping reads, by the way that leads to them from their subject.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ranges::range_of;
use crate::base::collections::Lists;
use crate::base::sorting::Sorting;
use crate::model::date_of_object;
use crate::reason::Context;
use crate::reason::facts::{Moment, Times};
use crate::store::vocabulary::Word;
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::{ClockRange, Range};

/// A bare number in this range may be a year.
const YEARS: std::ops::RangeInclusive<i32> = 1000..=2100;

/// `is_named` tells whether the name of the number's property suggests a beginning or an end.
pub(super) fn may_be_year(number: &str, is_named: impl FnOnce() -> bool) -> bool {
    number
        .parse()
        .is_ok_and(|year| YEARS.contains(&year) || ((-9999..*YEARS.start()).contains(&year) && is_named()))
}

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
pub(super) struct PathDate {
    pub subject: TermId,
    pub path: Path,
    pub when: ClockRange,
    /// One of the values, as it is written.
    pub literal: Option<TermId>,
}

/// What is true of all the values of a path.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    pub subjects: u64,
    /// Some subject has two dates that differ, so one of them is taken to be right.
    pub has_rivals: bool,
    /// How many values are no dates.
    pub texts: u64,
    pub is_bare_years: bool,
    /// Some node that has the date belongs to several subjects.
    pub is_shared: bool,
}

pub(super) struct Dates {
    /// Sorted by subject and path.
    pub all: Vec<PathDate>,
    by_subject: Lists,
    pub habits: FxHashMap<Path, Habits>,
    /// The triples between two nodes that no mapping reads.
    pub links: Vec<Triple>,
}

/// A date that a subject has through a node.
struct DateBehindNode {
    date: PathDate,
    /// The habits of the property that gives the node its date.
    habits: Habits,
    /// Whether an earlier subject has the same node.
    is_shared: bool,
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
        let Context { store, interpretation, .. } = *context;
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
            dates.links.extend(
                unread.iter().map(|&id| store[id]).filter(|link| !store.terms.is_literal(link.object)),
            );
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

    pub(super) fn of(&self, subject: TermId) -> &[PathDate] {
        let places = self.by_subject.of(subject.0);
        places.first().map_or(&[], |&first| &self.all[first as usize..][..places.len()])
    }

    pub(super) fn by_subject(&self) -> impl Iterator<Item = &[PathDate]> {
        self.all.chunk_by(|one, other| one.subject == other.subject)
    }

    fn read_literals(&mut self, context: &Context<'_>, unread: &[TripleId]) {
        let store = context.store;
        let mut censuses = FxHashMap::<_, Census>::default();
        for &id in unread {
            let census = censuses.entry(store[id].predicate).or_default();
            let object = store.terms.parts(store[id].object);
            let text = object.text.trim();
            census.values += 1;
            if !object.is_literal() || !text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '[')
            {
                continue;
            }
            if text.parse::<f64>().is_ok() && !store.counts_as_date(store[id].object) {
                census.numbers += 1;
                let is_named = || super::periods::side_by_name(store, store[id].predicate).is_some();
                census.years += u64::from(may_be_year(text, is_named));
            } else {
                census.dates += u64::from(date_of_object(store, id).is_some());
            }
        }
        censuses.retain(|_, census| census.is_of_dates());
        for &id in unread {
            let Triple { subject, predicate, object } = store[id];
            let Some(census) = censuses.get(&predicate) else { continue };
            let path = Path::Direct(predicate);
            let when = range_of_object(context, id);
            let habits = self.habits.entry(path).or_default();
            habits.is_bare_years = census.dates == 0;
            habits.texts += u64::from(when.is_none() && store.terms.is_literal(object));
            self.all.push(PathDate {
                subject,
                path,
                when: when.unwrap_or(ClockRange::UNKNOWN),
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
            let when = range_of_object(context, id).unwrap_or(ClockRange::UNKNOWN);
            (subject, PathDate { subject, path: Path::Direct(predicate), when, literal: Some(object) })
        });
        let stamps: FxHashMap<_, _> = stamps.collect();
        let mut seen = FxHashSet::default();
        let mut behind = Vec::new();
        let mut among_peers = FxHashSet::default();
        for &Triple { subject, predicate, object } in &self.links {
            let (([date], None) | ([], Some(date))) = (self.of(object), stamps.get(&object)) else {
                continue;
            };
            let Path::Direct(property) = date.path else { continue };
            let path = Path::Behind(predicate, property);
            if stamps.contains_key(&subject) || self.of(subject).iter().any(|own| own.path == date.path) {
                among_peers.insert(path);
            }
            behind.push(DateBehindNode {
                date: PathDate { subject, path, ..*date },
                habits: self.habits.get(&date.path).copied().unwrap_or_default(),
                is_shared: !seen.insert((predicate, object)),
            });
        }
        for DateBehindNode { date, habits, is_shared } in behind {
            if !among_peers.contains(&date.path) {
                self.habits.entry(date.path).or_insert(habits).is_shared |= is_shared;
                self.all.push(date);
            }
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
                let when = range_of(times, &Moment::At(endpoint));
                if when.is_dated() {
                    let when = if side == Side::End { when.as_written() } else { when };
                    self.all.push(PathDate { subject, path: Path::Mapped(side), when, literal: None });
                }
            }
        }
    }

    /// Sorts the dates, and joins the rivals among them.
    fn index(&mut self, store: &Store) {
        let written = |dated: &PathDate| dated.literal.map(|literal| store.terms.parts(literal));
        self.all.order_by(|one, other| {
            (one.subject, one.path)
                .cmp(&(other.subject, other.path))
                .then_with(|| written(one).cmp(&written(other)))
        });
        self.all.dedup_by(|rival, kept| {
            let is_rival = (rival.subject, rival.path) == (kept.subject, kept.path);
            if is_rival && rival.when != kept.when {
                kept.when = kept.when.combine(rival.when, Range::hull);
                self.habits.entry(kept.path).or_default().has_rivals = true;
            }
            is_rival
        });
        self.by_subject = Lists::by_key(store.terms.len(), &self.all, |dated| dated.subject.0);
    }
}

fn range_of_object(context: &Context<'_>, triple: TripleId) -> Option<ClockRange> {
    Some(ClockRange::of_window(
        date_of_object(context.store, triple)?,
        context.interpretation.background.timezone,
    ))
}
