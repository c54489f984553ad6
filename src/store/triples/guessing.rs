//! Pairs the properties that nothing maps by their names, as the columns of a table are, and writes that as a mapping.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Store, Triple};
use crate::base::numerals::counted;
use crate::base::sorting::Sorting;
use crate::base::term::EscapedIri;
use crate::read::Source;
use crate::read::naming::{self, DateName, Named};
use crate::store::detection::without_code;
use crate::store::vocabulary::Word;
use crate::store::{Input, Origin, Prefixes, TermId};
use crate::time::value::{Dialect, Value, parse};

/// How many properties are tried with each other.
const MOST_PROPERTIES: usize = 200;
const PREFIXES: &str = "@prefix owt: <urn:owltime:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";
const LIFE: &str = "<urn:owltime:guess:life> a owt:Expectation ; owt:forClass <urn:owltime:guess:Living> ; \
    owt:atMost \"P125Y\"^^xsd:duration .\n";

/// Where a property's dates stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Direct,
    /// On the node that it leads to, under this property.
    Behind(TermId),
    /// That node is an instant of OWL-Time.
    Instant,
}

/// A property that may be a beginning or an end.
struct Candidate {
    property: TermId,
    way: Way,
    /// Each subject, with a date if one could be read.
    dates: FxHashMap<TermId, Option<Value>>,
    has_numbers: bool,
}

/// Two properties that were taken for a period.
#[derive(Clone)]
pub(super) struct Guess {
    properties: [TermId; 2],
    subjects: usize,
}

impl Store {
    fn date_in(&self, literal: TermId) -> Option<Value> {
        let parts = Some(self.terms.parts(literal)).filter(|parts| parts.is_literal())?;
        let dialect = Dialect::Literal { is_year: false, is_edtf: false, is_text: false };
        parse(parts.text, dialect).ok()??.period.window().first
    }

    /// The triples of each property whose name may make a pair, and that no mapping reads.
    fn unmapped(&self) -> Vec<(TermId, Vec<Triple>)> {
        let mut by_name = BTreeMap::new();
        let named: FxHashSet<_> = self.interest.unmapped_sides().collect();
        if !named.is_empty() {
            for triple in
                self.triples[..self.given as usize].iter().filter(|it| named.contains(&it.predicate))
            {
                by_name.entry(triple.predicate).or_insert_with(Vec::new).push(*triple);
            }
        }
        let mut all = Vec::from_iter(by_name);
        all.order_by_key(|(property, _)| self.terms.parts(*property));
        all.truncate(MOST_PROPERTIES);
        all
    }

    /// Whether a beginning and an end lead to nodes, whose dates may have been passed over.
    pub(super) fn has_dates_behind_nodes(&self) -> bool {
        let leads_to_node = |triple: &Triple| !self.terms.is_literal(triple.object);
        let all = self.unmapped().into_iter().filter(|(_, triples)| triples.iter().any(leads_to_node));
        let names: Vec<_> = all.map(|(property, _)| self.named(property, false)).collect();
        !self.detection.dates.is_empty() && !naming::pairs(&names, &|_, _| true).is_empty()
    }

