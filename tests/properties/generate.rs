//! Small random graphs. Values crowd round one New Year, so that they often touch.

use fastrand::Rng;

use crate::calendar::write_moment;
use crate::document::{Document, is_literal, triple};
use crate::meaning::{BOUNDS, ORDERS, RELATIONS};

/// What a graph has beside types, endpoints and relations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Order,
    Unions,
    Schema,
    Moments,
    Coarse,
    Zones,
    Durations,
    Months,
    Infinities,
    Everything,
}

pub const FAMILIES: [Family; 10] = {
    use Family::*;
    [Order, Unions, Schema, Moments, Coarse, Zones, Durations, Months, Infinities, Everything]
};

pub fn family(seed: u64) -> Family {
    FAMILIES[seed as usize % FAMILIES.len()]
}

pub fn small(seed: u64) -> Document {
    graph(seed, false, false)
}

/// As [`small`], with bounds, orders of endpoints, doubtful values and chains mixed in.
pub fn inexact(seed: u64) -> Document {
    graph(seed, true, false)
}

/// As [`inexact`], with limits on lengths, rules and expectations mixed in.
pub fn limited(seed: u64) -> Document {
    graph(seed, true, true)
}

fn graph(seed: u64, is_inexact: bool, has_limits: bool) -> Document {
    let mut rng = Rng::with_seed(seed);
    let (entities, statements, zone) = (rng.usize(2..=4), rng.usize(2..=7), ["", "Z"][rng.usize(..2)]);
    let mut generator = Generator {
        rng,
        family: family(seed),
        is_inexact,
        chain_depth: 0,
        entities,
        zone,
        out: Document::default(),
    };
    if generator.family == Family::Months {
        let limits = ["owt:minDuration", "owt:maxDuration"];
        let property = if has_limits { generator.pick(&limits) } else { "time:hasXSDDuration" };
        generator.month(property);
    }
    if has_limits {
        generator.limits();
    }
    for _ in 0..statements {
        if is_inexact && generator.rng.bool() { generator.inexact_statement() } else { generator.statement() }
    }
    let Generator { mut rng, mut out, .. } = generator;
    if rng.u8(..4) == 0 {
        out.0.push(out.0[rng.usize(..out.0.len())].clone());
    }
    rng.shuffle(&mut out.0);
    out
}

struct Generator {
    rng: Rng,
    family: Family,
    is_inexact: bool,
    /// How many chains the triple that is being said is a step of.
    chain_depth: u8,
    entities: usize,
    /// The zone of coarse values, where zones are not mixed.
    zone: &'static str,
    out: Document,
}

impl Generator {
    fn has(&self, families: &[Family]) -> bool {
        self.family == Family::Everything || families.contains(&self.family)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn entity(&mut self) -> &'static str {
        self.pick(&[":a", ":b", ":c", ":d"][..self.entities])
    }

