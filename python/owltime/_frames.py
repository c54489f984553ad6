"""A pandas DataFrame as CSV, for the reader of tables."""

from __future__ import annotations

import csv
import datetime
import io
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


def as_csv(frame: pandas.DataFrame) -> tuple[str, dict[int, Any]]:
    """The text, and the index label of the row that begins on each line."""
    headers = [_header(name) for name in frame.columns]
    columns: list[Any] = [frame.iloc[:, at] for at in range(len(headers))]
    for level, name in reversed(list(enumerate(frame.index.names))):
        if name is not None and _header(name) not in headers:
            headers.insert(0, _header(name))
            columns.insert(0, frame.index.get_level_values(level))
    out, labels, line = io.StringIO(), {}, 2 + _breaks(headers)
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(headers)
    for label, *row in zip(frame.index, *map(_cells, columns), strict=True):
        writer.writerow(row)
        labels[line] = label
        line += 1 + _breaks(row)
    return out.getvalue(), labels


def _header(name: object) -> str:
    return _text(" ".join(map(str, name)).strip() if isinstance(name, tuple) else name)


def _text(value: object) -> str:
    return str(value).replace("\r\n", "\n").replace("\r", "\n")


def _breaks(cells: list[str]) -> int:
    return "".join(cells).count("\n")


def _cells(column: pandas.Series[Any]) -> list[str]:
    values = [None if is_missing else value for value, is_missing in zip(column, column.isna(), strict=True)]
    # pandas has no type for days: it holds them as midnights.
    are_days = all(_is_midnight(value) for value in values if isinstance(value, datetime.datetime))
    return [_cell(value, are_days) for value in values]


def _is_midnight(moment: datetime.datetime) -> bool:
    return moment.tzinfo is None and moment.isoformat().endswith("T00:00:00")


def _cell(value: object, are_days: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat().partition("T")[0] if are_days else value.isoformat()
    # One missing value turns a column of whole numbers into floats.
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return _text(value)
