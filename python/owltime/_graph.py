"""A graph that is read once, for any number of questions."""

import json
import os
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, Unpack

from . import _keywords as kw
from . import _report, _results
from ._errors import InconsistentError, exception, tell
from ._report import Report
from ._results import Answers, Fact, Listing, Proposal, Relations, When
from ._sources import Source, Sources
from ._terms import Term, Triple

Evaluated = TypeVar("Evaluated")


def load(source: Source, /, **options: Unpack[kw.Load]) -> "Graph":
    """Reads one input or several as one graph. Later changes to an object in memory do not reach it."""
    reading, defaults = kw.split(options, kw.Load)
    return Graph(source, reading, defaults)


class Graph:
    """What `load` gives. Threads may ask it at once."""

    def __init__(
        self, source: Source, reading: Mapping[str, Any], defaults: Mapping[str, Any], keep_all: bool = False
    ) -> None:
        self._sources = Sources(source, reading.get("terms"))
        self._terms, self._defaults = self._sources.terms, defaults
        self._native = self._sources.take().load(kw.spell(reading, kw.Load), keep_all)
        self._evaluated: dict[str, Any] = {}

    def check(self, **options: Unpack[kw.Checking]) -> Report:
        """Finds every independent mistake."""
        return _report.report(self._native.check(self._spell(options, kw.Checking)), self._sources)

    def timeline(self, **options: Unpack[kw.Drawing]) -> str:
        """A self-contained web page that shows the entities and the findings."""
        return self._native.timeline(self._spell(options, kw.Drawing)).decode()

    def relate(self, a: Term, b: Term, *, proof: bool = True, **options: Unpack[kw.Reasoning]) -> Relations:
        """The relations that must and may hold from `a` to `b`."""
        reasoner = self._evaluate(self._native.reasoner, self._spell(options, kw.Reasoning))
        output = reasoner.relate(self._terms.entity(a), self._terms.entity(b), proof)
        return _results.relations(output, self._sources)

    def when(self, entity: Term, *, proof: bool = True, **options: Unpack[kw.Reasoning]) -> When:
        """The earliest and the latest that the entity can begin and end."""
        reasoner = self._evaluate(self._native.reasoner, self._spell(options, kw.Reasoning))
        return _results.when(reasoner.when(self._terms.entity(entity), proof), self._sources)

    def infer(self, *, about: Term | None = None, **options: Unpack[kw.Inferring]) -> Listing[Triple]:
        """The inferred types, endpoints and relations."""
        keywords = self._spell(options, kw.Inferring)
        reasoner = self._evaluate(self._native.reasoner, keywords)
        output, indexes = reasoner.infer(None if about is None else self._terms.entity(about), keywords)
        return _results.triples(output, indexes, self._terms)

    def facts(self, **options: Unpack[kw.Reasoning]) -> Listing[Fact]:
        """The facts that hold for a time, with those that follow from them."""
        facts = self._evaluate(self._native.facts, self._spell(options, kw.Reasoning))
        return _results.facts(facts.list(), self._terms)

    def query(self, query: str | os.PathLike[str], **options: Unpack[kw.Querying]) -> Answers:
        """The answers to a query in SPARQL or TOQL, given as text or as a file."""
        keywords = self._spell(options, kw.Querying)
        output = self._evaluate(self._native.facts, keywords).query(_query_text(query), keywords)
        data = json.loads(output.data)
        if data["may_miss_entailed"]:
            tell(["a relation of OWL-Time matches only where it is stated; entail=True adds what follows"])
        return _results.answers(output, data, self._terms)

    def map(self, **options: Unpack[kw.Learning]) -> Listing[Proposal]:
        """The rules that the data nearly always keeps. Serialized, they are a mapping."""
        output, notes = self._native.map(self._spell(options, kw.Learning))
        tell(notes)
        return _results.proposals(output)

    def _spell(self, options: Mapping[str, Any], kind: type) -> kw.Spelt:
        kw.refuse_unknown(options, kind)
        return kw.spell({**self._defaults, **options}, kind)

    def _evaluate(
        self, evaluate: Callable[[kw.Spelt], tuple[Evaluated, list[str]]], keywords: kw.Spelt
    ) -> Evaluated:
        """Evaluates once for each setting, and gives the notes then."""
        keywords = [pair for pair in keywords if pair[0] in kw.Reasoning.__annotations__]
        key = repr((evaluate.__name__, keywords))
        if key not in self._evaluated:
            try:
                evaluated, notes = evaluate(keywords)
            except InconsistentError as error:
                error.report = _report.report(self._native.check(keywords), self._sources)
                error.add_note("its `.report` has the findings; set_aside=True reasons over the rest")
                raise
            tell(notes)
            self._evaluated[key] = evaluated
        known: Evaluated = self._evaluated[key]
        return known

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a loaded graph cannot be pickled; pass its inputs or its results instead")


def _query_text(query: str | os.PathLike[str]) -> str:
    """As on the command line, one word without a brace is no query, and so meant as a file."""
    if isinstance(query, str) and ("{" in query or len(query.split()) != 1) and not os.path.isfile(query):
        return query
    try:
        with open(query, encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError as cause:
        kind, name = "NotFound" if isinstance(cause, FileNotFoundError) else "Io", os.fsdecode(query)
        message = f"cannot read the query in `{name}`: {cause.strerror}"
        raise exception({"kind": kind, "message": message, "file": name}) from cause
