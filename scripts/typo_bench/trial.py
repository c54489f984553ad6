"""Scores what `check` and `fix` make of statements of which some are known to be wrong."""

import sys
from dataclasses import dataclass
from pathlib import Path

from .owltime import Finding, Owltime, blamed, singled_out
from .results import Counts, keep
from .telling import HEAD, Statement, turtle


@dataclass(frozen=True)
class Trial:
    name: str
    kind: str
    truth: list[Statement]
    changes: dict[int, Statement]

    @property
    def text(self) -> str:
        return turtle([self.changes.get(at, statement) for at, statement in enumerate(self.truth)])

    @property
    def wrong_lines(self) -> set[int]:
        return {len(HEAD) + at for at in self.changes}

    def changed_lines(self, fixed: str) -> set[int]:
        left = set(fixed.splitlines())
        return {at for at, line in enumerate(self.text.splitlines()) if line not in left}

    def restored_lines(self, fixed: str) -> set[int]:
        left = set(fixed.splitlines())
        return {len(HEAD) + at for at in self.changes if str(self.truth[at]) in left}


def require_true(owltime: Owltime, trials: list[Trial]) -> None:
    """An error before the slip is a bug here or a false alarm there, and would spoil the figures."""
    texts = [turtle(trial.truth) for trial in trials]
    for text, errors in zip(texts, owltime.errors(texts), strict=True):
        if errors:
            sys.exit(f"{text}\nThis has no slip, and yet: {errors[0]['message']}")


def scored(
    owltime: Owltime, trials: list[Trial], errors: list[list[Finding]], folder: Path | None
) -> list[Counts]:
    texts = [trial.text for trial in trials]
    results = zip(trials, errors, owltime.fixed(texts), owltime.fixed(texts, "--unsafe"), strict=True)
    return [score(*result, folder) for result in results]


def score(trial: Trial, errors: list[Finding], safe: str, unsafe: str, folder: Path | None) -> Counts:
    wrong, singled = trial.wrong_lines, singled_out(errors)
    harm = {
        "singled out": singled - wrong,
        "changed by fix": trial.changed_lines(safe) - wrong,
        "changed by fix --unsafe": trial.changed_lines(unsafe) - wrong,
    }
    if any(harm.values()):
        lines = trial.text.splitlines()
        notes = [f"planted: {trial.kind}"]
        for at, statement in sorted(trial.changes.items()):
            notes.append(f"line {len(HEAD) + at + 1} is wrong: {statement}  # was {trial.truth[at]}")
        for what, places in harm.items():
            notes += [f"line {at + 1} is right, but {what}: {lines[at]}" for at in sorted(places)]
        keep(folder, f"{trial.name} {trial.kind}.ttl", trial.text, notes)
    return Counts(
        {
            "inputs": 1,
            "wrong lines": len(wrong),
            "blamed first": int(bool(blamed(errors, 1) & wrong)),
            "singled out": len(singled),
            "rightly singled out": len(singled & wrong),
            "with one singled out": int(bool(singled)),
            "safe harm": len(harm["changed by fix"]),
            "unsafe harm": len(harm["changed by fix --unsafe"]),
            "with unsafe harm": int(bool(harm["changed by fix --unsafe"])),
            "restored lines": len(trial.restored_lines(unsafe)),
            "restored": int(trial.restored_lines(unsafe) == wrong and not harm["changed by fix --unsafe"]),
        }
    )
