"""`check` and `fix` on files and text, which needs no other library."""

import copy
import html
import io
import json
import pickle
import shlex
from pathlib import Path
from typing import Any

import pytest
from support import EX, PREFIXES, ROOT, TIME, XSD, codes, run

import owltime
from owltime import IRI, Text

CYCLE = PREFIXES + ":a time:before :b .\n:b time:before :a ."


def test_a_report_has_typed_findings() -> None:
    report = owltime.check("broken.ttl")
    assert (report.verdict, codes(report)) == ("invalid", ["ends-before-beginning", "order-cycle"])
    assert report.checked == owltime.Checked(1, 6, 6, 5, 2)
    first = report.findings[0]
    assert (first.severity, first.focus) == ("error", IRI(EX + "reign"))
    assert [(it.file, it.line) for it in first.evidence] == [("broken.ttl", line) for line in (5, 5, 6, 6)]
    assert first.evidence[0].column == 8
    assert first.evidence[1].triple[2] == owltime.Literal("1603", XSD + "gYear")
    assert repr(report) == "<owltime.Report invalid: errors=2, warnings=0>"


@pytest.mark.parametrize("format", ["text", "json", "shacl", "sarif", "concise", "github", "csv"])
def test_formats_are_the_commands(format: str) -> None:
    assert (
        owltime.check("broken.ttl").serialize(format) == run("check", "--format", format, "broken.ttl").stdout
    )


def test_evidence_in_a_workbook_has_its_cell() -> None:
    report = owltime.check(ROOT / "tests/libreoffice/dates.xls")
    cited = report.findings[-1].evidence[0]
    assert (cited.sheet, cited.cell) == ("Offices", "D4")


def test_every_kind_of_input_gives_the_same() -> None:
    path = Path("<odd> name.ttl")
    path.write_text(CYCLE)
    Path("sub").mkdir()
    Path("sub/a.ttl").write_text(CYCLE)
    with path.open() as text, path.open("rb") as binary:
        sources: list[Any] = [path, str(path), "sub", CYCLE, CYCLE.replace("\n", " "), CYCLE.encode("utf-16")]
        sources += [Text(CYCLE, "a.ttl"), text, binary, io.StringIO(CYCLE), [path], Path("sub").glob("*")]
        for source in sources:
            assert codes(owltime.check(source)) == ["order-cycle"], source


def test_inputs_are_one_graph_unless_each() -> None:
    halves = [PREFIXES + ":a time:before :b .", PREFIXES + ":b time:before :a ."]
    (finding,) = owltime.check(halves).findings
    assert {it.file for it in finding.evidence} == {"<text>", "<text>-2"}
    assert owltime.check(halves, each=True).verdict == "valid"


def test_each_goes_past_a_bad_input_and_is_never_valid() -> None:
    report = owltime.check(["missing.ttl", Text("<urn:a> <urn:b>", "bad.nt"), "valid.ttl"], each=True)
    assert (report.verdict, report.checked.files) == ("undecided", 1)
    found = [(type(error), error.file) for error in report.errors]
    assert found == [(owltime.MissingFileError, "missing.ttl"), (owltime.ParseError, "bad.nt")]
    assert report._repr_html_().startswith("<pre>")


@pytest.mark.parametrize("path", ["missing.ttl", "my data", "", "prefix list.ttl"])
def test_a_mistyped_path_is_not_taken_for_text(path: str) -> None:
    with pytest.raises(FileNotFoundError) as caught:
        owltime.check(path)
    assert isinstance(caught.value, owltime.Error) and caught.value.file == path


def test_a_syntax_error_has_its_place_also_after_pickling() -> None:
    Path("bad.ttl").write_text(PREFIXES + ":a :b :c\n  :d :e .")
    with pytest.raises(owltime.ParseError, match="bad.ttl:3") as caught:
        owltime.check("bad.ttl")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column) == ("bad.ttl", 3, 3)


@pytest.mark.parametrize(
    ("source", "options", "kind", "words"),
    [
        ([], {}, ValueError, "no input"),
        (None, {}, TypeError, "cannot read a NoneType"),
        ({"@id": "urn:a"}, {}, TypeError, "cannot read a dict"),
        ("https://example.org/a.ttl", {}, ValueError, "fetches nothing"),
        ("valid.ttl", {"vocabs": "dcat"}, TypeError, "did you mean `vocab`"),
        ("valid.ttl", {"direct": True}, TypeError, "no keyword `direct`"),
        ("valid.ttl", {"deny": "order-cycel"}, ValueError, "order-cycle"),
        ("valid.ttl", {"budget": -1}, ValueError, "`budget` takes a whole number"),
        ("valid.ttl", {"timezone": "CET"}, ValueError, "time zone"),
        ("valid.ttl", {"terms": "os"}, ValueError, "`terms` takes"),
        ("valid.ttl", {"mapping": "none.ttl"}, FileNotFoundError, "none.ttl"),
    ],
)
def test_bad_arguments_are_named(source: Any, options: Any, kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words):
        owltime.check(source, **options)


