//! The formats that answers are written in. The long writers take `dyn Write`, so each is compiled once.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::Answers;
use crate::base::error::{Error, ErrorKind, printable};
use crate::base::term::{Term, XSD};
use crate::output::cells;
use crate::output::report::json::{Safe, write_array};
use crate::store::{Names, Prefixes};

/// A longer cell sticks out of its column, and does not widen it.
const WIDEST_COLUMN: usize = 60;

impl Answers {
    /// The headings and then each row, as text.
    fn lines<'a>(&'a self, show: &'a dyn Fn(&Term) -> String) -> impl Iterator<Item = Vec<String>> {
        let line = move |row: &Vec<Option<Term>>| {
            row.iter().map(|cell| cell.as_ref().map(show).unwrap_or_default()).collect()
        };
        [self.columns.clone()].into_iter().chain(self.rows.iter().map(line))
    }

    /// Writes aligned columns, with the input's prefixes. A time without a name is shown by its dates.
    pub fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        self.table(&mut out)
    }

    fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        let store = self.periods.knowledge.store();
        let blank = |term: &Term| matches!(term, Term::Blank(_)).then(|| store.find(term))?;
        let names = Names::new(store, self.rows.iter().flatten().flatten().filter_map(blank));
        let show = |term: &Term| {
            let unnamed = self.periods.describe(term).or_else(|| blank(term).map(|node| names.of(node)));
            unnamed.unwrap_or_else(|| match (term, cells::text(term)) {
                (Term::Iri(iri), text) if *iri == text => names.prefixes.shorten(iri),
                (_, text) => text,
            })
        };
        let safe = |line: Vec<String>| line.iter().map(|cell| printable(cell).into_owned()).collect();
        let mut lines: Vec<Vec<String>> = self.lines(&show).map(safe).collect();
        let width = |at: usize| lines.iter().filter_map(|line| Some(line.get(at)?.chars().count())).max();
        let widths: Vec<_> =
            (0..self.columns.len()).map(|at| width(at).unwrap_or(0).min(WIDEST_COLUMN)).collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        for line in lines {
            let padded: Vec<_> =
                line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
            writeln!(out, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
    }

    /// Writes CSV with a header. No cell is a formula to a spreadsheet.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        self.lines(&cells::text).try_for_each(|line| cells::write_row(&mut out, &line, ','))
    }

    /// Writes the SPARQL 1.1 Query Results JSON Format.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        self.json(&mut out)
    }

    fn json(&self, mut out: &mut dyn Write) -> io::Result<()> {
        if let (true, Some([Some(answer), certainty @ ..])) =
            (self.is_ask, self.rows.first().map(Vec::as_slice))
        {
            let mut result = json!({"head": {}, "boolean": cells::text(answer) == "true"});
            for certainty in certainty.iter().flatten() {
                result["certainty"] = cells::text(certainty).into();
            }
            return writeln!(out, "{}", Safe(&result));
        }
        write!(out, "{{\"head\":{},\"results\":{{\"bindings\":", Safe(&json!({"vars": self.columns})))?;
        let binding = |row: &Vec<Option<Term>>| {
            let bound = self
                .columns
                .iter()
                .zip(row)
                .filter_map(|(name, cell)| Some((name.clone(), as_json(cell.as_ref()?))));
            bound.collect::<Map<_, _>>().into()
        };
        write_array(&mut out, self.rows.iter().map(binding))?;
        writeln!(out, "}}}}")
    }

    /// Writes the SPARQL 1.1 Query Results TSV Format: each term as N-Triples has it.
    pub fn write_tsv(&self, mut out: impl Write) -> io::Result<()> {
        let names: Vec<_> = self.columns.iter().map(|name| format!("?{}", printable(name))).collect();
        let rows = self.lines(&Term::to_string).skip(1);
        [names].into_iter().chain(rows).try_for_each(|line| writeln!(out, "{}", line.join("\t")))
    }

    /// Writes the SPARQL Query Results XML Format.
    pub fn write_xml(&self, mut out: impl Write) -> io::Result<()> {
        self.xml(&mut out)
    }

    fn xml(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">")?;
        // A merely possible "yes" must not pass for a certain one, so it is written as a row.
        if let (true, Some([Some(answer)])) = (self.is_ask, self.rows.first().map(Vec::as_slice)) {
            return writeln!(out, "<head/>\n<boolean>{}</boolean>\n</sparql>", cells::text(answer));
        }
        let variables: String =
            self.columns.iter().map(|name| format!("<variable name=\"{}\"/>", xml_text(name))).collect();
        writeln!(out, "<head>{variables}</head>\n<results>")?;
        for row in &self.rows {
            write!(out, "<result>")?;
            for (name, term) in
                self.columns.iter().zip(row).filter_map(|(name, cell)| Some((name, cell.as_ref()?)))
            {
                write!(out, "<binding name=\"{}\">{}</binding>", xml_text(name), as_xml(term))?;
            }
            writeln!(out, "</result>")?;
        }
        writeln!(out, "</results>\n</sparql>")
    }

    /// Writes a [graph](Self::is_graph) as Turtle, with the input's prefixes.
    pub fn write_turtle(&self, mut out: impl Write) -> Result<(), Error> {
        let prefixes = Prefixes::of(self.periods.knowledge.store());
        self.write_triples(&prefixes.declarations(), &|term| prefixes.turtle(term), &mut out)
    }

    /// The same as N-Triples.
    pub fn write_ntriples(&self, mut out: impl Write) -> Result<(), Error> {
        self.write_triples("", &Term::to_string, &mut out)
    }

    fn write_triples(
        &self,
        head: &str,
        show: &dyn Fn(&Term) -> String,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        let cause = match (self.is_graph, self.columns.len()) {
            (true, 3) => {
                out.write_all(head.as_bytes())?;
                return Ok(self
                    .lines(show)
                    .skip(1)
                    .try_for_each(|line| writeln!(out, "{} .", line.join(" ")))?);
            }
            (true, _) => "RDF cannot mark a triple as only possible; write these answers as a table",
            (false, _) => "only CONSTRUCT and DESCRIBE give a graph; write these answers as a table",
        };
        Err(Error::new(ErrorKind::Usage, cause))
    }
}

