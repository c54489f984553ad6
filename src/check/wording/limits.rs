//! The sentence for a contradiction in which a limit on a length or on a gap takes part.

use super::case::Case;
use super::headline::Wording;
use super::lengths;
use crate::model::{Says, Statement};
use crate::store::ids::Endpoint;
use crate::time::value::{ClockRange, Duration, Measures, Value};

impl Case<'_> {
    pub(super) fn limits_message(&self, wording: &Wording<'_>, all: &str) -> Option<String> {
        let lengths: Vec<_> =
            self.model.statements.iter().filter_map(|&it| self.model.length_of(it)).collect();
        if lengths.iter().all(|(_, duration)| duration.measures == Measures::Exactly) {
            return None;
        }
        let ([from, to], limit) = match lengths[..] {
            [only] => only,
            [(ends, one), (same, other)] if ends == same && ends[0].entity() == ends[1].entity() => {
                return Some(format!(
                    "{} cannot last both {one} and {other}",
                    self.called(wording, ends[0].entity())
                ));
            }
            _ => {
                let plain = || format!("the lengths and gaps of {all} do not fit what else is said of them");
                return Some(self.sum_message(&lengths, all).unwrap_or_else(plain));
            }
        };
        let names = [from, to].map(|end| self.called(wording, end.entity()));
        let is_length = [from, to] == [from.entity().beginning(), from.entity().end()];
        let demand = match is_length {
            true => format!("{} must last {limit}", names[0]),
            false => lengths::gap([&names[0], &names[1]], [from.side(), to.side()], limit, true),
        };
        // With two dates in all, those are what it is held against.
        let figure = match self.model.values[..] {
            [one, other]
                if self.model.statements.iter().filter(|it| it.is_relation()).count()
                    == usize::from(!is_length) =>
            {
                self.figure([one, other], [from, to], limit)
            }
            _ => None,
        };
        Some(match figure {
            Some(figure) if figure.lengths().1 >= 0 => format!("{demand}, but the dates give {figure}"),
            _ => format!("{demand}, but the other lines rule that out"),
        })
    }

    /// The sentence for lengths that are all too long, or all too short, for the time between two dates.
    fn sum_message(&self, lengths: &[([Endpoint; 2], Duration)], all: &str) -> Option<String> {
        let measures = lengths[0].1.measures;
        let is_alike = |([from, to], it): &([Endpoint; 2], Duration)| {
            from.entity() == to.entity() && it.measures == measures
        };
        let (&[one, other], true) = (&self.model.values[..], lengths.iter().all(is_alike)) else {
            return None;
        };
        let [earlier, later] = if one.start <= other.start { [one, other] } else { [other, one] };
        let sum =
            lengths.iter().fold(Duration::default(), |sum, &(_, length)| sum.and(length)).measuring(measures);
        let figure = between([earlier, later], sum)?;
        Some(format!("{all} must last {sum} together, but the dates give {figure}"))
    }

    /// What two dates make the length, if it is past the limit.
    fn figure(&self, dates: [Value; 2], [from, _]: [Endpoint; 2], limit: Duration) -> Option<Duration> {
        let dates_from = |statement: &Statement| match statement.says {
            Says::Bounded(side) => {
                statement.subject == from.entity() && (side == from.side() || self.model.entities.len() > 1)
            }
            _ => {
                statement.subject == from.entity()
                    || self.model.statements.iter().any(|it| {
                        (it.subject, it.says, it.other())
                            == (from.entity(), Says::Has(from.side()), Some(statement.subject))
                    })
            }
        };
        let first = self
            .model
            .statements
            .iter()
            .filter(|it| dates_from(it))
            .find_map(|&it| self.model.value_of(it))?;
        let second = dates[usize::from(dates[0] == first)];
        between([first, second], limit)
    }
}

/// The time from one date to the other, if it is past the limit.
fn between(dates: [Value; 2], limit: Duration) -> Option<Duration> {
    let [earlier, later] = dates.map(|date| ClockRange::from(date).on(dates[0].clock()));
    let figure = if limit.measures.has_ceiling() {
        earlier.least_before(later)?
    } else {
        later.least_before(earlier)?.negated()
    };
    (!limit.can_lead(earlier, later)).then(|| lengths::figure(figure, limit))
}
