//! The bundled vocabularies: what each finds, what it must not claim, and how it comes into use.

use std::fs;

use owltime::{Code, ErrorKind, Graph, Loader, Options, Report, Severity, Term, Verdict};

use crate::{codes, loader, written};

const VOCABULARIES: &str = "@prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> . \
    @prefix ecrm: <http://erlangen-crm.org/170309/> . @prefix dbo: <http://dbpedia.org/ontology/> . \
    @prefix dcat: <http://www.w3.org/ns/dcat#> . @prefix dct: <http://purl.org/dc/terms/> . \
    @prefix edm: <http://www.europeana.eu/schemas/edm/> . @prefix edtf: <http://id.loc.gov/datatypes/edtf/> . \
    @prefix ischart: <http://resource.geosciml.org/classifier/ics/ischart/> . \
    @prefix nmo: <http://nomisma.org/ontology#> . @prefix periodo: <http://n2t.net/ark:/99152/p0v#> . \
    @prefix prov: <http://www.w3.org/ns/prov#> . @prefix rico: <https://www.ica.org/standards/RiC/ontology#> . \
    @prefix s: <http://schema.org/> . @prefix sem: <http://semanticweb.cs.vu.nl/2009/11/sem/> . \
    @prefix sosa: <http://www.w3.org/ns/sosa/> . @prefix wb: <http://wikiba.se/ontology#> . \
    @prefix wd: <http://www.wikidata.org/entity/> . @prefix wdt: <http://www.wikidata.org/prop/direct/> . \
    @prefix p: <http://www.wikidata.org/prop/> . @prefix ps: <http://www.wikidata.org/prop/statement/> . \
    @prefix psv: <http://www.wikidata.org/prop/statement/value/> . \
    @prefix pq: <http://www.wikidata.org/prop/qualifier/> . ";

const REVERSED: &[&str] = &["ends-before-beginning"];
const CONFLICT: &[&str] = &["date-conflict"];
const DOUBTFUL: &[&str] = &["doubtful-conflict"];
const UNCOMPARED: &[&str] = &["uncompared-value"];
const CLEAN: &[&str] = &[];

fn input(turtle: &str) -> Loader {
    loader(&format!("{VOCABULARIES}{turtle}"))
}

fn detected(turtle: &str) -> Graph {
    input(turtle).detect_vocabularies().load().unwrap()
}

fn report(turtle: &str) -> Report {
    detected(turtle).check(&Options::new()).unwrap()
}

fn named(name: &str, turtle: &str) -> Graph {
    input(turtle).vocabulary(name).unwrap().load().unwrap()
}

fn term(name: &str) -> Term {
    Term::iri(format!("http://example.org/{name}"))
}

/// Each input has dates, is found to use the vocabulary, and gives the same codes if that is named.
#[track_caller]
fn expect(name: &str, rows: &[(&str, &[&str])]) {
    for &(turtle, expected) in rows {
        let found = report(turtle);
        assert_eq!(codes(&found), expected, "{turtle}");
        assert_eq!(found.vocabularies(), [name], "{turtle}");
        assert!(found.checked().dated_entities > 0, "{turtle}");
        assert_eq!(codes(&named(name, turtle).check(&Options::new()).unwrap()), expected, "{turtle}");
    }
}

/// A CRM event that lies within the date.
fn within(date: &str) -> String {
    format!("[ crm:P4_has_time-span [ crm:P82_at_some_time_within '{date}' ] ]")
}

#[test]
fn crm_bounds_are_no_endpoints() {
    let ontology = "crm:P82a_begin_of_the_begin rdfs:subPropertyOf crm:P82_at_some_time_within .
        crm:P81a_end_of_the_begin rdfs:subPropertyOf crm:P81_ongoing_throughout .";
    let inner = ":t crm:P82a_begin_of_the_begin '1800' ; crm:P81a_end_of_the_begin '1830' ;
        crm:P81b_begin_of_the_end '1810' ; crm:P82b_end_of_the_end '1820' .";
    expect(
        "crm",
        &[
            (":t crm:P82a_begin_of_the_begin '1850' ; crm:P82b_end_of_the_end '1840' .", REVERSED),
            (":t ecrm:P82a_begin_of_the_begin '1850' ; ecrm:P82b_end_of_the_end '1840' .", REVERSED),
            (inner, CLEAN),
            (&format!("{inner} {ontology}"), CLEAN),
            (
                ":t crm:P81_ongoing_throughout '1800/1850' ; crm:P82b_end_of_the_end '1820' .",
                &["multiple-values"],
            ),
            (
                ":t crm:P81_ongoing_throughout '1800/1850' ; crm:P82a_begin_of_the_begin '1820' .",
                &["multiple-values"],
            ),
            (":t crm:P81_ongoing_throughout '1800/1850' ; crm:P82_at_some_time_within '1800/1850' .", CLEAN),
        ],
    );
}

