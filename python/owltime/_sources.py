"""Whatever a caller gives as input, as the paths and documents that the native module reads."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

from . import _frames, _native, _stores
from ._errors import UsageError
from ._terms import Parts, Term, Terms, is_from


@dataclass(frozen=True)
class Text:
    """A document in memory. `name` stands for its file in findings."""

    content: str | bytes
    name: str = "<text>"


# The graphs and frames of the optional libraries are all iterable, and are not named so as not to need them.
Source: TypeAlias = str | os.PathLike[str] | bytes | Text | IO[str] | IO[bytes] | Iterable[Any]

_LOOKS_LIKE_TEXT = re.compile(r"[\n\r]|^\ufeff?\s*([<{\[]|_:|@prefix\s|@base\s|prefix\s.*<|base\s+<)", re.I)
_URL = re.compile(r"(https?|ftp)://", re.I)


def _is_text(string: str) -> bool:
    """Whether a string is a document, and not the path of one."""
    return bool(_LOOKS_LIKE_TEXT.search(string)) and not os.path.exists(string)


def _flattened(source: Any) -> Iterator[Any]:
    if is_from("rdflib", source, "URIRef", "BNode", "Literal") or is_from("pyoxigraph", source, "NamedNode"):
        raise TypeError(
            f"{source!r} is a term, not an input; the input comes first, and triples need a graph"
        )
    if is_from("rdflib.query", source, "Result") and source.graph is not None:
        source = source.graph
    if isinstance(source, str) and _is_text(source) or isinstance(source, bytes | bytearray):
        yield Text(source if isinstance(source, str) else bytes(source))
    elif isinstance(source, str) and _URL.match(source):
        raise UsageError(f"owltime fetches nothing; download {source} and give the file")
    elif isinstance(source, os.PathLike | str):
        yield os.fsdecode(source)
    elif isinstance(source, Text) or _stores.library_of(source) or is_from("pandas", source, "DataFrame"):
        yield source
    elif hasattr(source, "read"):
        name = getattr(source, "name", None)
        yield Text(source.read(), name if isinstance(name, str) else "<stream>")
    elif isinstance(source, Iterable) and not isinstance(source, Mapping):
        for item in source:
            yield from _flattened(item)
    else:
        kind = type(source)
        if kind.__module__.startswith("owltime."):
            raise TypeError(
                f"an owltime.{kind.__name__} is no input; a loaded graph has the calls as methods"
            )
        raise TypeError(
            f"cannot read a {kind.__name__}; give a path, text, an open file, an rdflib Graph or "
            "Dataset, a pyoxigraph Store or Dataset, a pandas DataFrame, or a list of them"
        )


class Sources:
    """The inputs of one call, and what it takes to give results in the caller's own terms."""

    def __init__(self, source: Source, library: str | None, each: bool = False) -> None:
        items = list(_flattened(source))
        if not items:
            raise UsageError("there is no input: the list is empty")
        self._inputs: list[str | tuple[str, bytes]] = []
        self._names: Counter[str] = Counter()
        self._rows: dict[str, dict[int, Any]] = {}
        given: dict[Parts, Term] = {}
        for item in items:
            if isinstance(item, str):
                self._inputs.append(item)
            elif isinstance(item, Text):
                self._add(item.name, item.content)
            elif is_from("pandas", item, "DataFrame"):
                text, labels = _frames.as_csv(item)
                self._rows[self._add("DataFrame.csv", text)] = labels
        graphs = [item for item in items if _stores.library_of(item)]
        for together in [[graph] for graph in graphs] if each or not graphs else [graphs]:
            self._add(f"<{_stores.library_of(together[0])}>", _stores.Document(together, given).text())
        library = library or next(map(_stores.library_of, graphs), None) or "owltime"
        is_one_library = all(_stores.library_of(graph) == library for graph in graphs)
        self.terms = Terms(library, given if is_one_library else _only_of(library, given))
        self.are_files = all(isinstance(item, str) for item in items)

    def _add(self, name: str, content: str | bytes) -> str:
        """Gives the name, made unique."""
        self._names[name] += 1
        if self._names[name] > 1:
            stem, ending = os.path.splitext(name)
            name = f"{stem}-{self._names[name]}{ending}"
        self._inputs.append((name, content.encode() if isinstance(content, str) else content))
        return name

    def take(self) -> _native.Inputs:
        """Hands the inputs over, so that no second copy of the documents stays in memory."""
        inputs, self._inputs = self._inputs, []
        return _native.Inputs(inputs)

    def row(self, file: str, line: int | None) -> Any:
        """The index label, if the line is a row of a DataFrame."""
        return self._rows.get(file, {}).get(line or 0)


def _only_of(library: str, given: dict[Parts, Term]) -> dict[Parts, Term]:
    return {parts: term for parts, term in given.items() if type(term).__module__.startswith(library)}
