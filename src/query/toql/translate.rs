//! Translates TOQL into SPARQL algebra.
//!
//! A class is a table with a row for each member, and a property is a column that may be empty.
//! What every answer must satisfy becomes a join, and the rest a filter.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, Variable};
use spargebra::algebra::{Expression, GraphPattern};

use super::algebra::{Block, all, any, compared, exists, not, projected, triple};
use super::lexer::{Token, TokenKind};
use super::names::{Role, ToqlNames};
use super::syntax::{At, Comparator, Condition, Operand, Path, Query, Select, SetOperator};
use crate::base::term::Term;
use crate::query::alike::ALIKE;
use crate::query::dataset::Dataset;
use crate::query::fault::hint;
use crate::query::functions::Function;
use crate::query::periods::PeriodTerms;
use crate::query::truth::Test;
use crate::query::{Gives, Plan, QueryFault};

/// The aliases and columns of one `SELECT`.
#[derive(Default)]
struct Scope {
    aliases: Vec<(String, Variable)>,
    columns: Vec<Column>,
}

/// The same column, written twice, is one value.
struct Column {
    key: (Variable, NamedNode, Option<(Test, Vec<Expression>)>),
    value: Variable,
    pattern: GraphPattern,
    is_required: bool,
}

struct Translator<'a> {
    names: ToqlNames<'a>,
    periods: &'a PeriodTerms,
    /// The innermost is last.
    scopes: Vec<Scope>,
    variables: usize,
    /// Under a `NOT`: the patterns of the timed columns that the comparison at hand uses.
    negated: Option<Vec<GraphPattern>>,
}

pub(in crate::query) fn translate(
    query: &Query,
    dataset: &Dataset<'_>,
    periods: &PeriodTerms,
) -> Result<Plan, QueryFault> {
    let names = ToqlNames::new(&*periods.knowledge, dataset);
    let mut translator = Translator { names, periods, scopes: Vec::new(), variables: 0, negated: None };
    let mut headings: Vec<_> = query.first.columns.iter().map(|column| column.1.clone()).collect();
    if headings.is_empty() {
        headings.extend(query.first.sources.iter().map(|source| source.1.text.clone()));
    }
    let outputs: Vec<_> = headings.iter().map(|_| translator.fresh()).collect();
    let mut rows_of = |select| {
        let (block, values) = translator.select(select, Some(outputs.len()), None)?;
        Ok::<_, QueryFault>(projected(block.into_pattern(), values, &outputs))
    };
    let distinct = |inner: GraphPattern| GraphPattern::Distinct { inner: inner.into() };
    let mut pattern = rows_of(&query.first)?;
    for (operator, select) in &query.others {
        let (left, right) = (pattern.into(), rows_of(select)?.into());
        pattern = match operator {
            SetOperator::UnionAll => GraphPattern::Union { left, right },
            SetOperator::Union => distinct(GraphPattern::Union { left, right }),
            SetOperator::Minus => distinct(GraphPattern::Minus { left, right }),
            SetOperator::Intersect => distinct(GraphPattern::Join { left, right }),
        };
    }
    let inner = GraphPattern::Project { inner: pattern.into(), variables: outputs }.into();
    let pattern = GraphPattern::Slice { inner, start: query.offset, length: query.limit };
    Ok(Plan { pattern, columns: Some(headings), base: None, gives: Gives::Rows })
}

