"""Draws slips in a right row of a table: those that reverse it, or any mistyped century."""

import re
from dataclasses import dataclass
from random import Random

from . import dates
from .sheet import Row, Sheet

# Shorter numbers are mostly codes for "unknown", such as 0 and -9.
PLAIN_DATE = re.compile(r"\d{4}(-\d\d?(-\d\d?([T ].*)?)?)?")
CENTURY_SLIPS: dict[str, dates.Slip] = {
    "century off by one": dates.next_century,
    "any digit of the century": dates.wrong_century_digit,
}
CELL_SLIPS: dict[str, dates.Slip] = {
    **CENTURY_SLIPS,
    "other digit": dates.wrong_later_digit,
    "digits exchanged": dates.digits_exchanged,
    "digit lost or doubled": dates.digit_lost_or_doubled,
    "last year in January": dates.last_year_in_january,
}
KINDS = [*CELL_SLIPS, "cells exchanged"]
LEAST_DISTANCE = 20


@dataclass
class Planted:
    kind: str
    row: int
    cells: dict[int, str]


def right_rows(sheet: Sheet, start: int, end: int) -> list[int]:
    def is_right(row: Row) -> bool:
        if len(row) != len(sheet.rows[0]):
            return False
        is_dated = all(PLAIN_DATE.fullmatch(row[at]) and dates.exists(row[at]) for at in (start, end))
        return is_dated and not dates.is_before(row[end], row[start])

    return [at for at, row in enumerate(sheet.rows) if is_right(row)]


def slipped(kind: str, row: Row, sides: tuple[int, int], any_century: bool, dice: Random) -> dict[int, str]:
    start, end = sides
    cells = {start: row[end], end: row[start]}
    if kind in CELL_SLIPS:
        column = dice.choice([start, end])
        wrong = dates.slipped(row[column], CELL_SLIPS[kind], dice)
        cells = {column: wrong} if wrong else {}
    is_reversed = dates.is_before(cells.get(end, row[end]), cells.get(start, row[start]))
    return cells if is_reversed or any_century else {}


def drawn(
    sheet: Sheet, rows: list[int], sides: tuple[int, int], number: int, any_century: bool, dice: Random
) -> list[Planted]:
    """Up to `number` of each kind, in different rows. A table may have no room for some kind."""
    slips: list[Planted] = []
    for kind in CENTURY_SLIPS if any_century else KINDS:
        found: dict[int, Planted] = {}
        for _ in range(200 * number):
            row = dice.choice(rows)
            if cells := slipped(kind, sheet.rows[row], sides, any_century, dice):
                found.setdefault(row, Planted(kind, row, cells))
            if len(found) == number:
                break
        slips += found.values()
    dice.shuffle(slips)
    return slips


def in_copies(slips: list[Planted], rows: int) -> list[list[Planted]]:
    """Shares them out, far apart and in at most 1% of the rows, so that a column stays as it was."""
    copies: list[list[Planted]] = []
    for slip in slips:
        for copy in copies:
            if len(copy) < rows // 100 and all(abs(slip.row - other.row) >= LEAST_DISTANCE for other in copy):
                copy.append(slip)
                break
        else:
            copies.append([slip])
    return copies
