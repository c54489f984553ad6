#!/usr/bin/env python3
"""Holds owltime to the known answers for published data, which docs/testing.md lists."""

import argparse
import csv
import json
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Claim = tuple[str, object, object]

STRATEGIES = ["axioms", "endpoints", "condensed"]
MILLIONS_OF_YEARS = """<http://resource.geosciml.org/classifier/ics/ischart/inMYA>
    <urn:owltime:positionOn> <http://resource.geosciml.org/classifier/cgi/geologicage/ma> ."""
ONE_SPOUSE = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
    <urn:owltime:name:isMarriedTo> a owl:FunctionalProperty, owl:SymmetricProperty ."""

# The codes of each file's findings. A count of None is not known independently.
REAL: dict[str, dict[str, int | None]] = {
    "abraham-lincoln.ttl": {},
    "bonsai.ttl": {"instant-and-interval": 301, "wrong-namespace": 1},
    "case-provenance.ttl": {},
    "dcat-temporal.rdf": {},
    "dgu-2006-Q1.ttl": {"missing-timezone": 2, "uncompared-value": 1},
    "esip-coverage.jsonld": dict.fromkeys(
        ["invalid-value", "loose-value", "uncompared-value", "unknown-term"]
    ),
    "geologicTimeScale.ttl": {},
    "isc2020.ttl": {"multiple-values": 1, "order-cycle": None},
    "periodo.ttl": {"date-conflict": 7},
    "queensland-chart.ttl": {"ends-before-beginning": 3},
    "yago11k.tsv": {"ends-before-beginning": None, "invalid-value": None},
}


@dataclass
class Tool:
    binary: str

    def run(self, *args: str | Path, stdin: str = "") -> str:
        command = [self.binary, *map(str, args)]
        result = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
        if result.returncode not in (0, 1):
            sys.exit(f"{' '.join(command)}: {result.stderr}")
        return result.stdout

    def json(self, *args: str | Path, stdin: str = "") -> Json:
        answer: Json = json.loads(self.run(*args, "--format", "json", stdin=stdin))
        return answer


def having(report: Json, code: str) -> list[Json]:
    return [finding for finding in report["findings"] if finding["code"] == code]


def local_names(findings: list[Json]) -> list[str]:
    return sorted(re.split("[/#]", finding["focus"].strip("<>"))[-1] for finding in findings)


def paper_examples(tool: Tool, data: Path) -> Iterator[Claim]:
    files = sorted((data / "paper-examples").glob("*.rdf"))
    yield "paper examples", len(files), 14
    for file in files:
        reports = [tool.json("check", file, "--strategy", strategy) for strategy in STRATEGIES]
        yield file.name, reports[0]["verdict"], "invalid"
        yield f"{file.name} under each strategy", reports, [reports[0]] * len(reports)
        derived = [tool.run("check", file, "--violations", "--strategy", one) for one in STRATEGIES]
        yield f"{file.name}: the violations", derived, [derived[0] or "some"] * len(derived)


def real_files(tool: Tool, data: Path) -> Iterator[Claim]:
    for file in sorted((data / "real").iterdir()):
        report = tool.json("check", file)
        counts, known = Counter(finding["code"] for finding in report["findings"]), REAL[file.name]
        yield file.name, dict(counts), {code: known[code] or counts[code] or 1 for code in known}
        with_ontology = tool.json("check", file, data / "owl-time.ttl")
        yield f"{file.name} with the ontology", with_ontology["verdict"], report["verdict"]
    timescale = tool.json("check", data / "real/isc2020.ttl")
    doubled = local_names(having(timescale, "multiple-values"))
    yield "the boundary with two ages", doubled, ["BaseNorthgrippian"]
    yield "at least 9 conflicts of relations", len(having(timescale, "order-cycle")) >= 9, True
    chart = tool.json("check", data / "real/queensland-chart.ttl", "-", stdin=MILLIONS_OF_YEARS)
    reversed_ages = local_names(having(chart, "ends-before-beginning"))
    yield "reversed ages", reversed_ages, ["Olenekian", "Paleozoic", "Valanginian"]


def known_fields(date: str) -> list[int]:
    """The year, month and day, as far as they are unmasked."""
    match = re.match(r"(-?\d+)(?:-(\d\d)(?:-(\d\d))?)?(?:-##)*$", date)
    fields = [int(field) for field in match.groups() if field] if match else []
    return fields if fields[1:2] <= [12] else []


def is_earlier(one: str, other: str) -> bool:
    pairs = list(zip(known_fields(one), known_fields(other), strict=False))
    return [pair[0] for pair in pairs] < [pair[1] for pair in pairs]


def table(tool: Tool, data: Path) -> Iterator[Claim]:
    file = data / "real/yago11k.tsv"
    with file.open(encoding="utf-8") as text:
        rows = dict(enumerate(csv.DictReader(text, delimiter="\t", quoting=csv.QUOTE_NONE), 2))
    report = tool.json("check", file, "-", stdin=ONE_SPOUSE)

    def lines(finding: Json) -> list[int]:
        return sorted({cited["line"] for cited in finding["evidence"] if cited["file"] == str(file)})

    backwards = [[line] for line, row in rows.items() if is_earlier(row["end"], row["start"])]
    yield "reversed rows", list(map(lines, having(report, "ends-before-beginning"))), backwards
    yield "at least 70 of them", len(backwards) >= 70, True
    messages = [finding["message"] for finding in having(report, "invalid-value")]
    yield "the malformed date", any("307-13047-09" in message for message in messages), True
    conflicts = having(report, "fact-conflict")
    yield "some marriages overlap", bool(conflicts), True
    for one, other in ([rows[line] for line in lines(finding)] for finding in conflicts):
        # An unknown end is no earlier than its start, and an unknown start no later than its end.
        begins_before_end = [
            any(is_earlier(a[early], b[late]) for early in ("start", "end") for late in ("start", "end"))
            for a, b in ((one, other), (other, one))
        ]
        is_true = len({row[part] for row in (one, other) for part in ("subject", "object")}) == 3
        yield f"the marriages of {one['subject']}", is_true and all(begins_before_end), True


def suite_triples(file: Path) -> Iterator[tuple[str, str, str]]:
    """The test suite's files have a subject on one line and a property on each of the next."""
    subject = ""
    for line in file.read_text(encoding="utf-8").splitlines():
        if line.startswith("<"):
            subject = line.strip()
        elif match := re.match(r"\s+time:(\w+) (<[^>]+>)", line):
            yield subject, match[1], match[2]


def test_suite(tool: Tool, data: Path) -> Iterator[Claim]:
    suite = data / "w3c-test-suite"
    answers: dict[tuple[str, str], Json] = {}
    for truth, field, count in (("true", "entailed", 247), ("false", "possible", 1861)):
        triples = [triple for file in suite.glob(f"*-{truth}.ttl") for triple in suite_triples(file)]
        yield f"{truth} triples of the test suite", len(triples), count
        for a, relation, b in triples:
            if (a, b) not in answers:
                answers[a, b] = tool.json("relate", a, b, suite / "time-test-individuals.ttl")
            yield f"{a} {relation} {b} {field}", relation in answers[a, b][field], truth == "true"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of published data")
    parser.add_argument("--binary", default="target/release/owltime")
    args = parser.parse_args()
    failures = 0
    for part in (paper_examples, real_files, table, test_suite):
        claims = list(part(Tool(args.binary), args.data))
        wrong = [claim for claim in claims if claim[1] != claim[2]]
        for what, found, expected in wrong:
            print(f"{what}: found {found}, expected {expected}")
        print(f"{part.__name__}: {len(claims) - len(wrong)} of {len(claims)} hold")
        failures += len(wrong)
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
