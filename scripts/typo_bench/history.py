"""What really happened: things with exact days, from which every statement is derived."""

from dataclasses import dataclass, field
from datetime import date

YEAR = 365
# `date` has no years BC, and the calendar repeats every 400 years.
YEARS_ADDED = 2000
INVERSES = {"Before": "After", "Meets": "MetBy", "Overlaps": "OverlappedBy", "Starts": "StartedBy"}
INVERSES |= {"During": "Contains", "Finishes": "FinishedBy"}
RELATIONS = [*(name for pair in INVERSES.items() for name in pair), "Equals"]


@dataclass(frozen=True)
class Thing:
    """An interval, or an instant if it ends on the day that it starts."""

    name: str
    label: str
    start: int
    end: int

    @property
    def is_instant(self) -> bool:
        return self.start == self.end


@dataclass
class History:
    things: list[Thing] = field(default_factory=list)
    links: list[tuple[Thing, Thing]] = field(default_factory=list)

    def add(self, label: str, start: int, end: int, *linked: Thing) -> Thing:
        thing = Thing(f"{label.split()[0].lower()}{len(self.things) + 1}", label, start, end)
        self.things.append(thing)
        self.links += [(thing, other) for other in linked]
        return thing

    def chain(self, things: list[Thing]) -> None:
        self.links += zip(things, things[1:], strict=False)


def new_year(year: int) -> int:
    return date(year + YEARS_ADDED, 1, 1).toordinal()


def written(day: int, in_full: bool) -> str:
    shifted = date.fromordinal(day)
    year = shifted.year - YEARS_ADDED
    return f"{'-' * (year < 0)}{abs(year):04}{f'-{shifted.month:02}-{shifted.day:02}' * in_full}"


def allen(a: Thing, b: Thing) -> str:
    if a.end <= b.start:
        return "Meets" if a.end == b.start else "Before"
    if (a.start, a.end) == (b.start, b.end):
        return "Equals"
    if b.start <= a.start and a.end <= b.end:
        return "Starts" if a.start == b.start else "Finishes" if a.end == b.end else "During"
    if a.start < b.start and a.end < b.end:
        return "Overlaps"
    return INVERSES[allen(b, a)]


def relation(a: Thing, b: Thing) -> str | None:
    """The property of OWL-Time that holds from `a` to `b`, if there is one."""
    if not a.is_instant and not b.is_instant:
        return f"time:interval{allen(a, b)}"
    if a.end < b.start:
        return "time:before"
    if b.end < a.start:
        return "time:after"
    return "time:inside" if a.start < b.start and b.end < a.end else None
