"""Makes up small histories."""

from collections.abc import Callable
from random import Random

from .history import YEAR, History, Thing, new_year

PEOPLE = "Aldric Berenice Casimir Dagny Edmund Fenna Godric Helena Ivo Jorunn Leofric Mirela".split()
PLACES = "Ashford Brindle Corve Dunmere Eastwick Fallow Greyford Holt Isley Kestrel Lorne Marl".split()


def spans_within(outer: Thing, number: int, longest: int, dice: Random) -> list[tuple[int, int]]:
    """Spans of at most `longest` days, in order and apart, strictly inside `outer`."""
    room = range(outer.start + 1, outer.end - 3, 3)
    starts = sorted(dice.sample(room, min(number, len(room))))
    limits = [*starts[1:], outer.end]
    return [
        (start, start + dice.randint(1, min(longest, limit - start - 1)))
        for start, limit in zip(starts, limits, strict=False)
    ]


def reigns(history: History, day: int, dice: Random) -> None:
    line = []
    for ruler in dice.sample(PEOPLE, dice.randint(3, 7)):
        line.append(history.add(f"Reign of {ruler}", day, day + dice.randint(YEAR // 2, 35 * YEAR)))
        day = line[-1].end + (dice.randint(20, 3 * YEAR) if dice.random() < 0.15 else 0)
    history.chain(line)
    if dice.random() < 0.4:
        house = history.add(f"House of {dice.choice(PLACES)}", line[0].start, line[-1].end)
        history.links += [(reign, house) for reign in line]
    for place in dice.sample(PLACES, dice.randint(0, 4)):
        reign = dice.choice(line)
        (span,) = spans_within(reign, 1, 3 * YEAR, dice)
        history.add(f"{dice.choice(['Revolt', 'Famine', 'Synod'])} of {place}", *span, reign)


def war(history: History, day: int, dice: Random) -> None:
    whole = history.add(f"War of {dice.choice(PLACES)}", day, day + dice.randint(YEAR, 14 * YEAR))
    spans = spans_within(whole, dice.randint(2, 7), dice.choice([4, 60, 500]), dice)
    fights = [
        history.add(f"{dice.choice(['Battle', 'Siege', 'Raid'])} of {place}", *span, whole)
        for place, span in zip(dice.sample(PLACES, len(spans)), spans, strict=True)
    ]
    if dice.random() < 0.5:
        history.chain(fights)
    if dice.random() < 0.6:
        peace = history.add("Peace", whole.end, whole.end + dice.randint(2 * YEAR, 30 * YEAR))
        history.chain([whole, peace])
    if dice.random() < 0.3:
        history.add("Crisis", day - dice.randint(60, 2 * YEAR), day - dice.choice([0, 30]), whole)


def life(history: History, day: int, dice: Random) -> None:
    person, spouse = dice.sample(PEOPLE, 2)
    whole = history.add(f"Life of {person}", day, day + dice.randint(50 * YEAR, 92 * YEAR))
    day += dice.randint(6 * YEAR, 12 * YEAR)
    career = [history.add("Schooling", day, day + dice.randint(6 * YEAR, 11 * YEAR), whole)]
    for place in dice.sample(PLACES, dice.randint(1, 5)):
        start = career[-1].end + dice.choice([0, dice.randint(10, 2 * YEAR)])
        if start < whole.end:
            end = min(start + dice.randint(YEAR, 15 * YEAR), whole.end)
            career.append(history.add(f"Post at {place}", start, end, whole))
    if dice.random() < 0.6:
        history.chain(career)
    if dice.random() < 0.5:
        wedding = whole.start + dice.randint(19 * YEAR, 38 * YEAR)
        end = min(wedding + dice.randint(5 * YEAR, 55 * YEAR), whole.end)
        history.add(f"Marriage to {spouse}", wedding, end, whole)


def council(history: History, day: int, dice: Random) -> None:
    terms = []
    for _ in range(dice.randint(1, 2)):
        term = history.add("Council", day, day + dice.randint(2 * YEAR, 6 * YEAR))
        for member in dice.sample(PEOPLE, dice.randint(2, 5)):
            change = dice.randint(term.start + 30, term.end - 30)
            spans = [(term.start, term.end), (term.start, change), (change, term.end)]
            history.add(f"Seat of {member}", *dice.choices(spans, [4, 1, 1])[0], term)
        terms.append(term)
        day = term.end + dice.choice([0, dice.randint(1, 90)])
    history.chain(terms)


def events(history: History, day: int, dice: Random) -> None:
    names = "Petition Hearing Survey Vote Appeal Ruling Tender Works Inspection Opening".split()
    gap, longest = dice.choice([10, 60, 400]), dice.choice([0, 0, 5, 90])
    steps = []
    for at in sorted(dice.sample(range(len(names)), dice.randint(3, len(names)))):
        steps.append(history.add(names[at], day, day + dice.randint(min(longest, 1), longest)))
        day = steps[-1].end + dice.randint(1, gap)
    history.chain(steps)
    if dice.random() < 0.4:
        whole = history.add("Project", steps[0].start - dice.randint(1, gap), day)
        history.links += [(whole, step) if step.is_instant else (step, whole) for step in steps]


Plot = Callable[[History, int, Random], None]
# Each plot with the last year in which it may begin, so that it is over by now.
PLOTS: list[tuple[Plot, int]] = [(reigns, 1760), (war, 1975), (life, 1928), (council, 2010), (events, 2008)]


def made_up(dice: Random) -> History:
    plot, last_year = dice.choice(PLOTS)
    eras = [(-750, -30), (300, 1000), (1000, 1700), (1700, last_year), (last_year - 60, last_year)]
    year = dice.randint(*dice.choices(eras, [1, 1, 3, 3, 2])[0])
    history = History()
    plot(history, new_year(year) + dice.randrange(YEAR), dice)
    return history
