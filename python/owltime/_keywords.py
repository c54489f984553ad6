"""The command line's options as keywords: which call takes which. The library's table defines them."""

import difflib
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from . import _native

Path: TypeAlias = str | os.PathLike[str]
# One name, several with commas between, or any collection.
Names: TypeAlias = str | Iterable[str]
Spelt: TypeAlias = list[tuple[str, list[str]]]


class Reading(TypedDict, total=False):
    input_format: str | None
    vocab: Names | None
    mapping: Path | Iterable[Path] | None
    timezone: str | None
    context: Mapping[str, Path] | None
    columns: str | Mapping[str, str] | None
    date_order: Literal["dmy", "mdy"] | None
    encoding: str | None
    sheet: str | Iterable[str] | None
    one_at_a_time: str | None
    no_gaps: bool
    no_date: str | Iterable[str] | None
    terms: Literal["rdflib", "pyoxigraph", "owltime"] | None


class Searching(TypedDict, total=False):
    budget: int | None
    jobs: int | None


class Reasoning(Searching, total=False):
    set_aside: bool


class Judging(Searching, total=False):
    strategy: Literal["condensed", "endpoints", "axioms"] | None
    allow: Names | None
    warn: Names | None
    deny: Names | None
    today: str | None


class Drawing(Judging, total=False):
    about: str | None
    from_: str | int | None
    to: str | int | None


class Inferring(Reasoning, total=False):
    relations: Names | None
    direct: bool
    overlaps: bool
    limit: int | None


class Querying(Reasoning, total=False):
    possible: bool
    entail: bool
    timeout: float | None


class Learning(Searching, total=False):
    min_support: int | None
    min_confidence: float | None


class Checking(Judging, Learning, total=False):
    learn: bool


class Load(Reading, Reasoning, total=False):
    pass


class Check(Reading, Checking, total=False):
    pass


class Timeline(Reading, Drawing, total=False):
    pass


class Fix(Reading, Judging, total=False):
    unsafe: bool


class Infer(Reading, Inferring, total=False):
    pass


class Query(Reading, Querying, total=False):
    pass


class Map(Reading, Learning, total=False):
    pass


_SHAPES = _native.shapes()


def refuse_unknown(given: Mapping[str, Any], kind: type) -> None:
    for name in given:
        if name not in kind.__annotations__:
            if name in Reading.__annotations__:
                raise TypeError(f"`{name}` says how to read, so give it to load()")
            nearest = difflib.get_close_matches(name, kind.__annotations__, n=1)
            hint = f"did you mean `{nearest[0]}`?" if nearest else f"use {', '.join(kind.__annotations__)}"
            raise TypeError(f"this call has no keyword `{name}`; {hint}")


def split(given: Mapping[str, Any], kind: type) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords for reading, and those for questions. `jobs` is in both."""
    refuse_unknown(given, kind)
    rest = {name: value for name, value in given.items() if name not in Reading.__annotations__}
    return {name: value for name, value in given.items() if name not in rest or name == "jobs"}, rest


def spell(given: Mapping[str, Any], kind: type) -> Spelt:
    """Those that `kind` has and the library takes."""
    names = [name for name in kind.__annotations__ if given.get(name) is not None and name in _SHAPES]
    return [(name, _values(_SHAPES[name], given[name])) for name in names]


def _values(shape: str, value: Any) -> list[str]:
    if shape == "contexts":
        return [os.fsdecode(part) for pair in dict(value).items() for part in pair]
    if shape == "files":
        return [os.fsdecode(path) for path in ([value] if isinstance(value, str | os.PathLike) else value)]
    if shape == "columns" and isinstance(value, Mapping):
        return [f"{role}={header}" for role, header in value.items()]
    if shape == "texts" and not isinstance(value, str):
        return [str(text) for text in value]
    if shape == "names":
        return [str(item).strip() for item in (value.split(",") if isinstance(value, str) else value)]
    return [str(value)]
