//! The timelines that make a graph true.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use crate::calendar::{DAY, HOUR, Length, Value, months_from, read_length, read_value};
use crate::document::{Document, Triple, is_literal};
use crate::meaning::{BOUNDS, LAYOUTS, Layout, ORDERS, RELATIONS, expand, holds};
use crate::roles::Roles;
use crate::timelines::{Case, Gap, INFINITY, LOCAL, Point, Timelines, UTC, between};

/// How to read a duration in months whose beginning is not written down. The checker may know more
/// than its shortest and longest length, but never more than the calendar.
#[derive(Clone, Copy, PartialEq)]
pub enum Months {
    ByCalendar,
    ByLength,
}

/// The least or the most that one side of an entity lies after a side of another.
#[derive(Debug)]
pub struct Limit {
    pub ends: [(String, usize); 2],
    is_most: bool,
    length: String,
}

#[derive(Clone)]
pub struct Oracle {
    pub timelines: Timelines,
    /// The beginning and end of each temporal entity.
    pub entities: BTreeMap<String, [Point; 2]>,
    triples: BTreeSet<Triple>,
}

impl Oracle {
    pub fn new(document: &Document) -> Self {
        Self::of_part(document, document, Months::ByCalendar)
    }

    /// A part keeps the roles that nodes have in the whole.
    pub fn of_part(part: &Document, whole: &Document, months: Months) -> Self {
        let roles = Roles::of(&expand(whole));
        let triples = expand(part);
        let mut oracle =
            Self { timelines: Timelines::new(), entities: BTreeMap::new(), triples: triples.clone() };
        for [s, p, o] in &triples {
            match p.strip_prefix("time:").unwrap_or(p) {
                "hasBeginning" | "hasEnd" if o.contains('~') => _ = oracle.entity(s),
                "rdf:type" => oracle.class(s, o),
                "hasBeginning" => oracle.endpoint(s, 0, o, &roles),
                "hasEnd" => oracle.endpoint(s, 1, o, &roles),
                "owl:sameAs" if roles.same.contains(s) => oracle.relation(s, &["equals"], o),
                "hasXSDDuration" => oracle.duration(s, o, months),
                "owt:minDuration" | "owt:maxDuration" => oracle.limit(
                    &Limit {
                        ends: [(s.clone(), 0), (s.clone(), 1)],
                        is_most: p.contains("max"),
                        length: o.clone(),
                    },
                    months,
                ),
                name if name.starts_with("inXSD") => {
                    let point = oracle.instant(s);
                    oracle.value(point, read_value(o), roles.ends.contains(s));
                }
                name if RELATIONS.contains(&name) => oracle.relation(s, &[name], o),
                _ => {}
            }
            if let Some(at) = BOUNDS.iter().position(|bound| bound == p) {
                oracle.bound(s, at / 2, at % 2 == 1, o);
            }
            if let Some(&(_, left, right, gap)) = ORDERS.iter().find(|order| order.0 == p) {
                let (earlier, later) = (oracle.entity(s)[left], oracle.entity(o)[right]);
                oracle.timelines.demand(vec![Gap(earlier, later, gap)]);
            }
            for [_, _, list] in triples.iter().filter(|[union, axiom, _]| union == p && axiom == "owt:anyOf")
            {
                let members = list.split(['(', ' ', ')']).filter_map(|member| member.strip_prefix("time:"));
                oracle.relation(s, &members.collect::<Vec<_>>(), o);
            }
        }
        for limit in oracle.limits_of("owt:Rule") {
            oracle.limit(&limit, months);
        }
        if oracle.entities.keys().any(|entity| oracle.is_miswritten(entity)) {
            oracle.timelines.demand_one_of(Vec::new());
        }
        oracle
    }

    pub fn is_consistent(&self) -> bool {
        self.timelines.allow(&[])
    }

    /// The relations that hold on every timeline, and those that hold on some.
    pub fn relate(&self, x: &str, y: &str) -> [BTreeSet<&'static str>; 2] {
        // A part of a graph may say nothing of an entity.
        let mut timelines = self.timelines.clone();
        let mut ends = |name| self.entities.get(name).copied().unwrap_or_else(|| new_entity(&mut timelines));
        let first = ends(x);
        let second = if x == y { first } else { ends(y) };
        let seen: Vec<_> =
            LAYOUTS.iter().filter(|&&layout| timelines.allow(&arrange(first, second, layout))).collect();
        let count = |relation| seen.iter().filter(|&&&layout| holds(relation, layout)).count();
        [seen.len(), 1].map(|least| RELATIONS.into_iter().filter(|name| count(name) >= least).collect())
    }

