#!/usr/bin/env python3
"""Measures how well `owltime check --learn` blames the labelled errors of TeCoRe's facts.

FOLDER is conf/resources/rockit of https://github.com/dwslab/TeCoRe. Its errors are synthetic: its
authors injected them into facts from Wikidata and footballdb. Rows that end before they begin are
left out, as any check finds those. A row counts as found if a finding blames it first.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

LEAST_PRECISION = 0.9
LEAST_RECALL = 0.6
WITH_TARGETS = ("wikidata/rockit_wikidata_10_25k.csv", "football/player_team_year_rockit_10.db")
OTHERS = (
    "wikidata/rockit_wikidata_1_25k.csv",
    "wikidata/rockit_wikidata_25_25k.csv",
    "football/player_team_year_rockit_25.db",
)
FACT = re.compile(r'pinstConf\("(.*)", "(.*)", "(.*)", "(\d+)", "(\d+)", "(true|false)", ')


class Row(NamedTuple):
    cells: list[str]
    is_wrong: bool


def as_date(digits: str) -> str:
    """Wikidata's dates are YYYYMM, with 00 for an unknown month; the others are years."""
    if len(digits) <= 4:
        return digits.zfill(4)
    year, month = digits[:-2].zfill(4), digits[-2:]
    return f"{year}-{month}" if "01" <= month <= "12" else year


def read_rows(path: Path) -> list[Row]:
    rows = []
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        if fact := FACT.match(line):
            subject, predicate, value, start, end, label = fact.groups()
            if int(start) <= int(end):
                rows.append(Row([subject, predicate, value, as_date(start), as_date(end)], label == "false"))
    return rows


def blamed_first(binary: str, rows: list[Row], table: Path) -> set[int]:
    """The indices of the rows that some finding blames first."""
    with table.open("w", encoding="utf-8", newline="") as text:
        writer = csv.writer(text)
        writer.writerow(["subject", "predicate", "object", "start", "end"])
        writer.writerows(row.cells for row in rows)
    command = [binary, "check", "--no-config", "--learn", "--format", "json", str(table)]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(run.stderr)
    findings = json.loads(run.stdout)["findings"]
    return {finding["blame"][0]["line"] - 2 for finding in findings if finding["blame"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", default="target/release/owltime")
    parser.add_argument("--tables", type=Path, help="keep the tables in this folder")
    args = parser.parse_args()
    meets_targets = True
    print(f"{'file':42}{'rows':>7}{'wrong':>7}{'blamed':>7}{'precision':>10}{'recall':>7}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in WITH_TARGETS + OTHERS:
            rows = read_rows(args.folder / name)
            table = (args.tables or Path(scratch)) / f"{Path(name).stem}.csv"
            blamed = blamed_first(args.binary, rows, table)
            wrong = {at for at, row in enumerate(rows) if row.is_wrong}
            found = len(blamed & wrong)
            precision, recall = found / max(len(blamed), 1), found / max(len(wrong), 1)
            print(f"{name:42}{len(rows):7}{len(wrong):7}{len(blamed):7}{precision:10.3f}{recall:7.3f}")
            if name in WITH_TARGETS:
                meets_targets &= precision >= LEAST_PRECISION and recall >= LEAST_RECALL
    print("The errors are synthetic.")
    sys.exit(0 if meets_targets else 1)


if __name__ == "__main__":
    main()