/// XML 1.0 has no way to write most control characters, so they are replaced.
fn xml_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '<' | '>' | '&' | '"' | '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' => format!("&#{};", u32::from(c)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => c.into(),
    };
    text.chars().map(escaped).collect()
}

fn as_xml(term: &Term) -> String {
    match term {
        Term::Iri(iri) => format!("<uri>{}</uri>", xml_text(iri)),
        Term::Blank(label) => format!("<bnode>{}</bnode>", xml_text(label)),
        Term::Literal { text, datatype } if datatype.strip_prefix(XSD) == Some("string") => {
            format!("<literal>{}</literal>", xml_text(text))
        }
        Term::Literal { text, datatype } => {
            format!("<literal datatype=\"{}\">{}</literal>", xml_text(datatype), xml_text(text))
        }
        Term::Tagged { text, language } => {
            format!("<literal xml:lang=\"{}\">{}</literal>", xml_text(language), xml_text(text))
        }
    }
}

fn as_json(term: &Term) -> Value {
    match term {
        Term::Iri(iri) => json!({"type": "uri", "value": iri}),
        Term::Blank(label) => json!({"type": "bnode", "value": label}),
        Term::Literal { text, datatype } if datatype.strip_prefix(XSD) == Some("string") => {
            json!({"type": "literal", "value": text})
        }
        Term::Literal { text, datatype } => json!({"type": "literal", "value": text, "datatype": datatype}),
        Term::Tagged { text, language } => json!({"type": "literal", "value": text, "xml:lang": language}),
    }
}
