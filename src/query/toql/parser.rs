//! Parses TOQL by recursive descent, a method for each rule of the grammar.

use super::lexer::{Token, TokenKind, tokens};
use super::syntax::{At, Comparator, Condition, Operand, Path, Query, Select, SetOperator};
use crate::query::QueryFault;
use crate::query::limits::{MAX_DEPTH, MAX_PARTS};
use crate::query::truth::Test;
use crate::time::allen::Relation;

/// Words that are names only after a dot or in backticks.
const RESERVED: [&str; 17] = [
    "SELECT",
    "DISTINCT",
    "FROM",
    "AS",
    "WHERE",
    "AND",
    "OR",
    "NOT",
    "LIKE",
    "IN",
    "EXISTS",
    "ALL",
    "UNION",
    "MINUS",
    "INTERSECT",
    "LIMIT",
    "OFFSET",
];

/// `BEFORE`, `AFTER` and `EQUALS` also take a fact that is not known to last, such as one without an end.
const ALLEN: [(&str, Relation); 13] = [
    ("BEFORE", Relation::Before),
    ("AFTER", Relation::After),
    ("EQUALS", Relation::Equals),
    ("MEETS", Relation::IntervalMeets),
    ("METBY", Relation::IntervalMetBy),
    ("OVERLAPS", Relation::IntervalOverlaps),
    ("OVERLAPPEDBY", Relation::IntervalOverlappedBy),
    ("DURING", Relation::IntervalDuring),
    ("CONTAINS", Relation::IntervalContains),
    ("STARTS", Relation::IntervalStarts),
    ("STARTEDBY", Relation::IntervalStartedBy),
    ("ENDS", Relation::IntervalFinishes),
    ("ENDEDBY", Relation::IntervalFinishedBy),
];

const AT: [(&str, Test); 3] =
    [("AT", Test::AlwaysAt), ("ALWAYS_AT", Test::AlwaysAt), ("SOMETIME_AT", Test::SometimeAt)];

const COMPARISONS: [(&str, Comparator); 8] = [
    ("=", Comparator::Equal),
    ("!=", Comparator::Unequal),
    ("<>", Comparator::Unequal),
    ("<", Comparator::Less),
    ("<=", Comparator::AtMost),
    (">", Comparator::Greater),
    (">=", Comparator::AtLeast),
    ("LIKE", Comparator::Like),
];

const SET_OPERATORS: [(&str, SetOperator); 3] =
    [("UNION", SetOperator::Union), ("MINUS", SetOperator::Minus), ("INTERSECT", SetOperator::Intersect)];

struct Parser<'a> {
    text: &'a str,
    next: Token,
    /// The tokens after `next`, last first.
    later: Vec<Token>,
    taken_until: usize,
    depth: usize,
    names: usize,
}

pub(in crate::query) fn parse(text: &str) -> Result<Query, QueryFault> {
    let mut later: Vec<_> = tokens(text).collect();
    later.reverse();
    let next = Token { kind: TokenKind::End, text: String::new(), place: 0..0 };
    let mut parser = Parser { text, next, later, taken_until: 0, depth: 0, names: 0 };
    parser.take();
    parser.query()
}

