"""The graphs of rdflib and pyoxigraph."""

import pickle
from pathlib import Path
from typing import Any

import pytest
from support import EX, PREFIXES, TIME, XSD, codes

import owltime

rdflib = pytest.importorskip("rdflib")
pyoxigraph = pytest.importorskip("pyoxigraph")
CASES = Path(__file__).parents[2] / "tests" / "cases"
BEFORE = rdflib.URIRef(TIME + "before")
JOB = PREFIXES + ':g { :ada :worksFor :acme } :g <urn:owltime:start> "1995"^^xsd:gYear .'


def store_of(text: str) -> Any:
    store = pyoxigraph.Store()
    store.load(text, pyoxigraph.RdfFormat.TRIG)
    return store


def test_rdflib_terms_come_back_as_the_graph_has_them() -> None:
    graph = rdflib.Graph().parse("broken.ttl")
    report = owltime.check(graph)
    assert codes(report) == codes(owltime.check("broken.ttl"))
    (reversed_,) = [it for it in report.findings if it.code == "ends-before-beginning"]
    assert reversed_.focus == rdflib.URIRef(EX + "reign") and reversed_.message.startswith(":reign")
    cited = [it.triple for finding in report.findings for it in finding.evidence + finding.blame]
    assert set(cited) == set(graph)
    assert pickle.loads(pickle.dumps(report)) == report


def test_pyoxigraph_terms_come_back_as_the_store_has_them() -> None:
    store = store_of(Path("broken.ttl").read_text())
    for source in (store, pyoxigraph.Dataset(store)):
        report = owltime.check(source)
        assert {pyoxigraph.Quad(*it.triple) for f in report.findings for it in f.evidence} == set(store)
        assert pickle.loads(pickle.dumps(report)) == report


def test_the_order_of_a_graph_changes_nothing() -> None:
    triples = list(rdflib.Graph().parse("broken.ttl"))
    forwards, backwards = rdflib.Graph(store="SimpleMemory"), rdflib.Graph(store="SimpleMemory")
    forwards += triples
    backwards += reversed(triples)
    assert str(owltime.check(forwards)) == str(owltime.check(backwards))


@pytest.mark.parametrize(
    "name", ["a b", "riog00000001", "quoted-1", "é.", 'x> "\\\n', "f0-a", "http://a/b c>"]
)
@pytest.mark.parametrize("kind", [rdflib.BNode, rdflib.URIRef])
def test_any_name_goes_there_and_back(kind: Any, name: str) -> None:
    node, other, graph = kind(name), rdflib.URIRef("urn:other"), rdflib.Graph()
    graph.add((node, BEFORE, other))
    graph.add((node, rdflib.RDFS.label, rdflib.Literal(name, datatype=rdflib.XSD.string)))
    graph.add((node, rdflib.RDFS.comment, rdflib.Literal(name, lang="en-GB")))
    loaded = owltime.load(["valid.ttl", graph], vocab="dcat")
    assert [it.triple for it in loaded.relate(node, other).evidence] == [(node, BEFORE, other)]
    assert set(loaded.query("SELECT ?s ?p ?o { ?s ?p ?o ; ?q <urn:other> }", entail=True)) >= set(graph)


def test_graphs_share_blank_nodes_with_each_other_and_not_with_files() -> None:
    node, other = rdflib.BNode("b"), rdflib.URIRef("urn:other")
    first, second = rdflib.Graph().add((node, BEFORE, other)), rdflib.Graph().add((other, BEFORE, node))
    assert owltime.check([first, second]).verdict == "invalid"
    assert owltime.check([first, second], each=True).verdict == "valid"
    assert owltime.check([first, f"<urn:other> <{BEFORE}> _:b ."]).verdict == "valid"


def test_named_graphs_carry_facts() -> None:
    dataset = rdflib.Dataset()
    dataset.parse(data=JOB, format="trig")
    for source, iri in [(dataset, rdflib.URIRef), (store_of(JOB), pyoxigraph.NamedNode)]:
        (fact,) = owltime.facts(source)
        assert fact[:5] == (iri(EX + "ada"), iri(EX + "worksFor"), iri(EX + "acme"), "1995", None)


def test_quoted_triples_of_a_store_carry_facts() -> None:
    store = store_of(PREFIXES + '<< :ada :worksFor :acme >> <urn:owltime:end> "2000"^^xsd:gYear .')
    assert [(it.object, it.end) for it in owltime.facts(store)] == [
        (pyoxigraph.NamedNode(EX + "acme"), "2000")
    ]


