"""The calls that reason, on files and text."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import EX, PREFIXES, TIME, codes, run

import owltime
from owltime import IRI

APOLLO = EX + "apollo/"
FIRMS = "SELECT ?who { GRAPH ?t { ?who :worksFor :bolt } FILTER owt:sometimeAt(?t, 2020) }"


def test_relate() -> None:
    relations = owltime.relate("valid.ttl", ":moonwalk", IRI(APOLLO + "mission"))
    assert relations.entailed == relations.possible == ["intervalDuring", "intervalIn", "notDisjoint"]
    assert [it.line for it in relations.evidence] == [10, 17]
    assert relations.serialize() == run("relate", ":moonwalk", ":mission", "valid.ttl").stdout
    assert owltime.relate("valid.ttl", "moonwalk", "mission", proof=False).evidence == []


def test_when() -> None:
    graph = owltime.load("valid.ttl")
    earliest = graph.when(APOLLO + "moonwalk").beginning.earliest
    assert earliest and (earliest.text, earliest.inclusive) == ("1969-07-20T20:17:40Z", False)
    assert 20 in [it.line for it in earliest.evidence]
    assert owltime.when(PREFIXES + ":a time:before :b .", ":a").end == (None, None)
    with pytest.raises(owltime.UsageError, match="nearest is :moonwalk"):
        graph.when(":moonwak")
    with pytest.raises(TypeError, match="give it to load"):
        graph.when(":moonwalk", timezone="Z")  # type: ignore[call-arg]


def test_when_gives_the_duration() -> None:
    shortest, longest = owltime.when("chronoland.ttl", ":king1").duration
    assert shortest is None and longest and (longest.text, longest.inclusive) == ("10 years", True)
    assert longest.duration == "P3653D" and longest.evidence


def test_a_broken_expectation_names_its_rule() -> None:
    (finding,) = owltime.check("lives.ttl", today="2026-12-25").findings
    assert (finding.code, finding.rule) == ("implausible", IRI("http://example.org/life"))
    assert not owltime.check("lives.ttl", allow=":life").findings


def test_a_blank_node_of_a_result_can_be_asked_about() -> None:
    graph = owltime.load(PREFIXES + ':a time:hasEnd [ time:inXSDgYear "1603"^^xsd:gYear ] .')
    (end,) = [o for s, p, o in graph.infer() if (s, p) == (IRI(EX + "a"), IRI(TIME + "hasEnd"))]
    latest = graph.when(end).end.latest
    assert isinstance(end, owltime.Blank) and latest and latest.text == "1603"


def test_infer() -> None:
    triples = owltime.infer("valid.ttl", relations="before", direct=True)
    assert (IRI(APOLLO + "launch"), IRI(TIME + "before"), IRI(APOLLO + "landing")) in triples
    assert triples.serialize() == run("infer", "--relations", "before", "--direct", "valid.ttl").stdout
    assert len(triples) == len(triples.serialize("ntriples").splitlines())
    about = owltime.infer("valid.ttl", about=":moonwalk", relations="all")
    assert (IRI(APOLLO + "moonwalk"), IRI(TIME + "intervalIn"), IRI(APOLLO + "stay")) in about
    assert len(about) < len(owltime.infer("valid.ttl", relations=["all"]))
    pytest.raises(owltime.LimitError, owltime.infer, "valid.ttl", limit=1)


def test_facts() -> None:
    Path("jobs.csv").write_text("subject,predicate,object,start,end\nAda L,worksFor,Acme,1995,\n")
    facts = owltime.facts(["jobs.csv", "jobs-schema.ttl"])
    assert [(str(it.subject), str(it.predicate), it.start, it.end) for it in facts] == [
        ("Ada L", "worksFor", "1995", None),
        ("Acme", "employs", "1995", None),
    ]
    assert pickle.loads(pickle.dumps(facts)).serialize() == run("facts", "jobs.csv", "jobs-schema.ttl").stdout


def test_query() -> None:
    graph = owltime.load("companies.ttl")
    assert not graph.query(FIRMS)
    answers = graph.query(FIRMS, possible=True)
    assert answers.columns == ["who", "certainty"]
    assert answers == [(IRI(EX + "cy"), owltime.Literal("possible"))]
    Path("q.rq").write_text(FIRMS)
    assert graph.query("q.rq", possible=True) == graph.query(Path("q.rq"), possible=True) == answers
    assert graph.query("ASK { :ada a :Manager }") and not graph.query("ASK { :ben a :Manager }")
    assert answers != graph.query(FIRMS)
    pytest.raises(owltime.MissingFileError, graph.query, "none.rq")
    assert graph.query("SELECT (false AS ?answer) {}")
    built = graph.query("CONSTRUCT { ?x a :Firm } { ?x a :Company }")
    assert len(built) == 2 and ":acme" in built.serialize("turtle")
    with pytest.raises(owltime.ParseError) as caught:
        graph.query("SELECT *\n{ ?a ?b }")
    assert caught.value.line == 2


def test_entail_and_timeout() -> None:
    later = "SELECT ?x { :launch time:before ?x }"
    with pytest.warns(owltime.Note, match="entail=True"):
        assert not owltime.query("valid.ttl", later)
    assert (IRI(APOLLO + "landing"),) in owltime.query("valid.ttl", later, entail=True)
    endless = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(9)) + " }"
    pytest.raises(owltime.LimitError, owltime.query, "companies.ttl", endless, timeout=0.05)


def test_inconsistent_input_raises_with_its_report_or_is_set_aside() -> None:
    text = PREFIXES + ":a time:before :a . :b time:before :c ."
    with pytest.raises(owltime.InconsistentError) as caught:
        owltime.relate(text, ":b", ":c")
    assert codes(pickle.loads(pickle.dumps(caught.value)).report) == ["order-cycle"]
    graph = owltime.load(text, set_aside=True)
    with pytest.warns(owltime.Note, match="1 contradiction") as notes:
        assert "before" in graph.relate(":b", ":c").entailed
    assert notes[0].filename == __file__
    pytest.raises(owltime.InconsistentError, graph.when, ":b", set_aside=False)


def test_threads_share_a_graph() -> None:
    graph, names = owltime.load("valid.ttl"), [":launch", ":stay", ":moonwalk"] * 10
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(graph.when, names)) == list(map(graph.when, names))


def test_map_gives_a_mapping_that_finds_errors() -> None:
    proposals = owltime.map("ships.ttl")
    assert any(it.exceptions > 0 and it.objection is None for it in proposals)
    assert proposals.serialize() == run("map", "ships.ttl").stdout
    Path("learnt.ttl").write_text(proposals.serialize())
    assert owltime.check("ships.ttl").verdict == "valid"
    assert owltime.check("ships.ttl", mapping="learnt.ttl").verdict == "invalid"
    assert all(it.objection for it in owltime.map("ships.ttl", min_support=10_000))
    pytest.raises(owltime.UsageError, owltime.map, "ships.ttl", min_confidence=0.1)