#[test]
fn crm_orders_the_events_of_a_life() {
    for (begins, ends) in [
        ("P98i_was_born", "P100i_died_in"),
        ("P95i_was_formed_by", "P99i_was_dissolved_by"),
        ("P108i_was_produced_by", "P13i_was_destroyed_by"),
    ] {
        let life = |end| format!(":x crm:{begins} {} ; crm:{ends} {} .", within("1850"), within(end));
        expect("crm", &[(&life("1848"), CONFLICT), (&life("1850"), CLEAN)]);
    }
}

#[test]
fn crm_relations_hold_where_their_definitions_do() {
    // Each relation, with the years of a subject that has it to 1820-1840, and of one that has not.
    for (relation, right, wrong) in [
        ("P9_consists_of", [1820, 1840], [1830, 1850]),
        ("P86_falls_within", [1820, 1840], [1830, 1850]),
        ("P114_is_equal_in_time_to", [1820, 1840], [1820, 1830]),
        ("P115_finishes", [1830, 1840], [1810, 1840]),
        ("P116_starts", [1820, 1830], [1820, 1850]),
        ("P117_occurs_during", [1825, 1835], [1820, 1835]),
        ("P118_overlaps_in_time_with", [1810, 1830], [1810, 1820]),
        ("P119_meets_in_time_with", [1810, 1820], [1800, 1810]),
        ("P120_occurs_before", [1800, 1810], [1810, 1820]),
        ("P173_starts_before_or_with_the_end_of", [1840, 1850], [1845, 1850]),
        ("P174_starts_before_the_end_of", [1830, 1850], [1840, 1850]),
        ("P175_starts_before_or_with_the_start_of", [1820, 1850], [1830, 1835]),
        ("P176_starts_before_the_start_of", [1810, 1850], [1820, 1830]),
        ("P182_ends_before_or_with_the_start_of", [1810, 1820], [1810, 1830]),
        ("P183_ends_before_the_start_of", [1800, 1810], [1810, 1820]),
        ("P184_ends_before_or_with_the_end_of", [1830, 1840], [1810, 1850]),
        ("P185_ends_before_the_end_of", [1825, 1830], [1810, 1840]),
    ] {
        let span = |[start, end]: [u32; 2]| {
            format!("owt:start '{start}-01-01T00:00:00Z' ; owt:end '{end}-01-01T00:00:00Z'")
        };
        let graph = |years| format!(":a crm:{relation} :b ; {} . :b {} .", span(years), span([1820, 1840]));
        assert_eq!(report(&graph(right)).verdict(), Verdict::Valid, "{relation}");
        assert_eq!(report(&graph(wrong)).verdict(), Verdict::Invalid, "{relation}");
    }
}

