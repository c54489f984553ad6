//! Finds the rules that `--allow`, `--warn` and `--deny` name.

use rustc_hash::FxHashMap;

use super::options::Options;
use crate::base::code::{Code, nearest};
use crate::base::error::{Error, ErrorKind, printable};
use crate::read::Check;
use crate::reason::Context;
use crate::store::bundled::Mapping;
use crate::store::{Kind, Prefixes, TermId, TripleId};

#[derive(Default)]
pub(super) struct RuleNames<'a> {
    by_node: FxHashMap<TermId, Vec<&'a str>>,
    unknown: Vec<&'a str>,
}

impl<'a> RuleNames<'a> {
    /// A bare word that names nothing is refused, as it may be a misspelt code. Settings may well
    /// name the IRI of a rule that this graph lacks.
    pub(super) fn of(context: &Context<'_>, options: &'a Options) -> Result<Self, Error> {
        let (store, rules) = (context.store, &context.interpretation.background.rules.all);
        let nodes = || {
            rules
                .iter()
                .map(|rule| (rule.node, store.terms.parts(rule.node)))
                .filter(|(_, it)| it.kind == Kind::Iri)
        };
        let mut names = Self::default();
        for name in options.named_rules() {
            let iris = Prefixes::expand(store, name);
            let named: Vec<_> =
                nodes().filter(|(_, node)| node.text == name || iris.contains(&node.lexical())).collect();
            // A table's check is a rule only while some row is in doubt of it, and a vocabulary's while that is used.
            let is_check = Check::NAMES.contains(&name) || Mapping::has_rule(name);
            if named.is_empty() && !name.contains(':') && !is_check {
                let mut known: Vec<&str> = Code::all().map(Code::name).chain(Check::NAMES).collect();
                known.extend(nodes().map(|(_, node)| node.text));
                let cause = format!(
                    "there is no code or rule `{}`; the nearest is `{}`",
                    printable(name),
                    printable(nearest(name, known.into_iter()))
                );
                return Err(Error::new(ErrorKind::Usage, cause));
            }
            names.unknown.extend((named.is_empty() && !is_check).then_some(name));
            for (node, _) in named {
                names.by_node.entry(node).or_default().push(name);
            }
        }
        Ok(names)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.by_node.is_empty()
    }

    /// The names that were given for the rules whose limits are among the triples.
    pub(super) fn among(&self, context: &Context<'_>, triples: &[TripleId]) -> Vec<&'a str> {
        if self.is_empty() {
            return Vec::new();
        }
        cited_rules(context, triples).filter_map(|node| self.by_node.get(&node)).flatten().copied().collect()
    }

    pub(super) fn note(&self) -> Option<String> {
        (!self.unknown.is_empty())
            .then(|| format!("the input has no rule {}", printable(&self.unknown.join(", "))))
    }
}

/// The nodes of the rules whose limits are among the triples.
pub(super) fn cited_rules(context: &Context<'_>, triples: &[TripleId]) -> impl Iterator<Item = TermId> {
    let rules = &context.interpretation.background.rules;
    rules.among(triples.iter().map(|&id| context.store[id])).into_iter().map(|at| rules.all[at as usize].node)
}
