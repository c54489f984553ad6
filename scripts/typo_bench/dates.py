"""Dates as text, and the slips that people make in one. A slip gives None where it cannot happen."""

import re
from collections.abc import Callable
from random import Random

DATE = re.compile(r"(?P<sign>-?)(?P<year>\d+)(?:-(?P<month>\d\d?)(?:-(?P<day>\d\d?)(?P<time>[T ].*)?)?)?")
Slip = Callable[[str, Random], str | None]


def parsed(date: str) -> re.Match[str]:
    match = DATE.fullmatch(date)
    if not match:
        raise ValueError(f"not a date: {date}")
    return match


def fields(date: str) -> list[int]:
    """Year, month, day, hour, minute and second, as far as they are given."""
    numbers = [int(digits) for digits in re.findall(r"\d+", date)][:6]
    return [-numbers[0], *numbers[1:]] if date.startswith("-") else numbers


def is_before(first: str, second: str) -> bool:
    """Whether it is certain: a day is not before the year that it lies in."""
    ours, theirs = fields(first), fields(second)
    return ours[: len(theirs)] < theirs[: len(ours)]


def exists(date: str) -> bool:
    year, month, day = [*fields(date), 1, 1][:3]
    is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    lengths = [31, 28 + is_leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    return 1 <= month <= 12 and 1 <= day <= lengths[month - 1]


def year_of(date: str) -> int:
    return fields(date)[0]


def with_year(date: str, year: int) -> str:
    return f"{'-' * (year < 0)}{abs(year):04}{date[parsed(date).end('year') :]}"


def year_digits(date: str) -> list[int]:
    """The places of the year's digits, less the zeros that only pad it."""
    year = parsed(date)["year"]
    end = parsed(date).end("year")
    return list(range(end - max(len(year.lstrip("0")), 1), end))


def day_digits(date: str) -> list[int]:
    match = parsed(date)
    return year_digits(date) + [at for part in ("month", "day") for at in range(*match.span(part))]


def with_other_digit(date: str, places: list[int], dice: Random) -> str | None:
    if not places:
        return None
    at = dice.choice(places)
    return date[:at] + dice.choice("0123456789".replace(date[at], "")) + date[at + 1 :]


def wrong_digit(date: str, dice: Random) -> str | None:
    return with_other_digit(date, day_digits(date), dice)


def wrong_century_digit(date: str, dice: Random) -> str | None:
    return with_other_digit(date, year_digits(date)[:-2], dice)


def wrong_later_digit(date: str, dice: Random) -> str | None:
    return with_other_digit(date, day_digits(date)[len(year_digits(date)[:-2]) :], dice)


def next_century(date: str, dice: Random) -> str | None:
    """As in 1804 for 1904, or 1905 for 2005."""
    year = year_of(date) + dice.choice([-100, 100])
    return with_year(date, year) if year > 0 else None


def digits_exchanged(date: str, dice: Random) -> str | None:
    digits = day_digits(date)
    places = [at for at in digits if at + 1 in digits and date[at] != date[at + 1]]
    if not places:
        return None
    at = dice.choice(places)
    return date[:at] + date[at + 1] + date[at] + date[at + 2 :]


def digit_lost_or_doubled(date: str, dice: Random) -> str | None:
    at = dice.choice(year_digits(date))
    return date[:at] + date[at] * dice.choice([0, 2]) + date[at + 1 :]


def last_year_in_january(date: str, _: Random) -> str | None:
    return with_year(date, year_of(date) - 1) if fields(date)[1:2] == [1] else None


def day_and_month_exchanged(date: str, _: Random) -> str | None:
    match = parsed(date)
    if not match["day"]:
        return None
    return f"{date[: match.start('month')]}{match['day']}-{match['month']}{date[match.end('day') :]}"


def sign_lost(date: str, _: Random) -> str | None:
    return date[1:] if date.startswith("-") else None


def any_digit_slip(date: str, dice: Random) -> str | None:
    return dice.choice([wrong_digit, wrong_digit, digits_exchanged])(date, dice)


def slipped(date: str, slip: Slip, dice: Random) -> str | None:
    """The date after the slip, if it is another day of the calendar."""
    wrong = slip(date, dice)
    return wrong if wrong and wrong != date and exists(wrong) else None
