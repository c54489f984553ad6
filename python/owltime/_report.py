"""What `check` and `fix` give."""

from __future__ import annotations

import html
import json
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native, _rewritten
from ._errors import Error, exception
from ._formats import Formats, Result
from ._sources import Sources
from ._terms import Term, Triple


@dataclass(frozen=True)
class Evidence:
    """A triple of the input, and where it stands."""

    triple: Triple
    file: str
    line: int | None
    column: int | None
    # What the triple adds to the argument, in words.
    says: str | None
    # The index label, if the triple comes from a row of a DataFrame.
    row: Any
    # In a workbook: the sheet, and the cell, such as `C4`, or the cells of a whole row.
    sheet: str | None = None
    cell: str | None = None


@dataclass(frozen=True)
class Repair:
    """A change that was tried, and that removed its finding and brought no new contradiction."""

    safe: bool
    remove: list[Triple]
    add: list[Triple]


@dataclass(frozen=True)
class Finding:
    """One mistake in the input, or one thing that was not checked."""

    code: str
    severity: Literal["error", "warning"]
    message: str
    help: str | None = field(repr=False)
    focus: Term | None = field(repr=False)
    # The triples behind it, in an order that reads as an argument.
    evidence: list[Evidence] = field(repr=False)
    # The triples that the whole graph speaks against, the likeliest first.
    blame: list[Evidence] = field(repr=False)
    confidence: Literal["singled-out", "tied", "guess"] = field(repr=False)
    repair: Repair | None = field(repr=False)
    # The expectation that is broken, or a rule that takes part.
    rule: Term | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return f"{self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True)
class Checked:
    """How much was checked."""

    files: int
    triples: int
    temporal_triples: int
    entities: int
    dated_entities: int


@dataclass(frozen=True, repr=False)
class Report(Result):
    """The result of a check. It prints as the command's text, and shows in a notebook as the timeline."""

    verdict: Literal["valid", "invalid", "undecided"]
    findings: list[Finding]
    checked: Checked
    # Sentences on what was not checked.
    notes: list[str]
    vocabularies: list[str]
    # With `each=True`, why some inputs could not be checked.
    errors: list[Error] = field(compare=False)

    def __str__(self) -> str:
        *lines, summary = self.serialize().rstrip("\n").split("\n")
        own = [f"note: {note}" for note in self.notes if note in _rewritten.NOTES]
        return "\n".join([*lines, *own, summary])

    def __bool__(self) -> bool:
        raise TypeError('a report is neither true nor false; test `.verdict == "valid"` or `.findings`')

    def __repr__(self) -> str:
        errors = sum(finding.severity == "error" for finding in self.findings)
        return f"<owltime.Report {self.verdict}: errors={errors}, warnings={len(self.findings) - errors}>"

    def _repr_html_(self) -> str:
        if "html" not in self._formats.names:
            return f"<pre>{html.escape(str(self))}</pre>"
        # The frame keeps the page's styles and keys apart from the notebook's.
        return (
            '<iframe title="owltime timeline" sandbox="allow-scripts" '
            f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(self.serialize("html"))}">'
            "</iframe>"
        )


@dataclass(frozen=True, repr=False)
class Fixed(Result):
    """The result of `fix`. It prints as a diff."""

    # The new text of each input that changes, by its name.
    files: dict[str, str]
    mended: list[Finding]
    # Each finding of the result. One that has a repair comes with the reason that it was not made.
    left: list[tuple[Finding, str | None]]
    report: Report

    def __repr__(self) -> str:
        return f"<owltime.Fixed {self.report.verdict}: mended={len(self.mended)}, left={len(self.left)}>"


def evidence(items: list[dict[str, Any]], sources: Sources) -> list[Evidence]:
    def one(triple: list[list[str]], **rest: Any) -> Evidence:
        return Evidence(sources.terms.triple(triple), row=sources.row(rest["file"], rest["line"]), **rest)

    return [one(**item) for item in items]


def _finding(data: dict[str, Any], sources: Sources) -> Finding:
    if repair := data["repair"]:
        remove, add = (list(map(sources.terms.triple, repair[side])) for side in ("remove", "add"))
        data["repair"] = Repair(repair["safe"], remove, add)
    data["focus"], data["rule"] = sources.terms.term(data["focus"]), sources.terms.term(data["rule"])
    data["evidence"], data["blame"] = evidence(data["evidence"], sources), evidence(data["blame"], sources)
    return Finding(**data)


def report(output: _native.Output, sources: Sources) -> Report:
    data = json.loads(output.data)
    data["notes"] += _rewritten.notes(data["findings"])
    data["findings"] = [_finding(finding, sources) for finding in data["findings"]]
    data["checked"] = Checked(**data["checked"])
    data["errors"] = [exception(error) for error in data["errors"]]
    return Report(Formats(output), **data)


def fixed(output: _native.Output, result: Report, sources: Sources) -> Fixed:
    data = json.loads(output.data)
    mended = [_finding(finding, sources) for finding in data["mended"]]
    left = list(zip(result.findings, data["reasons"], strict=True))
    return Fixed(Formats(output), dict(data["files"]), mended, left, result)
