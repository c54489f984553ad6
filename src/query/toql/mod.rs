//! TOQL, the SQL-like language of Batsakis and Petrakis. `docs/queries.md` has the grammar.

mod algebra;
mod lexer;
mod names;
mod parser;
mod syntax;
mod translate;

pub(super) use algebra::{NULL, all, any, not};
pub(super) use parser::parse;
pub(super) use translate::translate;

/// Whether the text begins with `SELECT` and has none of SPARQL's variables or braces.
pub(super) fn is_toql(text: &str) -> bool {
    let mut tokens = lexer::tokens(text);
    tokens.next().is_some_and(|first| first.is("SELECT"))
        && !tokens.any(|token| ["{", "?", "$"].iter().any(|symbol| token.is(symbol)))
}
