//! Reads another text in the place of a date's literal.

use super::date_line::DateLine;
use super::likes::Likes;
use crate::model::read_date_like;
use crate::time::value::{Form, Number, Range, Value};

impl Likes<'_> {
    /// The line's text, unless it is only a field or one end of what it dates.
    pub(crate) fn text(&self, line: &DateLine) -> Option<&str> {
        let text = self.context.store.terms.parts(line.date.triple.object).text.trim();
        self.reread(line, text).is_some_and(|value| value.start == line.value.start).then_some(text)
    }

    /// The value that the text would give in the line's place, if it has the same form.
    pub(crate) fn reread(&self, line: &DateLine, text: &str) -> Option<Value> {
        let old = line.value;
        if let Form::Position(scale) = old.form {
            let (index, scales) = (usize::from(scale), &self.context.interpretation.scales);
            return scales[index].value(index as u16, Number::parse(text, None).ok()?).ok();
        }
        let (store, literal) = (self.context.store, line.date.triple.object);
        let new = read_date_like(store, literal, text)?;
        let written = read_date_like(store, literal, store.terms.parts(literal).text.trim())?;
        (written.form == new.form).then_some(Value { start: new.start, ..old })
    }

    /// Whether the line could start at the value, given the range that is left for each of its statements.
    pub(super) fn fits(&self, line: &DateLine, new: Value, ranges: &[Range]) -> bool {
        let model = &self.context.interpretation.model;
        line.statements.iter().zip(ranges).all(|(&statement, &range)| {
            let hedges = model.value_of(statement).map_or(new.hedges, |value| value.hedges);
            !Value { hedges, ..new }.as_written().range().intersection(range).is_empty()
        })
    }
}
