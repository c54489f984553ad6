"""Prints the figures, and saves the inputs that went badly."""

from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path

from .owltime import write

Counts = Counter[str]
Column = Callable[[Counts], str]


def count(name: str) -> Column:
    return lambda counts: str(counts[name])


def share(part: str, whole: str) -> Column:
    def cell(counts: Counts) -> str:
        if not counts[whole]:
            return "-"
        return f"{counts[part] / counts[whole]:.1%} ({counts[part]}/{counts[whole]})"

    return cell


def total(rows: Mapping[str, Counts]) -> Counts:
    return sum(rows.values(), Counts())


def print_table(heading: str, rows: Mapping[str, Counts], columns: Mapping[str, Column]) -> None:
    print(f"| {heading} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for name, counts in rows.items():
        print(f"| {name} | {' | '.join(column(counts) for column in columns.values())} |", flush=True)


def keep(folder: Path | None, name: str, text: str, notes: list[str]) -> None:
    """The notes go in a file of their own, so that the input stays as it was judged."""
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        file = folder / name.replace(",", "").replace(" ", "-")
        write(file, text)
        write(file.with_suffix(".txt"), "\n".join(notes) + "\n")
