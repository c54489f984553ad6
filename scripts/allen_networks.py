"""Random Allen networks, each as Turtle and in the format of the GQR solver."""

import itertools
import random

RELATIONS = {
    "<": "Before",
    ">": "After",
    "m": "Meets",
    "mi": "MetBy",
    "o": "Overlaps",
    "oi": "OverlappedBy",
    "s": "Starts",
    "si": "StartedBy",
    "d": "During",
    "di": "Contains",
    "f": "Finishes",
    "fi": "FinishedBy",
    "=": "Equals",
}
PREFIXES = """@prefix : <http://example.org/> .
@prefix owt: <urn:owltime:> .
@prefix time: <http://www.w3.org/2006/time#> .
"""


def network(intervals: int, degree: float, seed: int) -> tuple[str, str]:
    """Each interval has `degree` unions on average, and each union has half of the relations."""
    chance = random.Random(seed)
    pairs = list(itertools.combinations(range(intervals), 2))
    turtle, csp = PREFIXES, f"{intervals - 1} #{seed}\n"
    for one, other in chance.sample(pairs, round(intervals * degree / 2)):
        union: list[str] = []
        while not union:
            union = [relation for relation in RELATIONS if chance.random() < 0.5]
        members = " ".join(f"time:interval{RELATIONS[relation]}" for relation in union)
        turtle += f":u{one}-{other} owt:anyOf ({members}) .\n:i{one} :u{one}-{other} :i{other} .\n"
        csp += f"{one} {other} ( {' '.join(union)} )\n"
    return turtle, csp + ".\n"
