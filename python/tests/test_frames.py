"""DataFrames."""

import datetime
from typing import Any

import pytest
from support import codes

import owltime

pandas = pytest.importorskip("pandas")


def jobs(start: Any, end: Any) -> Any:
    names = {"subject": ["Ada", "Ben"], "predicate": "worksFor", "object": "Acme"}
    return pandas.DataFrame({**names, "start": start, "end": end})


@pytest.mark.parametrize(
    ("column", "start"),
    [
        ([1995, None], "1995"),
        (pandas.array([1995, None], dtype="Int64"), "1995"),
        (pandas.Series([1995, None], dtype="float32"), "1995"),
        (pandas.Series([1995, None], dtype="category"), "1995"),
        (["1995-03", None], "1995-03"),
        (pandas.to_datetime(["1995-03-04", None]), "1995-03-04"),
        (pandas.to_datetime(["1995-03-04 10:30", None]), "1995-03-04T10:30:00"),
        (pandas.to_datetime(["1995-03-04 00:00Z", None]), "1995-03-04T00:00:00Z"),
        (pandas.to_datetime(["1890-01-01 12:00", None]).tz_localize("Europe/Paris"), "1890-01-01T11:50:39Z"),
        ([datetime.date(800, 12, 25), None], "0800-12-25"),
        ([datetime.datetime(1066, 10, 14), None], "1066-10-14"),
        (pandas.PeriodIndex(["1995-03", None], freq="M"), "1995-03"),
    ],
)
def test_each_way_to_hold_a_date_or_none(column: Any, start: str) -> None:
    frame = jobs(column, [2020, 2021])
    assert owltime.check(frame).findings == []
    assert [(it.start, it.end) for it in owltime.facts(frame)] == [(start, "2020"), (None, "2021")]


def test_a_day_is_whole_and_a_midnight_among_times_is_not() -> None:
    noons = pandas.to_datetime(["2020-01-01 12:00"] * 2)
    assert owltime.check(jobs(noons, pandas.to_datetime(["2020-01-01", "2020-01-02"]))).verdict == "valid"
    moments = pandas.to_datetime(["2020-01-01 00:00", "2020-01-01 13:00"])
    assert codes(owltime.check(jobs(noons, moments))) == ["ends-before-beginning"]


def test_evidence_names_the_row_by_its_label() -> None:
    frame = jobs([1995, 2005], [2000, 2001]).assign(remark=['two\r\n"lines",', ""]).set_axis([70, 30])
    for source, label in [(frame, 30), (frame.set_index("subject"), "Ben")]:
        (finding,) = owltime.check(source).findings
        assert {it.row for it in finding.evidence} == {label}
    assert len(owltime.facts(jobs([1, 2], [3, 4]).set_index(["subject", "object"]))) == 2


def test_frames_take_columns_and_join_other_inputs() -> None:
    ships = pandas.DataFrame({"Ship": ["Gull"], "Keel": [1904], "Launch": [1903]})
    assert owltime.check(ships, columns="subject=Ship,start=Keel,end=Launch").verdict == "invalid"
    frame = jobs([1995, 1997], [2000, 2001]).assign(subject="Ada", object=["Acme", "Bolt"])
    (finding,) = owltime.check([frame[:1], frame[1:], "jobs-schema.ttl"]).findings
    rows = {(it.file, it.row) for it in finding.evidence}
    assert rows == {("DataFrame.csv", 0), ("DataFrame-2.csv", 1), ("jobs-schema.ttl", None)}


def test_a_frame_without_dates_is_not_called_valid() -> None:
    pytest.raises(owltime.ParseError, owltime.check, pandas.DataFrame({"a": ["x"], "b": ["y"]}))
