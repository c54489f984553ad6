//! Tells each temporal test whether to ask "certainly" or "possibly", and checks it on the way.
//!
//! "Certainly not" is "not possibly", so the mode flips under `!`, `NOT EXISTS` and `MINUS`.

use oxrdf::{Literal, Variable};
use spargebra::algebra::{
    self, AggregateExpression, Expression, GraphPattern, OrderExpression, PropertyPathExpression,
};
use spargebra::term::TermPattern;

use super::fault::hint;
use super::functions::{Function, mode_argument};
use super::limits::{MAX_PARTS, MAX_TRIPLE_PATTERNS};
use super::periods::Periods;
use super::sparql::place_of;
use super::truth::Mode;
use super::values::from_rdf;
use super::{Fault, lookups};
use crate::graph::Prefixes;
use crate::term::{Term, XSD};

struct Walk<'a> {
    text: &'a str,
    periods: &'a Periods,
    parts: usize,
    triple_patterns: usize,
    /// The variables that are bound to the value of a test, and so unbound where it is open.
    verdicts: Vec<Variable>,
    /// The variables of the patterns that the expression at hand is about.
    in_scope: Vec<TermPattern>,
}

/// Makes the pattern give the answers of `mode`.
pub(super) fn direct(
    pattern: &mut GraphPattern,
    mode: Mode,
    text: &str,
    periods: &Periods,
) -> Result<(), Fault> {
    Walk { text, periods, parts: 0, triple_patterns: 0, verdicts: Vec::new(), in_scope: Vec::new() }
        .pattern(pattern, mode)
}

