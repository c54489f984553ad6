//! Reads the rules, and remarks on those that are malformed.

use std::collections::BTreeMap;

use super::{Measure, Over, Rule, Rules};
use crate::base::code::Code;
use crate::model::fields::Object;
use crate::model::literals;
use crate::model::remarks::Remarks;
use crate::store::vocabulary::{Clause, SchemaWord, Scope, Strength, Word};
use crate::store::{Store, TermId, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::{Duration, Measures};

/// The triple at fault, and what is wrong. There is no sentence if a remark has said it already.
type Fault = (TripleId, Option<&'static str>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Strength(Strength),
    For(Scope),
    Clause(Clause),
}

/// The triples of one rule.
struct Written<'a> {
    store: &'a Store,
    parts: Vec<(Part, TripleId)>,
}

impl Rules {
    pub(in crate::model) fn read(store: &Store, remarks: &mut Remarks) -> Self {
        let is_of_rules = |word| {
            matches!(word, Word::Strength(_) | Word::Schema(SchemaWord::For(_) | SchemaWord::Clause(_)))
        };
        let words: Vec<_> = store.terms.words().filter(|&(_, word)| is_of_rules(word)).collect();
        if words.is_empty() {
            return Self::default();
        }
        let word = |term| words.iter().find(|(known, _)| *known == term).map(|&(_, word)| word);
        let mut by_node = BTreeMap::<_, Vec<(Part, TripleId)>>::new();
        for id in store.ids() {
            let triple = store[id];
            let part = match (word(triple.predicate), word(triple.object)) {
                (Some(Word::Schema(SchemaWord::For(scope))), _) => Part::For(scope),
                (Some(Word::Schema(SchemaWord::Clause(clause))), _) => Part::Clause(clause),
                (_, Some(Word::Strength(strength)))
                    if store.terms.word(triple.predicate) == Some(Word::Type) =>
                {
                    Part::Strength(strength)
                }
                _ => continue,
            };
            let parts = by_node.entry((store.terms.parts(triple.subject), triple.subject)).or_default();
            if part == Part::Clause(Clause::Except) || !parts.iter().any(|&(_, known)| store[known] == triple)
            {
                parts.push((part, id));
            }
        }
        let mut all = Vec::new();
        for ((_, node), parts) in by_node {
            match (Written { store, parts }).rules(node, remarks) {
                Ok(rules) => all.extend(rules),
                Err((triple, Some(why))) => {
                    remarks.add(
                        Code::InvalidValue,
                        [triple],
                        format!("the rule {{s}} is not applied: {why}"),
                    );
                }
                Err((_, None)) => {}
            }
        }
        Self::new(store, all)
    }
}

