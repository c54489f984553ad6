"""What the calls that reason give."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, overload

from . import _native
from ._formats import Formats, Result
from ._report import Evidence, evidence
from ._sources import Sources
from ._terms import Term, Terms, Triple

Item = TypeVar("Item")


@dataclass(frozen=True)
class Relations(Result):
    """The relations from one entity to another, by their local names in OWL-Time."""

    # Those that hold on every timeline.
    entailed: list[str]
    # Those that hold on at least one.
    possible: list[str]
    evidence: list[Evidence] = field(repr=False)


@dataclass(frozen=True)
class Limit:
    """One end of a window."""

    # In the data's own terms: `1066`, `201.3 Ma`. A year, month or day counts whole.
    text: str
    # The exact moment as an `xsd:dateTime`, which `datetime` cannot always hold. An infinity has none.
    moment: str | None
    inclusive: bool
    evidence: list[Evidence] = field(repr=False)


class Window(NamedTuple):
    """The earliest and the latest that an endpoint can be. `None` is unbounded."""

    earliest: Limit | None
    latest: Limit | None


@dataclass(frozen=True)
class Length:
    """One end of how long an entity can last."""

    # In words: `30 years`.
    text: str
    # The exact length as an `xsd:dayTimeDuration`.
    duration: str
    inclusive: bool
    evidence: list[Evidence] = field(repr=False)


class Lasting(NamedTuple):
    """The shortest and the longest that an entity can last. `None` is unbounded."""

    shortest: Length | None = None
    longest: Length | None = None


@dataclass(frozen=True)
class When(Result):
    """When an entity can begin and end."""

    beginning: Window
    end: Window
    duration: Lasting = field(default_factory=Lasting)


class Fact(NamedTuple):
    """A statement, and the time for which it holds."""

    subject: Term
    predicate: Term
    object: Term
    start: str | None
    end: str | None
    interval: Term | None


@dataclass(frozen=True)
class Proposal:
    """A rule that the data nearly always keeps."""

    claim: str
    # The rule in Turtle, with the prefixes of the whole mapping.
    statements: list[str]
    support: int
    exceptions: int
    confidence: float
    example: str
    remarks: list[str]
    # Why it is only a near miss, which the mapping has commented out.
    objection: str | None


@dataclass(frozen=True, repr=False, eq=False)
class Listing(Result, Sequence[Item]):
    """A sequence that equals the list of its items, and can also be written in the command's formats."""

    _items: list[Item]

    @overload
    def __getitem__(self, at: int) -> Item: ...
    @overload
    def __getitem__(self, at: slice) -> list[Item]: ...
    def __getitem__(self, at: int | slice) -> Item | list[Item]:
        return self._items[at]

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __eq__(self, other: object) -> bool:
        return self._items == list(other) if isinstance(other, list | Listing) else NotImplemented

    def __repr__(self) -> str:
        shown = [*map(repr, self[:5]), *(["..."] if len(self) > 5 else [])]
        return f"<owltime.{type(self).__name__} of {len(self)}: [{', '.join(shown)}]>"


@dataclass(frozen=True, repr=False, eq=False)
class Answers(Listing[tuple[Term, ...]]):
    """The rows that a query gives. It is true if there are any or, for `ASK`, if the answer is yes."""

    columns: list[str]

    def __bool__(self) -> bool:
        if len(self) == 1 and self.columns[:1] == ["answer"]:
            return bool(json.loads(self.serialize("json")).get("boolean", True))
        return len(self) > 0


def relations(output: _native.Output, sources: Sources) -> Relations:
    data = json.loads(output.data)
    return Relations(Formats(output), data["entailed"], data["possible"], evidence(data["evidence"], sources))


def when(output: _native.Output, sources: Sources) -> When:
    def limit(data: dict[str, Any] | None) -> Limit | None:
        if data is None:
            return None
        return Limit(data["text"], data["moment"], data["inclusive"], evidence(data["evidence"], sources))

    def length(data: dict[str, Any] | None) -> Length | None:
        if data is None:
            return None
        return Length(data["text"], data["duration"], data["inclusive"], evidence(data["evidence"], sources))

    *windows, lasting = json.loads(output.data)
    beginning, end = (Window(*map(limit, window)) for window in windows)
    return When(Formats(output), beginning, end, Lasting(*map(length, lasting)))


def triples(output: _native.Output, indexes: bytes, terms: Terms) -> Listing[Triple]:
    distinct = [terms.term(term) for term in json.loads(output.data)]
    flat = (distinct[index] for index in memoryview(indexes).cast("I"))
    return Listing(Formats(output), list(zip(flat, flat, flat, strict=True)))


def facts(output: _native.Output, terms: Terms) -> Listing[Fact]:
    rows = json.loads(output.data)
    items = [Fact(*terms.triple(triple), start, end, terms.term(time)) for triple, start, end, time in rows]
    return Listing(Formats(output), items)


def answers(output: _native.Output, data: dict[str, Any], terms: Terms) -> Answers:
    return Answers(Formats(output), [tuple(map(terms.term, row)) for row in data["rows"]], data["columns"])


def proposals(output: _native.Output) -> Listing[Proposal]:
    return Listing(Formats(output), [Proposal(**data) for data in json.loads(output.data)])
