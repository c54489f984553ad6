//! Numbers as they are written: exact, or rounded by floating point.

use super::{Decimal, Ticks, Unreadable};

/// A floating-point format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Floating {
    Double,
    Float,
}

impl Floating {
    /// A number with this many digits has filled the format, so it was likely rounded to fit.
    fn full_digits(self) -> usize {
        if self == Self::Double { 15 } else { 6 }
    }

    fn mantissa_bits(self) -> u32 {
        if self == Self::Double { f64::MANTISSA_DIGITS } else { f32::MANTISSA_DIGITS }
    }
}

/// A number that is exact, or that stands for any number that rounds to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Number {
    // First, so that the more exact of two numbers is the lesser.
    rounded_by: Option<Floating>,
    written: Decimal,
}

/// A length or a moment, give or take `play`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Measure {
    pub ticks: Ticks,
    pub play: Ticks,
}

impl Number {
    /// `format` is that of the literal's datatype, if it has one.
    pub(crate) fn parse(text: &str, format: Option<Floating>) -> Result<Self, Unreadable> {
        let written = match (Decimal::parse(text), format) {
            // A double holds fewer digits than we do, so the rest are noise.
            (Err(limit @ Unreadable::PastLimit(_)), Some(_)) => match text.trim().parse::<f64>() {
                Ok(double) if double.is_normal() => Decimal::parse(&format!("{double:e}"))?,
                _ => return Err(limit),
            },
            (written, _) => written?,
        };
        let mantissa = text.split(['e', 'E']).next().unwrap_or(text);
        let significant = mantissa.trim_matches(|c| !matches!(c, '1'..='9'));
        let digits = significant.bytes().filter(u8::is_ascii_digit).count();
        Ok(Self { written, rounded_by: format.filter(|format| digits >= format.full_digits()) })
    }

    /// The product with a length.
    pub(crate) fn times(self, length: Ticks) -> Result<Measure, Unreadable> {
        match self.rounded_by {
            Some(format) if length != 0 => {
                let ticks = self.written.times_roughly(length)?;
                // It was rounded twice, to binary and to the digits written. Each product here is cut too.
                let in_binary = ticks.abs() >> format.mantissa_bits();
                let in_writing = self.written.half_last_place(format.full_digits());
                Ok(Measure { ticks, play: in_binary + in_writing.times_roughly(length)?.abs() + 3 })
            }
            _ => Ok(Measure { ticks: self.written.times(length)?, play: 0 }),
        }
    }

    /// The product with a length, cut to whole ticks.
    pub(super) fn times_roughly(self, length: Ticks) -> Result<Ticks, Unreadable> {
        self.written.times_roughly(length)
    }

    /// The more exact of two numbers, if they can be the same.
    pub(crate) fn reconcile(self, other: Self) -> Option<Self> {
        let overlap =
            |(one, other): (Measure, Measure)| (one.ticks - other.ticks).abs() <= one.play + other.play;
        let measures = self.times(super::SECOND).ok().zip(other.times(super::SECOND).ok());
        (self.written == other.written || measures.is_some_and(overlap)).then_some(self.min(other))
    }
}

/// A [`Measure::play`] in two bytes: nine bits of it, rounded up, and how far they are shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Play([u8; 2]);

impl Play {
    const BITS: u32 = 9;

    pub(crate) fn at_least(ticks: Ticks) -> Self {
        let shift = (Ticks::BITS - ticks.leading_zeros()).saturating_sub(Self::BITS);
        Self(((shift << Self::BITS) as u16 | (ticks >> shift) as u16).to_le_bytes())
    }

    pub(crate) fn ticks(self) -> Ticks {
        let packed = u16::from_le_bytes(self.0);
        Ticks::from(packed % (1 << Self::BITS) + 1) << (packed >> Self::BITS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::value::{HOUR, MEAN_YEAR, Value};

    #[test]
    fn a_quotient_in_floating_point_covers_the_true_one_and_little_more() {
        for (above, below) in (1..200).flat_map(|above| [3, 7, 9, 365, 86_400].map(|below| (above, below))) {
            let (unit, quotient) = (MEAN_YEAR * Ticks::from(below), f64::from(above) / f64::from(below));
            for (text, format, share) in [
                (format!("{quotient:e}"), Floating::Double, 1e-14),
                (format!("{quotient:.14e}"), Floating::Double, 1e-14),
                (format!("-{quotient:.60}"), Floating::Double, 1e-14),
                (format!("{:e}", quotient as f32), Floating::Float, 1e-5),
            ] {
                let number = Number::parse(&text, Some(format)).unwrap();
                if number.rounded_by.is_some() {
                    let Measure { ticks, play } = number.times(unit).unwrap();
                    assert!((ticks.abs() - MEAN_YEAR * Ticks::from(above)).abs() <= play, "{text}");
                    assert!((play as f64) < ticks.abs() as f64 * share, "{text}");
                }
            }
        }
    }

    #[test]
    fn only_a_full_floating_point_number_has_play() {
        let play = |text, format| Number::parse(text, format).unwrap().times(HOUR).unwrap().play;
        assert_eq!(play("0.3333333333333333", None), 0);
        assert_eq!(play("0.033333333333333000e0", Some(Floating::Double)), 0);
        assert_eq!(play("3.3333", Some(Floating::Float)), 0);
        assert!(play("3.33333", Some(Floating::Float)) > 0);
    }

    #[test]
    fn play_is_rounded_up_and_takes_no_room_in_a_value() {
        for ticks in [0, 511, 512, 1023, HOUR, 1 << 110] {
            assert!((ticks..=ticks + ticks / 256 + 1).contains(&Play::at_least(ticks).ticks()));
        }
        assert_eq!(size_of::<Value>(), 24);
    }
}