#[test]
fn wikidata_heeds_precision_calendar_and_rank() {
    let day = |date: &str| format!("'{date}T00:00:00Z'^^xsd:dateTime");
    let born = |death: &str| format!(":x wdt:P569 {} ; {death} .", day("1655-06-10"));
    let died = |date| born(&format!("wdt:P570 {}", day(date)));
    let statement = |date, value: &str, more: &str| {
        born(&format!("p:P570 [ ps:P570 {0} ; psv:P570 [ wb:timeValue {0} ; {value} ] ; {more} ]", day(date)))
    };
    expect(
        "wikidata",
        &[
            (&died("1655-06-09"), REVERSED),
            (&died("1654-01-01"), REVERSED),
            (&died("1655-01-01"), CLEAN),
            (&died("1655-06-01"), CLEAN),
            // Without a precision, this may be the 17th century.
            (&died("1601-01-01"), DOUBTFUL),
            (&died("1600-01-01"), REVERSED),
            (&format!(":x wdt:P569 {} ; wdt:P570 {} .", day("2000-01-01"), day("1990-05-06")), DOUBTFUL),
            (&born(&format!("wdt:P570 {}, {}", day("1640-02-03"), day("1740-02-03"))), CLEAN),
            (&born(&format!("wdt:P570 {}, []", day("1640-02-03"))), CLEAN),
            (&statement("1601-01-01", "wb:timePrecision 9", ""), REVERSED),
            (&statement("1601-01-01", "wb:timePrecision 7", ""), CLEAN),
            (&statement("1655-01-01", "wb:timePrecision 11", ""), REVERSED),
            // The export has converted a Julian day, but not a Julian month.
            (
                &statement("1655-06-05", "wb:timePrecision 11 ; wb:timeCalendarModel wd:Q1985786", ""),
                REVERSED,
            ),
            (&statement("1655-05-01", "wb:timePrecision 10 ; wb:timeCalendarModel wd:Q1985786", ""), CLEAN),
            (&statement("1640-02-03", "wb:timePrecision 11", "wb:rank wb:DeprecatedRank"), CLEAN),
            (&statement("1640-02-03", "wb:timePrecision 11", "pq:P1480 wd:Q5727902"), DOUBTFUL),
            (
                &born(&format!("p:P39 [ pq:P580 {} ; pq:P582 {} ]", day("1690-02-03"), day("1680-02-03"))),
                REVERSED,
            ),
            (&born(&format!("p:P39 [ pq:P582 {} ]", day("1640-02-03"))), &["implausible"]),
            (&born(&format!("wdt:P22 [ wdt:P569 {} ]", day("1660-02-03"))), CONFLICT),
            (&born(&format!("wdt:P22 [ wdt:P570 {} ]", day("1655-02-03"))), CLEAN),
            (&born(&format!("wdt:P26 [ wdt:P570 {} ]", day("1640-02-03"))), CONFLICT),
        ],
    );
}

#[test]
fn schema_keeps_the_periods_of_one_thing_apart() {
    expect(
        "schema",
        &[
            (":x s:foundingDate '1990' ; s:dissolutionDate '1980' .", REVERSED),
            (":x s:validFrom '2020-05-02' ; s:validThrough '2020-05-01' .", REVERSED),
            (":x s:validFrom '2020-05-01T18:00:00' ; s:validThrough '2020-05-01' .", CLEAN),
            (":x s:startDate '2020-05-02' ; s:validThrough '2020-05-01' .", CLEAN),
            (":x s:startTime '2020-05-01T22:00:00' ; s:endTime '2020-05-01T02:00:00' .", REVERSED),
            (":x s:startDate '2020' ; s:startTime '22:00' ; s:endTime '02:00' .", &["uncompared-value"; 2]),
            (":x s:startDate '2020' ; s:startTime 2200 ; s:endTime '0200' .", &["uncompared-value"; 2]),
            (":x s:temporalCoverage '2020/2010' .", REVERSED),
            (":x s:startDate '2020' ; s:temporalCoverage '1800/1850', '1900/..' .", CLEAN),
            (":x s:birthDate '1900' ; s:parent [ s:birthDate '1920' ] .", CONFLICT),
            (":x s:deathDate '1900' ; s:children [ s:birthDate '1901' ] .", CLEAN),
        ],
    );
}

#[test]
fn rico_allows_several_beginnings() {
    let ontology = "rico:creationDate rdfs:subPropertyOf rico:beginningDate .
        rico:usedFromDate rdfs:subPropertyOf rico:beginningDate . rico:beginningDate rdfs:subPropertyOf rico:date .";
    let date = |text| format!("[ rico:normalizedDateValue '{text}' ]");
    expect(
        "rico",
        &[
            (":x rico:beginningDate '1900' ; rico:endDate '1890' .", REVERSED),
            (":x rico:usedFromDate '1900' ; rico:usedToDate '1890' .", REVERSED),
            (
                &format!(":x rico:hasBirthDate {} ; rico:hasDeathDate {} .", date("1900"), date("1890")),
                REVERSED,
            ),
            (&format!(":x rico:hasCreationDate {} .", date("1900/1890")), REVERSED),
            (":x rico:creationDate '1900' ; rico:endDate '1850' .", CLEAN),
            (&format!(":x rico:creationDate '1900' ; rico:usedFromDate '1950' . {ontology}"), CLEAN),
        ],
    );
}

