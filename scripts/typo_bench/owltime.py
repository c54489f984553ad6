"""Runs the binary on texts."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

Finding = dict[str, Any]
# Well below the usual limit on open files.
BATCH = 200


class Owltime:
    """Each text is judged as a graph of its own, though many share a process."""

    def __init__(self, binary: Path, folder: Path, suffix: str = ".ttl", flags: Sequence[str] = ()) -> None:
        self.binary, self.folder, self.suffix, self.flags = binary.resolve(), folder, suffix, flags

    def errors(self, texts: Sequence[str], or_implausible: bool = False) -> list[list[Finding]]:
        found: list[list[Finding]] = []
        for names in self._batches(texts):
            by_name: dict[str, list[Finding]] = {name: [] for name in names}
            for finding in json.loads(self._run(names, "check", "--format", "json"))["findings"]:
                if finding["severity"] == "error" or (or_implausible and finding["code"] == "implausible"):
                    by_name[Path(suspects(finding)[0]["file"]).name].append(finding)
            found += by_name.values()
        return found

    def fixed(self, texts: Sequence[str], *flags: str) -> list[str]:
        results: list[str] = []
        for names in self._batches(texts):
            self._run(names, "fix", "--write", "--quiet", *flags)
            results += [read(self.folder / name) for name in names]
        return results

    def report(self, text: str) -> str:
        return self._run(next(self._batches([text])), "check")

    def _batches(self, texts: Sequence[str]) -> Iterator[list[str]]:
        for first in range(0, len(texts), BATCH):
            batch = {f"{at}{self.suffix}": text for at, text in enumerate(texts[first : first + BATCH])}
            for name, text in batch.items():
                write(self.folder / name, text)
            yield list(batch)

    def _run(self, names: list[str], *args: str) -> str:
        each = ["--each"] if len(names) > 1 else []
        command = [str(self.binary), *args, *self.flags, *each]
        done = subprocess.run([*command, *names], cwd=self.folder, capture_output=True, check=False)
        # Status 3, undecided, is a result like any other.
        if done.returncode not in (0, 1, 3):
            said = (done.stderr or done.stdout).decode(errors="replace")
            sys.exit(f"`{' '.join(command)}` ended with status {done.returncode}:\n{said}")
        return done.stdout.decode(errors="replace")


def read(file: Path) -> str:
    """Keeps line ends, and bytes that are not UTF-8, for `write`."""
    return file.read_bytes().decode(errors="surrogateescape")


def write(file: Path, text: str) -> None:
    file.write_bytes(text.encode(errors="surrogateescape"))


def suspects(finding: Finding) -> list[dict[str, Any]]:
    return list(finding["blame"] or finding["evidence"])


def is_contradiction(finding: Finding) -> bool:
    return bool(finding["code"] != "invalid-value")


def blamed(findings: list[Finding], most: int | None = None) -> set[int]:
    """The lines, counted from 0, of the `most` likeliest suspects of each finding."""
    return {suspect["line"] - 1 for finding in findings for suspect in finding["blame"][:most]}


def singled_out(findings: list[Finding]) -> set[int]:
    return blamed([finding for finding in findings if finding["confidence"] == "singled-out"])
