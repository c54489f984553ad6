//! Ages in the cells of a table: `66 Ma`, `11,700 BP`, `541.0 ± 1.0`.

use super::written::without_doubt;
use super::{Number, Scale, Value, Window};

/// What an age counts, back from 1950.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AgeUnit {
    Years,
    Thousands,
    Millions,
    Billions,
}

impl AgeUnit {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Years => "BP",
            Self::Thousands => "ka",
            Self::Millions => "Ma",
            Self::Billions => "Ga",
        }
    }

    /// The unit that one word stands for, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        Some(match word.to_ascii_lowercase().as_str() {
            "bp" | "calbp" | "ybp" => Self::Years,
            "ka" | "kya" => Self::Thousands,
            "ma" | "mya" => Self::Millions,
            "ga" | "gya" => Self::Billions,
            _ => return None,
        })
    }

    /// The unit among some words. `ka BP` counts thousands.
    pub(crate) fn among<'a>(words: impl Iterator<Item = &'a str>) -> Option<Self> {
        words.filter_map(Self::named).max_by_key(|&unit| unit != Self::Years)
    }

    fn value(self, number: &str) -> Option<Value> {
        let index = match self {
            Self::Years => Scale::YEARS_AGO,
            Self::Thousands => Scale::THOUSANDS_OF_YEARS_AGO,
            Self::Millions => Scale::MILLIONS_OF_YEARS_AGO,
            Self::Billions => Scale::BILLIONS_OF_YEARS_AGO,
        };
        Scale::built_in()[usize::from(index)].value(index, Number::parse(number, None).ok()?).ok()
    }
}

/// Reads an age. A cell's own unit goes before that of its column.
pub(super) fn parse(text: &str, of_column: Option<AgeUnit>) -> Option<Window> {
    if let Some(rest) = without_doubt(text) {
        return Some(parse(rest, of_column)?.doubted());
    }
    let (figures, words) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let words = words.split_whitespace().filter(|word| !matches!(*word, "cal" | "cal." | "years" | "yr"));
    if words.clone().any(|word| AgeUnit::named(word).is_none()) {
        return None;
    }
    let unit = AgeUnit::among(words).or(of_column)?;
    let Some((age, margin)) = figures.split_once('±').or_else(|| figures.split_once("+/-")) else {
        return unit.value(&plain(figures)).map(Window::from);
    };
    let (age, margin) = (unit.value(&plain(age))?, unit.value(&plain(margin))?);
    let margin = (unit.value("0")?.start - margin.start).abs();
    let moved = |by| Some(Value { start: age.start + by, ..age });
    Some(Window { first: moved(-margin), last: moved(margin) })
}

/// A comma before three digits parts thousands, and any other is a decimal point.
fn plain(number: &str) -> String {
    let number = number.trim();
    let is_group = |digits: &str| digits.split('.').next().is_some_and(|whole| whole.len() == 3);
    let parts_thousands = !number.starts_with('0') && number.split(',').skip(1).all(is_group);
    number.replace(',', if parts_thousands { "" } else { "." })
}
