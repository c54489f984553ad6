"""Results that can be written as the command writes them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._errors import UsageError


class Formats:
    """Writes on request. For a pickle it writes every format but the timeline, which needs the graph."""

    def __init__(self, source: _native.Output | dict[str, bytes]) -> None:
        self._source = source
        self.names = list(source) if isinstance(source, dict) else source.formats

    def write(self, format: str) -> bytes:
        if format not in self.names:
            raise UsageError(f"this result has no format `{format}`; use one of {', '.join(self.names)}")
        return self._source[format] if isinstance(self._source, dict) else self._source.write(format)

    def __reduce__(self) -> tuple[Any, ...]:
        return Formats, ({name: self.write(name) for name in self.names if name != "html"},)

    def __deepcopy__(self, memo: object) -> Formats:
        return self


@dataclass(frozen=True)
class Result:
    _formats: Formats = field(repr=False, compare=False)

    def serialize(self, format: str | None = None) -> str:
        """What the command writes with this `--format`, or by default."""
        return self._formats.write(format or self._formats.names[0]).decode(errors="replace")

    def __str__(self) -> str:
        return self.serialize().rstrip("\n")
