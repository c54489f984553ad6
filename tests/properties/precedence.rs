//! `owt:precedes` with coarse, open and related times, against a search over all timelines.

use std::collections::BTreeSet;

use fastrand::Rng;
use owltime::{Code, Loader, Options, Report, Term};

use crate::seeds;

const PREFIXES: &str = "@prefix : <urn:x:> . @prefix time: <http://www.w3.org/2006/time#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owt: <urn:owltime:> .\n";
/// The moments at which a fact may begin. Five in each year leave room for any order of five facts.
const MOMENTS: u32 = 20;

struct Fact {
    subject: usize,
    property: usize,
    /// The year of its beginning, 1 or 2.
    year: Option<u32>,
    /// An earlier fact of the list that this one begins after.
    follows: Option<usize>,
}

struct Story {
    facts: Vec<Fact>,
    precedes: Vec<[usize; 2]>,
    /// Whether `:p2` is below `:p1`, and whether `:s0` is `:s1`.
    has_subproperty: bool,
    has_same_as: bool,
}

impl Story {
    fn of(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let facts = (0..rng.usize(2..=5)).map(|at| Fact {
            subject: rng.usize(..4) / 3,
            property: rng.usize(..3),
            year: (rng.u8(..4) > 0).then(|| rng.u32(1..=2)),
            follows: (at > 0 && rng.u8(..3) == 0).then(|| rng.usize(..at)),
        });
        let facts = facts.collect();
        let precedes = (0..rng.usize(1..=3)).map(|_| [rng.usize(..3), rng.usize(..3)]).collect();
        Self { facts, precedes, has_subproperty: rng.u8(..3) == 0, has_same_as: rng.u8(..3) == 0 }
    }

    fn lines(&self) -> Vec<String> {
        let mut lines: Vec<_> =
            self.precedes.iter().map(|[p, q]| format!(":p{p} owt:precedes :p{q} .")).collect();
        lines.extend(self.has_subproperty.then(|| ":p2 rdfs:subPropertyOf :p1 .".into()));
        lines.extend(self.has_same_as.then(|| ":s0 owl:sameAs :s1 .".into()));
        for (at, Fact { subject, property, year, follows }) in self.facts.iter().enumerate() {
            lines.push(format!(":f{at} rdf:subject :s{subject} ; rdf:predicate :p{property} ; rdf:object :o{at} ; a time:Interval ."));
            lines.extend(year.map(|year| format!(":f{at} owt:start \"{}\" .", 2000 + year)));
            lines.extend(follows.map(|other| format!(":f{other} owt:beginsBeforeBeginning :f{at} .")));
        }
        lines
    }

    /// Calls `visit` with the facts' beginnings on each timeline.
    fn timelines(&self, so_far: &mut Vec<u32>, visit: &mut impl FnMut(&[u32])) {
        let Some(fact) = self.facts.get(so_far.len()) else { return visit(so_far) };
        for moment in fact.year.map_or(0..MOMENTS, |year| 5 * year..5 * year + 5) {
            if fact.follows.is_none_or(|other| so_far[other] < moment) {
                so_far.push(moment);
                self.timelines(so_far, visit);
                so_far.pop();
            }
        }
    }

    /// The subjects with a pair of facts that is out of order on every timeline, if there is a timeline.
    fn breached(&self) -> Option<BTreeSet<usize>> {
        let has = |fact: &Fact, property| {
            fact.property == property || (self.has_subproperty && (fact.property, property) == (2, 1))
        };
        let thing = |fact: &Fact| if self.has_same_as { 0 } else { fact.subject };
        let indices = 0..self.facts.len();
        let mut pairs: Vec<_> =
            indices.clone().flat_map(|one| indices.clone().map(move |other| [one, other])).collect();
        pairs.retain(|pair| {
            let [early, late] = pair.map(|at| &self.facts[at]);
            thing(early) == thing(late)
                && self.precedes.iter().any(|&[first, second]| has(late, first) && has(early, second))
        });
        let mut is_possible = false;
        self.timelines(&mut Vec::new(), &mut |moments| {
            is_possible = true;
            pairs.retain(|&[early, late]| moments[early] < moments[late]);
        });
        is_possible.then(|| pairs.iter().map(|pair| thing(&self.facts[pair[0]])).collect())
    }
}

fn check(lines: &[String]) -> Report {
    let loader = Loader::new().text("story.ttl", &format!("{PREFIXES}{}", lines.join("\n")));
    loader.load().unwrap().check(&Options::new()).unwrap()
}

fn has_conflict(lines: &[String]) -> bool {
    check(lines).findings().iter().any(|finding| finding.code == Code::FactConflict)
}

#[test]
fn a_breach_is_reported_just_where_every_timeline_has_it() {
    let mut verdicts = BTreeSet::new();
    for seed in seeds(400) {
        let story = Story::of(seed);
        let Some(expected) = story.breached() else { continue };
        let mut lines = story.lines();
        Rng::with_seed(seed).shuffle(&mut lines);
        let (report, shown) = (check(&lines), format!("seed {seed}:\n{}", lines.join("\n")));
        let subject =
            |focus: &Option<Term>| usize::from(!story.has_same_as && *focus == Some(Term::iri("urn:x:s1")));
        let found: BTreeSet<_> = report.findings().iter().map(|finding| subject(&finding.focus)).collect();
        assert_eq!(found, expected, "{shown}");
        verdicts.insert(found.is_empty());
        for finding in report.findings() {
            let triples = finding
                .evidence
                .iter()
                .map(|cited| cited.triple().each_ref().map(Term::to_string).join(" ") + " .");
            let evidence: Vec<_> = triples.collect();
            assert!(has_conflict(&evidence), "{evidence:#?} is no conflict; {shown}");
            for at in 0..evidence.len() {
                let rest = [&evidence[..at], &evidence[at + 1..]].concat();
                assert!(!has_conflict(&rest), "{evidence:#?} does not need its line {at}; {shown}");
            }
        }
    }
    assert!(verdicts.len() == 2 || seeds(400).count() == 1);
}