impl Walk<'_> {
    fn count(&mut self, parts: usize) -> Result<(), Fault> {
        self.parts += parts;
        if self.parts > MAX_PARTS {
            Err(Fault::past_limit(MAX_PARTS, "patterns and operators"))
        } else {
            Ok(())
        }
    }

    fn count_triple_patterns(&mut self, more: usize) -> Result<(), Fault> {
        self.triple_patterns += more;
        if self.triple_patterns > MAX_TRIPLE_PATTERNS {
            Err(Fault::past_limit(MAX_TRIPLE_PATTERNS, "triple patterns"))
        } else {
            Ok(())
        }
    }

    fn pattern(&mut self, pattern: &mut GraphPattern, mode: Mode) -> Result<(), Fault> {
        use GraphPattern::*;
        self.count(1)?;
        match pattern {
            Bgp { patterns } => self.count_triple_patterns(patterns.len()),
            Path { path, .. } => self.count_triple_patterns(1).and_then(|()| self.path(path)),
            Values { .. } => Ok(()),
            Join { left, right } | Union { left, right } | Lateral { left, right } => {
                self.pattern(left, mode)?;
                self.pattern(right, mode)
            }
            Minus { left, right } => {
                self.pattern(left, mode)?;
                self.pattern(right, mode.flipped())
            }
            LeftJoin { left, right, expression } => {
                self.pattern(left, mode)?;
                self.pattern(right, mode)?;
                expression.iter_mut().try_for_each(|condition| self.condition(condition, mode))
            }
            Filter { expr, inner } => {
                self.pattern(inner, mode)?;
                let outer = self.in_scope.len();
                inner.on_in_scope_variable(|variable| self.in_scope.push(variable.clone().into()));
                self.condition(expr, mode)?;
                self.in_scope.truncate(outer);
                Ok(())
            }
            Extend { inner, variable, expression } => {
                self.pattern(inner, mode)?;
                if self.value(expression, mode)? {
                    self.verdicts.push(variable.clone());
                }
                Ok(())
            }
            OrderBy { inner, expression } => {
                self.count(expression.len())?;
                for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                    self.value(key, mode)?;
                }
                self.pattern(inner, mode)
            }
            Group { inner, aggregates, .. } => {
                for (_, aggregate) in aggregates {
                    if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                        self.value(expr, mode)?;
                    }
                }
                self.pattern(inner, mode)
            }
            Graph { inner, .. }
            | Project { inner, .. }
            | Distinct { inner }
            | Reduced { inner }
            | Slice { inner, .. } => self.pattern(inner, mode),
            Service { .. } => {
                Err(Fault::usage("SERVICE is refused: a query reads only the inputs, never the network")
                    .at(place_of(self.text, "SERVICE")))
            }
        }
    }

    fn path(&mut self, path: &PropertyPathExpression) -> Result<(), Fault> {
        use PropertyPathExpression::*;
        self.count(1)?;
        match path {
            NamedNode(_) | NegatedPropertySet(_) => Ok(()),
            Reverse(inner) | ZeroOrMore(inner) | OneOrMore(inner) | ZeroOrOne(inner) => self.path(inner),
            Sequence(one, other) | Alternative(one, other) => self.path(one).and_then(|()| self.path(other)),
        }
    }

    /// An expression that only has to be true for a row to stay.
    fn condition(&mut self, expression: &mut Expression, mode: Mode) -> Result<(), Fault> {
        self.count(1)?;
        match expression {
            Expression::And(one, other) | Expression::Or(one, other) => {
                self.condition(one, mode)?;
                return self.condition(other, mode);
            }
            Expression::Not(inner) => return self.condition(inner, mode.flipped()),
            Expression::FunctionCall(algebra::Function::Custom(iri), arguments) => {
                if let Some(Function::Test(_)) = self.function(iri.as_str(), arguments)? {
                    self.values(arguments.iter_mut(), mode)?;
                    arguments.insert(0, mode_argument(Some(mode)));
                    return Ok(());
                }
            }
            _ => {}
        }
        if self.value(expression, mode)? {
            // What an open test leaves without a value is possible, and not certain.
            let if_open = Literal::from(mode == Mode::Possible).into();
            let inner = std::mem::replace(expression, Expression::Coalesce(Vec::new()));
            *expression = Expression::Coalesce(vec![inner, if_open]);
        }
        Ok(())
    }

    /// An expression whose value is used. Gives whether that rests on a test.
    fn value(&mut self, expression: &mut Expression, mode: Mode) -> Result<bool, Fault> {
        use Expression::*;
        self.count(usize::from(!matches!(expression, NamedNode(_) | Literal(_) | Variable(_))))?;
        match expression {
            NamedNode(_) | Literal(_) | Bound(_) => Ok(false),
            Variable(variable) => Ok(self.verdicts.contains(variable)),
            Not(inner) => self.value(inner, mode.flipped()),
            Exists(pattern) => {
                self.pattern(pattern, mode)?;
                **pattern = lookups::plan(std::mem::take(pattern), &mut self.in_scope.clone());
                Ok(false)
            }
            UnaryPlus(inner) | UnaryMinus(inner) => self.value(inner, mode),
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
            | Divide(a, b) => self.values([&mut **a, &mut **b], mode),
            If(test, then, otherwise) => self.values([&mut **test, &mut **then, &mut **otherwise], mode),
            In(one, list) => {
                // The engine copies the left side for each member of the list.
                let parts_before = self.parts;
                let rests_on_test = self.value(one, mode)?;
                self.count((self.parts - parts_before) * list.len().saturating_sub(1))?;
                Ok(self.values(list, mode)? || rests_on_test)
            }
            FunctionCall(algebra::Function::Custom(iri), arguments) => {
                let is_test = matches!(self.function(iri.as_str(), arguments)?, Some(Function::Test(_)));
                let rests_on_test = self.values(arguments.iter_mut(), mode)?;
                if is_test {
                    arguments.insert(0, mode_argument(None));
                }
                Ok(is_test || rests_on_test)
            }
            Coalesce(arguments) | FunctionCall(_, arguments) => self.values(arguments, mode),
        }
    }

    fn values<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e mut Expression>,
        mode: Mode,
    ) -> Result<bool, Fault> {
        all.into_iter().try_fold(false, |any, expression| Ok(self.value(expression, mode)? || any))
    }

    /// The function of this name, or `None` for a cast. A wrong call would silently match nothing.
    fn function(&self, iri: &str, arguments: &[Expression]) -> Result<Option<Function>, Fault> {
        let prefixes = || Prefixes::of(self.periods.knowledge.store());
        let fault = |message, about: &str| Err(Fault::usage(message).at(place_of(self.text, about)));
        let Some(function) = Function::all().find(|function| function.iri() == iri) else {
            if iri.starts_with(XSD) {
                return Ok(None);
            }
            let prefixes = prefixes();
            let known: Vec<_> = Function::all().map(|function| prefixes.shorten(&function.iri())).collect();
            let name = prefixes.shorten(iri);
            return fault(
                format!("`{name}` is no function{}", hint(&name, known.iter().map(String::as_str))),
                iri,
            );
        };
        if !function.arity().contains(&arguments.len()) {
            let wanted = match function.arity().into_inner() {
                (1, 1) => "1 argument".to_owned(),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} or {most} arguments"),
            };
            return fault(
                format!("`{}` takes {wanted}, not {}", prefixes().shorten(iri), arguments.len()),
                iri,
            );
        }
        if matches!(function, Function::Compare | Function::Like) {
            return Ok(Some(function));
        }
        let constants: Vec<_> = arguments.iter().map(constant).collect();
        for (term, written) in constants.iter().flatten() {
            if let Err(why) = self.periods.span(term) {
                return fault(why, written);
            }
        }
        if let [_, Some((from, _)), Some((to, written))] = &constants[..]
            && let Err(why) = self.periods.between(from, to)
        {
            return fault(why, written);
        }
        Ok(Some(function))
    }
}

/// The term and its text, if the expression is one.
fn constant(expression: &Expression) -> Option<(Term, &str)> {
    match expression {
        Expression::NamedNode(iri) => Some((Term::iri(iri.as_str()), iri.as_str())),
        Expression::Literal(literal) => Some((from_rdf(&literal.clone().into()), literal.value())),
        _ => None,
    }
}
