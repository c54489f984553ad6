"""RDF terms: our own, those of rdflib and pyoxigraph, and the way between them and the native module."""

import importlib
import re
import sys
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import quote, unquote

from ._errors import UsageError

XSD = "http://www.w3.org/2001/XMLSchema#"
XSD_STRING = XSD + "string"
_CELL_NAMES = "urn:owltime:name:"

# A term of rdflib, of pyoxigraph or of this module, as the input or `terms=` decides.
Term: TypeAlias = Any
Triple: TypeAlias = tuple[Term, Term, Term]


@dataclass(frozen=True, slots=True)
class IRI:
    """An IRI. One that was made from a table's cell prints as that cell."""

    value: str

    def __str__(self) -> str:
        is_cell = self.value.startswith(_CELL_NAMES)
        return unquote(self.value.removeprefix(_CELL_NAMES)) if is_cell else self.value


@dataclass(frozen=True, slots=True)
class Blank:
    """A blank node, by its label."""

    value: str

    def __str__(self) -> str:
        return f"_:{self.value}"


@dataclass(frozen=True, slots=True)
class Literal:
    """A literal as it is written. A plain string has no datatype and no language."""

    value: str
    datatype: str | None = None
    language: str | None = None

    def __str__(self) -> str:
        return self.value


class Parts(NamedTuple):
    """A term as the native module has it."""

    kind: str
    text: str
    # The datatype of a `literal`, or the language of a `tagged` one.
    detail: str = ""


def is_from(library: str, value: object, *classes: str) -> bool:
    """Whether it has one of these classes. A library that is not imported has made no objects."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


# The label of a caller's blank node begins with this, which tells it from those of files.
_CALLERS = "py-"
_FILE_NUMBER = re.compile(rf"^f\d+-(?={_CALLERS})")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


def _escaped(label: str, pattern: str) -> str:
    return re.sub(pattern, lambda match: f"_{ord(match[0]):x}_", label)


def _iri(text: str) -> Parts:
    # rdflib allows `URIRef("reign")`, which a parser would resolve against the working folder.
    return Parts("iri", text if _SCHEME.match(text) else _CELL_NAMES + quote(text))


def _literal(text: str, datatype: str | None, language: str | None) -> Parts:
    if language:
        return Parts("tagged", text, language.lower())
    return Parts("literal", text, datatype or XSD_STRING)


def parts_of(term: Term) -> Parts | None:
    """The parts of a term of rdflib or pyoxigraph."""
    if is_from("rdflib", term, "URIRef"):
        return _iri(str(term))
    if is_from("rdflib", term, "BNode"):
        return Parts("blank", _CALLERS + _escaped(term, "[^A-Za-z0-9]"))
    if is_from("rdflib", term, "Literal"):
        return _literal(str(term), term.datatype and str(term.datatype), term.language)
    if is_from("pyoxigraph", term, "NamedNode"):
        return _iri(term.value)
    if is_from("pyoxigraph", term, "BlankNode"):
        return Parts("blank", _CALLERS + _escaped(term.value, "[^A-Za-z0-9]"))
    if is_from("pyoxigraph", term, "Literal"):
        return _literal(term.value, term.datatype.value, term.language)
    return None


def _own(kind: str, text: str, datatype: str | None, language: str | None) -> Term:
    if kind == "iri":
        return IRI(text)
    return Blank(text) if kind == "blank" else Literal(text, datatype, language)


def _rdflib(kind: str, text: str, datatype: str | None, language: str | None) -> Term:
    import rdflib

    if kind == "iri":
        return rdflib.URIRef(text)
    if kind == "blank":
        return rdflib.BNode(text)
    return rdflib.Literal(text, lang=language, datatype=datatype, normalize=False)


def _pyoxigraph(kind: str, text: str, datatype: str | None, language: str | None) -> Term:
    import pyoxigraph

    if kind == "iri":
        return pyoxigraph.NamedNode(text)
    if kind == "blank":
        return pyoxigraph.BlankNode(text)
    return pyoxigraph.Literal(
        text, datatype=pyoxigraph.NamedNode(datatype) if datatype else None, language=language
    )


_MAKERS = {"owltime": _own, "rdflib": _rdflib, "pyoxigraph": _pyoxigraph}


class Terms:
    """Gives the terms of results as one library has them."""

    def __init__(self, library: str, given: dict[Parts, Term]) -> None:
        """`given` has the caller's terms, which come back as the very objects that went in."""
        if library not in _MAKERS:
            raise UsageError(f"`terms` takes {', '.join(_MAKERS)}, not `{library}`")
        importlib.import_module(library)
        self._make, self._known = _MAKERS[library], given
        self._blank_labels: dict[Term, str] = {}

    def term(self, data: list[str] | None) -> Term:
        if data is None:
            return None
        kind, text, detail = data
        key = Parts(kind, _FILE_NUMBER.sub("", text) if kind == "blank" else text, detail)
        if key not in self._known:
            self._known[key] = self._new(kind, text, detail)
        if kind == "blank":
            self._blank_labels[self._known[key]] = text
        return self._known[key]

    def triple(self, data: list[list[str]]) -> Triple:
        subject, predicate, object_ = map(self.term, data)
        return subject, predicate, object_

    def _new(self, kind: str, text: str, detail: str) -> Term:
        datatype = detail if kind == "literal" and detail != XSD_STRING else None
        language = detail if kind == "tagged" else None
        try:
            return self._make(kind, text, datatype, language)
        except ValueError:
            # Files may have slips, such as a space in an IRI, that the library cannot hold.
            return _own(kind, text, datatype, language)

    def entity(self, term: Term) -> str | tuple[str]:
        """What the native module finds the entity by."""
        if isinstance(term, IRI):
            return f"<{term.value}>"
        if isinstance(term, Blank):
            return (term.value,)
        parts = parts_of(term)
        if parts is None and isinstance(term, str):
            return term
        if parts is not None and parts.kind == "iri":
            return f"<{parts.text}>"
        if parts is not None and parts.kind == "blank":
            return (self._blank_labels[term],) if term in self._blank_labels else f"_:{parts.text}"
        raise TypeError(f"an entity is a name, an IRI or a blank node, not {term!r}")