    fn named(&self, property: TermId, has_numbers: bool) -> Named<'_> {
        Named { name: without_code(self.terms.parts(property).text), has_dates: true, has_numbers }
    }

    /// The property that dates the most of these nodes, with its values.
    fn dates_of_nodes(&self, nodes: &FxHashSet<TermId>) -> Option<(Way, FxHashMap<TermId, TermId>)> {
        let mut by_property = FxHashMap::<_, FxHashMap<_, _>>::default();
        for triple in self.triples[..self.given as usize].iter().filter(|it| nodes.contains(&it.subject)) {
            let name = DateName::of(self.terms.parts(triple.predicate).text);
            let is_date = self.counts_as_date(triple.object) || name.is_some_and(|it| it.names_time);
            // The beginning of a place is not that of whoever starts there.
            if is_date && self.date_in(triple.object).is_some() && !self.interest.is_side(triple.predicate) {
                by_property.entry(triple.predicate).or_default().insert(triple.subject, triple.object);
            }
        }
        let (property, values) =
            by_property.into_iter().max_by_key(|(it, values)| (values.len(), self.terms.parts(*it)))?;
        let is_instant = matches!(self.terms.word(property), Some(Word::InXsd(_)));
        Some((if is_instant { Way::Instant } else { Way::Behind(property) }, values))
    }

    fn candidate(&self, property: TermId, triples: &[Triple]) -> Option<Candidate> {
        let name = DateName::of(self.named(property, false).name);
        let is_literal = |triple: &&Triple| self.terms.is_literal(triple.object);
        let literals: Vec<_> = triples.iter().filter(is_literal).map(|it| (it.subject, it.object)).collect();
        let (way, mut values) = if literals.iter().any(|&(_, literal)| self.date_in(literal).is_some()) {
            (Way::Direct, literals)
        } else {
            name.as_ref().filter(|name| name.may_lead_to_date())?;
            let (way, dates) = self.dates_of_nodes(&triples.iter().map(|triple| triple.object).collect())?;
            (way, triples.iter().filter_map(|it| Some((it.subject, *dates.get(&it.object)?))).collect())
        };
        values.retain(|&(_, literal)| crate::store::detection::may_be_date(self.terms.parts(literal).text));
        let number = |&(_, literal): &(_, TermId)| {
            self.terms.parts(literal).text.parse::<f64>().ok().filter(|_| !self.counts_as_date(literal))
        };
        // A bare number is a year under a name that says so, or else if it looks like one.
        let says_year = name.as_ref().is_some_and(|it| !it.names_measure && (it.is_life || it.names_time));
        let years = if says_year || way != Way::Direct { -9999.0..2200.0 } else { 1000.0..2200.0 };
        let is_other = |value: &&(_, TermId)| {
            number(value)
                .is_some_and(|it| !years.contains(&it) || name.as_ref().is_none_or(|it| it.names_measure))
        };
        let dates: FxHashMap<_, _> =
            values.iter().map(|&(subject, it)| (subject, self.date_in(it))).collect();
        let has_numbers = 2 * values.iter().filter_map(number).count() > values.len();
        let is_of_dates = 2 * dates.values().flatten().count() > dates.len();
        (is_of_dates && 5 * values.iter().filter(is_other).count() <= values.len()).then_some(Candidate {
            property,
            way,
            dates,
            has_numbers,
        })
    }

    /// The mapping of the pairs that plain names make, if there are any.
    pub(super) fn guess_periods(&mut self) -> Option<Input> {
        let all: Vec<_> =
            self.unmapped().iter().filter_map(|(it, triples)| self.candidate(*it, triples)).collect();
        let names: Vec<_> = all.iter().map(|it| self.named(it.property, it.has_numbers)).collect();
        let pairs = naming::pairs(&names, &|start, end| fit(&all[start], &all[end]));
        // The subjects whose own time is spoken for. A duration may be in working days.
        let mut taken = FxHashSet::default();
        if !pairs.is_empty() {
            let is_dating = |it: &&Triple| {
                let word = self.terms.word(it.predicate);
                let is_read = word.is_some() || self.interest.is_wanted(it.predicate);
                matches!(word, Some(Word::HasDuration | Word::HasXsdDuration))
                    || (is_read && self.date_in(it.object).is_some())
            };
            taken.extend(self.triples[..self.given as usize].iter().filter(is_dating).map(|it| it.subject));
        }
        let (mut text, mut guesses) = (String::new(), Vec::new());
        for pair in pairs.into_iter().filter(|pair| pair.is_plain) {
            let sides = [&all[pair.start], &all[pair.end]];
            let subjects: FxHashSet<_> = sides.iter().flat_map(|side| side.dates.keys().copied()).collect();
            let is_own = 10 * subjects.intersection(&taken).count() <= subjects.len();
            if !is_own && sides.iter().any(|side| side.way == Way::Instant) {
                continue;
            }
            let topic =
                DateName::of(names[pair.start].name).map(|name| name.topic).filter(|it| !it.is_empty());
            let period =
                if pair.is_life { "life".into() } else { topic.unwrap_or("period".into()).replace(' ', "-") };
            let period = (!is_own).then(|| format!("<urn:owltime:guess:{}/{period}>", guesses.len()));
            self.write_pair(sides, period.as_deref(), pair.is_life, &mut text);
            guesses.push(Guess { properties: sides.map(|side| side.property), subjects: subjects.len() });
            taken.extend(subjects.into_iter().filter(|_| is_own));
        }
        self.guesses = guesses;
        let source =
            (!text.is_empty()).then(|| Source::from_text("<guessed>", &(PREFIXES.to_owned() + &text)));
        Some(Input { source: source?, origin: Origin::Guessed })
    }

    /// Without a period, the pair gives its subjects' own endpoints.
    fn write_pair(&self, sides: [&Candidate; 2], period: Option<&str>, is_life: bool, text: &mut String) {
        let iri = |term| format!("<{}>", EscapedIri(&self.terms.parts(term).lexical()));
        for (side, [own, possible, of_period]) in sides
            .into_iter()
            .zip([["start", "possibleStart", "beginsPeriod"], ["end", "possibleEnd", "endsPeriod"]])
        {
            let property = iri(side.property);
            let meaning = match period {
                Some(period) => format!("owt:{of_period} {period}"),
                None if side.way == Way::Instant => format!("rdfs:subPropertyOf owt:{own}"),
                None => format!("rdfs:subPropertyOf owt:{possible}"),
            };
            let _ = match side.way {
                Way::Behind(leg) => {
                    writeln!(text, "[] {meaning} ; owl:propertyChainAxiom ( {property} {} ) .", iri(leg))
                }
                Way::Direct => {
                    writeln!(text, "{property} {meaning} ; a owt:TextProperty, owt:RivalProperty .")
                }
                Way::Instant => writeln!(text, "{property} {meaning} ."),
            };
        }
        if is_life && period.is_none() {
            let _ = writeln!(text, "{} rdfs:domain <urn:owltime:guess:Living> .", iri(sides[0].property));
            if !text.contains(LIFE) {
                text.push_str(LIFE);
            }
        }
    }

    /// A sentence on each pair that was guessed.
    pub(super) fn guess_notes(&self) -> Vec<String> {
        let prefixes = (!self.guesses.is_empty()).then(|| Prefixes::of(self));
        let note = |Guess { properties, subjects }: &Guess| {
            let prefixes = prefixes.as_ref()?;
            let [start, end] = properties.map(|term| prefixes.shorten(&self.terms.parts(term).lexical()));
            Some(format!(
                "{start} and {end} are read as a beginning and an end ({}); that is a guess from their names, so it \
                 gives only warnings; `owltime map` writes it as a mapping, which makes them errors",
                counted(*subjects as u64, "subject", "subjects")
            ))
        };
        self.guesses.iter().filter_map(note).collect()
    }
}

/// Whether some subject has both, and not so many have them reversed that they must be something else, such as ages.
fn fit(start: &Candidate, end: &Candidate) -> bool {
    let shared = || start.dates.iter().filter_map(|(subject, &first)| first.zip(*end.dates.get(subject)?));
    let reversed = shared().filter(|&(first, last)| last.is_before(first)).count();
    shared().next().is_some() && !naming::is_much(reversed, shared().count())
}
