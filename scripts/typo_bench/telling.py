"""Tells a history in Turtle, one statement a line, in a style that the dice choose."""

from dataclasses import dataclass, replace
from itertools import combinations
from random import Random
from typing import Literal

from .dates import year_of
from .history import History, Thing, relation, written

HEAD = [
    "@prefix : <http://example.org/> .",
    "@prefix owt: <urn:owltime:> .",
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
    "@prefix time: <http://www.w3.org/2006/time#> .",
    "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .",
]


@dataclass(frozen=True)
class Statement:
    record: str
    role: Literal["start", "end", "moment", "link", "other"]
    subject: str
    predicate: str
    value: str
    datatype: str = ""

    @property
    def is_date(self) -> bool:
        return self.role in ("start", "end", "moment")

    def saying(self, value: str) -> "Statement":
        return replace(self, value=value)

    def __str__(self) -> str:
        term = f'"{self.value}"{self.datatype}' if self.is_date else self.value
        return f"{self.subject} {self.predicate} {term} ."


@dataclass(frozen=True)
class Style:
    """The chances are those of each thing, date or link."""

    full_date: float
    instant_node: float
    is_typed: bool
    date_omitted: float
    has_labels: bool
    year_in_label: float
    inverse: float
    further_link: float

    @staticmethod
    def drawn(dice: Random) -> "Style":
        is_redundant = dice.random() < 0.5
        return Style(
            full_date=dice.choice([0, 0, 1, 1, 0.5]),
            instant_node=dice.choice([0, 0, 0, 1, 1, 0.5]),
            is_typed=dice.random() < 0.5,
            date_omitted=dice.choice([0, 0.1] if is_redundant else [0, 0.2, 0.4]),
            has_labels=dice.random() < 0.4,
            year_in_label=dice.choice([0, 0.3]),
            inverse=dice.choice([0, 0.5, 1]) * is_redundant,
            further_link=dice.choice([0.1, 0.3]) * is_redundant,
        )


def described(thing: Thing, style: Style, dice: Random) -> list[Statement]:
    name, node, statements = thing.name, f":{thing.name}", []
    in_full, has_nodes = dice.random() < style.full_date, dice.random() < style.instant_node
    position, datatype = ("time:inXSDDate", "^^xsd:date") if in_full else ("time:inXSDgYear", "^^xsd:gYear")
    start, end = written(thing.start, in_full), written(thing.end, in_full)
    if style.has_labels:
        year = year_of(start)
        suffix = f" ({year})" if year > 0 and dice.random() < style.year_in_label else ""
        statements.append(Statement(name, "other", node, "rdfs:label", f'"{thing.label}{suffix}"'))
    if thing.is_instant:
        return [*statements, Statement(name, "moment", node, position, start, datatype)]
    sides: list[tuple[Literal["start", "end"], str, str]] = [
        ("start", "time:hasBeginning", start),
        ("end", "time:hasEnd", end),
    ]
    for side, endpoint, date in sides:
        if dice.random() < style.date_omitted:
            continue
        if has_nodes:
            statements.append(Statement(name, "other", node, endpoint, f"{node}-{side}"))
            statements.append(Statement(name, side, f"{node}-{side}", position, date, datatype))
        else:
            statements.append(Statement(name, side, node, f"owt:{side}", date, datatype * style.is_typed))
    return statements


def told(history: History, style: Style, dice: Random) -> list[Statement]:
    links = history.links + [(b, a) for a, b in history.links if dice.random() < style.inverse]
    if style.further_link:
        links += [pair for pair in combinations(history.things, 2) if dice.random() < style.further_link]
    statements = []
    for thing in history.things:
        statements += described(thing, style, dice)
        for other in dict.fromkeys(b for a, b in links if a is thing):
            if predicate := relation(thing, other):
                node = f":{thing.name}"
                statements.append(Statement(thing.name, "link", node, predicate, f":{other.name}"))
    return statements


def turtle(statements: list[Statement]) -> str:
    return "\n".join([*HEAD, *map(str, statements)]) + "\n"
