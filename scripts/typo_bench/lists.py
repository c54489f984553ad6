"""Plants slips in lists of many events under a few shared periods."""

from dataclasses import replace
from pathlib import Path
from random import Random

from . import dates
from .history import YEAR, History, new_year
from .owltime import Finding, Owltime, blamed
from .plots import PLACES, spans_within
from .results import Counts, count, keep, print_table, share, total
from .story_slips import Changes, dated, links, shifted_alike
from .telling import HEAD, Statement, Style, told
from .trial import Trial, require_true, scored

KINDS = ["wrong period", "wrong date", "record shifted", "wrong bound", "mixed"]
COLUMNS = {
    "Lists": count("inputs"),
    "Right lines changed safely": count("safe harm"),
    "Singled-out lines that are wrong": share("rightly singled out", "singled out"),
    "Lists with one singled out": share("with one singled out", "inputs"),
    "`--unsafe` changes a right line": share("with unsafe harm", "inputs"),
    "Wrong records in some blame": share("listed records", "wrong records"),
    "Findings": count("findings"),
    "Groups in the text": count("groups"),
}


def true_list(dice: Random) -> list[Statement]:
    periods, day = History(), new_year(dice.randint(1000, 1500)) + dice.randrange(YEAR)
    longest = dice.choice([8, 25, 50]) * YEAR
    for place in dice.sample(PLACES, dice.randint(3, 10)):
        day = periods.add(f"Period of {place}", day, day + dice.randint(longest // 4, longest)).end
    if dice.random() < 0.5:
        periods.chain(periods.things)
    events, most = History(), dice.choice([8, 20, 40])
    for period in periods.things:
        for span in spans_within(period, dice.randint(4, most), dice.choice([5, 2 * YEAR]), dice):
            events.add(f"Event at {dice.choice(PLACES)}", *span, period)
    if dice.random() < 0.5:
        dice.shuffle(events.things)
    style = replace(Style.drawn(dice), inverse=0, further_link=0)
    return told(periods, replace(style, date_omitted=0), dice) + told(events, style, dice)


def misfits(statements: list[Statement]) -> set[str]:
    """The records that are reversed or outside their period, worked out here and not by the binary."""
    values = {(line.record, line.role): line.value for line in statements if line.is_date}
    periods = {line.record: line.value[1:] for line in statements if line.predicate == "time:intervalDuring"}
    found = set()
    for (record, _), date in values.items():
        for owner in (record, periods.get(record, record)):
            start, end = values.get((owner, "start"), date), values.get((owner, "end"), date)
            if dates.is_before(date, start) or dates.is_before(end, date):
                found.add(record)
    return found


def slip_in(record: str, kind: str, truth: list[Statement], dice: Random) -> Changes:
    if kind == "wrong period":
        (at,) = (at for at in links(truth) if truth[at].record == record)
        return {at: truth[at].saying(f":{dice.choice(records(truth, 'period'))}")}
    places = [at for at in dated(truth) if truth[at].record == record]
    if not places:
        return {}
    if kind == "record shifted":
        return shifted_alike(truth, places, dice) if len(places) > 1 else {}
    at = dice.choice(places)
    wrong = dates.slipped(truth[at].value, dates.any_digit_slip, dice)
    return {at: truth[at].saying(wrong)} if wrong else {}


def records(statements: list[Statement], prefix: str) -> list[str]:
    return list(dict.fromkeys(line.record for line in statements if line.record.startswith(prefix)))


def drawn(seed: int, number: int) -> Trial:
    dice, kind = Random(f"{seed}/{number}"), KINDS[number % len(KINDS)]
    truth = true_list(dice)
    events = records(truth, "event")
    wanted = [kind] * max(2, round(len(events) * dice.choice([0.02, 0.05, 0.15])))
    if kind == "wrong bound":
        wanted = [kind]
    elif kind == "mixed":
        wanted = ["wrong bound", *dice.choices(KINDS[:3], k=len(wanted))]
    changes: Changes = {}
    for slip in wanted:
        changes |= new_misfit(slip, truth, changes, dice)
    return Trial(f"list {number}", kind, truth, changes)


def new_misfit(slip: str, truth: list[Statement], earlier: Changes, dice: Random) -> Changes:
    """A slip in a record that is still right, which shows with the earlier slips and without them."""
    taken = {statement.record for statement in earlier.values()}
    free = [
        name for name in records(truth, "period" if slip == "wrong bound" else "event") if name not in taken
    ]
    for _ in range(200):
        record = dice.choice(free)
        changes = slip_in(record, slip, truth, dice)
        if not all(dates.exists(wrong.value) for wrong in changes.values() if wrong.is_date):
            continue
        alone, together = (
            misfits([planted.get(at, line) for at, line in enumerate(truth)])
            for planted in (changes, earlier | changes)
        )
        if alone and (slip == "wrong bound" or record in together):
            return changes
    return {}


def listing(trial: Trial, errors: list[Finding], report: str, folder: Path | None) -> Counts:
    wrong = {statement.record for statement in trial.changes.values()}
    unlisted = wrong - {trial.truth[line - len(HEAD)].record for line in blamed(errors)}
    if unlisted:
        notes = [f"planted: {trial.kind}"] + [
            f"line {len(HEAD) + at + 1} is wrong, and its record in no blame: {line}  # was {trial.truth[at]}"
            for at, line in sorted(trial.changes.items())
            if line.record in unlisted
        ]
        keep(folder, f"{trial.name} unlisted.ttl", trial.text, notes)
    return Counts(
        {
            "wrong records": len(wrong),
            "listed records": len(wrong - unlisted),
            "findings": len(errors),
            "groups": sum(line.startswith("error[") for line in report.splitlines()),
        }
    )


def measure(owltime: Owltime, seed: int, number: int, folder: Path | None) -> int:
    trials, rows = [drawn(seed, at) for at in range(number)], {kind: Counts() for kind in KINDS}
    require_true(owltime, trials)
    found = owltime.errors([trial.text for trial in trials])
    for trial, errors, counts in zip(trials, found, scored(owltime, trials, found, folder), strict=True):
        rows[trial.kind] += counts + listing(trial, errors, owltime.report(trial.text), folder)
    print_table("Slip", {**rows, "all": total(rows)}, COLUMNS)
    return total(rows)["safe harm"]