#[test]
fn the_other_vocabularies_find_what_is_reversed_and_no_more() {
    expect(
        "dbpedia",
        &[
            (":x dbo:birthDate '1900-02-03' ; dbo:deathYear '1890' .", REVERSED),
            (":x dbo:birthDate '1900-02-03' ; dbo:birthYear '1850' ; dbo:deathYear '1890' .", CLEAN),
            (":x dbo:activeYearsStartYear '1990', '1995' ; dbo:activeYearsEndYear '1980' .", REVERSED),
            (
                ":x dbo:activeYearsStartYear '1970', '1990' ; dbo:activeYearsEndYear '1980' ; dbo:deathYear '1975' .",
                CLEAN,
            ),
        ],
    );
    expect(
        "dcat",
        &[
            (":x dcat:startDate '2020' ; dcat:endDate '2019' .", REVERSED),
            (":x dcat:endDate '2019' ; dct:temporal '2020/2021', 'Neolithic' .", UNCOMPARED),
        ],
    );
    expect(
        "edm",
        &[
            (":x edm:begin '-2500' ; edm:end '-3180' .", REVERSED),
            (":x edm:begin '-3180' ; edm:end '-2500', 'Bronze Age' .", UNCOMPARED),
        ],
    );
    expect(
        "edtf",
        &[
            (":x :made '2020/2010'^^edtf:EDTF .", REVERSED),
            (":x :made '2020'^^edtf:EDTF, '2010'^^edtf:EDTF .", CLEAN),
        ],
    );
    let era = |start, end| {
        format!(":x time:hasBeginning [ ischart:inMYA {start} ] ; time:hasEnd [ ischart:inMYA {end} ] .")
    };
    expect("geology", &[(&era(66, 145), REVERSED), (&era(145, 66), CLEAN)]);
    expect(
        "nomisma",
        &[
            (":x nmo:hasStartDate '-0020'^^xsd:gYear ; nmo:hasEndDate '-0027'^^xsd:gYear .", REVERSED),
            (":x nmo:hasStartDate '-0027'^^xsd:gYear ; nmo:hasEndDate '-0027'^^xsd:gYear .", CLEAN),
            (":x nmo:hasClosingDate '0250'^^xsd:gYear .", CLEAN),
        ],
    );
    let range = |first, last| {
        format!(
            ":x time:hasDateTimeDescription [ periodo:earliestYear '{first}' ; periodo:latestYear '{last}' ] ."
        )
    };
    expect("periodo", &[(&range(1200, 1100), REVERSED), (&range(1100, 1200), CLEAN)]);
    expect(
        "prov",
        &[
            (":x prov:qualifiedStart [ prov:atTime '2020' ] ; prov:endedAtTime '2019' .", REVERSED),
            (":x prov:qualifiedUsage [ prov:atTime '2020' ] ; prov:endedAtTime '2019' .", CLEAN),
        ],
    );
    expect(
        "sem",
        &[
            (
                ":x sem:hasEarliestBeginTimeStamp '1913' ; sem:hasLatestBeginTimeStamp '1912' .",
                &["multiple-values"],
            ),
            (":x sem:hasLatestBeginTimeStamp '1920' ; sem:hasEarliestEndTimeStamp '1910' .", CLEAN),
            (":x sem:hasTimeStamp '1910', '1920' .", CLEAN),
            (
                ":x sem:hasEarliestBeginTimeStamp '1663' ; sem:hasBeginTimeStamp '1912' .
            sem:hasEarliestBeginTimeStamp rdfs:subPropertyOf sem:hasBeginTimeStamp .",
                CLEAN,
            ),
        ],
    );
    expect(
        "sosa",
        &[
            (":x sosa:startTime '2020-05-02' ; sosa:resultTime '2020-04-01' .", REVERSED),
            (":x sosa:phenomenonTime '2020-05-02' ; sosa:resultTime '2020-04-01' .", CLEAN),
        ],
    );
}

#[test]
fn every_bundled_file_is_a_mapping_that_a_user_could_have_written() {
    let paths: Vec<_> = fs::read_dir("assets/vocab").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let as_data = Graph::from_path(&path).unwrap().check(&Options::new()).unwrap();
        assert_eq!(codes(&as_data), ["nothing-to-check"], "{name}");
        // A file for one version of a vocabulary adds to that vocabulary.
        let name = name.trim_end_matches("-6");
        assert_eq!(named(name, "").check(&Options::new()).unwrap().vocabularies(), [name]);
    }
}

