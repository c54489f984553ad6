"""The wheel as a whole: its command, Ctrl-C, what it imports, and its manual."""

import doctest
import importlib.metadata
import re
import signal
import subprocess
import sys
from pathlib import Path
from typing import is_typeddict

import pytest
from support import COMMAND, ROOT, run

import owltime
from owltime import _keywords, _native

ENDLESS = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(9)) + " }"
# The thread runs only if the call lets go of the GIL, as no switch is ever forced.
INTERRUPTED = f"""
import os, signal, sys, threading, owltime
signal.signal(signal.SIGINT, signal.default_int_handler)
graph = owltime.load("companies.ttl")
graph.facts()
sys.setswitchinterval(1000)
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    graph.query({ENDLESS!r})
except KeyboardInterrupt:
    print(graph.check().verdict)
"""
# The input is large enough to be spread over threads.
FORKED = """
import multiprocessing, owltime
text = "".join(f"<urn:{n}> <http://www.w3.org/2006/time#before> <urn:{n + 1}> .\\n" for n in range(40_000))
def run():
    return owltime.check(text), owltime.query(text, "SELECT * { ?x a time:Instant }", jobs=3)
first = run()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(run) == first, first[0] == owltime.check(text, jobs=1))
"""


def python(program: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120)


def test_it_is_installed_and_has_one_version() -> None:
    assert ROOT / "python" / "owltime" != Path(owltime.__file__).parent
    assert (Path(owltime.__file__).parent / "py.typed").exists()
    assert run("--version").stdout == f"owltime {owltime.__version__}\n"
    assert importlib.metadata.version("owltime") == owltime.__version__
    assert f'\nversion = "{owltime.__version__}"\n' in (ROOT / "Cargo.toml").read_text()


def test_the_typed_keywords_are_the_librarys_options() -> None:
    kinds = [kind for kind in vars(_keywords).values() if is_typeddict(kind)]
    only_in_python = {"terms"}
    assert {name for kind in kinds for name in kind.__annotations__} == {*_native.shapes(), *only_in_python}
    assert set(_keywords.Reading.__annotations__) == {*_native.reading(), *only_in_python}


def test_the_command_has_its_exit_statuses() -> None:
    arguments = [["check", "valid.ttl"], ["check", "broken.ttl"], ["check", "missing.ttl"], ["--nonsense"]]
    assert [run(*it).returncode for it in arguments] == [0, 1, 2, 2]
    assert "<stdin>:5" in run("check", "-", stdin=Path("broken.ttl").read_text()).stdout
    assert "Usage: owltime " in run("--help").stdout


def test_ctrl_c_stops_a_call_and_leaves_the_graph_usable() -> None:
    result = python(INTERRUPTED)
    assert (result.returncode, result.stdout, result.stderr) == (0, "valid\n", "")


def test_ctrl_c_stops_the_command() -> None:
    def with_default_signal() -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        [COMMAND, "check", "-"], stdin=subprocess.PIPE, preexec_fn=with_default_signal
    ) as it:
        assert it.stdin
        # That is more than a pipe holds, so the command is reading by the time it is written.
        it.stdin.write(b"#\n" * 1_000_000)
        it.send_signal(signal.SIGINT)
        assert it.wait(120) == -signal.SIGINT


def test_a_forked_process_works_and_sends_results_back() -> None:
    assert python(FORKED).stdout == "True True\n"


def test_no_optional_library_is_imported() -> None:
    names = "{'rdflib', 'pyoxigraph', 'pandas', 'numpy'}"
    result = python(f"import owltime, sys; owltime.check('broken.ttl'); print({names} & set(sys.modules))")
    assert result.stdout == "set()\n"


def test_the_manuals_examples_are_true() -> None:
    for library in ("rdflib", "pandas"):
        pytest.importorskip(library)
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "python.md", None, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted > 15 and result.failed == 0
    assert doctest.testmod(owltime) == (0, 2)
