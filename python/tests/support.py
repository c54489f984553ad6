"""What the tests share."""

import subprocess
import sysconfig
from pathlib import Path

import owltime

ROOT = Path(__file__).parents[2]
COMMAND = str(Path(sysconfig.get_path("scripts")) / "owltime")
EX = "http://example.org/"
TIME = "http://www.w3.org/2006/time#"
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = f"@prefix : <{EX}> . @prefix time: <{TIME}> . @prefix xsd: <{XSD}> .\n"


def run(*arguments: str, stdin: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([COMMAND, *arguments], input=stdin, capture_output=True, text=True, check=False)


def codes(report: owltime.Report) -> list[str]:
    return sorted(finding.code for finding in report.findings)
