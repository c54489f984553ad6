//! Exact dates, positions and durations, and the parsers for their written forms.

mod ages;
pub(crate) mod calendar;
pub(crate) mod cell_style;
mod compare;
pub(crate) mod datetime;
mod decimal;
mod duration;
mod edtf;
mod edtf_variants;
mod iso;
pub(crate) mod loose;
mod notation;
mod number;
mod parse;
pub(crate) mod show;
pub(crate) mod sums;
mod table_date;
mod window;
pub(crate) mod written;

pub(crate) use ages::AgeUnit;
pub(crate) use calendar::Unit;
pub(crate) use cell_style::{CellStyle, Numbers};
pub(crate) use compare::{ClockRange, Core};
pub(crate) use decimal::Decimal;
pub(crate) use duration::{Duration, Measures};
pub(crate) use number::{Floating, Measure, Number, Play};
pub(crate) use parse::{Dialect, Parsed, is_date, parse, parse_value};
pub(crate) use window::{Period, Window};

/// Attoseconds: a length, or a moment counted from 1970-01-01T00:00:00.
pub(crate) type Ticks = i128;

pub(crate) const SECOND: Ticks = 1_000_000_000_000_000_000;
pub(crate) const MINUTE: Ticks = 60 * SECOND;
pub(crate) const HOUR: Ticks = 60 * MINUTE;
pub(crate) const DAY: Ticks = 24 * HOUR;
/// 365.2425 days, the year of the "ago" scales.
pub(crate) const MEAN_YEAR: Ticks = 31_556_952 * SECOND;
/// How far a time without a zone may lie from the same reading in UTC.
pub(crate) const ZONE_SPREAD: Ticks = 14 * HOUR;

/// The most digits a year may have: seven times the age of the universe.
pub(crate) const YEAR_DIGITS: usize = 11;
/// No written moment or duration is larger.
pub(crate) const LARGEST: Ticks = 10_i128.pow(YEAR_DIGITS as u32) * MEAN_YEAR;
/// Anything beyond this stands for an infinity.
pub(crate) const FINITE: Ticks = 1 << 123;
/// Where `time:plusInfinite` lies.
pub(crate) const INFINITY: Ticks = 1 << 124;

/// Why a written value gives no [`Value`] or [`Duration`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unreadable {
    /// The text is wrong; the sentence says how.
    Invalid(String),
    /// The text is right, but too large or too fine to hold exactly.
    PastLimit(&'static str),
}

impl Unreadable {
    pub(crate) const TOO_LARGE: Self = Self::PastLimit("the limit is 100 billion years");
    pub(crate) const TOO_FINE: Self =
        Self::PastLimit("the limit is 18 digits after the point of the seconds");

    pub(crate) fn invalid(why: impl Into<String>) -> Self {
        Self::Invalid(why.into())
    }
}

/// The clock that a bound is read on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Clock {
    Utc,
    /// The one unknown zone that all values without a zone share.
    Local,
}

impl Clock {
    pub(crate) const BOTH: [Self; 2] = [Self::Utc, Self::Local];
}

/// The zone that a value was written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Zone {
    /// Minutes east of UTC.
    Offset(i16),
    Absent,
    /// Named, but not by an offset.
    Unresolved,
    /// UTC, give or take: a position needs no zone, so a rounded one keeps its play here.
    Roughly(Play),
}

impl Zone {
    pub(crate) fn offset(self) -> Ticks {
        match self {
            Self::Offset(minutes) => Ticks::from(minutes) * MINUTE,
            Self::Absent | Self::Unresolved | Self::Roughly(_) => 0,
        }
    }
}

/// How a value was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Moment,
    /// A moment whose seconds floating point has rounded.
    About(Play),
    /// The moment at which a calendar unit begins.
    Turn(Unit),
    /// Somewhere within a calendar unit.
    Within(Unit),
    /// The same, or at the unit's closing midnight.
    Closing(Unit),
    /// A point on the numeric scale with this index.
    Position(ScaleIndex),
    /// At an infinity.
    Infinite,
    /// At `start` or later; only later if the flag is set.
    From(bool),
    /// At `start` or earlier; only earlier if the flag is set.
    Until(bool),
    /// At neither infinity.
    Finite,
    /// At or between the infinities.
    Anywhere,
}

/// How much less a value claims than that its point lies within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hedges(u8);

