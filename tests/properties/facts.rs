//! Facts in every encoding, under tangled schemas, against an oracle that works on sets of moments.

use std::collections::BTreeMap;

use fastrand::Rng;
use owltime::{Code, Finding, Loader, Options, Report, Severity, Term, Verdict};

use crate::{Outcome, ensure, seeds};

const PREFIXES: &str = "@prefix : <urn:owltime:name:> . @prefix time: <http://www.w3.org/2006/time#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owt: <urn:owltime:> .\n";
const THINGS: [&str; 4] = ["a", "b", "c", "d"];
const PROPERTIES: [&str; 3] = ["p", "q", "r"];

type Name = &'static str;
type Statement = [Name; 3];

#[derive(Clone, Copy)]
enum Time {
    /// From the first moment of one year after 2000 to that of another, or to an unknown end.
    Years(u32, Option<u32>),
    /// The one entity `:sometime`, of which nothing is known.
    Unknown,
}

impl Time {
    /// When a fact certainly holds. Even bits are the years' first moments, odd ones the rest.
    fn moments(self) -> u32 {
        match self {
            Self::Years(start, Some(end)) if start < end => (1 << (2 * end)) - (1 << (2 * start)),
            Self::Years(start, _) => 1 << (2 * start),
            Self::Unknown => 1 << 31,
        }
    }
}

fn date(year: u32) -> String {
    format!("{}-01-01T00:00:00Z", 2000 + year)
}

#[derive(Clone, Default)]
struct Story {
    facts: Vec<(Statement, Time)>,
    schema: Vec<Statement>,
    /// TriG, one triple a line.
    lines: Vec<String>,
    rows: Vec<String>,
}

impl Story {
    fn of(seed: u64) -> Self {
        let (rng, mut story) = (&mut Rng::with_seed(seed), Self::default());
        let (things, properties) = (&THINGS[..rng.usize(2..=4)], &PROPERTIES[..rng.usize(1..=3)]);
        let pick = |rng: &mut Rng, names: &[Name]| names[rng.usize(..names.len())];
        for at in 0..rng.usize(1..=5) {
            let (p, q) = (pick(rng, properties), pick(rng, properties));
            story.declare(
                match rng.u8(..if at == 0 { 3 } else { 11 }) {
                    0 => [p, "a", "owl:FunctionalProperty"],
                    1 => [p, "a", "owl:InverseFunctionalProperty"],
                    2 if p == q && rng.u8(..4) > 0 => [p, "a", "owl:FunctionalProperty"],
                    2 => [p, "owl:propertyDisjointWith", q],
                    3 => [p, "a", "owl:SymmetricProperty"],
                    4 => [p, "a", "owl:TransitiveProperty"],
                    5 => [p, "a", "owt:ContinuousProperty"],
                    6 => [p, "owl:inverseOf", q],
                    7 => [p, "owl:equivalentProperty", q],
                    8 => [pick(rng, things), "owl:sameAs", pick(rng, things)],
                    _ => [p, "rdfs:subPropertyOf", q],
                },
                rng,
            );
        }
        // One encoding alone is what a reader that skips triples is likeliest to miss.
        let only_encoding = rng.bool().then(|| rng.u8(..6));
        for number in 0..if rng.u8(..16) == 0 { 20 } else { rng.usize(2..=5) } {
            let statement = [pick(rng, things), pick(rng, properties), pick(rng, things)];
            let start = rng.u32(..8);
            let time = match rng.u8(..8) {
                0 => Time::Unknown,
                1 | 2 => Time::Years(start, None),
                _ => Time::Years(start, Some(start + rng.u32(..4))),
            };
            story.state(number, statement, time, only_encoding.unwrap_or_else(|| rng.u8(..6)), rng);
        }
        for other in
            [":a rdfs:label \"A\"", ":a :p :d", ":b a :Firm", ":b <http://schema.org/startDate> \"2001\""]
        {
            if rng.bool() {
                story.add(other);
            }
        }
        story
    }

    /// Adds triples that are separated by ` . `.
    fn add(&mut self, triples: &str) {
        for triple in triples.split(" . ") {
            let line = if triple.ends_with('}') { triple.to_owned() } else { format!("{triple} .") };
            if !self.lines.contains(&line) {
                self.lines.push(line);
            }
        }
    }