impl Written<'_> {
    fn all(&self, wanted: Part) -> Vec<TripleId> {
        self.parts.iter().filter(|(part, _)| *part == wanted).map(|&(_, id)| id).collect()
    }

    fn only(&self, clause: Clause) -> Result<Option<TripleId>, Fault> {
        match self.all(Part::Clause(clause))[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [_, second, ..] => Err((second, Some("it has more than one {p}"))),
        }
    }

    fn strength(&self) -> Result<(Strength, TripleId), Fault> {
        let strengths = self.parts.iter().filter_map(|&(part, id)| match part {
            Part::Strength(strength) => Some((strength, id)),
            _ => None,
        });
        match strengths.collect::<Vec<_>>()[..] {
            [] => {
                Err((self.parts[0].1, Some("it is typed neither as an owt:Rule nor as an owt:Expectation")))
            }
            [only] => Ok(only),
            [_, (_, second), ..] => {
                Err((second, Some("it cannot be both an owt:Rule and an owt:Expectation")))
            }
        }
    }

    /// Each thing that the rule is for, with the triples that say so.
    fn scopes(&self, typing: TripleId) -> Result<Vec<(Over, Vec<TripleId>)>, Fault> {
        let object = |id: TripleId| self.store[id].object;
        let is_literal = |&&(part, id): &&(Part, TripleId)| {
            matches!(part, Part::For(_) | Part::Clause(Clause::Except))
                && self.store.terms.is_literal(object(id))
        };
        if let Some(&(_, id)) = self.parts.iter().find(is_literal) {
            return Err((id, Some("{p} takes an IRI, and {o} is a literal")));
        }
        let [classes, links, facts, to_facts] = [Scope::Class, Scope::Property, Scope::Facts, Scope::ToFacts]
            .map(|scope| self.all(Part::For(scope)));
        let pairs = facts.iter().flat_map(|&one| to_facts.iter().map(move |&other| (one, other)));
        match (&links[..], &facts[..], &to_facts[..]) {
            ([_, ..], [second, ..], _) => {
                Err((*second, Some("it has both owt:forProperty and owt:forFacts")))
            }
            (_, [], [to, ..]) => Err((*to, Some("owt:toFacts needs owt:forFacts beside it"))),
            ([], [], _) if classes.is_empty() => {
                Err((typing, Some("it needs owt:forClass, owt:forProperty or owt:forFacts")))
            }
            ([], [], _) => Ok(vec![(Over::Members, Vec::new())]),
            (_, [], _) => Ok(links.iter().map(|&id| (Over::Links(object(id)), vec![id])).collect()),
            (_, _, []) => Ok(facts.iter().map(|&id| (Over::Facts(object(id)), vec![id])).collect()),
            _ => Ok(pairs
                .map(|(one, other)| (Over::FactPairs(object(one), object(other)), vec![one, other]))
                .collect()),
        }
    }

    fn measure(
        &self,
        over: Over,
        strength: Strength,
        typing: TripleId,
    ) -> Result<(Measure, Option<TripleId>), Fault> {
        let Some(id) = self.only(Clause::Gap)? else {
            return match over {
                Over::Members | Over::Facts(_) => Ok((Measure::Length, None)),
                Over::Links(_) | Over::FactPairs(..) => Err((typing, Some("it needs an owt:gap"))),
            };
        };
        let measure = match (self.store.terms.word(self.store[id].object), over) {
            (Some(Word::Gap(_, None)), _) if strength == Strength::Rule => {
                Err("today changes, so only an owt:Expectation can speak of it")
            }
            (Some(Word::Gap(side, None)), Over::Members | Over::Facts(_)) => Ok(Measure::Age(side)),
            (Some(Word::Gap(_, None)), _) => Err("{o} is for the members of a class, or for facts"),
            (Some(Word::Gap(Side::Beginning, Some(Side::End))), Over::Members) => Ok(Measure::Length),
            (Some(Word::Gap(..)), Over::Members) => {
                Err("{o} needs owt:forProperty or owt:forFacts to say where it runs to")
            }
            (Some(Word::Gap(from, Some(to))), _) => Ok(Measure::Gap(from, to)),
            _ => Err("{o} is no gap such as owt:endToBeginning"),
        };
        measure.map(|measure| (measure, Some(id))).map_err(|why| (id, Some(why)))
    }

    fn limits(&self, typing: TripleId, remarks: &mut Remarks) -> Result<Vec<(Duration, TripleId)>, Fault> {
        let mut limits = Vec::new();
        for (clause, measures) in [(Clause::AtLeast, Measures::AtLeast), (Clause::AtMost, Measures::AtMost)] {
            let Some(id) = self.only(clause)? else { continue };
            let duration = literals::any_duration(id, Object::of(self.store, self.store[id].object), remarks);
            limits.push((duration.ok_or((id, None))?.measuring(measures), id));
        }
        match limits[..] {
            [] => Err((typing, Some("it needs owt:atLeast or owt:atMost"))),
            [(least, _), (most, id)] if least.lengths().0 > most.lengths().1 => {
                Err((id, Some("its owt:atMost is less than its owt:atLeast")))
            }
            _ => Ok(limits),
        }
    }

    /// The triple that asks for one value, if that is what the rule does.
    fn one_value(&self, over: Over, strength: Strength) -> Result<Option<TripleId>, Fault> {
        let Some(id) = self.only(Clause::OneValue)? else { return Ok(None) };
        let measures = [Clause::Gap, Clause::AtLeast, Clause::AtMost].map(Part::Clause);
        let why = if !matches!(self.store.terms.parts(self.store[id].object).text, "true" | "1") {
            "{p} takes true"
        } else if strength == Strength::Rule {
            "two names may be of one thing, so only an owt:Expectation can have {p}"
        } else if !matches!(over, Over::Links(_) | Over::Facts(_)) {
            "{p} is for one property, under owt:forProperty or owt:forFacts"
        } else if self.parts.iter().any(|(part, _)| measures.contains(part)) {
            "{p} cannot stand beside a gap or a limit"
        } else {
            return Ok(Some(id));
        };
        Err((id, Some(why)))
    }

    fn rules(&self, node: TermId, remarks: &mut Remarks) -> Result<Vec<Rule>, Fault> {
        let (strength, typing) = self.strength()?;
        let scopes = self.scopes(typing)?;
        let ((measure, gap), limits) = match self.one_value(scopes[0].0, strength)? {
            Some(id) => ((Measure::Values, None), vec![(Duration::default(), id)]),
            None => (self.measure(scopes[0].0, strength, typing)?, self.limits(typing, remarks)?),
        };
        let object = |id: TripleId| self.store[id].object;
        let mut classes: Vec<_> = self.all(Part::For(Scope::Class)).into_iter().map(Some).collect();
        classes.resize(classes.len().max(1), None);
        let except = self.all(Part::Clause(Clause::Except));
        let mut rules = Vec::new();
        for (over, triples) in scopes {
            rules.extend(classes.iter().map(|&class| Rule {
                node,
                strength,
                over,
                class: class.map(object),
                measure,
                frame: [typing].into_iter().chain(class).chain(triples.iter().copied()).chain(gap).collect(),
                limits: limits.clone(),
                except: except.iter().copied().map(object).collect(),
            }));
        }
        Ok(rules)
    }
}
