//! Edits of the Turtle family: tokens are replaced, and the punctuation around them is set right.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::Speller;
use super::{Edit, Obstacle, Rewrite, gaps};
use crate::base::term::{TIME, Term};
use crate::read::Syntax;
use crate::read::locate::outline::{ByteRange, Holder, Item, List, Outline};
use crate::store::vocabulary::Namespace;

pub(super) struct Tokens {
    outline: Outline,
    /// The list and the item of each wanted place.
    places: FxHashMap<u32, (usize, usize)>,
    has_base: bool,
}

/// An item of a list, and what becomes of it.
type Fate<'a> = (&'a Item, Option<&'a Rewrite>);

impl Tokens {
    pub(super) fn new(outline: Outline, syntax: Syntax) -> Self {
        let mut places = FxHashMap::default();
        for (list, List { items, .. }) in outline.lists.iter().enumerate() {
            let wanted = items.iter().enumerate().filter(|(_, item)| item.terms.is_some());
            places.extend(wanted.map(|(at, item)| (item.place, (list, at))));
        }
        Self { outline, places, has_base: matches!(syntax, Syntax::Turtle | Syntax::TriG) }
    }

    pub(super) fn plan(&self, text: &str, rewrites: &[&Rewrite]) -> Result<Vec<Edit>, Obstacle> {
        let mut lists = BTreeMap::new();
        for &rewrite in rewrites {
            let &(list, at) = self.places.get(&rewrite.place).ok_or(Obstacle::NotFound)?;
            let List { holder, items } = &self.outline.lists[list];
            // The parts of a quoted triple share the place of the triple that quotes it.
            if items[at].terms.as_ref() != Some(&rewrite.old) {
                return Err(Obstacle::NotFound);
            }
            let untouched = || (holder, items.iter().map(|item| (item, None)).collect::<Vec<Fate<'_>>>());
            lists.entry(list).or_insert_with(untouched).1[at].1 = Some(rewrite);
        }
        let mut speller =
            Speller { text, outline: &self.outline, has_base: self.has_base, respelt: FxHashSet::default() };
        speller.respelt = respelt_declarations(&speller, lists.values());
        let mut plan = Plan { speller: &speller, text, edits: Vec::new(), removed: Vec::new() };
        for &index in &speller.respelt {
            plan.replace(&self.outline.declarations[index].iri, format!("<{TIME}>"));
        }
        lists.values().try_for_each(|(holder, fates)| plan.list(holder, fates))?;
        plan.edits.extend(gaps::close(text, plan.removed));
        Ok(plan.edits)
    }
}

/// The declarations of a wrong namespace all of whose uses move to the right one.
fn respelt_declarations<'a>(
    speller: &Speller<'_>,
    lists: impl Iterator<Item = &'a (&'a Holder, Vec<Fate<'a>>)>,
) -> FxHashSet<usize> {
    let (declarations, mut covered) = (&speller.outline.declarations, FxHashMap::<usize, usize>::default());
    let is_wrong =
        |index: usize| Namespace::of(&declarations[index].namespace) == Some(Namespace::AlmostTime);
    if !(0..declarations.len()).any(is_wrong) {
        return FxHashSet::default();
    }
    let mut count = |token: &ByteRange, sharers: &[Fate<'_>], position: usize| {
        let Some((prefix, local)) = speller.text[token.clone()].split_once(':') else { return };
        let right = Term::iri([TIME, local].concat());
        let moves =
            |fate: &Fate<'_>| fate.1.and_then(|it| it.new.as_ref()).is_some_and(|new| new[position] == right);
        if sharers.iter().all(moves)
            && let Some(&index) = speller.in_force(token.start).get(prefix)
        {
            *covered.entry(index).or_default() += 1;
        }
    };
    for (holder, fates) in lists {
        if let Holder::Statement { subject, .. } = holder {
            count(subject, fates, 0);
        }
        fates.chunk_by(share_predicate).for_each(|group| count(&group[0].0.predicate, group, 1));
        fates.chunks(1).for_each(|one| count(&one[0].0.object, one, 2));
    }
    let is_whole = |&(index, uses): &(usize, usize)| is_wrong(index) && declarations[index].uses == uses;
    covered.into_iter().filter(is_whole).map(|(index, _)| index).collect()
}

fn share_predicate(a: &Fate<'_>, b: &Fate<'_>) -> bool {
    a.0.predicate == b.0.predicate
}

struct Plan<'a> {
    speller: &'a Speller<'a>,
    text: &'a str,
    edits: Vec<Edit>,
    removed: Vec<ByteRange>,
}

