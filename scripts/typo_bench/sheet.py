"""A CSV file in which single cells can be replaced, leaving every other byte."""

import csv
import io
import re
from dataclasses import dataclass
from difflib import SequenceMatcher

CELL = re.compile(r'(?:"(?P<quoted>(?:[^"]|"")*)"|(?P<plain>[^,\r\n]*))(?P<after>,|\r\n?|\n|\Z)')
Row = tuple[str, ...]


@dataclass(frozen=True)
class Place:
    """Of a row: its offset in the text, and its lines counted from 1."""

    offset: int
    lines: range


class Sheet:
    def __init__(self, text: str) -> None:
        self.text, self.rows, self.places = text, list[Row](), list[Place]()
        lines = io.StringIO(text, newline="").readlines()
        reader, offset, done = csv.reader(lines), 0, 0
        for row in reader:
            self.rows.append(tuple(row))
            self.places.append(Place(offset, range(done + 1, reader.line_num + 1)))
            offset += sum(map(len, lines[done : reader.line_num]))
            done = reader.line_num

    def span(self, row: int, column: int) -> tuple[int, int]:
        cells = CELL.finditer(self.text, self.places[row].offset)
        cell = next(cell for at, cell in enumerate(cells) if at == column)
        return cell.span("plain" if cell["quoted"] is None else "quoted")

    def with_cells(self, values: dict[tuple[int, int], str]) -> str:
        parts, done = [], 0
        for (row, column), value in sorted(values.items()):
            start, end = self.span(row, column)
            parts += [self.text[done:start], value]
            done = end
        return "".join([*parts, self.text[done:]])


def rows_of(text: str) -> list[Row]:
    return list(map(tuple, csv.reader(io.StringIO(text, newline=""))))


def edited_rows(before: str, after: str) -> dict[int, Row]:
    """What each changed row became. A dropped row is empty."""
    if before == after:
        return {}
    old, new = rows_of(before), rows_of(after)
    if len(old) == len(new):
        return {at: row for at, row in enumerate(new) if row != old[at]}
    edits: dict[int, Row] = {}
    for tag, a, b, c, d in SequenceMatcher(None, old, new).get_opcodes():
        if tag != "equal":
            edits |= {at: new[c + at - a] if c + at - a < d else () for at in range(a, b)}
    return edits