impl Parser<'_> {
    fn take(&mut self) -> Token {
        let end = self.next.place.end;
        self.taken_until = end;
        let after =
            self.later.pop().unwrap_or(Token { kind: TokenKind::End, text: String::new(), place: end..end });
        std::mem::replace(&mut self.next, after)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        self.next.is(wanted).then(|| self.take()).is_some()
    }

    fn eat_one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|entry| self.eat(entry.0)).map(|entry| entry.1)
    }

    fn expected<T>(&self, what: &str) -> Result<T, QueryFault> {
        let message = match self.next.kind {
            TokenKind::Unclosed => "this quote is never closed".into(),
            TokenKind::End => format!("the query ends where TOQL needs {what}"),
            _ => format!("TOQL needs {what} here"),
        };
        Err(QueryFault::syntax(message).at(self.next.place.clone()))
    }

    fn expect(&mut self, wanted: &str) -> Result<Token, QueryFault> {
        if self.next.is(wanted) { Ok(self.take()) } else { self.expected(&format!("`{wanted}`")) }
    }

    fn name(&mut self, what: &str, reserved: &[&str]) -> Result<Token, QueryFault> {
        self.names += 1;
        if self.names > 2 * MAX_PARTS {
            return Err(
                QueryFault::past_limit(MAX_PARTS, "patterns and operators").at(self.next.place.clone())
            );
        }
        let is_name = matches!(self.next.kind, TokenKind::Word | TokenKind::QuotedName);
        if is_name && !reserved.iter().any(|word| self.next.is(word)) {
            Ok(self.take())
        } else {
            self.expected(what)
        }
    }

    fn list<T>(
        &mut self,
        separator: &str,
        item: fn(&mut Self) -> Result<T, QueryFault>,
    ) -> Result<Vec<T>, QueryFault> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T, QueryFault>) -> Result<T, QueryFault> {
        if self.depth == MAX_DEPTH {
            return Err(QueryFault::past_limit(MAX_DEPTH, "levels of nesting").at(self.next.place.clone()));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn bracketed<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, QueryFault>,
    ) -> Result<T, QueryFault> {
        self.expect("(")?;
        let result = self.nested(inner)?;
        self.expect(")").map(|_| result)
    }

    fn query(&mut self) -> Result<Query, QueryFault> {
        let (first, mut others) = (self.select()?, Vec::new());
        while let Some(operator) = self.eat_one_of(&SET_OPERATORS) {
            let keeps_all = matches!(operator, SetOperator::Union) && self.eat("ALL");
            others.push((if keeps_all { SetOperator::UnionAll } else { operator }, self.select()?));
        }
        let early_limit = self.count_after("LIMIT")?;
        let offset = self.count_after("OFFSET")?.unwrap_or(0);
        let limit = if early_limit.is_some() { early_limit } else { self.count_after("LIMIT")? };
        self.eat(";");
        match self.next.kind {
            TokenKind::End => Ok(Query { first, others, offset, limit }),
            _ => self.expected("an operator, a further clause or the end of the query"),
        }
    }

    fn count_after(&mut self, keyword: &str) -> Result<Option<usize>, QueryFault> {
        if !self.eat(keyword) {
            return Ok(None);
        }
        let Ok(count) = self.next.text.parse() else { return self.expected("a count") };
        self.take();
        Ok(Some(count))
    }

    fn select(&mut self) -> Result<Select, QueryFault> {
        let keyword = self.expect("SELECT")?;
        self.eat("DISTINCT");
        let columns = if self.eat("*") { Vec::new() } else { self.list(",", Self::column)? };
        self.expect("FROM")?;
        let sources = self.list(",", Self::source)?;
        let condition = self.eat("WHERE").then(|| self.condition()).transpose()?;
        Ok(Select { keyword, columns, sources, condition })
    }

    fn column(&mut self) -> Result<(Path, String), QueryFault> {
        let start = self.next.place.start;
        let path = self.path("a column such as Company.name")?;
        let written = self.text[start..self.taken_until].to_owned();
        Ok((path, if self.eat("AS") { self.name("a heading", &RESERVED)?.text } else { written }))
    }

    fn source(&mut self) -> Result<(Token, Token), QueryFault> {
        let class = self.name("a class", &RESERVED)?;
        let alias = if self.eat("AS") { self.name("an alias", &RESERVED)? } else { class.clone() };
        Ok((class, alias))
    }

    fn path(&mut self, what: &str) -> Result<Path, QueryFault> {
        let mut path = Path { alias: self.name(what, &RESERVED)?, property: None, object: None, at: None };
        if self.eat(".") {
            path.property = Some(self.name("a property", &[])?);
            path.object = self.eat(":").then(|| self.name("a class or alias", &RESERVED)).transpose()?;
            if let Some(test) = self.eat_one_of(&AT) {
                path.at = Some(At { test, period: self.bracketed(Self::period)? });
            }
        }
        Ok(path)
    }

    fn period(&mut self) -> Result<Vec<Token>, QueryFault> {
        let time = |parser: &mut Self| match parser.next.kind {
            TokenKind::Number | TokenKind::Text => Ok(parser.take()),
            _ => parser.name("a year, a date or the name of an interval", &[]),
        };
        let from = time(self)?;
        Ok([from].into_iter().chain(self.eat(",").then(|| time(self)).transpose()?).collect())
    }

    fn operand(&mut self) -> Result<Operand, QueryFault> {
        if matches!(self.next.kind, TokenKind::Number | TokenKind::Text)
            || self.next.is("true")
            || self.next.is("false")
        {
            return Ok(Operand::Constant(self.take()));
        }
        self.path("a column or a value").map(|path| Operand::Path(path.into()))
    }

    fn condition(&mut self) -> Result<Condition, QueryFault> {
        let mut choices = self.list("OR", |parser| parser.list("AND", Self::factor).map(Condition::All))?;
        Ok(if choices.len() == 1 { choices.remove(0) } else { Condition::Any(choices) })
    }

    fn factor(&mut self) -> Result<Condition, QueryFault> {
        if self.eat("NOT") {
            Ok(Condition::Not(self.nested(Self::factor)?.into()))
        } else if self.eat("EXISTS") {
            Ok(Condition::Exists(self.bracketed(Self::select)?.into()))
        } else if self.next.is("(") {
            self.bracketed(Self::condition)
        } else {
            let left = self.operand()?;
            if self.eat("NOT") { Ok(Condition::Not(self.comparison(left)?.into())) } else { self.test(left) }
        }
    }

    fn test(&mut self, left: Operand) -> Result<Condition, QueryFault> {
        let is_compared = self.next.is("IN") || COMPARISONS.iter().any(|entry| self.next.is(entry.0));
        match left {
            Operand::Path(path) if path.property.is_some() && !is_compared => {
                Ok(match self.eat_one_of(&ALLEN) {
                    Some(relation) => Condition::Allen(
                        path,
                        relation,
                        self.path("a fact such as Company.hasEmployee:E2")?.into(),
                    ),
                    None => Condition::Holds(path),
                })
            }
            _ => self.comparison(left),
        }
    }

    fn comparison(&mut self, left: Operand) -> Result<Condition, QueryFault> {
        if self.eat("IN") {
            return self.bracketed(|parser| {
                Ok(if parser.next.is("SELECT") {
                    Condition::Quantified(left, Comparator::Equal, false, parser.select()?.into())
                } else {
                    Condition::Among(left, parser.list(",", Self::operand)?)
                })
            });
        }
        let Some(comparison) = self.eat_one_of(&COMPARISONS) else {
            return self.expected("a comparison, LIKE or IN");
        };
        Ok(match self.eat_one_of(&[("ALL", true), ("ANY", false)]) {
            Some(for_all) => {
                Condition::Quantified(left, comparison, for_all, self.bracketed(Self::select)?.into())
            }
            None => Condition::Compare(left, comparison, self.operand()?),
        })
    }
}
