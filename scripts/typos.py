#!/usr/bin/env python3
"""Plants seeded slips in right data, and counts how they are blamed and mended.

A slip that leaves the data consistent is drawn again. Fails if a safe repair changes a line that was right.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from typo_bench import lists, one_file, stories, tables
from typo_bench.owltime import Owltime

ROOT = Path(__file__).resolve().parent.parent


def arguments() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--binary", type=Path, default=ROOT / "target/release/owltime")
    common.add_argument("--seed", type=int, default=1)
    common.add_argument(
        "--keep",
        type=Path,
        metavar="DIR",
        help="saves each input that went badly, beside a .txt that says how",
    )
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    command = commands.add_parser("file", parents=[common], help=one_file.__doc__)
    command.add_argument("file", type=Path)
    command.add_argument("--typos", "--count", dest="count", type=int, default=200, help="how many in all")

    command = commands.add_parser("stories", parents=[common], help=stories.__doc__)
    command.add_argument("--count", type=int, default=600, help="how many stories")

    command = commands.add_parser("lists", parents=[common], help=lists.__doc__)
    command.add_argument("--count", type=int, default=50, help="how many lists")

    command = commands.add_parser("tables", parents=[common], help=tables.__doc__)
    command.add_argument("folder", type=Path, help="holds each table as OWNER+REPOSITORY/PATH")
    command.add_argument(
        "--list",
        type=Path,
        required=True,
        help="has the tab-separated columns repository, path, start and end",
    )
    command.add_argument("--count", type=int, default=5, help="how many slips of each kind in each table")
    command.add_argument("--only", default="", metavar="TEXT", help="only tables with this in their path")
    command.add_argument(
        "--any-century",
        action="store_true",
        help="only mistyped centuries, whether or not they reverse a row",
    )
    return parser.parse_args()


def main() -> int:
    args = arguments()
    with tempfile.TemporaryDirectory() as scratch:
        owltime, sample = Owltime(args.binary, Path(scratch)), (args.seed, args.count, args.keep)
        if args.command == "file":
            harm = one_file.measure(owltime, args.file, *sample)
        elif args.command == "stories":
            harm = stories.measure(owltime, *sample)
        elif args.command == "lists":
            harm = lists.measure(owltime, *sample)
        else:
            listed = tables.listed(args.list, args.folder, args.only)
            harm = tables.measure(owltime, listed, args.any_century, *sample)
    return int(harm > 0)


if __name__ == "__main__":
    sys.exit(main())
