"""Plants typos in a consistent copy of a Turtle file that has one statement a line."""

import re
import sys
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from random import Random

from .history import RELATIONS
from .owltime import Finding, Owltime, blamed, is_contradiction, singled_out, suspects
from .results import Counts, count, keep, print_table, share, total

COLUMNS = {
    "Typos": count("planted"),
    "Blamed first": share("blamed first", "planted"),
    "Mended safely": share("mended", "planted"),
    "As it was": share("as it was", "planted"),
}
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
    def __init__(self, owltime: Owltime, file: Path, folder: Path | None) -> None:
        self.owltime, self.folder = owltime, folder
        self.lines = self.consistent(file.read_text(encoding="utf-8").splitlines())
        self.matches = {
            kind: [(index, match) for index, line in enumerate(self.lines) if (match := pattern.search(line))]
            for kind, pattern in KINDS.items()
        }

    def errors(self, lines: list[str]) -> list[Finding]:
        return self.owltime.errors([joined(lines)])[0]

    def fixed(self, lines: list[str], *flags: str) -> list[str]:
        return self.owltime.fixed([joined(lines)], *flags)[0].splitlines()

    def consistent(self, lines: list[str]) -> list[str]:
        """The file after `fix --unsafe`, without the blamed lines that this leaves."""
        lines = self.fixed(lines, "--unsafe")
        while errors := self.errors(lines):
            drop_statement(lines, suspects(errors[0])[0]["line"] - 1)
        return lines

    def planted(self, typos: list[Typo]) -> list[str]:
        texts = {typo.index: typo.text for typo in typos}
        return [texts.get(index, line) for index, line in enumerate(self.lines)]

    def draw(self, kind: str, dice: Random) -> Typo:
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
            if errors and all(map(is_contradiction, errors)):
                return typo

    def trial(self, name: str, typos: list[Typo], rows: dict[str, Counts]) -> Counts:
        """Adds each typo to the row of its kind, and gives the counts that belong to no typo."""
        lines, wrong = self.planted(typos), {typo.index for typo in typos}
        errors, changed = self.errors(lines), changes(lines, self.fixed(lines))
        for typo in typos:
            counts = rows[typo.kind]
            counts["planted"] += 1
            counts["blamed first"] += typo.index in blamed(errors, 1)
            counts["mended"] += typo.index in changed
            counts["as it was"] += self.lines[typo.index] in changed.get(typo.index, [])
        # Dropping the last line of a subject moves its full stop to the line before.
        harmed = [
            index
            for index in sorted(changed.keys() - wrong)
            if not any(new.rstrip(" ;.") == lines[index].rstrip(" ;.") for new in changed[index])
        ]
        singled = singled_out(errors)
        for index in harmed:
            print(f"changed a right line, {index + 1}, among {typos}", file=sys.stderr)
        if harmed or singled - wrong:
            notes = [f"line {at + 1} is wrong: {lines[at]}  # was {self.lines[at]}" for at in sorted(wrong)]
            for what, places in (("singled out", sorted(singled - wrong)), ("changed by fix", harmed)):
                notes += [f"line {at + 1} is right, but {what}: {lines[at]}" for at in places]
            keep(self.folder, f"{name}.ttl", joined(lines), notes)
        return Counts(
            {
                "safe harm": len(harmed),
                "singled out": len(singled),
                "rightly singled out": len(singled & wrong),
            }
        )


def joined(lines: list[str]) -> str:
    return "\n".join(lines) + "\n"


def drop_statement(lines: list[str], index: int) -> None:
    """Leaves the subject or the full stop, if the rest of a `;` list needs it."""
    line = lines[index].rstrip()
    has_subject, is_last = not line[0].isspace(), line.endswith(".")
    if has_subject == is_last:
        del lines[index]
    else:
        # A list that begins on this line gets a harmless triple, as it may lose all its others too.
        lines[index] = "  ." if is_last else f"{line.split()[0]} a <urn:example:Thing> ;"


def mistyped(number: str, dice: Random) -> str:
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
    blocks = SequenceMatcher(None, old, new).get_opcodes() if old != new else []
    return {index: new[c:d] for tag, a, b, c, d in blocks if tag != "equal" for index in range(a, b)}


def measure(owltime: Owltime, file: Path, seed: int, number: int, folder: Path | None) -> int:
    bench, dice, harm = Bench(owltime, file, folder), Random(seed), 0
    kinds = [kind for kind in KINDS if bench.matches[kind]]
    typos = [bench.draw(kinds[at % len(kinds)], dice) for at in range(number)]
    for size in (1, 10):
        rows, overall = {kind: Counts() for kind in kinds}, Counts()
        for start in range(0, len(typos), size):
            together = {typo.index: typo for typo in typos[start : start + size]}
            overall += bench.trial(f"{size} at once {start}", list(together.values()), rows)
        print_table(f"{size} at once", {**rows, "all": total(rows)}, COLUMNS)
        print(f"\nSingled-out lines that are wrong: {share('rightly singled out', 'singled out')(overall)}\n")
        harm += overall["safe harm"]
    print(f"Right lines changed: {harm}")
    return harm
