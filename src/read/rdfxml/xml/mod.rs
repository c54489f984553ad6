//! Rewrites RDF/XML into the plain XML that `oxrdfxml` reads right, within the limits that it lacks.
//!
//! Entities are expanded; comments, the DTD and stray text are dropped; and RDF 1.2 becomes
//! [`markers`]. The parser gets one tag at a time, so the last tag is the source of what it gives.

mod entities;
pub(super) mod markers;
mod tags;

use std::cell::RefCell;
use std::io::{self, Read};
use std::mem;
use std::ops::Range;
use std::rc::Rc;

use crate::base::limits::{MAX_NESTING, MAX_TERM_BYTES};
use crate::base::term::RDF;
use crate::read::guard::{too_deep, too_long};
use crate::read::locate::fault::{Fault, usual_namespace};
use crate::read::source::cursor::Cursor;
use entities::Entities;
use markers::Markers;

const ITS: &str = "http://www.w3.org/2005/11/its";

/// What the rewriter tells the parser's caller.
#[derive(Default)]
pub(super) struct Progress {
    /// The tag that the parser was given last.
    pub(super) tag: Range<u64>,
    pub(super) fault: Option<Fault>,
    /// The line of the first stray text, and how many there are.
    pub(super) stray_text: Option<(u64, u64)>,
}

/// What an element may hold.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Nodes,
    Properties,
    TextOrNode,
    Xml,
}

struct Element {
    name: String,
    line: u64,
    content: Content,
    is_empty: bool,
    is_rdf12: bool,
    /// How many namespaces were declared outside it.
    outer_namespaces: usize,
    /// The markers that follow it.
    epilogue: String,
}

pub(super) struct Rewriter {
    cursor: Cursor,
    progress: Rc<RefCell<Progress>>,
    entities: Entities,
    namespaces: Vec<(String, String)>,
    open: Vec<Element>,
    /// Without an `rdf:RDF`, stray text is the sign of XML that is no RDF.
    has_rdf_root: bool,
    in_dtd: bool,
    /// The text since the last tag, and the offset and line of its first visible character.
    text: String,
    text_start: Option<(u64, u64)>,
    output: io::Cursor<String>,
}

impl Rewriter {
    pub(super) fn new(cursor: Cursor, progress: Rc<RefCell<Progress>>) -> Self {
        Self {
            cursor,
            progress,
            entities: Entities::default(),
            namespaces: Vec::new(),
            open: Vec::new(),
            has_rdf_root: false,
            in_dtd: false,
            text: String::new(),
            text_start: None,
            output: io::Cursor::default(),
        }
    }

    /// Writes the next tag and the text before it, or nothing at the end.
    fn rewrite(&mut self, out: &mut String) -> Result<(), Fault> {
        while out.is_empty() && self.cursor.peek(0).is_some() {
            let (offset, line) = (self.cursor.offset(), self.cursor.line());
            let token = tags::take_token(&mut self.cursor)?;
            self.progress.borrow_mut().tag = offset..self.cursor.offset();
            match token.as_bytes() {
                [b'<', b'!', b'-', ..] | [b'<', b'?', ..] => {}
                [b'<', b'!', b'[', ..] => self.add_text(&token, offset, line)?,
                [b'<', b'!', .., b'['] => self.in_dtd = true,
                [b'<', b'!', ..] => self.entities.declare(&token, offset)?,
                [b'<', b'/', ..] => self.end_tag(token[2..token.len() - 1].trim_end(), offset, out)?,
                [b'<', ..] => self.start_tag(&token, offset, line, out)?,
                _ if self.in_dtd => self.in_dtd = !token.contains(']'),
                _ => self.add_text(&token, offset, line)?,
            }
        }
        if !out.is_empty() {
            return Ok(());
        }
        if let Some(Element { name, line, .. }) = self.open.last() {
            let cause = format!(
                "the file ends before all its XML elements are closed: `<{name}>` of line {line} is open"
            );
            return Err(Fault::syntax(self.progress.borrow().tag.start, &cause));
        }
        self.end_text(false, out)
    }