#[test]
fn prov_orders_use_generation_derivation_and_specialisation() {
    let (made, run) =
        (":e prov:generatedAtTime '2020' .", ":a prov:startedAtTime '2010' ; prov:endedAtTime '2011' .");
    for (link, expected) in [
        (":a prov:used :e", CONFLICT),
        (":a prov:qualifiedUsage [ prov:entity :e ]", CONFLICT),
        (":e prov:wasGeneratedBy :a", CONFLICT),
        (":a prov:wasInformedBy [ prov:startedAtTime '2013' ]", CONFLICT),
        (":a prov:wasInformedBy [ prov:startedAtTime '2011' ]", CLEAN),
        (":e prov:wasDerivedFrom [ prov:generatedAtTime '2021' ]", CONFLICT),
        (":e prov:wasDerivedFrom [ prov:generatedAtTime '2019' ]", CLEAN),
        (":e prov:wasDerivedFrom :e", CLEAN),
        (":e prov:wasDerivedFrom :q . :q owl:sameAs :e", CLEAN),
        (":e prov:specializationOf [ prov:generatedAtTime '2021' ]", CONFLICT),
        (":e prov:specializationOf :f . :f prov:specializationOf :e", CLEAN),
    ] {
        expect("prov", &[(&format!("{made} {run} {link} ."), expected)]);
    }
    assert_eq!(report(":e prov:wasDerivedFrom :f . :f prov:wasDerivedFrom :e .").verdict(), Verdict::Invalid);
}

#[test]
fn a_sub_event_lies_within_its_event() {
    let part = |day| {
        format!(
            ":fair s:startDate '2020-05-01' ; s:endDate '2020-05-03' ; s:subEvent [ s:startDate '{day}T20:00:00' ] ."
        )
    };
    expect("schema", &[(&part("2020-05-03"), CLEAN), (&part("2020-05-06"), CONFLICT)]);
}

#[test]
fn only_a_person_is_expected_to_die_young() {
    let lasts = |class| {
        let (first, last) = (within("1700"), within("1900"));
        format!(
            ":x a crm:{class} ; crm:P92i_was_brought_into_existence_by {first} ; crm:P93i_was_taken_out_of_existence_by {last} ."
        )
    };
    expect("crm", &[(&lasts("E21_Person"), &["implausible"]), (&lasts("E74_Group"), CLEAN)]);
    let life = ":x <http://rdvocab.info/ElementsGr2/dateOfBirth> '1700' ; <http://rdvocab.info/ElementsGr2/dateOfDeath> '1900' .";
    expect("edm", &[(life, &["implausible"]), (":x edm:begin '1700' ; edm:end '1900' .", CLEAN)]);
}

#[test]
fn repeated_lines_do_not_multiply_a_chain() {
    let links = ":x crm:P98i_was_born :b ; crm:P100i_died_in :d . ".repeat(2500);
    let dates = ":b crm:P82_at_some_time_within '1900' . :d crm:P82_at_some_time_within '1950' .";
    expect("crm", &[(&format!("{links}{dates}"), CLEAN)]);
}

#[test]
fn a_dated_statement_of_wikidata_is_a_fact() {
    let graph =
        detected("wd:Q1 p:P39 :term . :term ps:P39 wd:Q2 ; pq:P580 '1991-11-25T00:00:00Z'^^xsd:dateTime .");
    let facts = written(|out| graph.facts(&Options::new()).unwrap().write_tsv(out));
    assert!(facts.contains("entity/Q1\thttp://www.wikidata.org/prop/direct/P39\thttp://www.wikidata.org/entity/Q2\t1991-11-25"), "{facts}");
}

const DIED_FIRST: &str = ":a s:birthDate '1900' ; s:deathDate '1890' ; time:before :b .";

#[test]
fn the_library_detects_only_when_asked() {
    let report = input(DIED_FIRST).load().unwrap().check(&Options::new()).unwrap();
    assert_eq!((report.verdict(), report.vocabularies()), (Verdict::Valid, &[][..]));
    assert!(report.notes()[0].contains("`--vocab schema`"), "{:?}", report.notes());
}

#[test]
fn a_property_that_the_user_maps_keeps_that_meaning() {
    let own = "s:deathDate rdfs:subPropertyOf owt:endsNoEarlierThan .";
    assert_eq!(codes(&report(&format!("{DIED_FIRST} {own}"))), CLEAN);
}

