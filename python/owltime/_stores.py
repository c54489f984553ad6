"""The graphs of rdflib and pyoxigraph as one TriG document, which keeps prefixes and quoted triples."""

import re
import sys
from collections.abc import Iterable
from typing import Any

from ._errors import UsageError
from ._terms import XSD, XSD_STRING, Parts, Term, is_from, parts_of

_PLAIN_NAME = re.compile(r"(?:[A-Za-z][A-Za-z0-9_-]*)?")
_SPLIT_IRI = re.compile(r"(.*[#/:])([A-Za-z0-9_][A-Za-z0-9_-]*)", re.DOTALL)
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_NOT_IN_STRING = re.compile(r'[\x00-\x1f"\\]')
_ZONE = re.compile(r"(Z|[+-]\d\d:\d\d)$")
_IN_STAMP = re.compile(r"https?://www\.w3\.org/2006/time#inXSDDateTimeStamp")


def library_of(source: object) -> str | None:
    if is_from("rdflib", source, "Graph"):
        return "rdflib"
    return "pyoxigraph" if is_from("pyoxigraph", source, "Store", "Dataset", "QueryTriples") else None


def _escaped(text: str, pattern: re.Pattern[str]) -> str:
    return pattern.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


def _quads(graph: Any) -> Iterable[tuple[Term, Term, Term, Term | None]]:
    if is_from("pyoxigraph", graph, "Store", "Dataset"):
        for subject, predicate, object_, name in graph:
            yield subject, predicate, object_, None if is_from("pyoxigraph", name, "DefaultGraph") else name
    elif is_from("rdflib", graph, "ConjunctiveGraph", "Dataset"):
        default = graph.default_graph if hasattr(graph, "default_graph") else graph.default_context
        for context in graph.store.contexts():
            name = None if context.identifier == default.identifier else context.identifier
            yield from ((s, p, o, name) for s, p, o in context)
    else:
        yield from ((s, p, o, None) for s, p, o in graph)


def _is_retyped_stamp(predicate: Term, object_: Term) -> bool:
    """A Store holds an xsd:dateTimeStamp as an xsd:dateTime, so only the property tells what it was."""
    return (
        bool(_IN_STAMP.fullmatch(predicate.value))
        and is_from("pyoxigraph", object_, "Literal")
        and object_.datatype.value == XSD + "dateTime"
        and bool(_ZONE.search(object_.value))
    )


class Document:
    """Graphs that share a blank node still do, as it is one document."""

    def __init__(self, graphs: list[Any], given: dict[Parts, Term]) -> None:
        """It adds the graphs' terms to `given`."""
        self._graphs, self._given = graphs, given
        self._written: dict[Term, str] = {}
        self._namespaces: dict[str, str] = {}
        for graph in graphs:
            for prefix, namespace in graph.namespaces() if library_of(graph) == "rdflib" else ():
                if _PLAIN_NAME.fullmatch(prefix) and ":" in namespace:
                    self._namespaces.setdefault(prefix, str(namespace))
        self._prefixes = {namespace: prefix for prefix, namespace in self._namespaces.items()}

    def text(self) -> str:
        head = [f"@prefix {name}: <{_escaped(iri, _NOT_IN_IRI)}> ." for name, iri in self._namespaces.items()]
        # A store has no order, and the same input is to give the same report.
        lines = sorted({line for graph in self._graphs for line in self._lines(graph)})
        return "\n".join(["@base <urn:owltime:> .", *head, *lines, ""])

    def _lines(self, graph: Any) -> Iterable[str]:
        retypes = is_from("pyoxigraph", graph, "Store", "QueryTriples")
        for subject, predicate, object_, name in _quads(graph):
            write = self._stamp if retypes and _is_retyped_stamp(predicate, object_) else self._term
            triple = f"{self._term(subject)} {self._term(predicate)} {write(object_)} ."
            yield triple if name is None else f"{self._term(name)} {{ {triple} }}"

    def _stamp(self, literal: Term) -> str:
        parts = Parts("literal", literal.value, XSD + "dateTimeStamp")
        self._given.setdefault(parts, literal)
        return f'"{_escaped(parts.text, _NOT_IN_STRING)}"^^{self._iri(parts.detail)}'

    def _term(self, term: Term) -> str:
        written = self._written.get(term)
        if written is None:
            written = self._written[term] = self._write(term)
        return written

    def _write(self, term: Term) -> str:
        if is_from("pyoxigraph", term, "Triple"):
            inner = " ".join(map(self._term, term))
            has_rdf_12 = hasattr(sys.modules["pyoxigraph"], "BaseDirection")
            return f"<<( {inner} )>>" if has_rdf_12 else f"<< {inner} >>"
        parts = parts_of(term)
        if parts is None:
            raise UsageError(f"the graph holds {term!r}, which is no RDF term")
        self._given.setdefault(parts, term)
        kind, text, detail = parts
        if kind == "iri":
            return self._iri(text)
        if kind == "blank":
            return f"_:{text}"
        # rdflib lets half a surrogate pair into a label.
        quoted = f'"{_escaped(text.encode(errors="replace").decode(), _NOT_IN_STRING)}"'
        if kind == "tagged":
            return f"{quoted}@{detail}"
        return quoted if detail == XSD_STRING else f"{quoted}^^{self._iri(detail)}"

    def _iri(self, iri: str) -> str:
        split = _SPLIT_IRI.fullmatch(iri)
        if split and split[1] in self._prefixes:
            return f"{self._prefixes[split[1]]}:{split[2]}"
        return f"<{_escaped(iri, _NOT_IN_IRI)}>"