    fn add_text(&mut self, token: &str, offset: u64, line: u64) -> Result<(), Fault> {
        let length = self.text.len();
        if !token.starts_with('<') {
            self.entities.expand(token, offset, &mut self.text)?;
        } else if let Some(data) = token.strip_prefix("<![CDATA[").and_then(|it| it.strip_suffix("]]>")) {
            self.text += &data.replace('&', "&amp;").replace('<', "&lt;");
        } else {
            return Err(Fault::syntax(offset, "expected `<![CDATA[`"));
        }
        if self.text.len() > MAX_TERM_BYTES {
            return Err(Fault::at(offset, too_long("an XML tag or text")));
        }
        if self.text_start.is_none() && !self.text[length..].trim_ascii().is_empty() {
            let space = &token[..token.len() - token.trim_ascii_start().len()];
            self.text_start = Some((offset + space.len() as u64, line + space.matches('\n').count() as u64));
        }
        Ok(())
    }

    fn end_text(&mut self, is_kept: bool, out: &mut String) -> Result<(), Fault> {
        match self.text_start.take() {
            _ if is_kept => out.push_str(&self.text),
            Some((_, line)) if self.has_rdf_root => {
                self.progress.borrow_mut().stray_text.get_or_insert((line, 0)).1 += 1
            }
            Some((offset, _)) => {
                return Err(Fault::syntax(offset, "RDF/XML allows no text here; is this file RDF?"));
            }
            None => {}
        }
        self.text.clear();
        Ok(())
    }