    fn declare(&mut self, axiom @ [subject, link, object]: Statement, rng: &mut Rng) {
        self.schema.push(axiom);
        self.add(&match link {
            "a" if rng.u8(..4) == 0 => {
                format!(":{subject} a :{0} . :{0} rdfs:subClassOf {object}", &object[4..])
            }
            "a" => format!(":{subject} a {object}"),
            _ => format!(":{subject} {link} :{object}"),
        });
    }

    fn state(
        &mut self,
        number: usize,
        statement @ [s, p, o]: Statement,
        time: Time,
        encoding: u8,
        rng: &mut Rng,
    ) {
        self.facts.push((statement, time));
        let node = format!(":n{number}");
        let triples = match (encoding, time) {
            (0, Time::Years(start, end)) => {
                return self.rows.push(format!(
                    "{s},{p},{o},{},{}",
                    date(start),
                    end.map_or(String::new(), date)
                ));
            }
            (1, _) => {
                self.add(&format!("<< :{s} :{p} :{o} >> time:hasTime {node}"));
                return self.date(&node, time, rng);
            }
            (2, _) => format!("{node} {{ :{s} :{p} :{o} }}"),
            (3, _) if rng.bool() => format!(":{s} :{p} {node} . {node} :{p} :{o} . {node} a owt:Event"),
            (3, _) => format!(
                ":{s} :{p} {node} . {node} :{p} :{o} . {node} a :Job . :Job rdfs:subClassOf owt:Event"
            ),
            (4, _) if rng.bool() => format!("{node} owt:timeSliceOf :{s} . {node} :{p} :{o}"),
            (4, _) => {
                format!("{node}s owt:timeSliceOf :{s} . {node}s :{p} {node} . {node} owt:timeSliceOf :{o}")
            }
            _ if rng.bool() => {
                format!("{node} rdf:subject :{s} . {node} rdf:predicate :{p} . {node} rdf:object :{o}")
            }
            _ => format!(
                ":{s} :subjectOf {node} . {node} rdf:predicate :{p} . :{o} :objectOf {node} . \
                 :subjectOf owl:inverseOf rdf:subject . rdf:object owl:inverseOf :objectOf"
            ),
        };
        self.add(&triples);
        let link = match rng.u8(..6) {
            0 => format!("{node} time:hasTime {node}t"),
            1 => format!("{node}t :timeOf {node} . :timeOf owl:inverseOf time:hasTime"),
            2 => format!("{node} owl:sameAs {node}t"),
            3 => format!("{node} time:equals {node}t"),
            _ => return self.date(&node, time, rng),
        };
        self.add(&link);
        self.date(&format!("{node}t"), time, rng);
    }

    fn date(&mut self, entity: &str, time: Time, rng: &mut Rng) {
        let Time::Years(start, end) = time else {
            return self.add(&format!("{entity} time:equals :sometime"));
        };
        let stamp = "<http://www.w3.org/2001/XMLSchema#dateTimeStamp>";
        for (side, node, year) in [("start", "hasBeginning", Some(start)), ("end", "hasEnd", end)] {
            let Some(date) = year.map(date) else { continue };
            self.add(&match rng.u8(..3) {
                0 => format!("{entity} owt:{side} \"{date}\""),
                1 => format!("{entity} :{side} \"{date}\" . :{side} rdfs:subPropertyOf owt:{side}"),
                _ => format!(
                    "{entity} time:{node} {entity}{side} . {entity}{side} time:inXSDDateTimeStamp \"{date}\"^^{stamp}"
                ),
            });
        }
    }

    fn loader(&self) -> Loader {
        let loader = Loader::new().text("story.trig", &format!("{PREFIXES}{}", self.lines.join("\n")));
        if self.rows.is_empty() {
            return loader;
        }
        loader.text("story.csv", &format!("subject,predicate,object,start,end\n{}", self.rows.join("\n")))
    }

    fn check(&self) -> Report {
        self.loader().load().unwrap().check(&Options::new()).unwrap()
    }

