"""Plants slips in published tables."""

import csv
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

from .owltime import Finding, Owltime, read, suspects
from .results import Counts, count, keep, print_table, share, total
from .sheet import Row, Sheet, edited_rows
from .table_slips import CENTURY_SLIPS, KINDS, Planted, drawn, in_copies, right_rows

UNTOUCHED = "rows without a slip"
LEAST_ROWS = 5
COLUMNS = {
    "Slips": count("slips"),
    "Found": share("found", "slips"),
    "Cell blamed first": share("blamed first", "in one cell"),
    "Singled-out cells that are wrong": share("rightly singled out", "singled out"),
    "`--unsafe` edits that restore": share("restored", "edits"),
    "Slips mended": share("restored", "slips"),
    "Right cells changed safely": count("safe harm"),
    "Right cells changed by `--unsafe`": count("unsafe harm"),
}


@dataclass
class Table:
    name: str
    sheet: Sheet
    start: int
    end: int
    right_rows: list[int]

    def blamed_cells(self, finding: Finding) -> list[tuple[int, int | None]]:
        """The line of each suspect, and its column if it is one of the two dates."""
        cells = []
        for suspect in finding["blame"]:
            side = re.search(r'[#:](start|hasBeginning|end|hasEnd)> "', suspect["triple"])
            column = None if not side else self.start if side[1] in ("start", "hasBeginning") else self.end
            cells.append((suspect["line"], column))
        return cells


def listed(listing: Path, folder: Path, only: str) -> Iterator[Table]:
    with listing.open(encoding="utf-8") as text:
        entries = list(csv.DictReader(text, delimiter="\t"))
    for entry in entries:
        name = f"{entry['repository'].replace('/', '+')}/{entry['path']}"
        if only not in name:
            continue
        table = opened(name, folder / name, entry["start"], entry["end"])
        if isinstance(table, str):
            print(f"skipped {name}: {table}", file=sys.stderr)
        else:
            yield table


def opened(name: str, file: Path, *headers: str) -> Table | str:
    """The table, or why it is of no use."""
    if file.suffix != ".csv":
        return "`fix` does not edit workbooks"
    if not file.exists():
        return "not in the folder"
    sheet = Sheet(read(file))
    known = [header.lstrip("\ufeff") for header in sheet.rows[0]]
    # Of a date in three columns, `Year+Month+Day`, the year is used.
    wanted = [header.split("+")[0] for header in headers]
    if not set(wanted) <= set(known):
        return "its columns have no headers"
    start, end = map(known.index, wanted)
    rows = right_rows(sheet, start, end)
    if len(rows) < LEAST_ROWS or start == end:
        return "too few rows with two plain dates"
    return Table(name, sheet, start, end, rows)


