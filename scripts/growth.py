#!/usr/bin/env python3
"""Prints how much longer ten times the input takes, for each shape, with its lines shuffled."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from strategies import COULD_NOT_RUN, RELEASE, build, generate, median_pair

CHECKED = (
    "hub equal unrelated subproperties durations nested apart disjoint cycle reversed typos mistakes slips"
)
WORK = [*(f"check:{kind}" for kind in CHECKED.split()), "fix:typos", "fix:slips", "map:unmapped"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", default=WORK, metavar="COMMAND:KIND")
    parser.add_argument("--size", type=int, default=50_000, help="the smaller size")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    build()
    os.environ["SHUFFLE"] = "1"
    sizes = [args.size, 10 * args.size]
    print(f"| Command | Kind | {sizes[0]:,} | {sizes[1]:,} | Ratio |\n|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for command, kind in (work.split(":") for work in args.work):
            files = [generate(kind, size, Path(folder) / f"{size}.ttl") for size in sizes]
            flags = ["--unsafe"] if command == "fix" else []
            small, large = ([str(RELEASE / "owltime"), command, *flags, file] for file in files)
            runs = median_pair(small, large, args.repeats)
            if any(run.status == COULD_NOT_RUN or run.status < 0 for run in runs):
                sys.exit(f"{command} failed on {kind}: {runs[0].err}{runs[1].err}")
            cells = " | ".join(f"{run.seconds:.2f} s, {run.peak_bytes / 1e6:,.0f} MB" for run in runs)
            print(
                f"| `{command}` | `{kind}` | {cells} | {runs[1].seconds / runs[0].seconds:.1f} |", flush=True
            )


if __name__ == "__main__":
    main()