#[test]
fn an_unreadable_value_is_one_finding_and_an_error_only_if_the_vocabulary_is_named() {
    for (name, turtle) in [
        ("schema", ":x s:birthDate 'soon' ."),
        ("edtf", ":x :made '2020-13'^^edtf:EDTF ."),
        ("dcat", ":x dct:temporal '2020-13'^^edtf:EDTF ."),
        ("crm", ":x crm:P82_at_some_time_within '1800-02-30' ."),
        ("prov", ":x prov:qualifiedStart :t . :y prov:qualifiedEnd :t . :t prov:atTime 'soon' ."),
    ] {
        let found = |graph: Graph| {
            Vec::from_iter(
                graph.check(&Options::new()).unwrap().findings().iter().map(|it| (it.code, it.severity)),
            )
        };
        assert_eq!(found(detected(turtle)), [(Code::InvalidValue, Severity::Warning)], "{turtle}");
        assert_eq!(found(named(name, turtle)), [(Code::InvalidValue, Severity::Error)], "{turtle}");
    }
}

#[test]
fn a_value_with_two_senses_is_one_place() {
    for value in ["'at noon'", "''", ":node"] {
        let message = |subjects: &[&str]| {
            let lines = subjects.iter().map(|x| format!("{x} crm:P82_at_some_time_within {value} ."));
            let report = report(&lines.collect::<String>());
            assert_eq!(codes(&report), UNCOMPARED);
            report.findings()[0].message.clone()
        };
        assert!(!message(&[":x"]).contains("places"), "{value}");
        assert!(message(&[":x", ":y"]).ends_with("(2 places)"), "{value}");
    }
}

#[test]
fn the_note_counts_the_dates_that_were_not_checked() {
    let report = report(
        ":x prov:qualifiedStart [ prov:atTime '2020' ] ; prov:qualifiedEnd [ prov:atTime '2021-01-01' ] ;
            prov:qualifiedInfluence [ prov:atTime '2020-06-01' ] ; rdfs:label 'x' ; :made '2020'^^edtf:EDTF ;
            dct:modified '2020'^^xsd:gYear, '2020-01-01T00:00:00Z'^^xsd:dateTime .",
    );
    assert_eq!(report.notes().len(), 1);
    assert!(report.notes()[0].ends_with(": dct:modified (2), prov:atTime (1)"), "{:?}", report.notes());
}

#[test]
fn reasoning_sets_aside_what_only_a_detected_vocabulary_contradicts() {
    let reasoner = detected(DIED_FIRST).reasoner(&Options::new()).unwrap();
    assert!(reasoner.notes()[0].contains("detected vocabularies"), "{:?}", reasoner.notes());
    let entailed = reasoner.relate(&term("a"), &term("b")).unwrap().entailed;
    assert!(entailed.iter().any(|relation| relation.name() == "before"));
    let own_cycle = format!("{DIED_FIRST} :b time:before :a .");
    for graph in [named("schema", DIED_FIRST), detected(&own_cycle)] {
        assert_eq!(graph.reasoner(&Options::new()).err().map(|it| it.kind()), Some(ErrorKind::Inconsistent));
    }
}

#[test]
fn doubt_gives_no_error_and_no_certain_answer() {
    let doubted = report(":a s:birthDate '1900~' ; s:deathDate '1890' .");
    assert_eq!((doubted.verdict(), codes(&doubted)), (Verdict::Valid, DOUBTFUL.to_vec()));
    for (end, is_certain) in [("1850", true), ("1850?", false), ("1850~", false)] {
        let graph = detected(&format!(":a s:endDate '{end}' . :b s:startDate '1900' ."));
        let reasoner = graph.reasoner(&Options::new()).unwrap();
        assert_eq!(!reasoner.relate(&term("a"), &term("b")).unwrap().entailed.is_empty(), is_certain);
        assert_eq!(reasoner.when(&term("a")).unwrap().end.latest.is_some(), is_certain);
    }
}

#[test]
fn a_literal_period_is_the_time_of_a_fact() {
    let facts = |second| {
        format!(
            ":rules a owl:FunctionalProperty . :g {{ :x :rules :y }} :h {{ :x :rules :z }}
            :g time:hasTime '1990/2000' . :h time:hasTime '{second}' ."
        )
    };
    let table = written(|out| detected(&facts("2005/2010")).facts(&Options::new()).unwrap().write_tsv(out));
    assert!(table.contains("/y\t1990\t2000") && table.contains("/z\t2005\t2010"), "{table}");
    assert_eq!(codes(&report(&facts("2005/2010"))), CLEAN);
    assert_eq!(report(&facts("1995/2010")).verdict(), Verdict::Invalid);
    assert_eq!(codes(&report(&facts("1995~/2010"))), DOUBTFUL);
}

