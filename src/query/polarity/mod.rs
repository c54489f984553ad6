//! Tells each temporal test whether to ask "certainly" or "possibly", and checks it on the way.
//!
//! "Certainly not" is "not possibly", so the mode flips under `!`, `NOT EXISTS` and `MINUS`.
//! A pattern gives the rows of every timeline in one mode, and no fewer than those of any in the
//! other. `optional`, `group` and `slice` keep that so where one more row can take another away.

mod calls;
mod group;
mod optional;
mod slice;

use oxrdf::{Literal, Variable};
use spargebra::algebra::{self, Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::TermPattern;

use super::functions::Function;
use super::limits::{MAX_COPIED_PARTS, MAX_PARTS, MAX_TRIPLE_PATTERNS};
use super::merge::Bindings;
use super::periods::PeriodTerms;
use super::sparql::place_of;
use super::truth::Mode;
use super::{QueryFault, lookups};
use calls::FactPattern;
pub(super) use slice::RowLimits;

/// What a pattern is directed in.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub text: &'a str,
    pub periods: &'a PeriodTerms,
    /// Gives all rows of a directed subquery, in its order.
    pub select: &'a dyn Fn(GraphPattern) -> Result<Vec<Bindings>, QueryFault>,
}

impl Scene<'_> {
    /// Makes the pattern give the answers of `mode`.
    pub(super) fn direct(self, pattern: &mut GraphPattern, mode: Mode) -> Result<(), QueryFault> {
        Walk::new(self, mode).has_doubt(pattern, mode).map(drop)
    }
}

struct Walk<'a> {
    scene: Scene<'a>,
    /// The mode of the whole query.
    goal: Mode,
    parts: usize,
    triple_patterns: usize,
    /// Whether the part at hand has been walked before, for the other mode.
    is_copy: bool,
    copied_parts: usize,
    /// How often a test, or the value of one, has been met.
    doubts: usize,
    /// Whether the part at hand is evaluated once for each row or graph around it.
    is_correlated: bool,
    fresh_variables: usize,
    /// The variables that are bound to the value of a test, and so unbound where it is open.
    verdicts: Vec<Variable>,
    /// The variables of the patterns that the expression at hand is about.
    in_scope: Vec<TermPattern>,
    facts: Vec<FactPattern>,
}

fn extend(inner: GraphPattern, variable: &Variable, expression: impl Into<Expression>) -> GraphPattern {
    GraphPattern::Extend { inner: inner.into(), variable: variable.clone(), expression: expression.into() }
}

fn filter(inner: GraphPattern, expr: impl Into<Expression>) -> GraphPattern {
    GraphPattern::Filter { expr: expr.into(), inner: inner.into() }
}

/// Each row twice, with `side` true and false.
fn twice(rows: GraphPattern, side: &Variable) -> GraphPattern {
    let bindings = [true, false].map(|value| vec![Some(Literal::from(value).into())]).into();
    let sides = GraphPattern::Values { variables: vec![side.clone()], bindings };
    GraphPattern::Join { left: rows.into(), right: sides.into() }
}

fn choose(
    test: impl Into<Expression>,
    then: impl Into<Expression>,
    otherwise: impl Into<Expression>,
) -> Expression {
    Expression::If(test.into().into(), then.into().into(), otherwise.into().into())
}

fn no_value() -> Expression {
    Expression::Coalesce(Vec::new())
}

impl<'a> Walk<'a> {
    fn new(scene: Scene<'a>, goal: Mode) -> Self {
        Self {
            scene,
            goal,
            parts: 0,
            triple_patterns: 0,
            is_copy: false,
            copied_parts: 0,
            doubts: 0,
            is_correlated: false,
            fresh_variables: 0,
            verdicts: Vec::new(),
            in_scope: Vec::new(),
            facts: Vec::new(),
        }
    }

    fn count(&mut self, parts: usize) -> Result<(), QueryFault> {
        *if self.is_copy { &mut self.copied_parts } else { &mut self.parts } += parts;
        if self.parts > MAX_PARTS {
            Err(QueryFault::past_limit(MAX_PARTS, "patterns and operators"))
        } else if self.copied_parts > MAX_COPIED_PARTS {
            Err(QueryFault::past_limit(
                MAX_COPIED_PARTS,
                "patterns and operators repeated for their temporal tests",
            ))
        } else {
            Ok(())
        }
    }

    fn count_triple_patterns(&mut self, more: usize) -> Result<(), QueryFault> {
        if self.is_copy {
            return self.count(more);
        }
        self.triple_patterns += more;
        if self.triple_patterns > MAX_TRIPLE_PATTERNS {
            Err(QueryFault::past_limit(MAX_TRIPLE_PATTERNS, "triple patterns"))
        } else {
            Ok(())
        }
    }

