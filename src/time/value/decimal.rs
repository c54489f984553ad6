//! Exact decimal numbers.

use std::num::IntErrorKind;

use super::{LARGEST, Ticks, Unreadable};

/// `digits` times ten to the power `exponent`. The order is that of the fields, not of size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// Reads the forms of `xsd:integer`, `xsd:decimal` and a finite `xsd:double`.
    pub(crate) fn parse(text: &str) -> Result<Self, Unreadable> {
        let not_a_number = || Unreadable::invalid("it is not a number");
        let text = text.trim();
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, power)) => match power.parse::<i16>().map_err(|error| *error.kind()) {
                Ok(power) => (mantissa, power),
                Err(IntErrorKind::PosOverflow) => (mantissa, i16::MAX),
                Err(IntErrorKind::NegOverflow) => (mantissa, i16::MIN),
                Err(_) => return Err(not_a_number()),
            },
            None => (text, 0),
        };
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if whole.len() + fraction.len() == 0 || !all_digits(whole) || !all_digits(fraction) {
            return Err(not_a_number());
        }
        let fraction = fraction.trim_end_matches('0');
        let digits = (whole.bytes().chain(fraction.bytes()))
            .try_fold(0_i128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
            .ok_or(Unreadable::PastLimit("the limit is 38 digits in a number"))?;
        let places = i32::try_from(fraction.len()).map_err(|_| Unreadable::TOO_FINE)?;
        let sign = if mantissa.starts_with('-') { -1 } else { 1 };
        // One number has one form, so that equal numbers compare equal.
        let mut number = Self {
            digits: sign * digits,
            exponent: if digits == 0 { 0 } else { i32::from(exponent) - places },
        };
        while number.digits != 0 && number.digits % 10 == 0 {
            number = Self { digits: number.digits / 10, exponent: number.exponent + 1 };
        }
        Ok(number)
    }

    /// The exact product with a length.
    pub(crate) fn times(self, length: Ticks) -> Result<Ticks, Unreadable> {
        let (mut digits, mut length) = (self.digits, length);
        if digits == 0 || length == 0 {
            return Ok(0);
        }
        // Divide before multiplying, so that only a result that is too large overflows.
        for factor in (self.exponent..0).flat_map(|_| [2, 5]) {
            if length % factor == 0 {
                length /= factor;
            } else if digits % factor == 0 {
                digits /= factor;
            } else {
                return Err(Unreadable::TOO_FINE);
            }
        }
        let power = 10_i128.checked_pow(self.exponent.max(0).unsigned_abs());
        power
            .and_then(|power| digits.checked_mul(length)?.checked_mul(power))
            .filter(|product| product.unsigned_abs() <= LARGEST.unsigned_abs())
            .ok_or(Unreadable::TOO_LARGE)
    }

    /// The product with a length, cut to whole ticks.
    pub(super) fn times_roughly(self, length: Ticks) -> Result<Ticks, Unreadable> {
        // Long multiplication from the last digit on, so that nothing overflows.
        let (mut digits, mut fraction) = (self.digits, 0);
        for _ in self.exponent..0 {
            (digits, fraction) = (digits / 10, (fraction + digits % 10 * length) / 10);
        }
        Ok(Self { digits, exponent: self.exponent.max(0) }.times(length)? + fraction)
    }

    /// Half a unit of the last digit, once zeros have filled the number up to `least` digits.
    pub(super) fn half_last_place(self, least: usize) -> Self {
        let digits = self.digits.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1;
        Self { digits: 5, exponent: self.exponent - 1 - least.saturating_sub(digits) as i32 }
    }
}

/// `dividend / divisor` in decimal notation, cut at 18 places.
pub(super) fn quotient(dividend: Ticks, divisor: Ticks) -> String {
    let sign = if dividend != 0 && (dividend < 0) != (divisor < 0) { "-" } else { "" };
    let (dividend, divisor) = (dividend.unsigned_abs(), divisor.unsigned_abs().max(1));
    let mut text = format!("{sign}{}.", dividend / divisor);
    let mut rest = dividend % divisor;
    for _ in 0..18 {
        if rest == 0 {
            break;
        }
        text.push(char::from(b'0' + (rest * 10 / divisor) as u8));
        rest = rest * 10 % divisor;
    }
    text.trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::value::SECOND;

    fn seconds(text: &str) -> Result<Ticks, Unreadable> {
        Decimal::parse(text)?.times(SECOND)
    }

    #[test]
    fn numbers_are_exact() {
        assert_eq!(seconds("0.1"), Ok(SECOND / 10));
        assert_eq!(seconds("-1.25E2"), Ok(-125 * SECOND));
        assert_eq!(seconds(".000000000000000001000"), Ok(1));
        assert_eq!(quotient(-1747 * SECOND, -10 * SECOND), "174.7");
    }

    #[test]
    fn what_cannot_be_held_exactly_is_refused() {
        assert_eq!(seconds("1e-19"), Err(Unreadable::TOO_FINE));
        assert_eq!(seconds("1e400"), Err(Unreadable::TOO_LARGE));
        for text in ["", ".", "1,5", "INF", "--1", "1e"] {
            assert!(matches!(seconds(text), Err(Unreadable::Invalid(_))), "{text}");
        }
    }
}
