"""Plants one slip in each of many small true stories."""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from .dates import exists
from .owltime import Finding, Owltime, is_contradiction
from .plots import made_up
from .results import Counts, count, print_table, share, total
from .story_slips import SLIPS
from .telling import Style, told
from .trial import Trial, require_true, scored

MOST_DRAWS = 500
COLUMNS = {
    "Stories": count("inputs"),
    "Right lines changed safely": count("safe harm"),
    "Singled-out lines that are wrong": share("rightly singled out", "singled out"),
    "Stories with one singled out": share("with one singled out", "inputs"),
    "`--unsafe` changes a right line": share("with unsafe harm", "inputs"),
    "`--unsafe` restores the story": share("restored", "inputs"),
}


def draws(seed: int, number: int) -> Iterator[Trial]:
    """A story has dice of its own, so that it is the same whatever becomes of the others."""
    dice, kind = Random(f"{seed}/{number}"), list(SLIPS)[number % len(SLIPS)]
    while True:
        truth = told(made_up(dice), Style.drawn(dice), dice)
        changes = {at: wrong for at, wrong in SLIPS[kind](truth, dice).items() if wrong != truth[at]}
        if changes and all(exists(wrong.value) for wrong in changes.values() if wrong.is_date):
            yield Trial(f"story {number}", kind, truth, changes)


def contradictory(owltime: Owltime, seed: int, number: int) -> list[tuple[Trial, list[Finding]]]:
    pending, found = [draws(seed, at) for at in range(number)], []
    for _ in range(MOST_DRAWS):
        trials = [next(source) for source in pending]
        results = zip(pending, trials, owltime.errors([trial.text for trial in trials]), strict=True)
        pending = []
        for source, trial, errors in results:
            if any(map(is_contradiction, errors)):
                found.append((trial, errors))
            else:
                pending.append(source)
        if not pending:
            return found
    sys.exit(f"no contradiction in {MOST_DRAWS} draws of: {next(pending[0]).kind}")


def measure(owltime: Owltime, seed: int, number: int, folder: Path | None) -> int:
    found = contradictory(owltime, seed, number)
    trials, rows = [trial for trial, _ in found], {kind: Counts() for kind in SLIPS}
    require_true(owltime, trials)
    scores = scored(owltime, trials, [errors for _, errors in found], folder)
    for trial, counts in zip(trials, scores, strict=True):
        rows[trial.kind] += counts
    print_table("Slip", {**rows, "all": total(rows)}, COLUMNS)
    return total(rows)["safe harm"]
