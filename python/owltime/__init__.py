"""Checks and reasons over the dates and periods in RDF and tables.

>>> import owltime
>>> owltime.check("<urn:a> <http://www.w3.org/2006/time#before> <urn:a> .").verdict
'invalid'
"""

from ._calls import check, facts, fix, infer, map, query, relate, timeline, when
from ._errors import (
    Error,
    FileError,
    InconsistentError,
    LimitError,
    MissingFileError,
    Note,
    ParseError,
    UndecidedError,
    UsageError,
)
from ._graph import Graph, load
from ._native import VERSION
from ._report import Checked, Evidence, Finding, Fixed, Repair, Report
from ._results import Answers, Fact, Lasting, Length, Limit, Listing, Proposal, Relations, When, Window
from ._sources import Text
from ._terms import IRI, Blank, Literal

__version__ = VERSION

__all__ = [
    "IRI",
    "Answers",
    "Blank",
    "Checked",
    "Error",
    "Evidence",
    "Fact",
    "FileError",
    "Finding",
    "Fixed",
    "Graph",
    "InconsistentError",
    "Lasting",
    "Length",
    "Limit",
    "LimitError",
    "Listing",
    "Literal",
    "MissingFileError",
    "Note",
    "ParseError",
    "Proposal",
    "Relations",
    "Repair",
    "Report",
    "Text",
    "UndecidedError",
    "UsageError",
    "When",
    "Window",
    "check",
    "facts",
    "fix",
    "infer",
    "load",
    "map",
    "query",
    "relate",
    "timeline",
    "when",
]
