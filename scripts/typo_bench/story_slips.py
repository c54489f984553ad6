"""The slips that people make in a story. Each gives the wrong statements by index, or none."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from . import dates
from .history import RELATIONS
from .telling import Statement

Changes = dict[int, Statement]
StorySlip = Callable[[list[Statement], Random], Changes]


def dated(story: list[Statement]) -> list[int]:
    return [at for at, statement in enumerate(story) if statement.is_date]


def links(story: list[Statement]) -> list[int]:
    return [at for at, statement in enumerate(story) if statement.role == "link"]


def both_dates(story: list[Statement], dice: Random) -> list[int]:
    ends = {story[at].record: at for at in dated(story) if story[at].role == "end"}
    starts = [at for at in dated(story) if story[at].role == "start" and story[at].record in ends]
    return [start := dice.choice(starts), ends[story[start].record]] if starts else []


def shifted_alike(story: list[Statement], places: list[int], dice: Random) -> Changes:
    """Mistypes one of the years, and moves the others as far."""
    year = dates.year_of(story[dice.choice(places)].value)
    wrong = dates.slipped(dates.with_year("0", year), dates.any_digit_slip, dice)
    if not wrong:
        return {}
    shift = dates.year_of(wrong) - year
    values = {at: dates.with_year(story[at].value, dates.year_of(story[at].value) + shift) for at in places}
    return {at: story[at].saying(value) for at, value in values.items()}


def in_one_date(slip: dates.Slip) -> StorySlip:
    def plant(story: list[Statement], dice: Random) -> Changes:
        options = [
            (at, wrong) for at in dated(story) if (wrong := dates.slipped(story[at].value, slip, dice))
        ]
        return {at: story[at].saying(wrong) for at, wrong in dice.sample(options, min(len(options), 1))}

    return plant


def start_and_end_exchanged(story: list[Statement], dice: Random) -> Changes:
    pair = both_dates(story, dice)
    return {at: story[at].saying(story[other].value) for at, other in zip(pair, pair[::-1], strict=True)}


def wrong_relation(story: list[Statement], dice: Random) -> Changes:
    at = dice.choice(links(story))
    predicates = ["time:before", "time:after"]
    if story[at].predicate.startswith("time:interval"):
        predicates = [f"time:interval{name}" for name in RELATIONS]
    return {at: replace(story[at], predicate=dice.choice(predicates))}


def wrong_object(story: list[Statement], dice: Random) -> Changes:
    at = dice.choice(links(story))
    others = {f":{statement.record}" for statement in story} - {story[at].subject}
    return {at: story[at].saying(dice.choice(sorted(others)))}


def copied_value(story: list[Statement], dice: Random) -> Changes:
    holders: dict[str, dict[str, int]] = {}
    for at in dated(story):
        holders.setdefault(story[at].value, {})[story[at].record] = at
    shared = [list(by_record.values()) for by_record in holders.values() if len(by_record) > 1]
    if not shared:
        return {}
    (places,) = dice.choices(shared, [len(places) for places in shared])
    wrong = dates.slipped(story[places[0]].value, dates.any_digit_slip, dice)
    copies = dice.sample(places, dice.randint(2, len(places)))
    return {at: story[at].saying(wrong) for at in copies} if wrong else {}


def record_shifted(story: list[Statement], dice: Random) -> Changes:
    pair = both_dates(story, dice)
    return shifted_alike(story, pair, dice) if pair else {}


def neighbours_wrong(story: list[Statement], dice: Random) -> Changes:
    if not dated(story):
        return {}
    first = story[dice.choice(dated(story))]
    records = list(dict.fromkeys(statement.record for statement in story))
    neighbours = records[records.index(first.record) :][: dice.randint(2, 3)]
    places = [
        at
        for at in dated(story)
        if story[at].record in neighbours and dates.year_of(story[at].value) == dates.year_of(first.value)
    ]
    # With one value it would be a copy.
    if len({story[at].record for at in places}) < 2 or len({story[at].value for at in places}) < 2:
        return {}
    return shifted_alike(story, places, dice)


SLIPS: dict[str, StorySlip] = {
    "wrong digit": in_one_date(dates.wrong_digit),
    "digits exchanged": in_one_date(dates.digits_exchanged),
    "digit lost or doubled": in_one_date(dates.digit_lost_or_doubled),
    "last year in January": in_one_date(dates.last_year_in_january),
    "day and month exchanged": in_one_date(dates.day_and_month_exchanged),
    "BC without sign": in_one_date(dates.sign_lost),
    "start and end exchanged": start_and_end_exchanged,
    "wrong relation": wrong_relation,
    "wrong object": wrong_object,
    "copied value": copied_value,
    "record shifted": record_shifted,
    "neighbours wrong": neighbours_wrong,
}