def test_inferred_triples_go_into_the_callers_graph() -> None:
    graph = rdflib.Graph().parse("valid.ttl")
    graph += owltime.infer(graph)
    assert (rdflib.URIRef(EX + "apollo/launch"), BEFORE, rdflib.URIRef(EX + "apollo/landing")) in graph
    store = store_of(PREFIXES + "[] time:intervalOverlaps [] .")
    store.extend(pyoxigraph.Quad(*triple) for triple in owltime.infer(store, overlaps=True))
    assert len(store) > 10
    assert owltime.check(graph).verdict == owltime.check(store).verdict == "valid"


@pytest.mark.parametrize("path", ["slip.ttl", CASES / "blame/one-wrong-year.ttl"])
def test_repairs_apply_to_a_graph(path: str | Path) -> None:
    graph = rdflib.Graph().parse(path)
    for finding in owltime.fix(graph, unsafe=True).mended:
        assert finding.repair
        graph -= finding.repair.remove
        graph += finding.repair.add
    assert owltime.check(graph).verdict == "valid" and len(graph) >= 6


def test_terms_chooses_the_library() -> None:
    graph = rdflib.Graph().parse("broken.ttl")
    for source in ("broken.ttl", graph):
        foci = [it.focus for it in owltime.check(source, terms="pyoxigraph").findings]
        assert pyoxigraph.NamedNode(EX + "reign") in foci
    year = owltime.check("broken.ttl", terms="rdflib").findings[0].evidence[1].triple[2]
    assert (str(year), year.datatype) == ("1603", rdflib.URIRef(XSD + "gYear"))
    assert owltime.load("valid.ttl").when(rdflib.URIRef(EX + "apollo/stay")).end.latest


def test_what_is_no_rdf_is_refused() -> None:
    with pytest.raises(owltime.UsageError, match="no RDF term"):
        owltime.check(rdflib.Graph().add((rdflib.Variable("x"), BEFORE, BEFORE)))
    with pytest.raises(TypeError, match="the input comes first"):
        owltime.when(rdflib.URIRef(EX + "a"), rdflib.Graph())
    assert owltime.check(rdflib.Graph()).checked.triples == 0


def test_the_result_of_a_construct_is_a_graph() -> None:
    for source in (rdflib.Graph().parse("broken.ttl"), store_of(Path("broken.ttl").read_text())):
        assert len(owltime.check(source.query("CONSTRUCT WHERE { ?s ?p ?o }")).findings) == 2


def test_half_a_surrogate_pair_does_not_stop_a_check() -> None:
    graph = rdflib.Graph().parse("broken.ttl").add((BEFORE, rdflib.RDFS.label, rdflib.Literal("\ud800")))
    assert len(owltime.check(graph).findings) == 2


def test_a_finding_on_what_rdflib_may_have_rewritten_has_a_note(monkeypatch: pytest.MonkeyPatch) -> None:
    text = PREFIXES + (
        ':fair <urn:owltime:start> "2020-03-04T10:00:00"^^xsd:dateTime ;'
        ' <urn:owltime:end> "2020-03-04"^^xsd:dateTime .'
    )
    report = owltime.check(rdflib.Graph().parse(data=text, format="turtle"))
    (note,) = [it for it in report.notes if "NORMALIZE_LITERALS" in it]
    assert codes(report) == ["ends-before-beginning"] and f"note: {note}\ninvalid" in str(report)
    assert "NORMALIZE_LITERALS" not in str(owltime.check(text))
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    report = owltime.check(rdflib.Graph().parse(data=text, format="turtle"))
    assert codes(report) == ["loose-value"] and "NORMALIZE_LITERALS" not in str(report)


def test_a_stamp_that_a_store_has_retyped_is_no_finding_or_has_a_note() -> None:
    stamp = '"2020-03-04T10:00:00Z"^^xsd:dateTimeStamp'
    assert owltime.check(store_of(f"{PREFIXES} :a time:inXSDDateTimeStamp {stamp} .")).findings == []
    store = store_of(f"{PREFIXES} :a time:inXSDDateTimeStamp {stamp}, {stamp.replace('2020', '2021')} .")
    (finding,) = owltime.check(store).findings
    assert {pyoxigraph.Quad(*it.triple) for it in finding.evidence} == set(store)
    own = f":at <{rdflib.RDFS.subPropertyOf}> time:inXSDDateTimeStamp . :a :at {stamp} ."
    report = owltime.check(store_of(PREFIXES + own))
    assert codes(report) == ["loose-value"] and any("pyoxigraph Store" in it for it in report.notes)
