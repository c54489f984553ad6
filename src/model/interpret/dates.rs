//! The part of reading that takes date literals: as endpoints, as bounds and as whole periods.

use rustc_hash::FxHashMap;

use super::apart::Apart;
use super::{Interpreter, Said};
use crate::base::code::Code;
use crate::base::error::printable;
use crate::datalog::schema::Sense;
use crate::model::fields::Object;
use crate::model::remarks::Remarks;
use crate::model::{Says, Schema, literals};
use crate::read::ColumnFault;
use crate::store::detection::is_edtf;
use crate::store::vocabulary::{Class, Flag, Limit, Mark, Word, XsdForm};
use crate::store::{PeriodOf, Store, TermId, Triple, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::{Period, Value, Window, Zone};

const LITERAL_FOR_NODE: &str =
    "{p} leads to a node, but {s} has the literal {o} there; it is read all the same";

/// The periods that the triples give dates and no node.
pub(super) fn unnamed_periods(store: &Store, schema: &Schema, apart: &Apart) -> Vec<PeriodOf> {
    let mut periods = Vec::new();
    if !schema.may_have_unnamed_periods() {
        return periods;
    }
    let chain_from: FxHashMap<_, _> = schema.chains().iter().map(|it| (it.cells[0], it.property)).collect();
    for id in store.ids() {
        let Triple { subject, predicate, object } = store[id];
        let mut is_period = schema.checks_by_itself(store, store[id]);
        for &(sense, flipped) in schema.senses(predicate) {
            let owner = if flipped { object } else { subject };
            match sense {
                Sense::Property(Word::HasTime | Word::Period) => is_period |= store.terms.is_literal(object),
                Sense::SideOf(key, _) if apart.has_period(predicate, owner) => {
                    periods.push(PeriodOf { owner, key })
                }
                Sense::Step(cell) if let Some(&property) = chain_from.get(&cell) => {
                    for &(sense, _) in schema.senses(property) {
                        if let Sense::SideOf(key, _) = sense
                            && apart.has_period(property, owner)
                        {
                            periods.push(PeriodOf { owner, key });
                        }
                    }
                }
                _ => {}
            }
        }
        periods.extend(is_period.then_some(PeriodOf { owner: subject, key: object }));
    }
    periods
}

impl Interpreter<'_> {
    /// A doubtful value counts only in the reading that takes doubt for certainty.
    pub(super) fn add_value(&mut self, said: Said, says: Says, mut value: Value) {
        if value.is_doubtful() && !self.background.takes_doubt {
            self.has_doubt = true;
            return self.state_undated(said, says);
        }
        if let (Zone::Absent, Some(minutes)) = (value.zone, self.background.timezone) {
            value.zone = Zone::Offset(minutes);
        }
        let subject = self.entity(said.subject);
        self.model.add_value(subject, says, value, said.support);
    }

    fn state_undated(&mut self, said: Said, says: Says) {
        self.state(said, if matches!(says, Says::Bounded(_)) { Class::Entity } else { Class::Instant });
    }

    pub(super) fn add_window(&mut self, said: Said, says: Says, window: Option<Window>) {
        let statements_before = self.model.statements.len();
        for value in window.into_iter().flat_map(Window::values) {
            self.add_value(
                said,
                says,
                if says == Says::Bounded(Side::End) { value.closing() } else { value },
            );
        }
        if self.model.statements.len() == statements_before {
            self.state_undated(said, says);
        }
    }

    pub(super) fn is_marked(&self, said: Said, mark: Mark) -> bool {
        self.schema.senses(self.store[said.triple].predicate).contains(&(Sense::Marked(mark), false))
    }

    /// Reads a literal with `parse`, unless it is text that a mapped property may have for a date.
    fn unless_text<T>(
        &mut self,
        said: Said,
        parse: fn(TripleId, Object<'_>, &mut Remarks) -> Option<T>,
    ) -> Option<T> {
        let (object, predicate) = (self.object(said), self.store[said.triple].predicate);
        let (text, word) = (object.parts.text.trim(), self.store.terms.word(predicate));
        if word.is_none() && text.is_empty() {
            self.remarks.uncompared(said.triple, Some(predicate), "an empty value of {t} is not compared");
            return None;
        }
        let allows_text = word == Some(Word::HasTime) || self.is_marked(said, Mark::Text);
        let is_text = allows_text
            && !is_meant_as_date(object)
            && parse(said.triple, object, &mut Remarks::default()).is_none();
        if is_text || (is_short_number(text) && self.is_marked(said, Mark::Clock)) {
            self.remarks.uncompared(
                said.triple,
                Some(predicate),
                "a value of {t} that is text, and no date, is not compared",
            );
            return None;
        }
        parse(said.triple, object, &mut self.remarks)
    }

    pub(super) fn any_window(&mut self, said: Said) -> Option<Window> {
        self.unless_text(said, literals::any_window)
    }

    pub(super) fn read_xsd(&mut self, said: Said, form: XsdForm) {
        let (object, remarks) = (self.object(said), &mut self.remarks);
        let (says, window) = match form {
            XsdForm::DateTime => (Says::DateTime, literals::date_time_window(said.triple, object, remarks)),
            _ => (Says::Dated, literals::window(said.triple, object, form, remarks)),
        };
        self.add_window(said, says, window);
    }

    pub(super) fn read_literal_endpoint(&mut self, said: Said, side: Side, word: Word) {
        let window = if self.remark_on_table(said) { None } else { self.any_window(said) };
        // A literal is the usual thing for `owt:start`, `owt:end` and mapped properties.
        if window.is_some() && matches!(word, Word::HasBeginning | Word::HasEnd) {
            self.expect_node(said, word);
        }
        // The flags of a node are all known by the time that chains are followed.
        let is_doubted = said.support != said.triple.into() && self.has_flag(said, Flag::Doubtful);
        self.add_window(
            said,
            Says::Bounded(side),
            if is_doubted { window.map(Window::doubted) } else { window },
        );
    }

    /// Remarks on a bad row, or once on a column with a fault. Tells whether it did.
    fn remark_on_table(&mut self, said: Said) -> bool {
        // Braces mark the slots of a remark.
        let plain = |text: &str| printable(text).replace('{', "(").replace('}', ")");
        if let Some(fault) = self.store.row_fault(said.triple) {
            self.remarks.add(Code::InvalidValue, [said.triple], plain(&fault.to_string()));
            return true;
        }
        let file = || plain(self.store.files[self.store.file_of(said.triple)].input.source.name());
        if let Some(ColumnFault { header, start, examples, .. }) = self.store.column_fault(said.triple) {
            let (header, file) = (plain(header), file());
            let examples =
                examples.iter().map(|it| format!("“{}”", plain(it))).collect::<Vec<_>>().join(", ");
            let (code, message) = match start.as_deref().map(plain) {
                Some(start) => (
                    Code::Implausible,
                    format!(
                        "`{header}` comes before `{start}` too often to be its end, as with {examples}; those cells of \
                     {file} are not checked; `--columns 'start={header},end={start}'` turns the two round, and \
                     `--columns 'start={start},end={header}'` lists each row"
                    ),
                ),
                None => (
                    Code::UncomparedValue,
                    format!(
                        "`{header}` has cells that cannot be read as dates, such as {examples}; they are not checked in \
                     {file}; `--no-date VALUE` passes one over, and `--columns` with this header makes each an error"
                    ),
                ),
            };
            self.remarks.add_once(code, said.triple, None, message);
            return true;
        }
        if !literals::lacks_date_order(self.store, said.triple) {
            return false;
        }
        let file = file();
        let message = format!(
            "{{o}} is ambiguous without `--date-order`; its column in {file} does not show whether the day or the \
             month comes first, so give `--date-order dmy` or `--date-order mdy` to have such dates checked"
        );
        self.remarks.add_once(
            Code::InvalidValue,
            said.triple,
            Some(self.store[said.triple].predicate),
            message,
        );
        true
    }

    pub(super) fn expect_node(&mut self, said: Said, word: Word) {
        if self.store.terms.word(self.store[said.triple].predicate) == Some(word) {
            self.remarks.add(Code::LooseValue, [said.triple], LITERAL_FOR_NODE);
        }
    }

    pub(super) fn read_interval_start(&mut self, said: Said) {
        self.state(said, Class::ProperInterval);
        let window = literals::window(said.triple, self.object(said), XsdForm::DateTime, &mut self.remarks);
        self.add_window(said, Says::Bounded(Side::Beginning), window);
    }

    pub(super) fn read_bound(&mut self, said: Said, side: Side, limit: Limit) {
        let window = if !self.store.terms.is_literal(said.object) {
            let message = "{t} is a bound and takes a date, so a node in that place is not compared";
            self.remarks.uncompared(said.triple, Some(self.store[said.triple].predicate), message);
            None
        } else if self.lasts_throughout(said) {
            let period = self.unless_text(said, literals::any_period);
            period.map(|period| period.sides()[side as usize])
        } else if self.is_marked(said, Mark::Padded) {
            Some(self.rival_window(said))
        } else {
            self.any_window(said)
        };
        let window =
            window.map(|it| if self.is_marked(said, Mark::Inclusive) { it.with_last_second() } else { it });
        let bound = window.map(|window| match limit {
            Limit::Earliest => Window { last: None, ..window },
            Limit::Latest => Window { first: None, ..window },
        });
        self.add_window(said, Says::Bounded(side), bound);
    }

    /// Whether the property bounds both ends from within, so that its subject covers an interval.
    fn lasts_throughout(&self, said: Said) -> bool {
        let senses = self.schema.senses(self.store[said.triple].predicate);
        let inner = [Word::Bound(Side::Beginning, Limit::Latest), Word::Bound(Side::End, Limit::Earliest)];
        inner.iter().all(|&bound| senses.contains(&(Sense::Property(bound), false)))
    }

    /// Reads one side of the subject's period named `key`.
    pub(super) fn read_side(&mut self, said: Said, key: TermId, side: Side) {
        let Some(said) = self.of_period(said, key) else { return };
        // Some evidence may lack the mark that the whole graph has.
        if self.is_marked(said, Mark::Rival) || self.background.has_rivals(said.subject, side) {
            self.rivals.dates.push((said, side));
        } else {
            self.read_endpoint(said, side, Word::Start);
        }
    }

    /// The same triple, as said of its subject's period.
    fn of_period(&self, said: Said, key: TermId) -> Option<Said> {
        Some(Said { subject: self.store.periods.node(said.subject, key)?, ..said })
    }

    /// Reads a literal that is a period of its own.
    pub(super) fn read_period(&mut self, said: Said) {
        let Some(said) = self.of_period(said, said.object) else { return };
        let Some(Period { beginning, end, duration }) = self.unless_text(said, literals::any_period) else {
            if is_meant_as_date(self.object(said)) {
                self.state(said, Class::Entity);
            }
            return;
        };
        self.add_window(said, Says::Bounded(Side::Beginning), Some(beginning));
        self.add_window(said, Says::Bounded(Side::End), Some(end));
        if let Some(duration) = duration {
            let period = self.entity(said.subject);
            self.model.add_duration(period, duration, said.support);
        }
    }
}

/// Whether the literal is typed as a date, or is written as only a date is: `2021-02-30`.
fn is_meant_as_date(object: Object<'_>) -> bool {
    let text = object.parts.text.trim();
    let shape = text.bytes().take(10).map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    object.xsd_type().is_some_and(|name| name.starts_with("date") || name.starts_with("gYear"))
        || is_edtf(object.parts.stem)
        || (shape.eq(*b"0000-00-00") && !text.contains(' '))
}

/// Whether the text is a number too short to be a date without hyphens.
fn is_short_number(text: &str) -> bool {
    text.len() < "20240331".len() && text.bytes().all(|byte| byte.is_ascii_digit())
}