    fn entity(&mut self, name: &str) -> [Point; 2] {
        *self.entities.entry(name.into()).or_insert_with(|| new_entity(&mut self.timelines))
    }

    fn instant(&mut self, name: &str) -> Point {
        let [b, e] = self.entity(name);
        self.timelines.demand(between(b, e, 0, 0));
        b
    }

    fn class(&mut self, name: &str, class: &str) {
        match class.strip_prefix("time:") {
            Some("Instant") => _ = self.instant(name),
            Some("ProperInterval" | "DateTimeInterval") => {
                let [b, e] = self.entity(name);
                self.timelines.demand(vec![Gap(b, e, 1)]);
            }
            Some(infinity @ ("minusInfinite" | "plusInfinite")) => {
                let (point, at) =
                    (self.instant(name), if infinity == "plusInfinite" { INFINITY } else { -INFINITY });
                self.timelines.demand(between(UTC, point, at, at));
            }
            Some(_) => _ = self.entity(name),
            None => {}
        }
    }

    fn endpoint(&mut self, name: &str, side: usize, object: &str, roles: &Roles) {
        let point = self.entity(name)[side];
        if !roles.instants.contains(name) {
            // Only an instant begins at plus infinity or ends at minus infinity.
            self.timelines.demand(vec![[Gap(point, UTC, 1 - INFINITY), Gap(UTC, point, 1 - INFINITY)][side]]);
        }
        if is_literal(object) {
            self.value(point, read_value(object), side == 1);
        } else {
            let instant = self.instant(object);
            self.timelines.demand(between(point, instant, 0, 0));
        }
    }

    fn value(&mut self, point: Point, value: Value, is_end: bool) {
        let last = value.close.map_or(value.first, |close| close - i64::from(!is_end));
        self.timelines.demand(between(if value.has_zone { UTC } else { LOCAL }, point, value.first, last));
    }

    fn bound(&mut self, name: &str, side: usize, is_latest: bool, literal: &str) {
        let point = self.entity(name)[side];
        if literal.contains('~') {
            return;
        }
        let value = read_value(literal);
        let clock = if value.has_zone { UTC } else { LOCAL };
        let last = value.close.map_or(value.first, |close| close - i64::from(side == 0));
        self.timelines.demand(vec![if is_latest {
            Gap(point, clock, -last)
        } else {
            Gap(clock, point, value.first)
        }]);
    }

    fn relation(&mut self, x: &str, any_of: &[&str], y: &str) {
        let (first, second) = (self.entity(x), self.entity(y));
        let layouts = LAYOUTS.iter().filter(|&&layout| any_of.iter().any(|name| holds(name, layout)));
        self.timelines.demand_one_of(layouts.map(|&layout| arrange(first, second, layout)).collect());
    }

    fn duration(&mut self, name: &str, literal: &str, months: Months) {
        let [b, e] = self.entity(name);
        // An infinity is no distance from anything.
        self.timelines.demand(vec![Gap(UTC, b, 1 - INFINITY), Gap(e, UTC, 1 - INFINITY)]);
        let count = match read_length(literal) {
            Length::Fixed(length) => return self.timelines.demand(between(b, e, length, length)),
            Length::Months(count) => count,
        };
        let lengths = || (0..4 * 366).map(|day| months_from(day, count));
        self.timelines.demand(between(b, e, lengths().min().unwrap(), lengths().max().unwrap()));
        if months == Months::ByCalendar
            || self.written(name, "time:hasBeginning").any(|value| value.close.is_none())
        {
            self.by_calendar(b, count, |length| between(b, e, length, length));
        }
    }

    /// What the rules of this class ask, case by case.
    pub fn limits_of(&self, strength: &str) -> Vec<Limit> {
        let mut limits = Vec::new();
        for [rule, ..] in self.triples.iter().filter(|[_, p, o]| p == "rdf:type" && o == strength) {
            let mut cases = Vec::new();
            for class in self.objects(rule, "owt:forClass") {
                let members = self.triples.iter().filter(|[_, p, o]| p == "rdf:type" && o == class);
                cases.extend(members.map(|[x, ..]| [(x.clone(), 0), (x.clone(), 1)]));
            }
            for (property, gap) in self.objects(rule, "owt:forProperty").zip(self.objects(rule, "owt:gap")) {
                let [from, to] = [gap.starts_with("owt:end"), gap.ends_with("End")].map(usize::from);
                let links = self.triples.iter().filter(|[_, p, _]| p == property);
                cases.extend(links.map(|[x, _, y]| [(x.clone(), from), (y.clone(), to)]));
            }
            for (property, is_most) in [("owt:atLeast", false), ("owt:atMost", true)] {
                for length in self.objects(rule, property) {
                    limits.extend(cases.iter().map(|ends| Limit {
                        ends: ends.clone(),
                        is_most,
                        length: length.clone(),
                    }));
                }
            }
        }
        limits
    }

