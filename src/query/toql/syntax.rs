//! A parsed TOQL query. Names stay tokens, so that an error can point at them.

use super::lexer::Token;
use crate::query::truth::Test;
use crate::time::allen::Relation;

pub(in crate::query) struct Query {
    pub(super) first: Select,
    pub(super) others: Vec<(SetOperator, Select)>,
    pub(super) offset: usize,
    pub(super) limit: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum SetOperator {
    Union,
    UnionAll,
    Minus,
    Intersect,
}

pub(super) struct Select {
    pub keyword: Token,
    /// Each column with its heading. `*` has none.
    pub columns: Vec<(Path, String)>,
    /// Each class with its alias.
    pub sources: Vec<(Token, Token)>,
    pub condition: Option<Condition>,
}

impl Select {
    /// The alias of the first column and whether a property follows it, if this `FROM` has the alias.
    pub(super) fn first_column(&self) -> Option<(&String, bool)> {
        let mut aliases = self.sources.iter().map(|source| &source.1.text);
        match self.columns.first() {
            Some((path, _)) => {
                Some((aliases.find(|&alias| *alias == path.alias.text)?, path.property.is_some()))
            }
            None => Some((aliases.next()?, false)),
        }
    }
}

/// `Company`, `Company.name` or `Company.hasEmployee:Employee`, the last two perhaps with a time.
pub(super) struct Path {
    pub alias: Token,
    pub property: Option<Token>,
    pub object: Option<Token>,
    pub at: Option<At>,
}

pub(super) struct At {
    pub test: Test,
    /// One period, or the first and the last.
    pub period: Vec<Token>,
}

pub(super) enum Operand {
    Path(Box<Path>),
    Constant(Token),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparator {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Like,
}

pub(super) enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Holds(Box<Path>),
    Allen(Box<Path>, Relation, Box<Path>),
    Compare(Operand, Comparator, Operand),
    /// Equal to one of the operands.
    Among(Operand, Vec<Operand>),
    /// The comparison holds for some row of the subquery, or for all if the flag is set.
    Quantified(Operand, Comparator, bool, Box<Select>),
    Exists(Box<Select>),
}