    fn instant(&mut self) -> &'static str {
        if self.rng.u8(..10) == 0 { self.entity() } else { self.pick(&[":s", ":t", ":u", ":v"]) }
    }

    fn node(&mut self) -> &'static str {
        if self.rng.u8(..6) == 0 { self.instant() } else { self.entity() }
    }

    /// Two nodes, seldom the same.
    fn pair(&mut self, draw: fn(&mut Self) -> &'static str) -> (&'static str, &'static str) {
        let first = draw(self);
        (first, (0..5).map(|_| draw(self)).find(|&second| second != first).unwrap_or(first))
    }

    fn side(&mut self) -> &'static str {
        self.pick(&["time:hasBeginning", "time:hasEnd"])
    }

    fn statement(&mut self) {
        use Family::*;
        match self.rng.u8(..20) {
            0..8 if self.has(&[Moments, Coarse, Zones, Durations, Months]) && self.rng.u8(..8) > 0 => {
                if self.has(&[Durations]) && self.rng.bool() { self.duration() } else { self.date() }
            }
            8..10 if self.has(&[Durations, Months]) => self.duration(),
            8..10 if self.has(&[Moments, Coarse, Zones]) => self.date(),
            0..2 if self.family == Infinities => self.date(),
            5..11 if self.has(&[Infinities]) => self.infinity(),
            0..12 if self.has(&[Unions]) => self.union(),
            12 => {
                let classes = ["Instant", "ProperInterval", "DateTimeInterval", "Interval", "TemporalEntity"];
                let (node, class) = (self.node(), self.pick(&classes));
                self.say(node, "rdf:type", &format!("time:{class}"));
            }
            13..15 => {
                let (entity, side, instant) = (self.entity(), self.side(), self.instant());
                self.say(entity, side, instant);
            }
            15 if self.has(&[Schema, Coarse, Infinities]) => {
                let (x, y) = if self.rng.bool() { self.pair(Self::node) } else { self.pair(Self::instant) };
                self.out.add(x, "owl:sameAs", y);
            }
            _ => self.relation(),
        }
    }

    fn inexact_statement(&mut self) {
        let (node, bound) = (self.node(), self.pick(&BOUNDS));
        match self.rng.u8(..8) {
            0..3 => {
                let ((x, y), (order, ..)) = (self.pair(Self::node), self.pick(&ORDERS));
                self.say(x, order, y);
            }
            // A doubtful value has no zone, and the oracle adds months only in UTC.
            3..5 if self.family != Family::Months => {
                let (day, side) = (write_moment(24 * self.rng.i64(-2..=2)), self.side());
                let property = self.pick(&[bound, side]);
                self.say(node, property, &format!("\"{}~\"", &day[..10]));
            }
            _ => {
                let (_, literal) = self.value();
                self.say(node, bound, &literal);
            }
        }
    }

    /// States a triple as two steps of a chain. Steps that are used again make paths cross.
    fn chain(&mut self, s: &str, p: &str, o: &str) {
        let name = p.replace(':', "-");
        let (first, second) = (format!(":to-{name}"), format!(":on-{name}"));
        let axiom = triple(p, "owl:propertyChainAxiom", &format!("({first} {second})"));
        if !self.out.0.contains(&axiom) {
            self.out.0.push(axiom);
        }
        let via = self.pick(&[":via", ":through", ":past"]);
        self.chain_depth += 1;
        self.say(s, &first, via);
        self.say(via, &second, o);
        self.chain_depth -= 1;
    }

    fn relation(&mut self) {
        // Allen's relations say so much that too many of them leave few graphs valid.
        let from = self.pick(&[0, 0, 13]);
        let name = self.pick(&RELATIONS[from..]);
        let (x, y) = match name {
            "inside" => (self.entity(), self.instant()),
            _ if name.starts_with("interval") => self.pair(Self::entity),
            _ if self.rng.u8(..4) == 0 => self.pair(Self::instant),
            _ => self.pair(Self::node),
        };
        self.say(x, &format!("time:{name}"), y);
    }

    fn union(&mut self) {
        let (name, size) = (format!(":union{}", self.out.0.len()), self.rng.usize(1..9));
        let members = self.rng.choose_multiple(&RELATIONS[..13], size);
        let members: Vec<_> = members.iter().map(|member| format!("time:{member}")).collect();
        self.out.add(&name, "owt:anyOf", &format!("({})", members.join(" ")));
        let (x, y) = self.pair(Self::entity);
        self.say(x, &name, y);
    }

    /// A property and a literal for it.
    fn value(&mut self) -> (String, String) {
        use Family::*;
        let hours = match self.family {
            Months => 24 * self.pick(&[-1, 0, 28, 29, 30, 31, 58, 59, 60, 61]) + self.pick(&[0, 0, 12]),
            _ if self.has(&[Zones]) && self.rng.bool() => self.pick(&[-38, -15, -14, -10, 10, 14, 15, 38]),
            _ => 12 * self.rng.i64(-3..=3),
        };
        let zone = match self.family {
            Zones | Everything => self.pick(&["", "Z"]),
            Coarse => self.zone,
            _ => "Z",
        };
        let is_coarse = self.has(&[Coarse, Zones, Durations]) && self.rng.u8(..3) > 0;
        let text = write_moment(hours);
        let (property, datatype, text) = match self.rng.u8(..6) {
            0 if is_coarse => ("gYear", "gYear", format!("{}{zone}", &text[..4])),
            1 if is_coarse => ("gYearMonth", "gYearMonth", format!("{}{zone}", &text[..7])),
            _ if is_coarse => ("Date", "date", format!("{}{zone}", &text[..10])),
            0 if !zone.is_empty() && self.family != Months => {
                ("DateTimeStamp", "dateTimeStamp", write_moment(hours + 2) + "+02:00")
            }
            2.. if !zone.is_empty() => ("DateTimeStamp", "dateTimeStamp", text + zone),
            _ => ("DateTime", "dateTime", text + zone),
        };
        (format!("time:inXSD{property}"), format!("\"{text}\"^^xsd:{datatype}"))
    }

    fn date(&mut self) {
        let ((property, literal), entity, side) = (self.value(), self.entity(), self.side());
        let own = format!("{entity}{}", &side[8..]);
        let instant = match self.rng.u8(..8) {
            0..2 => return self.say(entity, side, &literal),
            2..4 => {
                let instant = self.instant();
                return self.say(instant, &property, &literal);
            }
            4 => self.instant(),
            _ => &own,
        };
        self.say(entity, side, instant);
        self.say(instant, &property, &literal);
    }

    fn duration(&mut self) {
        let lengths: &[_] = match self.family {
            Family::Months => &["P1D", "P29D", "P30D", "P31D"],
            _ if self.rng.u8(..12) == 0 => &["PT0H", "-PT12H"],
            _ => &["PT12H", "PT12H", "P1D", "PT24H", "PT36H", "P2D"],
        };
        let (entity, length) = (self.entity(), self.pick(lengths));
        self.say(entity, "time:hasXSDDuration", &format!("\"{length}\"^^xsd:duration"));
    }

    fn limits(&mut self) {
        let lengths = ["PT0H", "PT12H", "PT12H", "P1D", "PT36H", "P2D", "-PT12H", "-P1D"];
        let length =
            |this: &mut Self, count: usize| format!("\"{}\"^^xsd:duration", this.pick(&lengths[..count]));
        for at in 0..self.rng.usize(1..=3) {
            let (rule, limit) = (&format!(":rule{at}"), self.pick(&["owt:atLeast", "owt:atMost"]));
            let (kind, (x, y)) = (self.rng.u8(..4), self.pair(Self::entity));
            if kind < 2 {
                let (property, length) =
                    (self.pick(&["owt:minDuration", "owt:maxDuration"]), length(self, 6));
                self.say(x, property, &length);
                continue;
            }
            let strength = self.pick(&["owt:Rule", "owt:Rule", "owt:Expectation"]);
            self.out.add(rule, "rdf:type", strength);
            let length = length(self, if kind == 2 { 6 } else { 8 });
            self.out.add(rule, limit, &length);
            if kind == 2 {
                self.out.add(rule, "owt:forClass", ":Kind");
                self.say(x, "rdf:type", ":Kind");
            } else {
                let gap =
                    self.pick(&["beginningToBeginning", "beginningToEnd", "endToBeginning", "endToEnd"]);
                self.out.add(rule, "owt:gap", &format!("owt:{gap}"));
                self.out.add(rule, "owt:forProperty", ":link");
                self.say(x, ":link", y);
            }
        }
    }

    fn month(&mut self, property: &str) {
        let hours = 24 * self.pick(&[-1, 0, 28, 29, 30, 31]) + self.pick(&[0, 0, 12]);
        let length = self.pick(&["\"P1M\"^^xsd:duration", "\"P2M\"^^xsd:duration"]);
        self.say(":a", property, length);
        self.say(":a", "time:hasBeginning", ":start");
        self.say(
            ":start",
            "time:inXSDDateTimeStamp",
            &format!("\"{}Z\"^^xsd:dateTimeStamp", write_moment(hours)),
        );
    }

    fn infinity(&mut self) {
        let (instant, entity, at) = (self.instant(), self.entity(), self.rng.usize(..2));
        self.say(instant, "rdf:type", ["time:minusInfinite", "time:plusInfinite"][at]);
        if self.rng.bool() {
            let is_misused = self.rng.u8(..5) == 0;
            self.say(entity, ["time:hasBeginning", "time:hasEnd"][at ^ usize::from(is_misused)], instant);
        }
    }

    /// States a triple, at times through terms of the user's own.
    fn say(&mut self, s: &str, p: &str, o: &str) {
        if self.is_inexact && p != "rdf:type" && self.chain_depth < 2 && self.rng.u8(..7) == 0 {
            return self.chain(s, p, o);
        }
        let chance = if self.family == Family::Schema { 2 } else { 8 };
        if !self.has(&[Family::Schema]) || self.rng.u8(..chance) > 0 {
            return self.out.add(s, p, o);
        }
        // A term that is used again makes findings share their schema.
        let known = self.out.0.iter().find(|triple| triple[1] == "rdfs:subPropertyOf" && triple[2] == p);
        if let Some([own, ..]) = known.cloned() {
            return self.out.add(s, &own, o);
        }
        let own = &format!(":own{}", self.out.0.len());
        let (axiom, [s2, p2, o2]) = match (p == "rdf:type", self.rng.u8(..4)) {
            (true, 0) => ("rdfs:domain", [s, own, ":thing"]),
            (true, 1) => ("rdfs:range", [":thing", own, s]),
            (true, 2) => ("owl:equivalentClass", [s, p, own]),
            (true, _) => ("rdfs:subClassOf", [s, p, own]),
            (false, 0) if !is_literal(o) => ("owl:inverseOf", [o, own, s]),
            (false, 1) => ("owl:equivalentProperty", [s, own, o]),
            (false, _) => ("rdfs:subPropertyOf", [s, own, o]),
        };
        let meant = if p == "rdf:type" { o } else { p };
        if axiom.starts_with("owl:") && self.rng.bool() {
            self.out.add(meant, axiom, own);
        } else {
            self.out.add(own, axiom, meant);
        }
        self.say(s2, p2, o2);
    }
}
