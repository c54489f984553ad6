//! Statements as Wikibase has them: one property leads to a node, and its namesake from there to the value.

use rustc_hash::FxHashMap;

use super::Store;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::store::vocabulary::{SchemaWord, Word};
use crate::store::{Kind, Parts, TermId};

/// The namesakes of a property that leads to statements.
#[derive(Clone, Copy)]
pub(crate) struct StatementForm {
    /// It leads from a statement to its value.
    pub to_value: TermId,
    /// The predicate of the fact.
    pub stated: TermId,
}

impl Store {
    /// Follows each `owt:valuesIn` and `owt:factsIn` to the properties in use.
    pub(super) fn find_statement_forms(&mut self) -> Result<(), Error> {
        let namespaces = |wanted| {
            let word =
                self.terms.words().find(|&(_, word)| word == Word::Schema(wanted)).map(|(term, _)| term);
            let triples =
                self.triples.iter().take_while(|_| word.is_some()).filter(|it| Some(it.predicate) == word);
            let lexical = |term| self.terms.parts(term).lexical();
            triples.map(|it| (lexical(it.subject), lexical(it.object))).collect::<FxHashMap<_, _>>()
        };
        let [of_values, of_facts] = [SchemaWord::ValuesIn, SchemaWord::FactsIn].map(namespaces);
        let mut properties: Vec<_> = self.predicates.values().map(|&(term, _)| term).collect();
        properties.order();
        for property in properties {
            let Parts { stem, text, .. } = self.terms.parts(property);
            let Some((values, facts)) = of_values.get(stem).zip(of_facts.get(stem)) else { continue };
            let (text, to_value) = (text.to_owned(), self.predicate_named(&[values, text].concat()));
            if let Some(to_value) = to_value {
                let stated = self.terms.intern(Parts { kind: Kind::Iri, stem: facts, text: &text })?;
                self.statement_forms.insert(property, StatementForm { to_value, stated });
            }
        }
        Ok(())
    }
}
