//! Lets a query give the names of a table as they stand in its cells: `"Piers Holt"` or `<Piers Holt>`.

use std::collections::BTreeSet;

use super::tokens;
use crate::base::term::{Term, XSD, cell_name};
use crate::query::QueryFault;
use crate::query::fault::{Place, hint};
use crate::read::{Syntax, name_iri};
use crate::store::{Prefixes, Store};

/// A query with IRIs in place of the names.
pub(in crate::query) struct Spelt {
    pub text: String,
    /// Where each name ended in the query as written, and where its IRI ends.
    ends: Vec<(usize, usize)>,
}

impl Spelt {
    /// The same fault, at its place in the query as written.
    pub(in crate::query) fn as_written(&self, fault: QueryFault) -> QueryFault {
        fault.moved(|at| match self.ends.iter().rfind(|end| end.1 <= at) {
            Some((written, spelt)) => written + at - spelt,
            None => at,
        })
    }
}

/// What a pair of brackets holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    /// What is matched against the input.
    Pattern,
    /// `VALUES` or the template of `CONSTRUCT`, which may have new terms.
    Terms,
    Expression,
}

/// A name in a pattern that no cell has is a fault.
pub(in crate::query) fn spell(text: &str, store: &Store) -> Result<Spelt, QueryFault> {
    let data = || store.files.iter().filter(|file| file.input.is_data());
    let is_table = |file: &&crate::store::File| file.parsed.syntax == Syntax::Table;
    let (mut spelt, mut done) = (Spelt { text: String::new(), ends: Vec::new() }, 0);
    let all: Vec<_> = if data().any(|file| is_table(&file)) { tokens(text).collect() } else { Vec::new() };
    let has_only_tables = data().all(|file| is_table(&file));
    let has_base = all.iter().any(|token| token.0.eq_ignore_ascii_case("BASE"));
    let declares_colon =
        all.windows(2).any(|pair| pair[0].0.eq_ignore_ascii_case("PREFIX") && pair[1].0 == ":");
    let is_colon_ours = !declares_colon && Prefixes::of(store).all.contains(&(String::new(), name_iri("")));
    let (mut open, mut next_braces) = (Vec::new(), Within::Pattern);
    for (at, (token, place)) in
        all.iter().enumerate().map(|(at, (token, place))| (at, (*token, place.clone())))
    {
        let beside = |by: isize| at.checked_add_signed(by).and_then(|at| all.get(at)).map_or("", |it| it.0);
        let within = open.last().copied().unwrap_or(Within::Expression);
        match token.to_ascii_uppercase().as_str() {
            _ if place.start < done => continue,
            "VALUES" | "CONSTRUCT" => next_braces = Within::Terms,
            "WHERE" => next_braces = Within::Pattern,
            "{" => open.push(std::mem::replace(&mut next_braces, Within::Pattern)),
            "(" if within == Within::Terms || beside(-1).eq_ignore_ascii_case("IN") => {
                open.push(Within::Terms)
            }
            "(" => open.push(Within::Expression),
            "[" => open.push(within),
            "}" | ")" | "]" => drop(open.pop()),
            _ => {}
        }
        let is_compared = [-1, 1]
            .into_iter()
            .any(|side| matches!(beside(side), "=" | "!=") && beside(2 * side).starts_with(['?', '$']));
        let (name, place, must_exist) = match token.as_bytes()[0] {
            _ if within == Within::Expression && !is_compared => continue,
            b'"' | b'\'' if beside(1) != "^^" && !beside(1).starts_with('@') => {
                let name = unquoted(token);
                if store.find(&Term::literal(&name, format!("{XSD}string"))).is_some() {
                    continue;
                }
                (name, place, has_only_tables)
            }
            b'<' if !has_base && within != Within::Expression => match in_angles(text, place.start) {
                Some((name, place)) => (name.to_owned(), place, true),
                None => continue,
            },
            b':' if is_colon_ours => {
                let iri = name_iri("") + &token[1..].replace('\\', "");
                if store.terms.find_iri(&iri).is_some() {
                    continue;
                }
                (cell_name(&iri).unwrap_or_default(), place, true)
            }
            _ => continue,
        };
        let iri = name_iri(&name);
        if store.terms.find_iri(&iri).is_some() {
            spelt.text.extend([&text[done..place.start], "<", &iri, ">"]);
            done = place.end;
            spelt.ends.push((done, spelt.text.len()));
        } else if must_exist && within == Within::Pattern {
            return Err(unknown(&name, store).at(place));
        }
    }
    spelt.text.push_str(&text[done..]);
    Ok(spelt)
}

fn unquoted(token: &str) -> String {
    let inner = token.get(1..token.len() - 1).unwrap_or_default();
    let pieces =
        inner.split("\\\\").map(|piece| piece.replace("\\\"", "\"").replace("\\'", "'").replace("\\n", "\n"));
    pieces.collect::<Vec<_>>().join("\\")
}

/// The text between `<` at `start` and `>`, unless it is an IRI.
fn in_angles(text: &str, start: usize) -> Option<(&str, Place)> {
    let (name, _) = text[start + 1..].split_once('>')?;
    let is_name = !name.contains(['\n', '<']) && oxiri::Iri::parse(name).is_err() && !name.contains("://");
    is_name.then_some((name, start..start + name.len() + 2))
}

fn unknown(name: &str, store: &Store) -> QueryFault {
    let mut terms = BTreeSet::new();
    for id in store.ids().filter(|&id| store.is_from_table(id)) {
        terms.insert(store[id].subject);
        if store.compared_row(id).is_none() {
            terms.insert(store[id].object);
        }
    }
    let names: Vec<_> =
        terms.into_iter().filter_map(|term| cell_name(&store.terms.parts(term).lexical())).collect();
    let hint = hint(name, names.iter().map(String::as_str));
    QueryFault::usage(format!("no table has the name `{name}`{hint}"))
}