impl Hedges {
    const NONE: Self = Self(0);
    const OR_LATER: Self = Self(1);
    const OR_EARLIER: Self = Self(2);
    const DOUBTFUL: Self = Self(4);

    fn has(self, hedge: Self) -> bool {
        self.0 & hedge.0 != 0
    }
}

/// Where a written value puts a point of the timeline.
// Packed because large graphs hold millions, and an `i128` would pad each to 32 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub(crate) struct Value {
    /// The first moment, as the clock of `zone` shows it.
    pub start: Ticks,
    pub zone: Zone,
    pub form: Form,
    pub hedges: Hedges,
}

impl Value {
    pub(crate) fn new(start: Ticks, zone: Zone, form: Form) -> Self {
        Self { start, zone, form, hedges: Hedges::NONE }
    }

    /// A value that needs no zone.
    pub(crate) fn absolute(start: Ticks, form: Form) -> Self {
        Self::new(start, Zone::Offset(0), form)
    }

    fn hedged(self, hedge: Hedges) -> Self {
        Self { hedges: Hedges(self.hedges.0 | hedge.0), ..self }
    }

    /// The value as a lower bound only.
    pub(crate) fn no_earlier(self) -> Self {
        self.hedged(Hedges::OR_LATER)
    }

    /// The value as an upper bound only.
    pub(crate) fn no_later(self) -> Self {
        self.hedged(Hedges::OR_EARLIER)
    }

    /// The value that a bound was made of.
    pub(crate) fn unbounded(self) -> Self {
        Self { hedges: Hedges(self.hedges.0 & Hedges::DOUBTFUL.0), ..self }
    }

    /// The value as one that is approximate or uncertain.
    pub(crate) fn doubted(self) -> Self {
        self.hedged(Hedges::DOUBTFUL)
    }

    pub(crate) fn is_doubtful(self) -> bool {
        self.hedges.has(Hedges::DOUBTFUL)
    }

    /// Whether the point may lie any time after the value.
    pub(crate) fn is_lower_bound(self) -> bool {
        self.hedges.has(Hedges::OR_LATER)
    }

    /// Whether the point may lie any time before the value.
    pub(crate) fn is_upper_bound(self) -> bool {
        self.hedges.has(Hedges::OR_EARLIER)
    }

    /// Whether the value is a date or a position, not something that infinities bring in.
    pub(crate) fn is_date(self) -> bool {
        matches!(
            self.form,
            Form::Moment
                | Form::About(_)
                | Form::Turn(_)
                | Form::Within(_)
                | Form::Closing(_)
                | Form::Position(_)
        )
    }

    /// Whether it names a day. A position in mean years is not on one that its author had in mind.
    pub(crate) fn is_on_calendar(self) -> bool {
        self.is_date()
            && self.zone != Zone::Unresolved
            && !matches!(self.form, Form::Position(scale) if !scale.is_unix())
    }

    pub(crate) fn clock(self) -> Clock {
        if self.zone == Zone::Absent { Clock::Local } else { Clock::Utc }
    }

    /// The value as it is read on the end of an entity.
    pub(crate) fn closing(self) -> Self {
        match self.form {
            Form::Within(unit) => Self { form: Form::Closing(unit), ..self },
            _ => self,
        }
    }

    /// The value without the allowance for a closing midnight.
    pub(crate) fn as_written(self) -> Self {
        match self.form {
            Form::Closing(unit) => Self { form: Form::Within(unit), ..self },
            _ => self,
        }
    }

    /// The range on the value's own wall clock.
    #[inline]
    pub(crate) fn wall_range(self) -> Range {
        let start = self.start;
        let (earliest, latest) = match self.form {
            Form::Moment | Form::About(_) | Form::Turn(_) | Form::Position(_) | Form::Infinite => {
                (Bound::at(start), Bound::at(start))
            }
            Form::Within(unit) => (Bound::at(start), Bound::at(unit.end(start)).just_before()),
            Form::Closing(unit) => (Bound::at(start), Bound::at(unit.end(start))),
            Form::From(true) => (Bound::at(start).just_after(), Bound::NEVER),
            Form::From(false) => (Bound::at(start), Bound::NEVER),
            Form::Until(true) => (Bound::EVER, Bound::at(start).just_before()),
            Form::Until(false) => (Bound::EVER, Bound::at(start)),
            Form::Finite => (Bound::at(-FINITE), Bound::at(FINITE)),
            Form::Anywhere => (Bound::at(-INFINITY), Bound::at(INFINITY)),
        };
        let range = Range {
            earliest: if self.is_upper_bound() { Bound::EVER } else { earliest },
            latest: if self.is_lower_bound() { Bound::NEVER } else { latest },
        };
        match (self.form, self.zone) {
            (Form::About(play), _) | (_, Zone::Roughly(play)) => range.widened(play.ticks()),
            _ => range,
        }
    }

