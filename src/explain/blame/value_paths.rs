//! The triples that only lead to a value. Where the value explains as much, it is the likelier slip.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::schema::Sense;
use crate::model::Says;
use crate::reason::Context;
use crate::store::vocabulary::Word;
use crate::store::{TermId, Triple, TripleId};

pub(super) struct ValuePaths<'a> {
    context: &'a Context<'a>,
    /// The nodes that two triples link to, or that are in a relation. A link to one may be to the wrong node.
    shared: FxHashSet<TermId>,
}

impl<'a> ValuePaths<'a> {
    /// `cited` are all the triples that will be asked about.
    pub(super) fn new(context: &'a Context<'a>, cited: &FxHashSet<Triple>) -> Self {
        let (store, model) = (context.store, &context.interpretation.model);
        let mut value_paths = Self { context, shared: FxHashSet::default() };
        let links = cited.iter().copied().filter(|&triple| value_paths.is_link(triple));
        let first_links: FxHashMap<_, _> = links.map(|link| (link.object, link)).collect();
        if first_links.is_empty() {
            return value_paths;
        }
        let is_another = |triple: &Triple| {
            first_links.get(&triple.object).is_some_and(|link| link != triple) && value_paths.is_link(*triple)
        };
        let linked_twice = store.ids().map(|id| store[id]).filter(is_another).map(|link| link.object);
        let related = model.statements.iter().filter(|it| it.is_relation()).flat_map(|it| it.entities());
        let related = related.map(|x| model.term(x)).filter(|node| first_links.contains_key(node));
        // An endpoint that lasts may be no endpoint at all.
        let is_endpoint = |sense| matches!(sense, Sense::Property(Word::HasBeginning | Word::HasEnd));
        let lasting = model.statements.iter().filter(|it| it.says == Says::Lasts);
        let lasting = lasting.filter_map(|it| first_links.get(&model.term(it.subject)));
        let lasting =
            lasting.filter(|&&link| value_paths.has_sense(link, is_endpoint)).map(|link| link.object);
        value_paths.shared = linked_twice.chain(related).chain(lasting).collect();
        value_paths
    }

    fn has_sense(&self, triple: Triple, test: impl Fn(Sense) -> bool) -> bool {
        self.context
            .interpretation
            .schema
            .senses(triple.predicate)
            .iter()
            .any(|&(sense, flipped)| !flipped && test(sense))
    }

    fn is_link(&self, triple: Triple) -> bool {
        use Word::{End, HasBeginning, HasDescription, HasDuration, HasEnd, HasTime, InPosition, Start};
        !self.context.store.terms.is_literal(triple.object)
            && self.has_sense(triple, |sense| {
                matches!(
                    sense,
                    Sense::Property(
                        HasBeginning
                            | HasEnd
                            | Start
                            | End
                            | HasTime
                            | InPosition
                            | HasDescription
                            | HasDuration
                    ) | Sense::Step(_)
                        | Sense::SideOf(..)
                )
            })
    }

    /// Whether the triple only completes its subject: a scale, unit or precision, or the parts of a fact.
    fn is_beside(&self, triple: Triple) -> bool {
        let is_node = !self.context.store.terms.is_literal(triple.object);
        self.has_sense(triple, |sense| match sense {
            Sense::Property(Word::Subject | Word::Predicate | Word::Object | Word::Precision) => true,
            Sense::Property(Word::Field(_)) => is_node,
            _ => false,
        })
    }

    /// Those of `triples` that only lead to a literal among them.
    pub(super) fn among(&self, triples: &[TripleId]) -> FxHashSet<Triple> {
        let store = self.context.store;
        let all = triples.iter().map(|&id| store[id]);
        let is_value = |triple: &Triple| store.terms.is_literal(triple.object) && !self.is_beside(*triple);
        let mut pending: Vec<_> = all.clone().filter(is_value).map(|value| value.subject).collect();
        let links = all.clone().filter(|&link| self.is_link(link) && !self.shared.contains(&link.object));
        let mut link_to: FxHashMap<_, _> = links.map(|link| (link.object, link)).collect();
        let (mut reached, mut value_paths) = (FxHashSet::default(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            reached.insert(node);
            if let Some(link) = link_to.remove(&node) {
                value_paths.insert(link);
                pending.push(link.subject);
            }
        }
        value_paths.extend(all.filter(|&triple| reached.contains(&triple.subject) && self.is_beside(triple)));
        value_paths
    }
}
