//! What an error of `spargebra` says. It offers only text, and only this module reads that.

use spargebra::SparqlSyntaxError;

pub(super) struct Complaint {
    /// The line and column.
    pub position: Option<(usize, usize)>,
    /// A whole sentence on what is wrong, such as a rule on grouping.
    pub broken_rule: Option<String>,
}

impl Complaint {
    pub(super) fn of(error: &SparqlSyntaxError) -> Self {
        let message = error.to_string();
        let position = position(&message);
        let broken_rule =
            if position.is_some() { expected_rule(&message).map(Into::into) } else { Some(message) };
        Self { position, broken_rule }
    }
}

/// The line and column of `error at 1:2: expected ...`.
fn position(message: &str) -> Option<(usize, usize)> {
    let mut numbers = message.strip_prefix("error at ")?.split(':').map(|number| number.parse().ok());
    numbers.next()?.zip(numbers.next()?)
}

/// A whole sentence among the things that the parser expected.
fn expected_rule(message: &str) -> Option<&str> {
    let expected = message.split_once("expected ")?.1.trim_start_matches("one of ");
    let is_sentence = |item: &&str| item.starts_with(char::is_alphabetic) && item.matches(' ').count() >= 2;
    expected
        .split(", ")
        .filter(is_sentence)
        .find(|item| !item.contains("SPARQL 1.2") && *item != "Prefix not found")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spargebra_words_its_errors_as_we_read_them() {
        let complaint =
            |query| Complaint::of(&spargebra::SparqlParser::new().parse_query(query).unwrap_err());
        let unknown_prefix = complaint("ASK {\n?s y:p ?o }");
        assert_eq!((unknown_prefix.position.unwrap().0, unknown_prefix.broken_rule), (2, None));
        assert!(complaint("SELECT ?o { ?s ?p ?o } GROUP BY ?s").broken_rule.unwrap().contains("variable"));
    }
}
