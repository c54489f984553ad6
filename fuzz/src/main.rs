//! Fuzz targets for our own parsers and for `check` as a whole. `FUZZ_TARGET` picks one.
#![no_main]

use std::io::sink;
use std::sync::LazyLock;

use owltime::{DateOrder, Facts, Graph, Inference, Loader, Options, Syntax, TableOptions, Term};

const PREFIXES: &str = "@prefix : <http://example.org/> . @prefix time: <http://www.w3.org/2006/time#> .
    @prefix owt: <urn:owltime:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n";

/// `$1` and `$2` stand for the input's first two lines, as literals; `$3` and `$4` for the first as a cell and as EDTF.
const VALUES: &str = "
    :a time:inXSDDateTime $1 ; time:before :b . :b time:inXSDgYear $2 . :c owt:start $3 ; time:hasEnd $2 .
    :d time:inDateTime [ time:year $2 ; time:month $1 ; time:day 1 ; time:timeZone $2 ] ; time:after :a .
    :e time:hasDateTimeDescription [ time:year $1 ; time:week $2 ; time:unitType time:unitCentury ] .
    :f time:inTimePosition [ time:numericPosition $1 ; time:hasTRS <http://dbpedia.org/resource/Unix_time> ] .
    :g time:hasTime $1, $4 . :h owt:beginsNoEarlierThan $4 ; owt:endsNoLaterThan $2 ; time:hasXSDDuration 'P1M' .
    :i :anyProperty $4 .";
const DURATIONS: &str = "
    :a time:hasXSDDuration $1 ; owt:start $2 ; time:intervalMeets :b . :b time:hasXSDDuration $1 .
    :c time:hasDuration [ time:numericDuration $1 ; time:unitType time:unitMillenium ] ; owt:end $2 .
    :d time:hasDurationDescription [ time:months $1 ; time:seconds $1 ] ; time:intervalDuring :c .
    :e :at 3 . :at owt:positionOn :scale . :scale owt:origin $2 ; owt:unit $1 .";
const TRAITS: &str = "@prefix : <urn:owltime:name:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    :p a owl:FunctionalProperty, owl:SymmetricProperty . :q a owl:TransitiveProperty, owl:FunctionalProperty .";

fn options() -> Options {
    Options::new().budget(200).set_aside(true)
}

fn check(graph: &Graph) {
    if let Ok(report) = graph.check(&options()) {
        report.write_text(sink(), false).and(report.write_json(sink())).unwrap();
    }
}

fn reason(graph: &Graph) {
    check(graph);
    match graph.reasoner(&options()) {
        Ok(reasoner) => {
            reasoner.infer(&Inference::new().direct(true), sink()).ok();
            reasoner.when(&Term::iri("http://example.org/b")).ok();
        }
        Err(error) => assert_ne!(error.kind(), owltime::ErrorKind::Inconsistent, "evidence was missed"),
    }
}

fn fill(template: &str, data: &[u8]) -> Option<Graph> {
    let (first, second) = str::from_utf8(data).ok()?.split_once('\n')?;
    let literals = [
        (first, "urn:type"),
        (second, "urn:type"),
        (first, "urn:owltime:tableDate"),
        (first, "urn:owltime:tableDateDayFirst;1950;serial"),
        (first, "urn:owltime:tableDate;Ma"),
        (first, "http://id.loc.gov/datatypes/edtf"),
    ];
    let fill = |text: String, (at, (value, datatype))| {
        text.replace(&format!("${at}"), &Term::literal(value, datatype).to_string().replace('$', "S"))
    };
    let turtle = (1..).zip(literals).fold(template.to_owned(), fill);
    Loader::new().text("fuzz.ttl", &format!("{PREFIXES}{turtle}")).load().ok()
}

fn run(target: &str, data: &[u8]) -> Option<()> {
    static COMPANIES: LazyLock<Facts> = LazyLock::new(|| {
        let text = include_str!("../../examples/data/companies.ttl");
        Loader::new().text("companies.ttl", text).keep_all().load().unwrap().facts(&options()).unwrap()
    });
    match target {
        "values" => reason(&fill(VALUES, data)?),
        "durations" => reason(&fill(DURATIONS, data)?),
        "dates" => {
            let text = str::from_utf8(data).ok()?.replace('"', "\"\"");
            let (first, second) = text.split_once('\n')?;
            let pair =
                format!("Name,Start,End (BC),Born,Died\na,\"{first}\",\"{second}\",\"{second}\",\"{first}\"");
            let single = format!("Event,Date\na,1900\nb,1901\nc,\"{first}\"\nd,\"{second}\"");
            for tables in [TableOptions::new(), TableOptions::new().date_order(DateOrder::MonthFirst)] {
                for table in [&pair, &single] {
                    if let Ok(graph) = Loader::new().tables(tables.clone()).text("fuzz.csv", table).load() {
                        reason(&graph);
                    }
                }
            }
        }
        "tables" => {
            // A first line such as `start=From,end=To` names the columns.
            let first_line =
                data.split(|&byte| byte == b'\n').next().and_then(|line| str::from_utf8(line).ok());
            let tables =
                first_line.and_then(|line| TableOptions::new().columns(line).ok()).unwrap_or_default();
            let tables =
                if data.len().is_multiple_of(4) { tables.one_at_a_time("*").no_gaps(true) } else { tables };
            let loader = Loader::new().tables(tables).reader("fuzz.csv", data).ok()?;
            let graph = loader.text("traits.ttl", TRAITS).load().ok()?;
            check(&graph);
            graph.facts(&options()).ok()?.write_tsv(sink()).unwrap();
        }
        "queries" => {
            drop(COMPANIES.query_possible(str::from_utf8(data).ok()?).map_err(|error| error.to_string()))
        }
        "lines" => {
            // The scanner must count triples as the parser does to find this one.
            let document = [data, b"\n<urn:last> <http://www.w3.org/2006/time#inXSDDate> \"?\" ."].concat();
            let graph =
                Loader::new().syntax(Syntax::Turtle).reader("fuzz", &document[..]).ok()?.load().ok()?;
            let report = graph.check(&options()).ok()?;
            let mut cited = report.findings().iter().flat_map(|finding| &finding.evidence);
            let last = cited.rfind(|cited| cited.triple()[0] == Term::iri("urn:last"))?;
            let text = String::from_utf8_lossy(&document).replace("\r\n", "\n").replace('\r', "\n");
            if text.matches("urn:last").count() == 1 {
                assert_eq!(last.line(), Some(text.lines().count() as u64));
            }
        }
        "check" => reason(&Loader::new().reader("fuzz", data).ok()?.load().ok()?),
        _ => panic!("there is no target `{target}`"),
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("FUZZ_TARGET").unwrap_or_default());
    run(&TARGET, data);
});