    /// The range on [`Self::clock`].
    #[inline]
    pub(crate) fn range(self) -> Range {
        let wall = self.wall_range();
        match self.zone {
            Zone::Absent | Zone::Offset(0) => wall,
            Zone::Unresolved => wall.widened(ZONE_SPREAD),
            zone => wall.shifted(-zone.offset()),
        }
    }

    /// The range on `clock`. The local clock is for the values that lack a zone, alone.
    #[inline]
    pub(crate) fn range_on(self, clock: Clock) -> Option<Range> {
        match (self.clock(), clock) {
            (Clock::Utc, Clock::Local) => None,
            _ => Some(ClockRange::from(self).on(clock)),
        }
    }

    /// Whether all of this value lies before all of `other`, in any zone.
    pub(crate) fn is_before(self, other: Self) -> bool {
        ClockRange::from(self).is_before(other.into())
    }
}

/// One end of a range: a moment, or as near to it as one likes. Bounds order as moments do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bound(i128);

impl Bound {
    /// The lower bound that excludes nothing.
    pub(crate) const EVER: Self = Self(i128::MIN + 1);
    /// The upper bound that excludes nothing.
    pub(crate) const NEVER: Self = Self(i128::MAX);

    pub(crate) fn at(moment: Ticks) -> Self {
        Self(moment.saturating_mul(2))
    }

    /// This lower bound, made to exclude its moment.
    pub(crate) fn just_after(self) -> Self {
        Self(self.0 | 1)
    }

    /// This upper bound, made to exclude its moment.
    pub(crate) fn just_before(self) -> Self {
        Self((self.0 - 1) | 1)
    }

    /// Whether the moment itself is excluded.
    pub(crate) fn is_open(self) -> bool {
        self.0 & 1 == 1
    }

    /// The moment of a lower bound.
    pub(crate) fn floor(self) -> Ticks {
        self.0 >> 1
    }

    /// The moment of an upper bound.
    pub(crate) fn ceiling(self) -> Ticks {
        (self.0 >> 1) + (self.0 & 1)
    }

    pub(crate) fn is_finite(self) -> bool {
        self.floor().abs() < FINITE / 2
    }

    /// A least length as the most that its opposite is, and the reverse.
    pub(crate) fn negated(self) -> Self {
        Self(-self.0)
    }

    pub(crate) fn shifted(self, by: Ticks) -> Self {
        if self.is_finite() { Self(self.0 + 2 * by) } else { self }
    }
}

/// The moments from `earliest` to `latest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Range {
    pub earliest: Bound,
    pub latest: Bound,
}

impl Range {
    pub(crate) const ANY: Self = Self { earliest: Bound::EVER, latest: Bound::NEVER };

    pub(crate) fn is_empty(self) -> bool {
        self.earliest > self.latest
    }

    /// Whether the range holds exactly one moment.
    pub(crate) fn is_pinned(self) -> bool {
        self.earliest == self.latest && !self.earliest.is_open()
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { earliest: self.earliest.max(other.earliest), latest: self.latest.min(other.latest) }
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        self.intersection(other) == self
    }

    /// The least that a moment of `later` lies after one of this range, if both are bounded that way.
    pub(crate) fn least_before(self, later: Self) -> Option<Bound> {
        let (last, first) = (self.latest, later.earliest);
        let least =
            (last.is_finite() && first.is_finite()).then(|| Bound::at(first.floor() - last.ceiling()))?;
        Some(if last.is_open() || first.is_open() { least.just_after() } else { least })
    }

