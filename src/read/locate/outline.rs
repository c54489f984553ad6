//! Where the tokens of a triple, or the cells of a row, stand in the text. Only editing needs this.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::term::Term;

/// Bytes of the decoded text.
pub(crate) type ByteRange = Range<usize>;

/// The parts of a file in the Turtle family that hold some wanted triples.
#[derive(Default)]
pub(crate) struct Outline {
    pub lists: Vec<List>,
    /// Every prefix declaration, in order.
    pub declarations: Vec<Declaration>,
    /// The base IRI from each offset on.
    pub bases: Vec<(usize, String)>,
    /// The places of the wanted triples, sorted.
    wanted: Vec<u32>,
    in_force: FxHashMap<String, usize>,
}

pub(crate) struct Declaration {
    pub prefix: String,
    pub namespace: String,
    pub iri: ByteRange,
    /// How many prefixed names rest on it.
    pub uses: usize,
}

/// Triples that share the token of their subject.
pub(crate) struct List {
    pub holder: Holder,
    pub items: Vec<Item>,
}

pub(crate) enum Holder {
    /// The last statement of a graph needs no dot.
    Statement { subject: ByteRange, dot: Option<ByteRange> },
    /// `[ ]` as a subject or an object, with where it opens.
    Brackets(usize),
    /// `[ ]` as a whole statement, with the two brackets and any dot.
    LoneBrackets(Vec<ByteRange>),
    /// `{| |}`.
    Annotation,
    /// One member of `( )`. Its predicate is empty.
    Collection,
}

pub(crate) struct Item {
    pub place: u32,
    /// Only a wanted triple has its terms.
    pub terms: Option<[Term; 3]>,
    pub predicate: ByteRange,
    pub object: ByteRange,
    /// The fourth term of a quad.
    pub graph: Option<ByteRange>,
    pub is_annotated: bool,
    /// The `,` or the `;`s that follow.
    pub separators: Vec<ByteRange>,
}

/// A row of a table.
pub(crate) struct Record {
    pub place: u32,
    /// With its line end.
    pub span: ByteRange,
    pub separator: char,
    /// The cell that gives each property, with any quotes and spaces. A date in several cells has its
    /// year, its month and its day.
    pub cells: Vec<(String, ByteRange)>,
}

impl Outline {
    pub(in crate::read) fn new(wanted: &[u32], base: &str) -> Self {
        Self { wanted: wanted.into(), bases: vec![(0, base.into())], ..Self::default() }
    }

    pub(in crate::read) fn wants(&self, place: u32) -> bool {
        self.wanted.binary_search(&place).is_ok()
    }

    pub(in crate::read) fn declare(&mut self, prefix: &str, namespace: &str, iri: ByteRange) {
        self.in_force.insert(prefix.into(), self.declarations.len());
        self.declarations.push(Declaration {
            prefix: prefix.into(),
            namespace: namespace.into(),
            iri,
            uses: 0,
        });
    }

    pub(in crate::read) fn count_use(&mut self, prefix: &str) {
        if let Some(&at) = self.in_force.get(prefix) {
            self.declarations[at].uses += 1;
        }
    }

    pub(in crate::read) fn add(&mut self, holder: Holder, items: Vec<Item>) {
        if items.iter().any(|item| item.terms.is_some()) {
            self.lists.push(List { holder, items });
        }
    }

    /// Notes that the brackets just read, at `span`, are a statement by themselves.
    pub(in crate::read) fn stand_alone(&mut self, span: ByteRange, dot: Option<ByteRange>) {
        if let Some(list) = self.lists.last_mut()
            && matches!(list.holder, Holder::Brackets(opening) if opening == span.start)
        {
            let brackets = [span.start..span.start + 1, span.end - 1..span.end];
            list.holder = Holder::LoneBrackets(brackets.into_iter().chain(dot).collect());
        }
    }
}
