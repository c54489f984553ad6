//! The terms that stand for stretches of time: temporal entities, facts' times and dates.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Knowledge;
use crate::base::term::{OWT, Term, XSD};
use crate::reason::facts::{Fact, Moment, Span, Times};
use crate::store::TermId;
use crate::time::value::{Dialect, Form, Unit, Unreadable, Value, Window, Zone, parse, parse_value};

/// Followed by a number, the name of a time that is no entity of the input.
const MINTED: &str = "urn:owltime:span:";

pub(crate) struct PeriodTerms {
    pub knowledge: Arc<dyn Knowledge>,
    /// The time of each fact.
    pub(super) of_facts: Vec<TermId>,
    /// The spans that merging and intersecting have made. Their ids follow the input's terms.
    minted: Vec<Span>,
    /// For each time, the facts of every triple that holds for it and for another.
    recurring: OnceLock<FxHashMap<TermId, Vec<Range<usize>>>>,
}

impl PeriodTerms {
    pub(super) fn new(knowledge: Arc<dyn Knowledge>) -> Self {
        let terms = &knowledge.store().terms;
        let (mut minted, mut ids) = (Vec::new(), FxHashMap::default());
        let times = knowledge.fact_base().facts.iter().map(|fact| {
            let own = fact.span.entity().map(|entity| knowledge.engine().model.term(entity));
            // As an argument, a literal would be read as a date and not as this entity.
            own.filter(|&term| !terms.is_literal(term)).unwrap_or_else(|| {
                *ids.entry(&fact.span).or_insert_with(|| {
                    minted.push(fact.span.clone());
                    TermId((terms.len() + minted.len() - 1) as u32)
                })
            })
        });
        let of_facts = times.collect();
        Self { knowledge, of_facts, minted, recurring: OnceLock::new() }
    }

    pub(super) fn first_free_id(&self) -> TermId {
        TermId((self.knowledge.store().terms.len() + self.minted.len()) as u32)
    }

    /// The position in `minted`, for an id that the input does not have.
    fn minted_at(&self, id: TermId) -> Option<usize> {
        (id.0 as usize).checked_sub(self.knowledge.store().terms.len())
    }

    pub(super) fn term(&self, id: TermId) -> Term {
        match self.minted_at(id) {
            Some(at) => Term::Iri(format!("{MINTED}{at}")),
            None => self.knowledge.store().term(id),
        }
    }

    pub(super) fn find(&self, term: &Term) -> Option<TermId> {
        let store = self.knowledge.store();
        let minted = || {
            let Term::Iri(iri) = term else { return None };
            let at = iri.strip_prefix(MINTED)?.parse().ok().filter(|&at: &usize| at < self.minted.len())?;
            Some(TermId((store.terms.len() + at) as u32))
        };
        minted().or_else(|| store.find(term))
    }

    /// The stretch of time that a term stands for, or a sentence on why it stands for none.
    pub(super) fn span(&self, term: &Term) -> Result<Span, String> {
        if let Term::Literal { text, .. } = term {
            return self.date(text).map_err(|why| format!("`{text}` is no date: {why}"));
        }
        let span = self.find(term).and_then(|id| match self.minted_at(id) {
            Some(at) => self.minted.get(at).cloned(),
            None => self.knowledge.engine().entity_of(id).map(Span::of),
        });
        span.ok_or_else(|| format!("{term} is no temporal entity of the input"))
    }

    /// For each triple that holds for this time and for another, all its facts.
    pub(super) fn recurrences(&self, time: &Term) -> impl Iterator<Item = &[Fact]> {
        let facts = &self.knowledge.fact_base().facts;
        let recurring = self.recurring.get_or_init(|| {
            let (mut recurring, mut start) = (FxHashMap::<_, Vec<_>>::default(), 0);
            for of_triple in facts.chunk_by(|one, other| one.triple == other.triple) {
                let range = start..start + of_triple.len();
                start = range.end;
                if of_triple.len() > 1 {
                    for at in range.clone() {
                        recurring.entry(self.of_facts[at]).or_default().push(range.clone());
                    }
                }
            }
            recurring
        });
        let ranges = self.find(time).and_then(|time| recurring.get(&time));
        ranges.into_iter().flatten().map(|range| &facts[range.clone()])
    }