    /// A variable that no query can name.
    fn fresh(&mut self) -> Variable {
        self.fresh_variables += 1;
        Variable::new_unchecked(format!("doubt-{}", self.fresh_variables))
    }

    fn again<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let (was_copy, facts) = (std::mem::replace(&mut self.is_copy, true), self.facts.len());
        let result = walk(self);
        self.is_copy = was_copy;
        self.facts.truncate(facts);
        result
    }

    fn correlated(&mut self, pattern: &mut GraphPattern, mode: Mode) -> Result<(), QueryFault> {
        let was_correlated = std::mem::replace(&mut self.is_correlated, true);
        self.pattern(pattern, mode)?;
        self.is_correlated = was_correlated;
        Ok(())
    }

    /// Directs the pattern, and gives whether its rows rest on a test.
    fn has_doubt(&mut self, pattern: &mut GraphPattern, mode: Mode) -> Result<bool, QueryFault> {
        let before = self.doubts;
        self.pattern(pattern, mode)?;
        Ok(self.doubts > before)
    }

    fn pattern(&mut self, pattern: &mut GraphPattern, mode: Mode) -> Result<(), QueryFault> {
        use GraphPattern::*;
        self.count(1)?;
        match pattern {
            Bgp { patterns } => self.count_triple_patterns(patterns.len())?,
            Path { path, .. } => self.count_triple_patterns(1).and_then(|()| self.path(path))?,
            Values { .. } => {}
            Join { left, right } => {
                self.pattern(left, mode)?;
                self.pattern(right, mode)?;
                if mode == Mode::Certain {
                    self.require_shared_verdicts(left, right);
                }
            }
            Union { left, right } => {
                self.pattern(left, mode)?;
                self.pattern(right, mode)?;
            }
            Lateral { left, right } => {
                self.pattern(left, mode)?;
                self.correlated(right, mode)?;
            }
            Minus { left, right } => {
                self.pattern(left, mode)?;
                self.pattern(right, mode.flipped())?;
            }
            LeftJoin { left, right, expression } => {
                *pattern =
                    self.optional(std::mem::take(left), std::mem::take(right), expression.take(), mode)?;
            }
            Filter { expr, inner } => {
                self.pattern(inner, mode)?;
                let outer = self.in_scope.len();
                inner.on_in_scope_variable(|variable| self.in_scope.push(variable.clone().into()));
                self.condition(expr, mode)?;
                self.in_scope.truncate(outer);
            }
            Extend { inner, variable, expression } => {
                self.pattern(inner, mode)?;
                if self.value(expression)? {
                    self.verdicts.push(variable.clone());
                }
            }
            OrderBy { inner, expression } => {
                self.pattern(inner, mode)?;
                self.count(expression.len())?;
                for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                    self.value(key)?;
                }
            }
            Group { inner, variables, aggregates } => {
                *pattern = self.group(std::mem::take(inner), variables, std::mem::take(aggregates), mode)?;
            }
            Slice { inner, start, length } => {
                *pattern =
                    self.slice(std::mem::take(inner), RowLimits { offset: *start, limit: *length }, mode)?;
            }
            Graph { name, inner } => {
                self.note_facts(name, inner);
                self.correlated(inner, mode)?;
            }
            Project { inner, variables } => {
                let outer = self.facts.len();
                self.pattern(inner, mode)?;
                self.facts[outer..].iter_mut().for_each(|fact| fact.hide_all_but(variables));
            }
            Distinct { inner } | Reduced { inner } => self.pattern(inner, mode)?,
            Service { .. } => {
                return Err(QueryFault::usage(
                    "SERVICE is refused: a query reads only the inputs, never the network",
                )
                .at(place_of(self.scene.text, "SERVICE")));
            }
        }
        Ok(())
    }

    /// An open value would join with any other, so a certain row needs it settled on both sides.
    fn require_shared_verdicts(&self, left: &mut GraphPattern, right: &mut GraphPattern) {
        for verdict in &self.verdicts {
            let has_it = |side: &GraphPattern| {
                let mut is_found = false;
                side.on_in_scope_variable(|variable| is_found |= variable == verdict);
                is_found
            };
            if has_it(left) && has_it(right) {
                for side in [&mut *left, &mut *right] {
                    *side = filter(std::mem::take(side), Expression::Bound(verdict.clone()));
                }
            }
        }
    }

    fn exists(&mut self, pattern: &mut GraphPattern, mode: Mode) -> Result<(), QueryFault> {
        let outer = self.facts.len();
        self.correlated(pattern, mode)?;
        self.facts.truncate(outer);
        *pattern = lookups::plan(std::mem::take(pattern), &mut self.in_scope.clone());
        Ok(())
    }

    fn path(&mut self, path: &PropertyPathExpression) -> Result<(), QueryFault> {
        use PropertyPathExpression::*;
        self.count(1)?;
        match path {
            NamedNode(_) | NegatedPropertySet(_) => Ok(()),
            Reverse(inner) | ZeroOrMore(inner) | OneOrMore(inner) | ZeroOrOne(inner) => self.path(inner),
            Sequence(one, other) | Alternative(one, other) => self.path(one).and_then(|()| self.path(other)),
        }
    }

    /// An expression that only has to be true for a row to stay.
    fn condition(&mut self, expression: &mut Expression, mode: Mode) -> Result<(), QueryFault> {
        self.count(1)?;
        match expression {
            Expression::And(one, other) | Expression::Or(one, other) => {
                self.condition(one, mode)?;
                return self.condition(other, mode);
            }
            Expression::Not(inner) => return self.condition(inner, mode.flipped()),
            Expression::Exists(pattern) => return self.exists(pattern, mode),
            Expression::FunctionCall(algebra::Function::Custom(iri), arguments) => {
                if let Some(Function::Test(test)) = self.function(iri.as_str(), arguments)? {
                    self.values(arguments.iter_mut())?;
                    self.complete(test, arguments, Some(mode));
                    return Ok(());
                }
            }
            _ => {}
        }
        if self.value(expression)? {
            // What an open test leaves without a value is possible, and not certain.
            let if_open = Literal::from(mode == Mode::Possible).into();
            let inner = std::mem::replace(expression, no_value());
            *expression = Expression::Coalesce(vec![inner, if_open]);
        }
        Ok(())
    }

    /// An expression whose value is used. Gives whether that rests on a test.
    fn value(&mut self, expression: &mut Expression) -> Result<bool, QueryFault> {
        use Expression::*;
        self.count(usize::from(!matches!(expression, NamedNode(_) | Literal(_) | Variable(_))))?;
        match expression {
            NamedNode(_) | Literal(_) | Bound(_) => Ok(false),
            Variable(variable) => {
                let is_verdict = self.verdicts.contains(variable);
                self.doubts += usize::from(is_verdict);
                Ok(is_verdict)
            }
            Exists(certain) => {
                let (mut possible, before) = (certain.clone(), self.doubts);
                self.exists(certain, Mode::Certain)?;
                if self.doubts == before {
                    return Ok(false);
                }
                self.again(|walk| walk.exists(&mut possible, Mode::Possible))?;
                let [yes, no] = [true, false].map(oxrdf::Literal::from);
                *expression = choose(expression.clone(), yes, choose(Exists(possible), no_value(), no));
                Ok(true)
            }
            Not(inner) | UnaryPlus(inner) | UnaryMinus(inner) => self.value(inner),
            Or(a, b)
            | And(a, b)
            | Equal(a, b)
            | SameTerm(a, b)
            | Greater(a, b)
            | GreaterOrEqual(a, b)
            | Less(a, b)
            | LessOrEqual(a, b)
            | Add(a, b)
            | Subtract(a, b)
            | Multiply(a, b)
            | Divide(a, b) => self.values([&mut **a, &mut **b]),
            If(test, then, otherwise) => self.values([&mut **test, &mut **then, &mut **otherwise]),
            In(one, list) => {
                // The engine copies the left side for each member of the list.
                let parts_before = self.parts + self.copied_parts;
                let rests_on_test = self.value(one)?;
                self.count((self.parts + self.copied_parts - parts_before) * list.len().saturating_sub(1))?;
                Ok(self.values(list)? || rests_on_test)
            }
            FunctionCall(algebra::Function::Custom(iri), arguments) => {
                let function = self.function(iri.as_str(), arguments)?;
                let rests_on_test = self.values(arguments.iter_mut())?;
                let Some(Function::Test(test)) = function else { return Ok(rests_on_test) };
                self.complete(test, arguments, None);
                Ok(true)
            }
            Coalesce(arguments) | FunctionCall(_, arguments) => self.values(arguments),
        }
    }

    fn values<'e>(&mut self, all: impl IntoIterator<Item = &'e mut Expression>) -> Result<bool, QueryFault> {
        all.into_iter().try_fold(false, |any, expression| Ok(self.value(expression)? || any))
    }
}
