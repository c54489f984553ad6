//! The Turtle family where rio refuses it: RDF 1.2, slips, and faults that need explaining.
//!
//! It takes over in mid-file, so it gives the triples and blank labels that rio would, in rio's order.
//! `oxttl` does neither, and has no RDF-star meaning for `<< >>`.

use oxrdf::vocab::rdf;

use super::scan;
use super::terms::{Grammar, TermReader};
use crate::base::error::Error;
use crate::base::limits::MAX_NESTING;
use crate::read::guard::too_deep;
use crate::read::locate::fault::Fault;
use crate::read::locate::outline::{ByteRange, Holder, Item, Outline};
use crate::read::node::{Flattener, Node};
use crate::read::triple::{RawTriple, Sink, next_place};
use crate::read::{Parsed, Source, Syntax, blank};

pub(super) type Step<T = ()> = Result<T, Fault>;

/// Reads the whole file, and gives `sink` all but the first `given` triples.
pub(super) fn parse(
    source: &Source,
    forced: Option<Syntax>,
    given: u32,
    sink: Sink<'_>,
) -> Result<Parsed, Error> {
    Ok(read(source, forced, given, None, sink)?.0)
}

/// Finds the tokens of the triples at `places`, which are sorted.
pub(in crate::read) fn outline(source: &Source, syntax: Syntax, places: &[u32]) -> Result<Outline, Error> {
    let outline = Some(Outline::new(places, source.base_iri()));
    Ok(read(source, Some(syntax), u32::MAX, outline, &mut |_: RawTriple<'_>| Ok(()))?.1.unwrap_or_default())
}

fn read(
    source: &Source,
    forced: Option<Syntax>,
    given: u32,
    outline: Option<Outline>,
    sink: Sink<'_>,
) -> Result<(Parsed, Option<Outline>), Error> {
    let grammar = match forced {
        None => Grammar::Either,
        Some(Syntax::NTriples | Syntax::NQuads) => Grammar::Lines,
        Some(_) => Grammar::Turtle,
    };
    let mut parser = Parser {
        is_rdf12: scan::uses_rdf12(source)?,
        text: TermReader::open(source, grammar)?,
        out: Flattener::new(sink),
        given,
        count: 0,
        blanks: 0,
        reifiers: 0,
        depth: 0,
        saw_graph: false,
    };
    parser.text.outline = outline;
    let result = parser.document();
    let Parser { mut text, count, saw_graph, .. } = parser;
    text.cursor.check().map_err(|error| error.at_line(text.cursor.line()))?;
    result.map_err(|fault| fault.locate(source))?;
    let syntax = super::rio::syntax(text.grammar != Grammar::Turtle && count > 0, saw_graph);
    Ok((Parsed::new(syntax, text.prefixes.into_iter().collect(), count.into()), text.outline))
}

struct Parser<'a> {
    text: TermReader,
    out: Flattener<'a>,
    /// Whether each `<< >>` and `{| |}` is a reifier of its own, not the one node of its triple.
    is_rdf12: bool,
    given: u32,
    count: u32,
    blanks: usize,
    reifiers: usize,
    depth: usize,
    saw_graph: bool,
}

impl Parser<'_> {
    fn document(&mut self) -> Step {
        while self.text.next().is_some() {
            if self.text.directive()? {
                continue;
            }
            if self.text.keyword("graph") {
                let name = self.simple_term("the name of a graph")?;
                self.graph(Some(name))?;
            } else if self.text.sees("{") {
                self.graph(None)?;
            } else if let Some(name) = self.triples(true)? {
                self.graph(Some(name))?;
            } else {
                self.text.end_of_list(".")?;
            }
        }
        Ok(())
    }

    fn graph(&mut self, name: Option<Node>) -> Step {
        self.text.needs_turtle()?;
        self.text.expect("{")?;
        self.out.graph = name;
        while !self.text.eat("}") {
            if self.text.next().is_none() {
                return Err(self.text.missing("`}`"));
            }
            self.triples(false)?;
            if !self.text.sees("}") {
                self.text.end_of_list(".")?;
            }
        }
        self.out.graph = None;
        Ok(())
    }

    /// Reads a subject and what is said of it. If that proves to be a graph's name, it is returned.
    fn triples(&mut self, is_top: bool) -> Step<Option<Node>> {
        let (count, is_quoted, is_list) = (self.count, self.text.sees("<<"), self.text.sees("("));
        let (subject, span) = self.spanned(Self::subject)?;
        let has_properties = self.count > count && !is_list;
        if is_top && !(is_quoted || is_list || has_properties) && self.text.sees("{") {
            return Ok(Some(subject));
        }
        let is_alone = self.text.sees(".") || self.text.sees("}");
        if is_alone && is_quoted {
            self.text.needs_turtle()?;
            next_place(&mut self.count)?;
        } else if is_alone && has_properties {
            let dot = self.text.span_of(".");
            if let Some(outline) = &mut self.text.outline {
                outline.stand_alone(span, dot);
            }
        } else {
            let items = self.properties(&subject)?;
            let dot = self.text.span_of(".");
            self.note(Holder::Statement { subject: span, dot }, items);
        }
        Ok(None)
    }

    fn subject(&mut self) -> Step<Node> {
        if self.text.sees("[") || self.text.sees("(") {
            self.term("a subject")
        } else {
            self.quotable_subject()
        }
    }

    fn quotable_subject(&mut self) -> Step<Node> {
        if self.text.sees("<<(") || self.text.sees_literal() {
            return Err(self.text.unexpected("a subject"));
        }
        if self.text.sees("<<") { self.quotable_term("a subject") } else { self.simple_term("a subject") }
    }

    /// Gives the items only if an outline is kept.
    fn properties(&mut self, subject: &Node) -> Step<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let (predicate, predicate_span) = self.spanned(|it| it.text.predicate())?;
            loop {
                let (object, object_span) = self.spanned(|it| it.term("an object"))?;
                let triple = [subject, &predicate, &object];
                let ((), graph) = self.spanned(|it| it.statement(subject, &predicate, &object))?;
                let item = self.item(triple, predicate_span.clone(), object_span);
                let ((), annotations) = self.spanned(|it| it.annotations(triple))?;
                let (graph, is_annotated) = ((!graph.is_empty()).then_some(graph), !annotations.is_empty());
                items.extend(item.map(|item| Item { graph, is_annotated, ..item }));
                if !self.separator(",", &mut items)? {
                    break;
                }
            }
            let mut goes_on = false;
            while self.separator(";", &mut items)? {
                goes_on = true;
            }
            if !goes_on || matches!(self.text.next(), None | Some(b'.' | b']' | b'}' | b'|')) {
                return Ok(items);
            }
        }
    }

    fn separator(&mut self, token: &str, items: &mut [Item]) -> Step<bool> {
        if let Some(last) = items.last_mut() {
            last.separators.extend(self.text.span_of(token));
        }
        self.text.eat_turtle(token)
    }

    fn spanned<T>(&mut self, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<(T, ByteRange)> {
        let start = self.text.start();
        Ok((read(self)?, self.text.since(start)))
    }

    /// The triple just given, if an outline is kept.
    fn item(&self, triple: [&Node; 3], predicate: ByteRange, object: ByteRange) -> Option<Item> {
        let place = self.count - 1;
        let terms = self.text.outline.as_ref()?.wants(place).then(|| triple.map(|node| node.raw().to_term()));
        Some(Item {
            place,
            terms,
            predicate,
            object,
            graph: None,
            is_annotated: false,
            separators: Vec::new(),
        })
    }

    fn note(&mut self, holder: Holder, items: Vec<Item>) {
        if let Some(outline) = &mut self.text.outline {
            outline.add(holder, items);
        }
    }

    /// Gives a triple, in the graph that follows it if it is a quad.
    fn statement(&mut self, subject: &Node, predicate: &Node, object: &Node) -> Step {
        let Some(graph) = self.text.graph_of_quad()? else {
            return self.give(subject, predicate.as_iri(), object);
        };
        self.out.graph = Some(graph);
        self.give(subject, predicate.as_iri(), object)?;
        self.out.graph = None;
        Ok(())
    }

    fn give(&mut self, subject: &Node, predicate: &str, object: &Node) -> Step {
        self.saw_graph |= self.out.graph.is_some();
        let place = next_place(&mut self.count)?;
        if place < self.given {
            return Ok(());
        }
        if self.is_rdf12 {
            self.out.give_rdf12(subject, predicate, object, place)?;
        } else {
            self.out.give(subject, predicate, object, place)?;
        }
        Ok(())
    }

    /// Reads the reifiers and blocks after the triple just given, whose place they share.
    fn annotations(&mut self, triple: [&Node; 3]) -> Step {
        let place = self.count - 1;
        let mut named = None;
        loop {
            if self.text.eat_turtle("~")? {
                let reifier = self.reifier()?;
                self.out.reify(&reifier, &triple.map(Node::clone), place)?;
                named = Some(reifier);
            } else if self.text.eat_turtle("{|")? {
                let subject = match named.take() {
                    Some(reifier) => reifier,
                    None => self.quoted(triple.map(Node::clone), place)?,
                };
                let items = self.nested(|it| it.properties(&subject))?;
                self.note(Holder::Annotation, items);
                self.text.end_of_list("|}")?;
            } else {
                return Ok(());
            }
        }
    }

    /// What stands for a triple that names no reifier.
    fn quoted(&mut self, parts: [Node; 3], place: u32) -> Step<Node> {
        if !self.is_rdf12 {
            return Ok(Node::triple(parts));
        }
        let reifier = self.new_reifier();
        self.out.reify(&reifier, &parts, place)?;
        Ok(reifier)
    }

    /// What follows a `~`.
    fn reifier(&mut self) -> Step<Node> {
        if self.text.sees_name() || self.text.sees("[") {
            self.simple_term("a reifier")
        } else {
            Ok(self.new_reifier())
        }
    }

    /// These are counted apart, since rio may have given blank nodes that come later.
    fn new_reifier(&mut self) -> Node {
        self.reifiers += 1;
        Node::Blank(format!("{}{}", blank::QUOTED, self.reifiers))
    }

    fn new_blank(&mut self) -> Node {
        self.blanks += 1;
        Node::Blank(blank::generated(self.blanks))
    }

    fn term(&mut self, role: &str) -> Step<Node> {
        let start = self.text.start();
        if self.text.eat_turtle("[")? {
            let node = self.new_blank();
            // As in rio, a `;` may be missing between brackets.
            while !self.text.eat("]") {
                let items = self.nested(|it| it.properties(&node))?;
                self.note(Holder::Brackets(start), items);
                if !self.text.sees("]") && !self.text.sees_name() {
                    return Err(self.text.missing("`]`"));
                }
            }
            Ok(node)
        } else if self.text.eat_turtle("(")? {
            self.nested(Self::collection)
        } else {
            self.quotable_term(role)
        }
    }

    fn collection(&mut self) -> Step<Node> {
        let nil = Node::iri(rdf::NIL.as_str());
        let (mut first, mut last) = (None, None);
        while !self.text.eat(")") {
            let cell = self.new_blank();
            if let Some(last) = &last {
                self.give(last, rdf::REST.as_str(), &cell)?;
            }
            let (item, span) = self.spanned(|it| it.term("an item or `)`"))?;
            // rio takes the `_` for the start of another item, and may have given a link to it.
            if let (Node::Tagged { .. }, Some(offset)) = (&item, self.text.underscored_tag) {
                return Err(Fault::syntax(offset, "a language tag cannot hold `_`; write `-`"));
            }
            self.give(&cell, rdf::FIRST.as_str(), &item)?;
            let member = self.item([&cell, &Node::iri(rdf::FIRST.as_str()), &item], 0..0, span);
            self.note(Holder::Collection, Vec::from_iter(member));
            first.get_or_insert_with(|| cell.clone());
            last = Some(cell);
        }
        if let Some(last) = &last {
            self.give(last, rdf::REST.as_str(), &nil)?;
        }
        Ok(first.unwrap_or(nil))
    }

    /// A term that may be part of a quoted triple.
    fn quotable_term(&mut self, role: &str) -> Step<Node> {
        if self.text.eat("<<(") {
            let parts = self.nested(Self::parts)?;
            self.text.expect(")>>")?;
            return Ok(Node::triple(parts));
        }
        if !self.text.eat("<<") {
            return if self.text.sees_literal_object() {
                self.text.literal()
            } else {
                self.simple_term(role)
            };
        }
        let parts = self.nested(Self::parts)?;
        let node = if self.text.eat_turtle("~")? {
            let reifier = self.reifier()?;
            self.out.reify(&reifier, &parts, self.count)?;
            reifier
        } else {
            self.quoted(parts, self.count)?
        };
        self.text.expect(">>")?;
        Ok(node)
    }

    fn parts(&mut self) -> Step<[Node; 3]> {
        Ok([self.quotable_subject()?, self.text.predicate()?, self.quotable_term("an object")?])
    }

    /// An IRI or a blank node without properties.
    fn simple_term(&mut self, role: &str) -> Step<Node> {
        if self.text.eat_turtle("[")? {
            self.text.expect("]")?;
            return Ok(self.new_blank());
        }
        self.text.resource(role)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        if self.depth == MAX_NESTING {
            return Err(Fault::at(self.text.cursor.offset(), too_deep()));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