impl Translator<'_> {
    fn fresh(&mut self) -> Variable {
        self.variables += 1;
        Variable::new_unchecked(format!("v{}", self.variables))
    }

    /// The rows of a `SELECT`, and the variable of each of its columns. The first is `first`, if given.
    fn select(
        &mut self,
        select: &Select,
        width: Option<usize>,
        first: Option<Variable>,
    ) -> Result<(Block, Vec<Variable>), QueryFault> {
        let (mut block, mut scope) = (Block::default(), Scope::default());
        for (class, alias) in &select.sources {
            if scope.aliases.iter().any(|known| known.0 == alias.text) {
                let message = format!("`{}` is in FROM twice; give each its own name with AS", alias.text);
                return Err(QueryFault::usage(message).at(alias.place.clone()));
            }
            let is_first = select.first_column() == Some((&alias.text, false));
            let member = if is_first && let Some(first) = &first { first.clone() } else { self.fresh() };
            block.required.push(triple(
                &member,
                rdf::TYPE.into(),
                self.names.resolve(class, Role::Class)?,
                None,
            ));
            scope.aliases.push((alias.text.clone(), member));
        }
        let mut values: Vec<_> = scope.aliases.iter().map(|alias| alias.1.clone()).collect();
        self.scopes.push(scope);
        if let (Some((path, _)), Some(_)) = (select.columns.first(), &first) {
            self.named_value(path, true, first)?;
        }
        if !select.columns.is_empty() {
            values =
                select.columns.iter().map(|column| self.value(&column.0, false)).collect::<Result<_, _>>()?;
        }
        if let Some(width) = width.filter(|&width| width != values.len()) {
            let message = format!("the number of columns here must be {width}, not {}", values.len());
            return Err(QueryFault::usage(message).at(select.keyword.place.clone()));
        }
        select.condition.iter().try_for_each(|condition| self.require(condition, &mut block))?;
        for column in self.scopes.pop().unwrap_or_default().columns {
            if column.is_required { &mut block.required } else { &mut block.optional }.push(column.pattern);
        }
        Ok((block, values))
    }

    /// The variable of an alias, and the depth of the scope that has it.
    fn alias(&self, name: &Token) -> Result<(Variable, usize), QueryFault> {
        let scopes = self.scopes.iter().enumerate().rev();
        let known = scopes.flat_map(|(depth, scope)| scope.aliases.iter().map(move |alias| (alias, depth)));
        let found = known.clone().find(|(alias, _)| alias.0 == name.text);
        found.map(|(alias, depth)| (alias.1.clone(), depth)).ok_or_else(|| {
            let hint = hint(&name.text, known.map(|(alias, _)| alias.0.as_str()));
            QueryFault::usage(format!("`{}` is not in FROM{hint}", name.text)).at(name.place.clone())
        })
    }

    /// The variable for what a path leads to. `is_required` says that no answer can lack it.
    fn value(&mut self, path: &Path, is_required: bool) -> Result<Variable, QueryFault> {
        self.named_value(path, is_required, None)
    }

    fn named_value(
        &mut self,
        path: &Path,
        is_required: bool,
        name: Option<Variable>,
    ) -> Result<Variable, QueryFault> {
        if let Some(object) = &path.object {
            let message = format!("a link is a condition and has no value; use `{}` alone", object.text);
            return Err(QueryFault::usage(message).at(object.place.clone()));
        }
        let (subject, depth) = self.alias(&path.alias)?;
        let Some(property) = &path.property else { return Ok(subject) };
        let at = path.at.as_ref().map(|at| self.period(at).map(|period| (at.test, period))).transpose()?;
        let key = (subject, self.names.resolve(property, Role::Property)?, at);
        // What a subquery needs, the query around it may lack.
        let is_required = is_required && depth + 1 == self.scopes.len();
        if let Some(column) = self.scopes[depth].columns.iter_mut().find(|column| column.key == key) {
            column.is_required |= is_required;
            return Ok(column.value.clone());
        }
        let value = name.unwrap_or_else(|| self.fresh());
        let pattern = self.statement(path, &value, None)?;
        self.scopes[depth].columns.push(Column { key, value: value.clone(), pattern, is_required });
        Ok(value)
    }

    fn period(&self, at: &At) -> Result<Vec<Expression>, QueryFault> {
        let (mut arguments, mut first) = (Vec::new(), None);
        for token in &at.period {
            let (term, argument): (oxrdf::Term, Expression) =
                if matches!(token.kind, TokenKind::Number | TokenKind::Text) {
                    let date = Literal::from(token.text.as_str());
                    (date.clone().into(), date.into())
                } else {
                    let entity = self.names.resolve(token, Role::Entity)?;
                    (entity.clone().into(), entity.into())
                };
            let term = Term::from(&term);
            let checked = self.periods.between(first.get_or_insert_with(|| term.clone()), &term);
            checked.map_err(|why| QueryFault::usage(why).at(token.place.clone()))?;
            arguments.push(argument);
        }
        Ok(arguments)
    }

    /// The pattern for a path that leads to `object`, with the fact's time bound to `time`.
    fn statement(
        &mut self,
        path: &Path,
        object: &Variable,
        time: Option<&Variable>,
    ) -> Result<GraphPattern, QueryFault> {
        let Some(property) = &path.property else {
            let message = format!("`{0}` has no time; a fact such as {0}.property has", path.alias.text);
            return Err(QueryFault::usage(message).at(path.alias.place.clone()));
        };
        let (subject, property) = (self.alias(&path.alias)?.0, self.names.resolve(property, Role::Property)?);
        let Some(at) = &path.at else { return Ok(triple(&subject, property, object.clone(), time)) };
        let time = time.cloned().unwrap_or_else(|| self.fresh());
        let inner = triple(&subject, property, object.clone(), Some(&time)).into();
        let arguments = [time.into()].into_iter().chain(self.period(at)?).collect();
        Ok(GraphPattern::Filter { expr: Function::Test(at.test).call(arguments), inner })
    }

    /// The pattern for a link or a column that stands as a condition.
    fn fact(
        &mut self,
        path: &Path,
        time: Option<&Variable>,
        is_required: bool,
    ) -> Result<GraphPattern, QueryFault> {
        let object = match &path.object {
            Some(alias) => self.alias(alias)?.0,
            None => self.value(path, is_required)?,
        };
        self.statement(path, &object, time)
    }

    fn operand(&mut self, operand: &Operand, is_required: bool) -> Result<Expression, QueryFault> {
        Ok(match operand {
            // Whether a timed column has a value can be uncertain, so it has to stay within the `NOT`.
            Operand::Path(path) if self.negated.is_some() && path.at.is_some() && path.object.is_none() => {
                let value = self.fresh();
                let pattern = self.statement(path, &value, None)?;
                self.negated.get_or_insert_default().push(pattern);
                value.into()
            }
            Operand::Path(path) => self.value(path, is_required)?.into(),
            Operand::Constant(Token { kind: TokenKind::Number, text, .. }) if text.parse::<f64>().is_ok() => {
                Literal::new_typed_literal(text, xsd::DECIMAL).into()
            }
            Operand::Constant(Token { kind: TokenKind::Word, text, .. }) => {
                Literal::from(text.to_lowercase()).into()
            }
            Operand::Constant(token) => Literal::from(token.text.as_str()).into(),
        })
    }

    /// Adds a condition that every row of the block has to meet.
    fn require(&mut self, condition: &Condition, block: &mut Block) -> Result<(), QueryFault> {
        if let Condition::All(conditions) = condition {
            return conditions.iter().try_for_each(|condition| self.require(condition, block));
        }
        let Block { required, filters, .. } = self.block(condition, true)?;
        block.required.extend(required);
        block.filters.extend(filters);
        Ok(())
    }

    fn expressions(&mut self, conditions: &[Condition]) -> Result<Vec<Expression>, QueryFault> {
        conditions.iter().map(|condition| Ok(exists(self.block(condition, false)?))).collect()
    }

    /// The patterns and filters that say a condition.
    fn block(&mut self, condition: &Condition, is_required: bool) -> Result<Block, QueryFault> {
        let mut required = Vec::new();
        let filter = match condition {
            Condition::Holds(path) if path.object.is_none() && path.at.is_none() => {
                Some(Expression::Bound(self.value(path, is_required)?))
            }
            Condition::Holds(path) => {
                required.push(self.fact(path, None, is_required)?);
                None
            }
            Condition::Allen(one, relation, other) => {
                let times = [self.fresh(), self.fresh()];
                required.push(self.fact(one, Some(&times[0]), is_required)?);
                required.push(self.fact(other, Some(&times[1]), is_required)?);
                Some(Function::Test(Test::Relation(*relation)).call(times.map(Into::into).into()))
            }
            Condition::All(conditions) => Some(all(self.expressions(conditions)?)),
            Condition::Any(conditions) => Some(any(self.expressions(conditions)?)),
            Condition::Not(inner) => {
                let outer = self.negated.replace(Vec::new());
                let denied = self.block(inner, false)?;
                self.negated = outer;
                Some(not(exists(denied)))
            }
            Condition::Compare(left, comparison, right) => Some(compared(
                self.operand(left, is_required)?,
                *comparison,
                self.operand(right, is_required)?,
            )),
            Condition::Among(left, list) => {
                let left = self.operand(left, is_required)?;
                let equal =
                    |right| Ok(compared(left.clone(), Comparator::Equal, self.operand(right, false)?));
                Some(any(list.iter().map(equal).collect::<Result<_, QueryFault>>()?))
            }
            Condition::Exists(select) => Some(exists(self.select(select, None, None)?.0)),
            // A thing equals only itself, so it is looked up, and not compared with every row.
            Condition::Quantified(Operand::Path(path), Comparator::Equal, false, select)
                if select
                    .first_column()
                    .is_some_and(|(_, has_property)| !has_property || path.property.is_none())
                    && path.at.is_none() =>
            {
                let thing = self.value(path, is_required)?;
                let rows = self.select(select, Some(1), Some(thing.clone()))?.0;
                Some(all(vec![Expression::Bound(thing), exists(rows)]))
            }
            Condition::Quantified(left, comparison, for_all, select) => {
                let left = self.operand(left, is_required)?;
                let is_search_for_equal =
                    matches!((comparison, for_all), (Comparator::Equal, false) | (Comparator::Unequal, true));
                let (mut rows, values) = match (&left, select.columns.first(), select.first_column()) {
                    (
                        Expression::Variable(sought),
                        Some((Path { property: Some(property), .. }, _)),
                        Some(_),
                    ) if is_search_for_equal => {
                        let (value, property) = (self.fresh(), self.names.resolve(property, Role::Property)?);
                        let (mut rows, values) = self.select(select, Some(1), Some(value))?;
                        let alike = NamedNode::new_unchecked([ALIKE, property.as_str()].concat());
                        rows.required.push(triple(sought, alike, values[0].clone(), None));
                        (rows, values)
                    }
                    _ => self.select(select, Some(1), None)?,
                };
                // "For all" is "for none not".
                let turned = |expression| if *for_all { not(expression) } else { expression };
                rows.filters.extend(
                    values.into_iter().map(|value| turned(compared(left.clone(), *comparison, value.into()))),
                );
                Some(turned(exists(rows)))
            }
        };
        required.extend(self.negated.iter_mut().flat_map(std::mem::take));
        Ok(Block { required, optional: Vec::new(), filters: filter.into_iter().collect() })
    }
}
