#!/usr/bin/env python3
"""Plants seeded typos in a consistent copy of a Turtle file, and counts how they are blamed and mended.

The file must have one statement a line. A typo that leaves the graph consistent is drawn again.
Fails if a safe repair changes a line that was right.
"""

import argparse
import difflib
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RELATIONS = ["Before", "After", "Meets", "MetBy", "Overlaps", "OverlappedBy", "Starts", "StartedBy"]
RELATIONS += ["During", "Contains", "Finishes", "FinishedBy", "Equals"]
# The group `token` is what a typo of that kind changes.
KINDS = {
    "relation": re.compile(r"time:interval(?P<token>[A-Z]\w+) \w*:\w"),
    "object": re.compile(r"time:interval[A-Z]\w+ (?P<token>\w*:[\w-]+)"),
    "endpoint": re.compile(r"time:has(?:Beginning|End) (?P<token>\w*:[\w-]+)"),
    "number": re.compile(r'time:(?:numericPosition|inXSD\w+) "?(?P<token>\d[\d.]*\d|\d)'),
}


@dataclass(frozen=True)
class Typo:
    kind: str
    index: int
    text: str


class Bench:
    def __init__(self, binary: Path, file: Path, folder: Path) -> None:
        self.binary, self.copy = binary, folder / "copy.ttl"
        self.lines = self.consistent(file.read_text(encoding="utf-8").splitlines())
        self.matches = {
            kind: [(index, match) for index, line in enumerate(self.lines) if (match := pattern.search(line))]
            for kind, pattern in KINDS.items()
        }

    def run(self, lines: list[str], *args: str) -> str:
        self.copy.write_text("\n".join(lines) + "\n", encoding="utf-8")
        done = subprocess.run([self.binary, *args, self.copy], capture_output=True, text=True, check=False)
        if done.returncode > 1:
            sys.exit(done.stderr)
        return done.stdout

    def errors(self, lines: list[str]) -> list[dict[str, Any]]:
        findings = json.loads(self.run(lines, "check", "--format", "json"))["findings"]
        return [finding for finding in findings if finding["severity"] == "error"]

    def fixed(self, lines: list[str], *flags: str) -> list[str]:
        self.run(lines, "fix", "--write", *flags)
        return self.copy.read_text(encoding="utf-8").splitlines()

    def consistent(self, lines: list[str]) -> list[str]:
        """The file after `fix --unsafe`, without the blamed lines that this leaves."""
        lines = self.fixed(lines, "--unsafe")
        while errors := self.errors(lines):
            del lines[errors[0]["blame"][0]["line"] - 1]
        return lines

    def planted(self, typos: list[Typo]) -> list[str]:
        texts = {typo.index: typo.text for typo in typos}
        return [texts.get(index, line) for index, line in enumerate(self.lines)]

    def draw(self, kind: str, dice: random.Random) -> Typo:
        while True:
            index, match = dice.choice(self.matches[kind])
            if kind == "relation":
                wrong = dice.choice(RELATIONS)
            elif kind == "number":
                wrong = mistyped(match["token"], dice)
            else:
                wrong = dice.choice(self.matches[kind])[1]["token"]
            line = self.lines[index]
            typo = Typo(kind, index, line[: match.start("token")] + wrong + line[match.end("token") :])
            errors = self.errors(self.planted([typo]))
            if errors and all(error["code"] != "invalid-value" for error in errors):
                return typo

    def trial(self, typos: list[Typo]) -> Counter[tuple[str, str]]:
        lines, counts = self.planted(typos), Counter[tuple[str, str]]()
        blamed = {error["blame"][0]["line"] - 1 for error in self.errors(lines) if error["blame"]}
        changed = changes(lines, self.fixed(lines))
        for typo in typos:
            counts[typo.kind, "planted"] += 1
            counts[typo.kind, "blamed first"] += typo.index in blamed
            counts[typo.kind, "mended"] += typo.index in changed
            counts[typo.kind, "as it was"] += self.lines[typo.index] in changed.get(typo.index, [])
        for index in changed.keys() - {typo.index for typo in typos}:
            # Dropping the last line of a subject moves its full stop to the line before.
            if not any(new.rstrip(" ;.") == lines[index].rstrip(" ;.") for new in changed[index]):
                counts["all", "right lines changed"] += 1
                print(f"changed a right line, {index + 1}, among {typos}", file=sys.stderr)
        return counts


def mistyped(number: str, dice: random.Random) -> str:
    """With one digit changed, or the decimal point moved."""
    whole, point, fraction = number.partition(".")
    if point and dice.random() < 0.5:
        if len(whole) > 1 and dice.random() < 0.5:
            return f"{whole[:-1]}.{whole[-1]}{fraction}"
        return f"{whole}{fraction[:1]}.{fraction[1:] or 0}"
    at = dice.choice([at for at, digit in enumerate(number) if digit.isdigit()])
    return f"{number[:at]}{dice.randrange(10)}{number[at + 1 :]}"


def changes(old: list[str], new: list[str]) -> dict[int, list[str]]:
    """For each old line that changed, the lines that stand in its place."""
    blocks = difflib.SequenceMatcher(None, old, new).get_opcodes()
    return {index: new[c:d] for tag, a, b, c, d in blocks if tag != "equal" for index in range(a, b)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--typos", type=int, default=200, help="how many to plant in all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/owltime")
    args = parser.parse_args()
    dice, columns, harm = random.Random(args.seed), ["blamed first", "mended", "as it was"], 0
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.binary, args.file, Path(folder))
        kinds = [kind for kind in KINDS if bench.matches[kind]]
        typos = [bench.draw(kinds[at % len(kinds)], dice) for at in range(args.typos)]
        print(
            "| At once | Kind | Typos | Blamed first | Mended safely | As it was |\n|---|---|---|---|---|---|"
        )
        for size in (1, 10):
            counts = Counter[tuple[str, str]]()
            for start in range(0, len(typos), size):
                counts += bench.trial(
                    list({typo.index: typo for typo in typos[start : start + size]}.values())
                )
            for column in ["planted", *columns]:
                counts["all", column] = sum(counts[kind, column] for kind in kinds)
            for kind in [*kinds, "all"]:
                shares = [f"{counts[kind, column] / counts[kind, 'planted']:.0%}" for column in columns]
                print(f"| {size} | {kind} | {counts[kind, 'planted']} | {' | '.join(shares)} |", flush=True)
            harm += counts["all", "right lines changed"]
    print(f"\nRight lines changed: {harm}")
    return int(harm > 0)


if __name__ == "__main__":
    sys.exit(main())
