#!/usr/bin/env python3
"""What people do without owltime: load a Turtle file into Oxigraph and query for reversed intervals."""

import resource
import sys
import time

from pyoxigraph import QuerySolutions, RdfFormat, Store

REVERSED = """
PREFIX time: <http://www.w3.org/2006/time#>
SELECT ?x WHERE {
  ?x time:hasBeginning/time:inXSDDateTime ?beginning ; time:hasEnd/time:inXSDDateTime ?end .
  FILTER (?end < ?beginning)
}"""


def main(file: str) -> None:
    started = time.perf_counter()
    store = Store()
    store.bulk_load(path=file, format=RdfFormat.TURTLE)
    solutions = store.query(REVERSED)
    assert isinstance(solutions, QuerySolutions)
    found = sum(1 for _ in solutions)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    print(f"{found} reversed, {time.perf_counter() - started:.1f} s, {peak:.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1])