    /// The evidence as a story of its own.
    fn cited(&self, finding: &Finding) -> Self {
        let mut blanks = BTreeMap::new();
        let lines = finding.evidence.iter().map(|cited| {
            let terms = cited.triple().each_ref().map(|term| match term {
                Term::Blank(label) => {
                    let next = blanks.len();
                    format!("_:b{}", blanks.entry(label.clone()).or_insert(next))
                }
                _ => term.to_string(),
            });
            let line =
                (cited.file() == "story.trig").then(|| &self.lines[cited.line().unwrap() as usize - 2]);
            line.filter(|line| line.ends_with('}'))
                .cloned()
                .unwrap_or_else(|| format!("{} .", terms.join(" ")))
        });
        Self { lines: lines.collect(), ..Self::default() }
    }
}

/// The oracle: for each statement, the moments at which it certainly holds.
fn holding(story: &Story) -> BTreeMap<Statement, u32> {
    let mut holds = BTreeMap::new();
    let mut pending: Vec<_> =
        story.facts.iter().map(|&(statement, time)| (statement, time.moments())).collect();
    while let Some(([s, p, o], moments)) = pending.pop() {
        let known: &mut u32 = holds.entry([s, p, o]).or_default();
        if moments & !*known == 0 {
            continue;
        }
        *known |= moments;
        for &[one, link, other] in &story.schema {
            let partner = |name| {
                [(one, other), (other, one)].into_iter().find(|pair| pair.0 == name).map(|pair| pair.1)
            };
            let follows = match (link, other) {
                ("rdfs:subPropertyOf", _) if one == p => [Some([s, other, o]), None],
                ("owl:equivalentProperty", _) => [partner(p).map(|q| [s, q, o]), None],
                ("owl:inverseOf", _) => [partner(p).map(|q| [o, q, s]), None],
                ("owl:sameAs", _) => [partner(s).map(|s| [s, p, o]), partner(o).map(|o| [s, p, o])],
                (_, "owl:SymmetricProperty") if one == p => [Some([o, p, s]), None],
                _ => [None, None],
            };
            pending.extend(follows.into_iter().flatten().map(|statement| (statement, moments)));
        }
        if story.schema.contains(&[p, "a", "owl:TransitiveProperty"]) {
            for (&[from, _, to], &others) in holds.iter().filter(|held| held.0[1] == p) {
                pending.extend((from == o).then_some(([s, p, to], moments & others)));
                pending.extend((to == s).then_some(([from, p, o], moments & others)));
            }
        }
    }
    for ([_, p, _], moments) in &mut holds {
        let dated = *moments & !Time::Unknown.moments();
        if dated != 0 && story.schema.contains(&[p, "a", "owt:ContinuousProperty"]) {
            *moments |= (2 << dated.ilog2()) - (1 << dated.trailing_zeros());
        }
    }
    holds
}

fn has_conflict(story: &Story) -> bool {
    let mut thing: BTreeMap<_, _> = THINGS.into_iter().zip(THINGS).collect();
    for &[one, _, other] in story.schema.iter().filter(|axiom| axiom[1] == "owl:sameAs") {
        let (from, to) = (thing[one], thing[other]);
        thing.values_mut().filter(|name| **name == from).for_each(|name| *name = to);
    }
    let (holds, says) = (holding(story), |axiom| story.schema.contains(&axiom));
    holds.iter().any(|(&[s, p, o], moments)| {
        holds.iter().filter(|other| other.1 & moments != 0).any(|(&[t, q, u], _)| {
            match (thing[s] == thing[t], thing[o] == thing[u]) {
                (true, true) => says([p, "owl:propertyDisjointWith", q]),
                (true, false) => p == q && says([p, "a", "owl:FunctionalProperty"]),
                (false, true) => p == q && says([p, "a", "owl:InverseFunctionalProperty"]),
                (false, false) => false,
            }
        })
    })
}

fn conflicts(report: &Report) -> Vec<&Finding> {
    report.findings().iter().filter(|finding| finding.code == Code::FactConflict).collect()
}

fn for_all_stories(count: u64, property: impl Fn(&Story, u64) -> Outcome) {
    let failures = seeds(count).filter_map(|seed| {
        let story = Story::of(seed);
        let fault = property(&story, seed).err()?;
        Some(format!("# seed {seed}: {fault}\n{}\n{}\n", story.lines.join("\n"), story.rows.join("\n")))
    });
    let shortest = failures.take(10).min_by_key(String::len);
    assert!(shortest.is_none(), "\n{}", shortest.unwrap_or_default());
}