class Scorer:
    def __init__(self, owltime: Owltime, table: Table, folder: Path | None) -> None:
        header = table.sheet.rows[0]
        columns = f"start={header[table.start]},end={header[table.end]}".replace("\ufeff", "")
        self.owltime = Owltime(owltime.binary, owltime.folder, ".csv", ["--columns", columns])
        self.table, self.folder, self.counts = table, folder, defaultdict[str, Counts](Counts)
        # Nobody knows the truth of a row that had a finding when it was published.
        (errors,) = self.owltime.errors([table.sheet.text], or_implausible=True)
        lines = {suspect["line"] for error in errors for suspect in suspects(error)}
        flagged = {at for at, place in enumerate(table.sheet.places) if not lines.isdisjoint(place.lines)}
        self.doubtful_rows = flagged
        table.right_rows = [at for at in table.right_rows if at not in flagged]

    def score(self, copies: list[list[Planted]]) -> None:
        texts = [
            self.table.sheet.with_cells(
                {(slip.row, column): value for slip in copy for column, value in slip.cells.items()}
            )
            for copy in copies
        ]
        errors = self.owltime.errors(texts, or_implausible=True)
        fixed = {"safe": self.owltime.fixed(texts), "unsafe": self.owltime.fixed(texts, "--unsafe")}
        for at, (copy, text) in enumerate(zip(copies, texts, strict=True)):
            notes = [note for slip in copy for note in self.score_blame(slip, errors[at])]
            for mode, results in fixed.items():
                notes += self.score_edits(mode, copy, edited_rows(text, results[at]))
            if notes:
                planted = [self.described(slip) for slip in sorted(copy, key=lambda slip: slip.row)]
                name = f"{self.table.name.split('+')[0]} {Path(self.table.name).stem} {at}.csv"
                keep(self.folder, name, text, [" ".join(self.owltime.flags), *notes, "", *planted])

    def score_blame(self, slip: Planted, errors: list[Finding]) -> list[str]:
        counts, lines, notes = self.counts[slip.kind], self.table.sheet.places[slip.row].lines, []
        own = [error for error in errors if any(suspect["line"] in lines for suspect in suspects(error))]
        counts.update({"slips": 1, "found": int(bool(own)), "in one cell": int(len(slip.cells) == 1)})
        is_first = False
        for error in own:
            hits = [line in lines and column in slip.cells for line, column in self.table.blamed_cells(error)]
            is_first |= hits[:1] == [True]
            if error["confidence"] == "singled-out":
                counts.update({"singled out": len(hits), "rightly singled out": sum(hits)})
                if not all(hits):
                    notes.append(f"a right cell is singled out on {self.described(slip)}")
        counts["blamed first"] += is_first and len(slip.cells) == 1
        return notes

    def score_edits(self, mode: str, copy: list[Planted], edits: dict[int, Row]) -> list[str]:
        slips, notes = {slip.row: slip for slip in copy}, []
        for at, new in edits.items():
            if at in self.doubtful_rows:
                continue
            slip, old = slips.get(at), self.table.sheet.rows[at]
            counts = self.counts[slip.kind if slip else UNTOUCHED]
            differing = {column for column, value in enumerate(old) if new[column : column + 1] != (value,)}
            counts[f"{mode} harm"] += len(differing - set(slip.cells if slip else ()))
            if mode == "unsafe":
                counts.update({"edits": 1, "restored": int(new == old)})
            if new != old:
                place = self.described(slip) if slip else f"line {self.table.sheet.places[at].lines[0]}"
                notes.append(f"{mode} fix writes {self.span(new)} on {place}")
        return notes

    def span(self, row: Row) -> str:
        return f"{row[self.table.start]} to {row[self.table.end]}" if row else "no row"

    def described(self, slip: Planted) -> str:
        old = self.table.sheet.rows[slip.row]
        wrong = tuple(slip.cells.get(column, value) for column, value in enumerate(old))
        line = self.table.sheet.places[slip.row].lines[0]
        return f"line {line} ({slip.kind}): {self.span(wrong)}, was {self.span(old)}"


def measure(
    owltime: Owltime, tables: Iterator[Table], any_century: bool, seed: int, number: int, folder: Path | None
) -> int:
    rows, used = {kind: Counts() for kind in [*KINDS, UNTOUCHED]}, 0
    for table in tables:
        dice, scorer = Random(f"{seed}/{table.name}"), Scorer(owltime, table, folder)
        slips = drawn(table.sheet, table.right_rows, (table.start, table.end), number, any_century, dice)
        scorer.score(in_copies(slips, len(table.right_rows)))
        for kind, counts in scorer.counts.items():
            rows[kind] += counts
        used += 1
    if not used:
        sys.exit("no table of the list can be used")
    centuries = total({kind: rows[kind] for kind in CENTURY_SLIPS})
    print_table("Slip", {**rows, "mistyped century, both kinds": centuries, "all": total(rows)}, COLUMNS)
    print(f"\nTables: {used}")
    return total(rows)["safe harm"]
