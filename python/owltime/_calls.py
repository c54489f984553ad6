"""Each command as one call, which reads its input and answers."""

import os
from collections.abc import Mapping
from typing import Any, Unpack

from . import _keywords as kw
from . import _report
from ._errors import UsageError
from ._graph import Graph
from ._report import Fixed, Report
from ._results import Answers, Fact, Listing, Proposal, Relations, When
from ._sources import Source, Sources
from ._terms import Term, Triple


def _load(
    source: Source, options: Mapping[str, Any], kind: type, keep_all: bool = False
) -> tuple[Graph, dict[str, Any]]:
    """The graph, and the keywords that are left for the question."""
    reading, rest = kw.split(options, kind)
    return Graph(source, reading, {}, keep_all), rest


def check(source: Source, /, *, each: bool = False, **options: Unpack[kw.Check]) -> Report:
    """Finds every independent mistake. With `each`, every input is a graph of its own."""
    if not each:
        graph, rest = _load(source, options, kw.Check)
        return graph.check(**rest)
    kw.refuse_unknown(options, kw.Check)
    sources = Sources(source, options.get("terms"), each)
    return _report.report(sources.take().check_each(kw.spell(options, kw.Check)), sources)


def fix(source: Source, /, *, write: bool = False, each: bool = False, **options: Unpack[kw.Fix]) -> Fixed:
    """Makes the safe repairs in copies of the inputs. With `write`, it replaces the files."""
    kw.refuse_unknown(options, kw.Fix)
    sources = Sources(source, options.get("terms"), each)
    if write and not sources.are_files:
        raise UsageError("write=True edits only files; for other inputs use the result's `files` or `mended`")
    repairs, changes, report = sources.take().fix(kw.spell(options, kw.Fix), each)
    fixed = _report.fixed(changes, _report.report(report, sources), sources)
    if write:
        repairs.write_files()
    return fixed


def timeline(source: Source, /, **options: Unpack[kw.Timeline]) -> str:
    """A self-contained web page that shows the entities and the findings."""
    graph, rest = _load(source, options, kw.Timeline, keep_all=True)
    return graph.timeline(**rest)


def relate(
    source: Source, /, a: Term, b: Term, *, proof: bool = True, **options: Unpack[kw.Load]
) -> Relations:
    """The relations that must and may hold from `a` to `b`."""
    graph, rest = _load(source, options, kw.Load)
    return graph.relate(a, b, proof=proof, **rest)


def when(source: Source, /, entity: Term, *, proof: bool = True, **options: Unpack[kw.Load]) -> When:
    """The earliest and the latest that the entity can begin and end."""
    graph, rest = _load(source, options, kw.Load)
    return graph.when(entity, proof=proof, **rest)


def infer(source: Source, /, *, about: Term | None = None, **options: Unpack[kw.Infer]) -> Listing[Triple]:
    """The inferred types, endpoints and relations."""
    graph, rest = _load(source, options, kw.Infer)
    return graph.infer(about=about, **rest)


def facts(source: Source, /, **options: Unpack[kw.Load]) -> Listing[Fact]:
    """The facts that hold for a time, with those that follow from them."""
    graph, rest = _load(source, options, kw.Load, keep_all=True)
    return graph.facts(**rest)


def query(source: Source, /, query: str | os.PathLike[str], **options: Unpack[kw.Query]) -> Answers:
    """The answers to a query in SPARQL or TOQL, given as text or as a file."""
    graph, rest = _load(source, options, kw.Query, keep_all=True)
    return graph.query(query, **rest)


def map(source: Source, /, **options: Unpack[kw.Map]) -> Listing[Proposal]:
    """The rules that the data nearly always keeps. Serialized, they are a mapping."""
    graph, rest = _load(source, options, kw.Map, keep_all=True)
    return graph.map(**rest)
