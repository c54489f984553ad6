//! Reads SPARQL with `spargebra`, and says plainly what is wrong with a query that it rejects.

pub(super) mod cells;
mod complaint;
mod tokens;

use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};

use super::fault::hint;
use super::{Gives, Plan, QueryFault};
use crate::store::Prefixes;
use complaint::Complaint;
pub(super) use tokens::{place_of, tokens};

/// More spaces than any keyword has letters.
const GAP: usize = 40;
const UPDATES: [&str; 10] =
    ["INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH"];

pub(super) fn parse(text: &str, prefixes: &Prefixes) -> Result<Plan, QueryFault> {
    tokens::check_depth(text)?;
    // A prefix whose namespace is no IRI stays undeclared.
    let usable = prefixes.all.iter().filter(|pair| oxiri::Iri::parse(pair.1.as_str()).is_ok());
    let parser = usable.fold(SparqlParser::new(), |parser, (prefix, namespace)| {
        parser.with_prefix(prefix, namespace).unwrap_or_default()
    });
    let query = parser
        .clone()
        .parse_query(text)
        .map_err(|error| explain(text, &parser, prefixes, &Complaint::of(&error)))?;
    let is_ask = matches!(query, Query::Ask { .. });
    let (dataset, pattern, base, gives) = match query {
        Query::Select { dataset, pattern, base_iri } | Query::Ask { dataset, pattern, base_iri } => {
            (dataset, pattern, base_iri, Gives::Rows)
        }
        Query::Construct { template, dataset, pattern, base_iri } => {
            (dataset, pattern, base_iri, Gives::Construction(template))
        }
        Query::Describe { dataset, pattern, base_iri } => (dataset, pattern, base_iri, Gives::Description),
    };
    if dataset.is_some() {
        let why = "FROM is refused: a query reads only the inputs, all as one graph";
        return Err(QueryFault::usage(why).at(place_of(text, "FROM")));
    }
    Ok(Plan { columns: (!is_ask).then(|| columns(&pattern)), pattern, base, gives })
}

fn columns(pattern: &GraphPattern) -> Vec<String> {
    match pattern {
        GraphPattern::Project { variables, .. } => {
            variables.iter().map(|variable| variable.as_str().into()).collect()
        }
        GraphPattern::Slice { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner } => columns(inner),
        _ => Vec::new(),
    }
}

/// Finds the first token that no query can go on with. The parser's own position is often a
/// keyword's length too far, and its message lists character classes.
fn explain(text: &str, parser: &SparqlParser, prefixes: &Prefixes, complaint: &Complaint) -> QueryFault {
    let all: Vec<_> = tokens(text).collect();
    let complaint_within = |end: usize| {
        let probe = format!("{}\n{:GAP$}§", &text[..end], "");
        let complaint = Complaint::of(&parser.clone().parse_query(&probe).err()?);
        let (line, column) = complaint.position?;
        (line < probe.lines().count() || column <= GAP).then_some(complaint)
    };
    let first_bad = all.partition_point(|token| complaint_within(token.1.end).is_none());
    let Some((token, place)) = all.get(first_bad) else {
        let end = all.last().map_or(0, |token| token.1.end);
        let message = match &complaint.broken_rule {
            _ if all.is_empty() => "the query is empty",
            Some(rule) => rule,
            None => "the query ends too soon",
        };
        return QueryFault::syntax(message).at(end..end);
    };
    let is_declared = |prefix: &str| {
        let declares = |pair: &[(&str, _)]| {
            pair[0].0.eq_ignore_ascii_case("PREFIX") && pair[1].0.strip_suffix(':') == Some(prefix)
        };
        prefixes.all.iter().any(|pair| pair.0 == prefix) || all.windows(2).any(declares)
    };
    let is_name = !token.starts_with(['<', '"', '\'', '_', '?', '$']);
    let message = match token.split_once(':') {
        Some((prefix, _)) if is_name && !is_declared(prefix) => {
            format!(
                "the prefix `{prefix}:` is not declared{}",
                hint(prefix, prefixes.all.iter().map(|pair| &*pair.0))
            )
        }
        _ if UPDATES.iter().any(|word| token.eq_ignore_ascii_case(word)) => {
            "updates are refused: a query only reads".into()
        }
        _ if first_bad == 0 => "a query begins with SELECT, ASK, CONSTRUCT, DESCRIBE, PREFIX or BASE".into(),
        _ => complaint_within(place.end).and_then(|complaint| complaint.broken_rule).unwrap_or_else(|| {
            format!("SPARQL does not allow `{}` here", token.chars().take(GAP).collect::<String>())
        }),
    };
    QueryFault::syntax(message).at(place.clone())
}
