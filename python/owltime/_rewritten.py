"""Notes on findings that may come of how rdflib or pyoxigraph changed a literal before we saw it."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

from ._terms import XSD

_CHANGED_BY_RDFLIB = {
    XSD + name for name in ("date", "dateTime", "duration", "dayTimeDuration", "yearMonthDuration")
}
_OF_RDFLIB = (
    "rdflib rewrites literals as it parses: a date loses its zone, a day typed xsd:dateTime becomes its "
    "midnight, and P0.5Y becomes P0D; a finding cites such a type, so check the file itself, or set "
    "rdflib.NORMALIZE_LITERALS = False before parsing"
)
_OF_PYOXIGRAPH = (
    "a pyoxigraph Store holds every xsd:dateTimeStamp as an xsd:dateTime, which may be the cause of a "
    "`loose-value`; check the file itself"
)
NOTES = (_OF_RDFLIB, _OF_PYOXIGRAPH)


def notes(findings: list[dict[str, Any]]) -> list[str]:
    """`findings` are as the native module gives them."""
    found = []
    is_rewriting = getattr(sys.modules.get("rdflib"), "NORMALIZE_LITERALS", False)
    if is_rewriting and not _CHANGED_BY_RDFLIB.isdisjoint(_datatypes(findings, "rdflib")):
        found.append(_OF_RDFLIB)
    loose = [it for it in findings if it["code"] == "loose-value" and "dateTimeStamp" in it["message"]]
    if XSD + "dateTime" in _datatypes(loose, "pyoxigraph"):
        found.append(_OF_PYOXIGRAPH)
    return found


def _datatypes(findings: Iterable[dict[str, Any]], library: str) -> Iterator[str]:
    """Those of the literals that the findings cite from the copies of a library's graphs."""
    for finding in findings:
        for cited in finding["evidence"]:
            kind, _, datatype = cited["triple"][2]
            if kind == "literal" and cited["file"].startswith(f"<{library}>"):
                yield datatype
