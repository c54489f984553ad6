#!/usr/bin/env python3
"""Prints each speed target as a ratio within one run.

The row for `jobs` needs the `duckdb` package, and those for Allen networks a GQR binary.
"""

import argparse
import importlib.util
import sys
import tempfile
from pathlib import Path

from allen_networks import network
from strategies import RELEASE, build, generate, median_pair, run

FUNCTIONAL = "<urn:owltime:name:worksFor> a <http://www.w3.org/2002/07/owl#FunctionalProperty> ."
DUCKDB = """
import sys, duckdb
duckdb.execute("create table t as select * from read_csv(?)", [sys.argv[1]])
print(duckdb.sql('select count(*) from t where "end" < start').fetchall())
print(duckdb.sql('''select count(*) from t a join t b on a.subject = b.subject and a.object < b.object
    and a.start < b."end" and b.start < a."end" ''').fetchall())
"""
SMALL_FILES = 5000
NETWORKS = 30


def row(name: str, against: str, floor: list[str], arguments: list[str], repeats: int) -> None:
    check = [str(RELEASE / "owltime"), "check", *arguments]
    base, result = median_pair(floor, check, repeats)
    alone = base if against == "one thread" else run([*check, "--jobs", "1"])
    if base.status or result.status or alone.digest != result.digest:
        sys.exit(f"{name} failed, or depends on threads: {base.err}{result.err}")
    cells = [
        f"{result.seconds:.2f}",
        f"{result.peak_bytes / 1e6:.0f}",
        f"{result.seconds / base.seconds:.2f}",
    ]
    print(f"| {name} | {against} | {' | '.join(cells)} |", flush=True)


def allen_rows(gqr: str, folder: Path) -> None:
    """Sums the times over those of some random networks that are unsatisfiable."""
    turtle, csp = folder / "network.ttl", folder / "network.csp"
    check, failing = [str(RELEASE / "owltime"), "check", str(turtle)], []
    for seed in range(NETWORKS):
        for file, text in zip([turtle, csp], network(60, 10.5, seed), strict=True):
            file.write_text(text)
        base = run([gqr, "c", "-C", "allen", "-c", "horn", str(csp)])
        verdict = run([*check, "--violations"])
        if verdict.status == 1:
            failing.append((base, verdict, run(check)))
    base_seconds = sum(runs[0].seconds for runs in failing)
    for at, goal in [(1, "to the verdict"), (2, "with evidence and blame")]:
        seconds, peak = (
            sum(runs[at].seconds for runs in failing),
            max(runs[at].peak_bytes for runs in failing),
        )
        cells = f"{seconds:.2f} | {peak / 1e6:.0f} | {seconds / base_seconds:.2f}"
        print(f"| {len(failing)} unsatisfiable Allen networks, {goal} | GQR | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--gqr", metavar="BINARY", help="GQR, with GQR_DATA_DIR set to its data folder")
    args = parser.parse_args()
    repeats = args.repeats
    build()
    print("| Work | Against | Seconds | Peak MB | Ratio |")
    print("|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, size, ending in [("mixed", 10**6, "ttl"), ("dated", 10**6, "ttl"), ("dump", 200_000, "nt")]:
            file = generate(kind, size, folder / f"work.{ending}")
            row(
                f"`{kind}` {size:,}", "parsing", [str(RELEASE / "examples/parse_only"), file], [file], repeats
            )

        small = Path(generate("mixed", 30, folder / "small.ttl")).read_bytes()
        (folder / "many").mkdir()
        for number in range(SMALL_FILES):
            (folder / "many" / f"{number}.ttl").write_bytes(small)
        each = ["--each", str(folder / "many")]
        alone = [str(RELEASE / "owltime"), "check", "--jobs", "1", *each]
        row(f"{SMALL_FILES:,} files with `--each`", "one thread", alone, each, repeats)

        if importlib.util.find_spec("duckdb"):
            table, schema = generate("jobs", 10**6, folder / "jobs.csv"), folder / "schema.ttl"
            schema.write_text(FUNCTIONAL)
            row(
                "`jobs` 1,000,000",
                "DuckDB",
                [sys.executable, "-c", DUCKDB, table],
                [table, str(schema)],
                repeats,
            )

        if args.gqr:
            allen_rows(args.gqr, folder)


if __name__ == "__main__":
    main()