#[test]
fn the_verdict_on_facts_is_the_oracles() {
    let invalid = (0..200).filter(|&seed| has_conflict(&Story::of(seed))).count();
    assert!((50..150).contains(&invalid), "{invalid} of 200 stories have a conflict");
    for_all_stories(500, |story, _| {
        let (report, expected) =
            (story.check(), if has_conflict(story) { Verdict::Invalid } else { Verdict::Valid });
        ensure!(report.verdict() == expected, "it is {expected}");
        ensure!(conflicts(&report).len() == report.findings().len(), "it has another finding");
        Ok(())
    });
}

#[test]
fn evidence_is_a_conflict_and_needs_each_triple() {
    for_all_stories(80, |story, _| {
        for finding in conflicts(&story.check()) {
            let evidence = story.cited(finding);
            ensure!(!conflicts(&evidence.check()).is_empty(), "{:#?} is no conflict", evidence.lines);
            for at in 0..evidence.lines.len() {
                let mut rest = evidence.clone();
                let line = rest.lines.remove(at);
                // A slice that loses its whole, or an event its type, looks like one more thing.
                let is_of_things = |finding: &&Finding| {
                    !finding
                        .message
                        .as_bytes()
                        .windows(2)
                        .any(|two| two[0] == b'n' && two[1].is_ascii_digit())
                };
                ensure!(
                    !conflicts(&rest.check()).iter().any(is_of_things),
                    "{:#?} does not need {line}",
                    evidence.lines
                );
            }
        }
        Ok(())
    });
}

#[test]
fn skipping_triples_changes_no_report() {
    for_all_stories(150, |story, seed| {
        // With lines missing, some stories have no axiom, no time or no whole fact.
        let (mut story, mut rng) = (story.clone(), Rng::with_seed(seed));
        story.lines.retain(|_| seed % 2 == 0 || rng.u8(..4) > 0);
        rng.shuffle(&mut story.lines);
        let [skipping, keeping] = [story.loader(), story.loader().keep_all()].map(|loader| {
            let mut json = Vec::new();
            loader.load().unwrap().check(&Options::new()).unwrap().write_json(&mut json).unwrap();
            String::from_utf8(json).unwrap()
        });
        ensure!(skipping == keeping, "{skipping}\nbut with all triples\n{keeping}");
        Ok(())
    });
}

#[test]
fn the_order_of_lines_changes_no_conflict() {
    for_all_stories(150, |story, seed| {
        let (mut shuffled, mut rng) = (story.clone(), Rng::with_seed(seed));
        rng.shuffle(&mut shuffled.lines);
        rng.shuffle(&mut shuffled.rows);
        let [before, after] = [story, &shuffled].map(|story| {
            let report = story.check();
            let mut foci: Vec<_> =
                conflicts(&report).iter().map(|finding| format!("{:?}", finding.focus)).collect();
            foci.sort();
            foci
        });
        ensure!(before == after, "{before:?} became {after:?}");
        Ok(())
    });
}

#[test]
fn a_severity_changes_only_its_own_findings() {
    for_all_stories(60, |story, _| {
        let (count, mut story) = (conflicts(&story.check()).len(), story.clone());
        story.add(":loop time:before :loop");
        let graph = story.loader().load().unwrap();
        let check = |options: Options| graph.check(&options).unwrap();
        let allowed = check(Options::new().allow(Code::FactConflict));
        ensure!(allowed.findings().len() == 1 && conflicts(&allowed).is_empty(), "the cycle is not alone");
        let quiet = Options::new().allow(Code::OrderCycle);
        ensure!(check(quiet.clone()).findings().len() == count, "allowing the cycle changes the conflicts");
        let warned = check(quiet.warn(Code::FactConflict));
        let warnings =
            conflicts(&warned).iter().filter(|finding| finding.severity == Severity::Warning).count();
        ensure!(warnings == count && warned.verdict() == Verdict::Valid, "the conflicts are no warnings");
        Ok(())
    });
}