impl Plan<'_> {
    fn replace(&mut self, span: &ByteRange, new: impl Into<String>) {
        let mut new = new.into();
        // `<a><b>` needs no space, but `:a :b` does.
        let joins = |c: char| c.is_alphanumeric() || "_-:".contains(c);
        if !span.is_empty() && self.text[span.clone()] != new {
            if new.starts_with(joins) && self.text[..span.start].ends_with(|c| joins(c) || c == '.') {
                new.insert(0, ' ');
            }
            let after = &self.text[span.end..];
            if new.ends_with(|c| joins(c) || c == '.')
                && after.strip_prefix('.').unwrap_or(after).starts_with(joins)
            {
                new.push(' ');
            }
        }
        self.edits.push(Edit { span: span.clone(), new });
    }

    /// The text that the term at a position of the triple will have.
    fn spelt(&self, (_, rewrite): Fate<'_>, position: usize, token: &ByteRange) -> Result<String, Obstacle> {
        match rewrite {
            Some(Rewrite { old, new: Some(new), .. }) => {
                self.speller.term(token, &old[position], &new[position])
            }
            _ => Ok(self.text[token.clone()].into()),
        }
    }

    /// Whether the token holds triples of its own.
    fn has_triples(&self, token: &ByteRange) -> bool {
        let token = &self.text[token.clone()];
        token.starts_with("<<")
            || token.starts_with(['[', '(']) && !token[1..token.len() - 1].trim().is_empty()
    }

    fn list(&mut self, holder: &Holder, fates: &[Fate<'_>]) -> Result<(), Obstacle> {
        for &(item, rewrite) in fates {
            let Some(Rewrite { old, new, .. }) = rewrite else { continue };
            let changes = |position: usize| new.as_ref().is_none_or(|new| new[position] != old[position]);
            match holder {
                _ if item.is_annotated => return Err(Obstacle::Annotated),
                _ if changes(2) && self.has_triples(&item.object) => return Err(Obstacle::Nested),
                Holder::Collection if changes(1) => return Err(Obstacle::Nested),
                Holder::Statement { .. } => {}
                _ if new.is_some() && changes(0) => return Err(Obstacle::BlankNode),
                _ => {}
            }
        }
        let mut stays: Vec<_> = fates.iter().map(|fate| fate.1.is_none_or(|it| it.new.is_some())).collect();
        if let Holder::Statement { subject, .. } = holder {
            self.subject(subject, fates, &mut stays)?;
        }
        let (mut last, mut at): (Option<(&Item, String)>, _) = (None, 0);
        for group in fates.chunk_by(share_predicate) {
            let token = &group[0].0.predicate;
            let mut is_token_used = false;
            for &fate @ (item, rewrite) in group {
                at += 1;
                if !stays[at - 1] {
                    self.removed
                        .extend(item.separators.iter().chain([&item.object]).chain(&item.graph).cloned());
                    continue;
                }
                let predicate = self.spelt(fate, 1, token)?;
                let is_new_group = last.as_ref().is_some_and(|last| !is_token_used || last.1 != predicate);
                if is_new_group && let Some((previous, _)) = last {
                    self.replace(&previous.separators[0], ";");
                }
                if !is_token_used {
                    self.replace(token, &predicate);
                } else if is_new_group {
                    self.replace(&(item.object.start..item.object.start), format!("{predicate} "));
                }
                if rewrite.is_some_and(|it| it.new.as_ref().is_some_and(|new| new[2] != it.old[2])) {
                    self.replace(&item.object, self.spelt(fate, 2, &item.object)?);
                }
                (last, is_token_used) = (Some((item, predicate)), true);
            }
            if !is_token_used {
                self.removed.push(token.clone());
            }
        }
        match (last, fates.last()) {
            (None, _) => self.remove_holder(holder)?,
            (Some((last, _)), Some((end, _))) if last.place != end.place => self.end_early(holder, last, end),
            _ => {}
        }
        Ok(())
    }

    /// Edits the subject. Triples that get another than the rest become statements of their own.
    fn subject(&mut self, token: &ByteRange, fates: &[Fate<'_>], stays: &mut [bool]) -> Result<(), Obstacle> {
        let mut changed = BTreeMap::new();
        for (at, &fate) in fates.iter().enumerate() {
            if fate.1.is_some_and(|it| it.new.as_ref().is_some_and(|new| new[0] != it.old[0])) {
                changed.insert(at, self.spelt(fate, 0, token)?);
            }
        }
        let Some(first) = changed.values().next() else { return Ok(()) };
        let is_unused = changed.len() == stays.iter().filter(|&&stays| stays).count();
        let kept = if is_unused { first } else { &self.text[token.clone()] };
        if is_unused && self.has_triples(token) {
            return Err(Obstacle::Nested);
        }
        let gap = gaps::indent(self.text, token.start).map_or(" ".into(), |indent| format!("\n{indent}"));
        let mut statements = String::new();
        for (&at, subject) in changed.iter().filter(|(_, subject)| *subject != kept) {
            let fate @ (item, _) = fates[at];
            if self.has_triples(&item.object) {
                return Err(Obstacle::Nested);
            }
            let (predicate, object) =
                (self.spelt(fate, 1, &item.predicate)?, self.spelt(fate, 2, &item.object)?);
            statements += &format!("{subject} {predicate} {object} .{gap}");
            stays[at] = false;
        }
        if is_unused {
            self.replace(token, statements + kept);
        } else {
            self.replace(&(token.start..token.start), statements);
        }
        Ok(())
    }

    /// Ends the list at `last`, in the way that it ended at `end`.
    fn end_early(&mut self, holder: &Holder, last: &Item, end: &Item) {
        let separator = &last.separators[0];
        if !end.separators.is_empty() {
            return self.replace(separator, ";");
        }
        self.removed.extend(last.separators[1..].iter().cloned());
        match holder {
            // The dot moves up, so that the line of the dropped triple can go.
            Holder::Statement { dot: Some(dot), .. }
                if self.text[separator.end..dot.start].contains('\n')
                    && gaps::indent(self.text, dot.start).is_none() =>
            {
                self.replace(separator, ".");
                self.removed.push(dot.clone());
            }
            _ => self.removed.push(separator.clone()),
        }
    }

    /// Removes what cannot stand without any triple.
    fn remove_holder(&mut self, holder: &Holder) -> Result<(), Obstacle> {
        match holder {
            Holder::Statement { subject, dot } if !self.has_triples(subject) => {
                self.removed.extend(dot.iter().chain([subject]).cloned());
            }
            Holder::Statement { subject, .. } if self.text[subject.clone()].starts_with('[') => {}
            Holder::Brackets(_) => {}
            Holder::LoneBrackets(tokens) => self.removed.extend_from_slice(tokens),
            Holder::Annotation => return Err(Obstacle::Annotated),
            Holder::Statement { .. } | Holder::Collection => return Err(Obstacle::Nested),
        }
        Ok(())
    }
}
