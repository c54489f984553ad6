//! Finds triples in the Turtle family by counting them in the order in which they are parsed.

use super::tokens;
use crate::base::error::Error;
use crate::base::limits::MAX_NESTING;
use crate::read::locate::excerpt::Mark;
use crate::read::source::Source;
use crate::read::source::cursor::Cursor;

/// The marks of the first of `places`: all of them, unless the file has changed.
pub(in crate::read) fn marks(source: &Source, places: &[u32]) -> Result<Vec<Mark>, Error> {
    let mut scanner = Scanner::open(source, places)?;
    scanner.run(|scanner| scanner.marks.len() == places.len());
    Ok(scanner.marks)
}

/// Whether the file has syntax that is new in RDF 1.2, which decides what `<< >>` means in all of it.
pub(super) fn uses_rdf12(source: &Source) -> Result<bool, Error> {
    let mut scanner = Scanner::open(&source.with_progress(None), &[])?;
    scanner.run(|scanner| scanner.is_rdf12);
    Ok(scanner.is_rdf12)
}

/// Whether a line begins with four terms, as a quad does.
pub(super) fn is_quad(source: &Source, line: u64) -> Result<bool, Error> {
    let mut cursor = Cursor::open(source)?;
    for _ in 1..line {
        cursor.skip_while(|byte| byte != b'\n');
        cursor.advance(1);
    }
    Ok((0..4).all(|_| {
        tokens::skip_space(&mut cursor);
        let is_term = matches!(cursor.peek(0), Some(b'<' | b'_' | b'"'));
        tokens::skip_term(&mut cursor, false, &mut false);
        is_term
    }))
}

/// What the next term in a statement or bracket will be.
#[derive(Clone, Copy, PartialEq)]
enum Expect {
    Subject,
    Predicate,
    Object,
    /// Punctuation, or at the top level the graph of a quad.
    AfterObject,
    /// After `~`.
    Reifier,
    FirstItem,
    NextItem,
}

impl Expect {
    fn is_object(self) -> bool {
        matches!(self, Self::Object | Self::FirstItem | Self::NextItem)
    }
}

/// An open statement, `[ ]`, `( )` or `{| |}`.
#[derive(Clone, Copy)]
struct Frame {
    expect: Expect,
    opened_at: u64,
    predicate: u64,
}

impl Frame {
    fn new(expect: Expect, opened_at: u64) -> Self {
        Self { expect, opened_at, predicate: opened_at }
    }
}

struct Scanner<'a> {
    cursor: Cursor,
    places: &'a [u32],
    marks: Vec<Mark>,
    count: u64,
    is_rdf12: bool,
}

impl<'a> Scanner<'a> {
    fn open(source: &Source, places: &'a [u32]) -> Result<Self, Error> {
        Ok(Self { cursor: Cursor::open(source)?, places, marks: Vec::new(), count: 0, is_rdf12: false })
    }

    fn run(&mut self, is_done: impl Fn(&Self) -> bool) -> Option<()> {
        let mut frame = Frame::new(Expect::Subject, 0);
        let mut outer = Vec::new();
        while !is_done(self) && outer.len() <= 2 * MAX_NESTING {
            tokens::skip_space(&mut self.cursor);
            let start = self.cursor.offset();
            let (byte, next) = (self.cursor.peek(0)?, self.cursor.peek(1));
            let mut length = 1;
            match byte {
                b'[' | b'(' => {
                    self.begin_term(&frame, start, start + 1);
                    outer.push(frame);
                    let expect = if byte == b'[' { Expect::Predicate } else { Expect::FirstItem };
                    frame = Frame::new(expect, start);
                }
                b']' | b')' => {
                    if frame.expect == Expect::NextItem {
                        self.emit(start, start, start + 1); // rdf:rest rdf:nil
                    }
                    let opened_at = frame.opened_at;
                    frame = outer.pop()?;
                    self.end_term(&mut frame, opened_at, opened_at + 1, !outer.is_empty());
                }
                b'{' if next == Some(b'|') => {
                    outer.push(frame);
                    frame = Frame::new(Expect::Predicate, start);
                    length = 2;
                }
                b'|' => {
                    frame = outer.pop()?;
                    frame.expect = Expect::AfterObject;
                    self.cursor.advance(2);
                    tokens::skip_space(&mut self.cursor);
                    self.is_rdf12 |= self.cursor.ahead(2) == b"{|";
                    continue;
                }
                b'~' => (frame.expect, self.is_rdf12) = (Expect::Reifier, true),
                b',' => frame.expect = Expect::Object,
                b';' => frame.expect = Expect::Predicate,
                b'{' | b'}' => frame.expect = Expect::Subject,
                b'.' if !self.dot_starts_number(frame.expect) => frame.expect = Expect::Subject,
                _ if frame.expect == Expect::Subject && tokens::skip_version(&mut self.cursor) => {
                    self.is_rdf12 = true;
                    continue;
                }
                _ if frame.expect == Expect::Subject && tokens::skip_directive(&mut self.cursor) => {
                    continue;
                }
                _ => {
                    let end =
                        tokens::skip_term(&mut self.cursor, frame.expect.is_object(), &mut self.is_rdf12);
                    if frame.expect == Expect::Subject && (byte, next) == (b'<', Some(b'<')) {
                        self.end_quoted_subject(start, end);
                    }
                    self.begin_term(&frame, start, end);
                    self.end_term(&mut frame, start, end, !outer.is_empty());
                    continue;
                }
            }
            self.cursor.advance(length);
        }
        Some(())
    }

    /// A reified triple may be a statement by itself.
    fn end_quoted_subject(&mut self, start: u64, end: u64) {
        tokens::skip_space(&mut self.cursor);
        if matches!(self.cursor.peek(0), Some(b'.' | b'}')) {
            self.is_rdf12 = true;
            self.emit(start, start, end);
        }
    }

    /// In a collection, the `rdf:rest` that leads to an item comes before the item's own triples.
    fn begin_term(&mut self, frame: &Frame, start: u64, end: u64) {
        if frame.expect == Expect::NextItem {
            self.emit(start, start, end);
        }
    }

    fn end_term(&mut self, frame: &mut Frame, start: u64, end: u64, is_nested: bool) {
        frame.expect = match frame.expect {
            Expect::Subject => Expect::Predicate,
            Expect::Reifier => Expect::AfterObject,
            Expect::AfterObject if !is_nested => Expect::AfterObject,
            // Inside `[ ]`, rio does not insist on the `;` before a predicate.
            Expect::Predicate | Expect::AfterObject => {
                frame.predicate = start;
                Expect::Object
            }
            Expect::Object => {
                self.emit(frame.predicate, start, end);
                Expect::AfterObject
            }
            Expect::FirstItem | Expect::NextItem => {
                self.emit(start, start, end);
                Expect::NextItem
            }
        };
    }

    fn emit(&mut self, predicate: u64, start: u64, end: u64) {
        if self.places.get(self.marks.len()).map(|&place| u64::from(place)) == Some(self.count) {
            self.marks.push(Mark::Object { predicate, start, end });
        }
        self.count += 1;
    }

    fn dot_starts_number(&mut self, expect: Expect) -> bool {
        expect.is_object() && self.cursor.peek(1).is_some_and(|byte| byte.is_ascii_digit())
    }
}

#[cfg(test)]
mod tests;
