"""Exceptions, and the warning that carries notes."""

from __future__ import annotations

import inspect
import json
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._report import Report


class Error(Exception):
    """Why a call gave no answer. Findings are not errors."""

    file: str | None = None
    line: int | None = None
    column: int | None = None


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file or folder."""


class ParseError(Error, ValueError):
    """An input or a query is not well formed, or a table has no dates."""


class UsageError(Error, ValueError):
    """An argument makes no sense."""


class LimitError(Error):
    """An input, a result or the time for a query is past a limit."""


class UndecidedError(Error):
    """A search ran out of budget before it found the answer."""


class InconsistentError(Error):
    """The input contradicts itself, so anything would follow from it."""

    report: Report


class Note(UserWarning):
    """Something that an answer leaves out of account."""


_BY_KIND: dict[str, type[Error]] = {
    "Io": FileError,
    "NotFound": MissingFileError,
    "Syntax": ParseError,
    "NoDates": ParseError,
    "Usage": UsageError,
    "Limit": LimitError,
    "Undecided": UndecidedError,
    "Inconsistent": InconsistentError,
}


def exception(data: dict[str, Any]) -> Error:
    error = _BY_KIND.get(data["kind"], Error)(data["message"])
    error.file, error.line, error.column = data.get("file"), data.get("line"), data.get("column")
    return error


def from_json(text: str) -> Error:
    """The native module raises what this gives."""
    return exception(json.loads(text))


def tell(notes: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note, Note, stacklevel=level)
