#!/usr/bin/env python3
"""Counts how many published files `owltime check` checks with no flag.

LIST has the tab-separated columns repository, path and reversed. The files lie in
FOLDER/repository/path; with --clone, missing repositories are cloned there from GitHub.
"""

import argparse
import csv
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

LEAST_SHARE = 0.95
REVERSALS = ("ends-before-beginning", "multiple-values", "date-conflict")


def is_reversal(finding: dict[str, Any]) -> bool:
    """A guessed pair gives only a warning."""
    return finding["code"] in REVERSALS or " before it begins" in finding["message"]


def shows_dates(report: dict[str, Any]) -> bool:
    """Whether a report without dated entities tells of values that it left out."""
    has_unread = any(finding["code"].endswith("-value") for finding in report["findings"])
    return has_unread or any("dates" in note for note in report["notes"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--clone", action="store_true")
    parser.add_argument("--binary", default="target/release/owltime")
    args = parser.parse_args()
    with args.list.open(encoding="utf-8") as text:
        rows = list(csv.DictReader(text, delimiter="\t"))
    checked, dateless, missed = 0, 0, 0
    for row in rows:
        repository = args.folder / row["repository"]
        if args.clone and not repository.exists():
            url = f"https://github.com/{row['repository']}.git"
            subprocess.run(["git", "clone", "--quiet", "--depth=1", url, repository], check=True)
        command = [args.binary, "check", "--format", "json", repository / row["path"]]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        name, known = f"{row['repository']}/{row['path']}", int(row["reversed"] or 0)
        if not result.stdout:
            print(f"{name}: refused: {result.stderr.splitlines()[0]}")
            missed += known
            continue
        report = json.loads(result.stdout)
        errors = Counter(one["code"] for one in report["findings"] if one["severity"] == "error")
        missed += max(0, known - sum(map(is_reversal, report["findings"])))
        if report["checked"]["dated_entities"]:
            checked += 1
        elif shows_dates(report):
            print(f"{name}: its dates are not checked")
        else:
            print(f"{name}: has no dates")
            dateless += 1
        if errors:
            print(f"{name}: {dict(errors)}")
    dated = len(rows) - dateless
    print(f"{checked} of {dated} files with dates are checked; reversals missed: {missed}")
    sys.exit(missed > 0 or checked < LEAST_SHARE * dated)


if __name__ == "__main__":
    main()