    /// The least range that holds both.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { earliest: self.earliest.min(other.earliest), latest: self.latest.max(other.latest) }
    }

    /// The range of the earlier of two moments.
    pub(crate) fn earlier(self, other: Self) -> Self {
        Self { earliest: self.earliest.min(other.earliest), latest: self.latest.min(other.latest) }
    }

    /// The range of the later of two moments.
    pub(crate) fn later(self, other: Self) -> Self {
        Self { earliest: self.earliest.max(other.earliest), latest: self.latest.max(other.latest) }
    }

    /// The range as the end of an entity, where a day or a year takes in its closing midnight.
    pub(crate) fn closing(self) -> Self {
        if !(self.latest.is_finite() && self.latest.is_open()) {
            return self;
        }
        Self { latest: Bound::at(self.latest.ceiling()), ..self }
    }

    /// The range without the allowance for a closing midnight.
    pub(crate) fn as_written(self) -> Self {
        if !self.latest.is_finite() || self.is_pinned() {
            return self;
        }
        Self { latest: self.latest.just_before(), ..self }
    }

    pub(crate) fn shifted(self, by: Ticks) -> Self {
        Self { earliest: self.earliest.shifted(by), latest: self.latest.shifted(by) }
    }

    pub(crate) fn widened(self, by: Ticks) -> Self {
        Self { earliest: self.earliest.shifted(-by), latest: self.latest.shifted(by) }
    }
}

/// The place of a scale among the scales. As two bytes it leaves room in a [`Value`] for its hedges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScaleIndex([u8; 2]);

impl ScaleIndex {
    pub(crate) fn is_unix(self) -> bool {
        self.0 == Scale::UNIX.to_le_bytes()
    }
}

impl From<ScaleIndex> for usize {
    fn from(index: ScaleIndex) -> Self {
        u16::from_le_bytes(index.0).into()
    }
}

/// A numeric time scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scale {
    pub origin: Ticks,
    /// The length of one unit; negative where the scale counts back.
    pub step: Ticks,
    /// What follows a number on this scale when it is shown.
    pub suffix: String,
}

impl Scale {
    /// The index of Unix time among the scales.
    pub(crate) const UNIX: u16 = 0;
    pub(crate) const MILLIONS_OF_YEARS_AGO: u16 = 1;
    pub(crate) const YEARS_AGO: u16 = 2;
    const THOUSANDS_OF_YEARS_AGO: u16 = 3;
    const BILLIONS_OF_YEARS_AGO: u16 = 4;

    /// The scales with those indices.
    pub(crate) fn built_in() -> [Self; 5] {
        let present = calendar::Date::new_year(1950).midnight();
        let ago = |years: Ticks, suffix: &str| Self {
            origin: present,
            step: -years * MEAN_YEAR,
            suffix: suffix.into(),
        };
        let unix = Self { origin: 0, step: SECOND, suffix: "in Unix time".into() };
        [unix, ago(1_000_000, "Ma"), ago(1, "years BP"), ago(1_000, "ka"), ago(1_000_000_000, "Ga")]
    }

    /// The value at a position. `index` is that of this scale.
    pub(crate) fn value(&self, index: u16, position: Number) -> Result<Value, Unreadable> {
        let Measure { ticks, play } = position.times(self.step)?;
        let start = self.origin + ticks;
        let zone = if play == 0 { Zone::Offset(0) } else { Zone::Roughly(Play::at_least(play)) };
        if start.abs() > LARGEST {
            return Err(Unreadable::TOO_LARGE);
        }
        Ok(Value::new(start, zone, Form::Position(ScaleIndex(index.to_le_bytes()))))
    }

    pub(crate) fn show(&self, moment: Ticks) -> String {
        format!("{} {}", decimal::quotient(moment - self.origin, self.step), self.suffix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Value {
        datetime::parse(text).unwrap().value
    }

    #[test]
    fn a_day_ends_before_the_next_unless_it_closes() {
        assert!(value("2020-12-31").is_before(value("2021-01-01")));
        assert!(!value("2020-12-31").closing().is_before(value("2021-01-01")));
    }

    #[test]
    fn zoned_and_unzoned_values_compare_beyond_fourteen_hours() {
        let noon = value("2020-01-02T12:00:00");
        assert!(value("2020-01-01T21:59:59Z").is_before(noon));
        assert!(!value("2020-01-01T22:00:00Z").is_before(noon));
    }

    #[test]
    fn the_absent_bounds_stay_absent() {
        assert_eq!(Range::ANY.widened(DAY), Range::ANY);
        assert_eq!(Bound::EVER.just_after(), Bound::EVER);
        assert_eq!(Bound::NEVER.just_before(), Bound::NEVER);
    }
}