    /// From the beginning of one term's time to the end of another's.
    pub(super) fn between(&self, from: &Term, to: &Term) -> Result<Span, String> {
        let (first, last) = (self.span(from)?, self.span(to)?);
        if let (Moment::On(beginning), Moment::On(last_start), Moment::On(end)) =
            (&first.beginning, &last.beginning, &last.end)
            && last_start.is_before(*beginning)
            && !beginning.is_before(*end)
        {
            return Err("the period ends before it begins".into());
        }
        Ok(Span { beginning: first.beginning, end: last.end })
    }

    /// A moment, or the whole of the calendar unit or the interval that a date names.
    fn date(&self, text: &str) -> Result<Span, String> {
        let read = parse(text, Dialect::Standard)
            .map(|parsed| parsed.map_or_else(Window::default, |parsed| parsed.period.window()));
        let (first, last) = match read {
            Ok(Window { first: Some(first), last: Some(last) }) => (first, last),
            Ok(Window { first: None, last: None }) => return Err("it has no year".into()),
            Ok(_) => return Err("one of its ends is open".into()),
            Err(Unreadable::Invalid(why)) => return Err(why),
            Err(Unreadable::PastLimit(why)) => return Err(why.into()),
        };
        if first.is_doubtful() || last.is_doubtful() {
            return Err("it is approximate or uncertain".into());
        }
        if last.is_before(first) {
            return Err("it ends before it begins".into());
        }
        let on = |start, zone| {
            let zone = match (zone, self.knowledge.interpretation().background.timezone) {
                (Zone::Absent, Some(minutes)) => Zone::Offset(minutes),
                _ => zone,
            };
            Moment::On(Value::new(start, zone, Form::Moment))
        };
        let end = last.wall_range().latest.ceiling();
        Ok(Span { beginning: on(first.start, first.zone), end: on(end, last.zone) })
    }

    fn show(&self, moment: &Moment, is_end: bool) -> Option<String> {
        Times::new(self.knowledge.engine()).show(moment, is_end, &self.knowledge.interpretation().scales)
    }

    /// When a term's time begins or ends, as finely as that is known. A date gives itself.
    pub(super) fn endpoint(&self, term: &Term, is_end: bool) -> Option<Term> {
        let span = self.span(term).ok()?;
        if matches!(term, Term::Literal { .. }) {
            return Some(term.clone());
        }
        let text = self.show(if is_end { &span.end } else { &span.beginning }, is_end)?;
        let datatype = match parse_value(&text, Dialect::Masked).ok().map(|value| value.form) {
            Some(Form::Moment) => [XSD, "dateTime"],
            Some(Form::Within(Unit::Day)) => [XSD, "date"],
            Some(Form::Within(Unit::Month)) => [XSD, "gYearMonth"],
            Some(Form::Within(Unit::Year)) => [XSD, "gYear"],
            Some(_) => [OWT, "tableDate"],
            None => [XSD, "string"],
        };
        Some(Term::literal(text, datatype.concat()))
    }

    /// The dates of a time that has no name of the user's, such as `1995 to ?`.
    pub(crate) fn describe(&self, term: &Term) -> Option<String> {
        let is_nameless =
            matches!(term, Term::Blank(_)) || matches!(term, Term::Iri(iri) if iri.starts_with(MINTED));
        let span = is_nameless.then(|| self.span(term).ok())??;
        let ends = [self.show(&span.beginning, false), self.show(&span.end, true)];
        ends.iter()
            .any(Option::is_some)
            .then(|| ends.map(|end| end.unwrap_or_else(|| "?".into())).join(" to "))
    }
}