    /// The namespace and local part of an element's name, or of an attribute's that has a prefix.
    fn resolve<'n>(&self, name: &'n str, offset: u64) -> Result<(&str, &'n str), Fault> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.namespaces.iter().rfind(|known| known.0 == prefix) {
            Some((_, namespace)) => Ok((namespace, local)),
            None if prefix.is_empty() || prefix.starts_with("xml") => Ok(("", local)),
            None => {
                let namespace = usual_namespace(prefix).unwrap_or("...");
                let cause = format!(
                    "unknown prefix '{prefix}'; add `xmlns:{prefix}=\"{namespace}\"` to the root element"
                );
                Err(Fault::syntax(offset, &cause))
            }
        }
    }

    fn start_tag(&mut self, tag: &str, offset: u64, line: u64, out: &mut String) -> Result<(), Fault> {
        if self.open.len() == MAX_NESTING && !tag.ends_with("/>") {
            return Err(Fault::at(offset, too_deep()));
        }
        let (name, written) = tags::split(tag, offset)?;
        let outer_namespaces = self.namespaces.len();
        let mut attributes = Vec::with_capacity(written.len());
        let mut length = 0;
        for attribute in &written {
            let mut value = String::new();
            self.entities.expand(attribute.value, attribute.offset, &mut value)?;
            length += value.len();
            if length > MAX_TERM_BYTES {
                return Err(Fault::at(offset, too_long("an XML tag or text")));
            }
            if let Some(prefix) = attribute.name.strip_prefix("xmlns") {
                self.namespaces.push((prefix.trim_start_matches(':').into(), value.clone()));
            }
            attributes.push((
                attribute.name,
                if value.contains('"') { value.replace('"', "&quot;") } else { value },
            ));
        }
        let within = self.open.last().map(|parent| parent.content);
        let mut element = Element {
            name: name.into(),
            line,
            content: Content::Xml,
            is_empty: true,
            is_rdf12: self.open.last().is_some_and(|parent| parent.is_rdf12),
            outer_namespaces,
            epilogue: String::new(),
        };
        let mut markers = Markers::default();
        if within != Some(Content::Xml) {
            let is_root = self.resolve(name, offset + 1)? == (RDF, "RDF") && within.is_none();
            self.has_rdf_root |= is_root;
            element.content = match within {
                _ if is_root => Content::Nodes,
                Some(Content::Properties) => Content::TextOrNode,
                _ => Content::Properties,
            };
            markers = self.interpret(&mut element, &mut attributes, offset)?;
        }
        self.end_text(within == Some(Content::Xml), out)?;
        if let Some(parent) = self.open.last_mut() {
            parent.is_empty = false;
        }
        element.epilogue = markers.write(out);
        out.extend(["<", name]);
        out.extend(attributes.iter().flat_map(|(name, value)| [" ", name, "=\"", value, "\""]));
        out.push('>');
        self.open.push(element);
        if tag.ends_with("/>") { self.end_tag(name, offset, out) } else { Ok(()) }
    }

    /// Learns from the attributes what `element` holds, and takes out those of RDF 1.2.
    fn interpret(
        &self,
        element: &mut Element,
        attributes: &mut Vec<(&str, String)>,
        offset: u64,
    ) -> Result<Markers, Fault> {
        let is_property = element.content == Content::TextOrNode;
        let mut markers = Markers::default();
        let (mut parse_type, mut has_object) = (None, false);
        for (name, value) in mem::take(attributes) {
            match self.resolve(name, offset)? {
                _ if name == "xml:base" => markers.base = Some(value.clone()),
                _ if name.starts_with("xml") => {}
                _ if !name.contains(':') => {
                    let cause = format!("the attribute `{name}` needs a prefix, as in `rdf:about`");
                    return Err(Fault::syntax(offset, &cause));
                }
                (RDF, "version") => {
                    element.is_rdf12 = value != "1.1";
                    continue;
                }
                (ITS, "dir" | "version") => continue,
                (RDF, kind @ ("annotation" | "annotationNodeID")) if is_property => {
                    markers.reifiers.push((if kind == "annotation" { "resource" } else { "nodeID" }, value));
                    continue;
                }
                (RDF, "parseType") if is_property => {
                    parse_type = Some((name, value));
                    continue;
                }
                (RDF, "ID" | "datatype" | "type" | "bagID" | "about") => {}
                _ => has_object = is_property,
            }
            attributes.push((name, value));
        }
        element.content = match parse_type.as_ref().map(|it| it.1.as_str()) {
            Some("Triple") if element.is_rdf12 => {
                markers.is_triple = true;
                parse_type = None;
                Content::Nodes
            }
            Some("Resource") => {
                markers.comes_first = true;
                Content::Properties
            }
            Some("Collection") => Content::Nodes,
            Some(_) => Content::Xml,
            None if has_object => Content::Nodes,
            None => element.content,
        };
        attributes.extend(parse_type);
        Ok(markers)
    }

    fn end_tag(&mut self, name: &str, offset: u64, out: &mut String) -> Result<(), Fault> {
        let Some(element) = self.open.pop() else {
            return Err(Fault::syntax(offset, &format!("`</{name}>` closes nothing")));
        };
        if element.name != name {
            let Element { name: open, line, .. } = element;
            let cause =
                format!("expected `</{open}>`, found `</{name}>`; `<{open}>` of line {line} is still open");
            return Err(Fault::syntax(offset, &cause));
        }
        let is_literal = element.content == Content::Xml;
        // The parser refuses an empty XML literal.
        if is_literal
            && element.is_empty
            && self.text.is_empty()
            && self.open.last().is_some_and(|it| it.content != Content::Xml)
        {
            out.push(' ');
        }
        self.end_text(is_literal || element.content == Content::TextOrNode && element.is_empty, out)?;
        self.namespaces.truncate(element.outer_namespaces);
        out.extend(["</", name, ">", &element.epilogue]);
        Ok(())
    }
}

impl Read for Rewriter {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.output.read(buffer)?;
        if count > 0 {
            return Ok(count);
        }
        let mut out = mem::take(&mut self.output).into_inner();
        out.clear();
        let result = self.rewrite(&mut out);
        if let Err(fault) = self.cursor.check().map_err(Fault::from).and(result) {
            self.progress.borrow_mut().fault = Some(fault);
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.output = io::Cursor::new(out);
        self.output.read(buffer)
    }
}