#[test]
fn a_chain_is_followed_within_its_limits_and_says_so_past_them() {
    let long = |steps: usize| {
        let path: String = (1..steps).map(|at| format!(":n{} :next :n{at} . ", at - 1)).collect();
        let list = ":next ".repeat(steps - 1);
        format!("owt:start owl:propertyChainAxiom ({list} :on) . {path} :n{} :on '2000' .", steps - 1)
    };
    let deep = |levels: usize| {
        let chains: String =
            (1..levels).map(|at| format!(":p{at} owl:propertyChainAxiom (:p{}) . ", at - 1)).collect();
        format!("owt:start owl:propertyChainAxiom (:p{}) . {chains} :n0 :p0 '2000' .", levels - 1)
    };
    for (turtle, expected) in
        [(long(6), REVERSED), (long(7), UNCOMPARED), (deep(4), REVERSED), (deep(5), UNCOMPARED)]
    {
        assert_eq!(codes(&report(&format!("{turtle} :n0 owt:end '1990' ."))), expected, "{turtle}");
    }
    // A chain implies its property, and not the other way round.
    let backward = ":p owl:propertyChainAxiom (time:before time:before) . :a :p :a ; owt:start '2000' .";
    assert_eq!(codes(&report(backward)), CLEAN);
}

#[cfg(feature = "cli")]
mod command {
    use super::{DIED_FIRST, VOCABULARIES, fs};
    use crate::PREFIXES;
    use crate::cli::owltime;

    #[test]
    fn detects_unless_told_not_to() {
        let data = format!("{PREFIXES}{VOCABULARIES}{DIED_FIRST}");
        let run = owltime(&["check", "-"], &data);
        assert_eq!(run.status, 1);
        assert!(run.out.lines().last().unwrap().contains("schema"), "{}", run.out);
        assert_eq!(owltime(&["check", "--vocab", "none", "-"], &data).status, 0);
        assert_eq!(owltime(&["check", "--vocab", "none,schema", "-"], &data).status, 1);
        let query = ["query", "SELECT * WHERE { ?s ?p ?o }"];
        for command in [&["relate", ":a", ":b"][..], &["when", ":a"], &["infer"], &["facts"], &query] {
            let run = owltime(&[command, &["-"]].concat(), &data);
            assert!(run.status == 0 && run.err.contains("detected vocabularies"), "{command:?}: {}", run.err);
            assert_eq!(owltime(&[command, &["--vocab", "schema", "-"]].concat(), &data).status, 1);
        }
    }

    #[test]
    fn adds_a_mapping_to_each_graph() {
        let folder = tempfile::tempdir().unwrap();
        let write = |name, turtle| {
            let path = folder.path().join(name);
            fs::write(&path, format!("{PREFIXES}{turtle}")).unwrap();
            path.to_str().unwrap().to_owned()
        };
        let mapping =
            write("map.ttl", ":from rdfs:subPropertyOf owt:start . :to rdfs:subPropertyOf owt:end .");
        let good = write("a.ttl", ":x :from '1990' ; :to '2000' .");
        let bad = write("b.ttl", ":x :from '2010' ; :to '2005' .");
        let run = owltime(&["check", "--each", "--format", "json", "--mapping", &mapping, &good, &bad], "");
        let json: serde_json::Value = serde_json::from_str(&run.out).unwrap();
        let verdicts: Vec<_> = json["graphs"].as_array().unwrap().iter().map(|it| &it["verdict"]).collect();
        assert_eq!(verdicts, ["valid", "invalid"]);
    }
}

#[test]
fn the_triples_of_a_mapping_are_not_counted_as_checked() {
    let mapping = tempfile::Builder::new().suffix(".ttl").tempfile().unwrap();
    let scale = r#":ka owt:origin "1950-01-01T00:00:00Z"^^xsd:dateTime ; owt:unit "P1000Y"^^xsd:duration ."#;
    std::fs::write(&mapping, format!("{}{scale}", crate::PREFIXES)).unwrap();
    let graph = crate::loader(":a time:before :b .").mapping(&mapping).unwrap().load().unwrap();
    let summary = graph.check(&owltime::Options::new()).unwrap().summary();
    assert!(summary.contains("in 1 of 1 triple"), "{summary}");
}
