#!/usr/bin/env python3
"""Prints a table of strategy by workload by size, and fails if strategies disagree.

The violations that each strategy's own rules derive are compared first, then the whole reports.
Each run is set against a parse-only pass of the same file just before it.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"
STRATEGIES = ["axioms", "endpoints", "condensed"]
RULE_STAGES = ("types", "components", "closure", "violations")
COULD_NOT_RUN = 2


@dataclass
class Run:
    status: int
    seconds: float
    peak_bytes: int
    digest: str
    lines: int
    err: str


def run(command: list[str]) -> Run:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        # macOS counts bytes, and Linux kibibytes.
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        digest = hashlib.file_digest(out, "sha256").hexdigest()
        out.seek(0)
        lines = sum(1 for _ in out)
        return Run(process.returncode, seconds, peak, digest, lines, err.read().decode())


def build() -> None:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--bins", "--examples"], cwd=ROOT, check=True)


def generate(kind: str, size: int, file: Path) -> str:
    with file.open("wb") as out:
        subprocess.run([RELEASE / "examples/workload", kind, str(size)], stdout=out, check=True)
    return str(file)


def median_pair(floor: list[str], command: list[str], repeats: int) -> tuple[Run, Run]:
    """Runs the two in turn, since a machine's speed drifts, and gives the pair with the median ratio."""
    pairs = [(run(floor), run(command))]
    if pairs[0][1].status != COULD_NOT_RUN:
        pairs += [(run(floor), run(command)) for _ in range(repeats - 1)]
    return sorted(pairs, key=lambda pair: pair[1].seconds / pair[0].seconds)[len(pairs) // 2]


def measure(name: str, file: Path, strategies: list[str], repeats: int) -> bool:
    """Prints the rows of one file, and gives whether its violations and reports all agree."""
    parse = [str(RELEASE / "examples/parse_only"), str(file)]
    digests = set()
    for strategy in strategies:
        check = [str(RELEASE / "owltime"), "check", "--stats", "--format", "json"]
        floor, result = median_pair(parse, [*check, "--strategy", strategy, str(file)], repeats)
        if result.status == COULD_NOT_RUN and "`condensed`" in result.err:
            print(f"| {name} | {strategy} | refused | | | | |", flush=True)
            continue
        if result.status == COULD_NOT_RUN or result.status < 0:
            sys.exit(f"{file}: {result.err or f'signal {-result.status}'}")
        derived = run([*check[:2], "--violations", "--strategy", strategy, str(file)])
        digests.add((derived.digest, result.digest))
        stages = [line for line in result.err.splitlines() if line.startswith(RULE_STAGES)]
        tuples = sum(int(line.split()[-1]) for line in stages)
        # The floor is a Turtle parser, so other syntaxes have none.
        ratio = f"{result.seconds / floor.seconds:.2f}" if floor.status == 0 else ""
        cells = [f"{derived.lines:,}", f"{result.seconds:.3f}", f"{result.peak_bytes / 1e6:.0f}"]
        cells += [f"{tuples:,}", ratio]
        print(f"| {name} | {strategy} | {' | '.join(cells)} |", flush=True)
    return len(digests) <= 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="your own files, in place of workloads")
    parser.add_argument("--workloads", default="mixed,dated,chain,zigzag")
    parser.add_argument("--sizes", default="100,1000000")
    parser.add_argument("--strategies", default=",".join(STRATEGIES))
    parser.add_argument("--repeats", type=int, default=5)
    args = parser.parse_args()
    build()
    strategies = args.strategies.split(",")
    print("| input | strategy | violations | seconds | peak MB | tuples | times parsing |")
    print("|---|---|--:|--:|--:|--:|--:|")
    agrees = {str(file): measure(file.name, file, strategies, args.repeats) for file in args.files}
    with tempfile.TemporaryDirectory() as folder:
        for kind in [] if args.files else args.workloads.split(","):
            for size in args.sizes.split(","):
                name, file = f"{kind} {int(size):,}", Path(folder) / "workload"
                generate(kind, int(size), file)
                agrees[name] = measure(name, file, strategies, args.repeats)
    if disputed := [name for name, is_same in agrees.items() if not is_same]:
        sys.exit(f"the strategies disagree on {', '.join(disputed)}")


if __name__ == "__main__":
    main()