    pub fn limit(&mut self, limit: &Limit, months: Months) {
        let [from, to] = limit.ends.each_ref().map(|(name, side)| self.entity(name)[*side]);
        let within = |length: i64| if limit.is_most { Gap(to, from, -length) } else { Gap(from, to, length) };
        let [(x, first), (y, second)] = &limit.ends;
        if limit.is_most && x == y && first < second {
            self.timelines.demand(vec![Gap(UTC, from, 1 - INFINITY), Gap(to, UTC, 1 - INFINITY)]);
        }
        let count = match read_length(&limit.length) {
            Length::Fixed(length) => return self.timelines.demand(vec![within(length)]),
            Length::Months(count) => count,
        };
        let lengths = (0..4 * 366).map(|day| months_from(day, count));
        self.timelines
            .demand(vec![within(if limit.is_most { lengths.max() } else { lengths.min() }.unwrap())]);
        if months == Months::ByCalendar
            || self.written(x, "time:hasBeginning").any(|value| value.close.is_none())
        {
            self.by_calendar(from, count, |length| vec![within(length)]);
        }
    }

    /// Demands what so many months come to, on whichever day they begin.
    fn by_calendar(&mut self, beginning: Point, count: u32, demand: impl Fn(i64) -> Case) {
        // The generators' dates lie well within these days.
        let days: Vec<_> = (-150..200).collect();
        let runs = days.chunk_by(|&day, &next| months_from(day, count) == months_from(next, count));
        let cases = runs.map(|run| {
            let within = between(UTC, beginning, run[0] * DAY, (run[run.len() - 1] + 1) * DAY - 1);
            [within, demand(months_from(run[0], count))].concat()
        });
        let beyond = [vec![Gap(beginning, UTC, 150 * DAY + 1)], vec![Gap(UTC, beginning, 200 * DAY)]];
        self.timelines.demand_one_of(cases.chain(beyond).collect());
    }

    fn objects<'a>(&'a self, subject: &'a str, predicate: &'a str) -> impl Iterator<Item = &'a String> {
        self.triples.iter().filter(move |[s, p, _]| s == subject && p == predicate).map(|triple| &triple[2])
    }

    /// The values that are written for an entity's beginning or end, where that is not itself.
    fn written<'a>(&'a self, name: &'a str, side: &'a str) -> impl Iterator<Item = Value> {
        self.objects(name, side).filter(move |end| *end != name).flat_map(|end| {
            let values = self.triples.iter().filter(move |[s, p, _]| s == end && p.starts_with("time:inXSD"));
            certain(values.map(|triple| &triple[2]).chain(is_literal(end).then_some(end)))
        })
    }

    /// The mistakes that lie in how a thing is written, though a timeline may exist.
    fn is_miswritten(&self, name: &str) -> bool {
        let outer = |side, bound| self.written(name, side).chain(certain(self.objects(name, bound)));
        let is_reversed = outer("time:hasEnd", "owt:endsNoLaterThan").any(|end| {
            outer("time:hasBeginning", "owt:beginsNoEarlierThan").any(|beginning| {
                let doubt = if beginning.has_zone == end.has_zone { 0 } else { 14 * HOUR };
                end.close.is_some_and(|close| close + doubt <= beginning.first)
            })
        });
        is_reversed || self.objects(name, "time:inXSDDateTime").count() > 1
    }
}

/// The values of the literals that are not in doubt.
fn certain<'a>(literals: impl Iterator<Item = &'a String>) -> impl Iterator<Item = Value> {
    literals.filter(|text| !text.contains('~')).map(|text| read_value(text))
}

fn new_entity(timelines: &mut Timelines) -> [Point; 2] {
    let [b, e] = [timelines.point(), timelines.point()];
    timelines.demand(vec![Gap(b, e, 0)]);
    [b, e]
}

/// Puts the endpoints of two entities in one order.
fn arrange(first: [Point; 2], second: [Point; 2], layout: Layout) -> Case {
    let mut ranked: Vec<_> = layout.into_iter().zip([first, second].concat()).collect();
    ranked.sort_unstable();
    let step = |pair: &[(i64, Point)]| match pair[0].0.cmp(&pair[1].0) {
        Ordering::Equal => between(pair[0].1, pair[1].1, 0, 0),
        _ => vec![Gap(pair[0].1, pair[1].1, 1)],
    };
    ranked.windows(2).flat_map(step).collect()
}