def test_deny_goes_before_warn_and_allow() -> None:
    assert owltime.check(CYCLE, allow="order-cycle").findings == []
    assert owltime.check(CYCLE, warn={"order-cycle"}, allow="order-cycle").findings[0].severity == "warning"
    assert owltime.check(CYCLE, deny="unknown-term, order-cycle", allow=["order-cycle"]).verdict == "invalid"


def test_mappings_contexts_and_columns() -> None:
    Path("m.ttl").write_text(
        PREFIXES + ":then <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> time:before ."
    )
    Path("c.json").write_text(json.dumps({"@context": {"then": {"@id": EX + "then", "@type": "@id"}}}))
    data = json.dumps({"@context": "urn:c", "@id": "urn:a", "then": "urn:a"})
    assert owltime.check(data, context={"urn:c": Path("c.json")}, mapping=Path("m.ttl")).verdict == "invalid"
    table = Text("Ship;Keel;Launch\nGull;1.5.1903;2.4.1903", "ships.csv")
    columns = {"subject": "Ship", "start": "Keel", "end": "Launch"}
    assert owltime.check(table, columns=columns, date_order="dmy").verdict == "invalid"
    assert owltime.check(table, columns=columns, date_order="mdy").verdict == "valid"


def cases() -> list[Path]:
    files = sorted((ROOT / "tests" / "cases").glob("*/*.ttl"))
    return [file for file in files if file.read_bytes().startswith(b"# expect:")]


@pytest.mark.parametrize("case", cases(), ids=lambda case: f"{case.parent.name}/{case.name}")
def test_the_cases_hold_with_their_flags_as_keywords(case: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    expected, _, flags = case.read_text(errors="replace").splitlines()[0].partition("|")
    verdict, *expected_codes = expected.split()[2:]
    words, options = shlex.split(flags), dict[str, Any]()
    for flag, value in zip(words[::2], words[1::2], strict=True):
        name = flag.removeprefix("--").replace("-", "_")
        options[name] = f"{options[name]},{value}" if name in options else value
    monkeypatch.chdir(case.parent)
    if verdict == "refused":
        pytest.raises(owltime.Error, owltime.check, case, **options)
    else:
        report = owltime.check(case, **options)
        assert (report.verdict, codes(report)) == (verdict, sorted(expected_codes))


def test_a_report_is_copied_and_pickled_whole_and_has_no_truth() -> None:
    report = owltime.check("broken.ttl")
    for other in (copy.copy(report), copy.deepcopy(report), pickle.loads(pickle.dumps(report))):
        assert other == report and other.serialize("sarif") == report.serialize("sarif")
    assert report != owltime.check("valid.ttl")
    with pytest.raises(TypeError, match="verdict"):
        bool(report)
    with pytest.raises(ValueError, match="use one of text, json"):
        report.serialize("pdf")


def test_a_notebook_gets_the_timeline_in_a_frame() -> None:
    shown = owltime.check("broken.ttl")._repr_html_()
    opening, page, closing = shown.partition('srcdoc="')[0], *shown.partition('srcdoc="')[2].split('"')
    assert opening.startswith("<iframe") and closing == "></iframe>"
    assert html.unescape(page) == owltime.timeline("broken.ttl") == run("timeline", "broken.ttl").stdout


def test_a_timeline_takes_the_commands_selection() -> None:
    page = owltime.timeline("broken.ttl", about=":may", from_=1500, to="1600")
    assert page == run("timeline", "broken.ttl", "--about", ":may", "--from", "1500", "--to", "1600").stdout
    assert page != owltime.timeline("broken.ttl")


def test_rows_with_one_value_are_compared() -> None:
    Path("terms.csv").write_text("Name,Office,From,To\nAda,Warden,1515,1531\nBo,Warden,1529,1532\n")
    assert [finding.code for finding in owltime.check("terms.csv", one_at_a_time="Office").findings] == [
        "fact-conflict"
    ]


def test_fix_writes_only_when_asked() -> None:
    old = Path("slip.ttl").read_text()
    fixed = owltime.fix("slip.ttl")
    assert fixed.serialize() == run("fix", "slip.ttl").stdout != ""
    assert (fixed.report.verdict, fixed.left, Path("slip.ttl").read_text()) == ("valid", [], old)
    repair = fixed.mended[0].repair
    assert repair and repair.add == [(IRI(EX + "autumn"), IRI(TIME + "intervalMetBy"), IRI(EX + "summer"))]
    owltime.fix(["slip.ttl", "./slip.ttl"], write=True, each=True)
    assert Path("slip.ttl").read_text() == fixed.files["slip.ttl"] != old


def test_fix_on_text_and_with_unsafe() -> None:
    text = (Path(__file__).parents[2] / "tests/cases/blame/one-wrong-year.ttl").read_text()
    assert [reason is not None for _, reason in owltime.fix(text).left] == [True]
    assert owltime.check(owltime.fix(text, unsafe=True).files["<text>"]).verdict == "valid"
    with pytest.raises(owltime.UsageError, match="only files"):
        owltime.fix(text, write=True)
