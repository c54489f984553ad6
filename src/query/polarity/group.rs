//! Aggregates: a group is settled if its certain and its possible members must give one value.

use oxrdf::{NamedNode, Variable};
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, GraphPattern};

use super::{Walk, choose, extend, filter, no_value, twice};
use crate::query::QueryFault;
use crate::query::toql::{NULL, all, any, not};
use crate::query::truth::Mode;

type Aggregates = Vec<(Variable, AggregateExpression)>;

/// The groups of one mode, with their aggregates under fresh names.
struct Side {
    groups: GraphPattern,
    values: Vec<Variable>,
    size: Variable,
}

fn same(one: &Variable, other: &Variable) -> Expression {
    let both_lack = not(any(vec![Expression::Bound(one.clone()), Expression::Bound(other.clone())]));
    let equal = Expression::SameTerm(Box::new(one.clone().into()), Box::new(other.clone().into()));
    Expression::Coalesce(vec![equal, both_lack])
}

/// Whether more members move the value only one way, so that equal ends fix all between.
fn is_monotone(aggregate: &AggregateExpression) -> bool {
    use AggregateFunction::{Count, Max, Min};
    matches!(
        aggregate,
        AggregateExpression::CountSolutions { .. }
            | AggregateExpression::FunctionCall { name: Count | Min | Max, .. }
    )
}

fn count(expr: Expression) -> AggregateExpression {
    AggregateExpression::FunctionCall { name: AggregateFunction::Count, expr, distinct: false }
}

impl Walk<'_> {
    pub(super) fn group(
        &mut self,
        mut certain: GraphPattern,
        keys: &[Variable],
        mut aggregates: Aggregates,
        mode: Mode,
    ) -> Result<GraphPattern, QueryFault> {
        let (members, before) = (certain.clone(), self.doubts);
        self.pattern(&mut certain, Mode::Certain)?;
        let mut possible_aggregates = aggregates.clone();
        self.arguments(&mut aggregates)?;
        if self.doubts == before {
            return Ok(GraphPattern::Group { inner: certain.into(), variables: keys.into(), aggregates });
        }
        let mut possible = members.clone();
        // Only here are all the values known that may be open.
        let open = self.again(|walk| {
            walk.pattern(&mut possible, Mode::Possible)?;
            walk.arguments(&mut possible_aggregates)
        })?;
        let key_copies: Vec<_> = keys.iter().map(|_| self.fresh()).collect();
        let unknown_keys = self.unknown_keys(members, keys)?;
        let counts_of_open: Aggregates = open.into_iter().map(|value| (self.fresh(), count(value))).collect();
        let least = self.side(certain, keys, &key_copies, &aggregates, Vec::new());
        let most = self.side(possible, keys, &key_copies, &possible_aggregates, counts_of_open.clone());

        let agree = all(least.values.iter().zip(&most.values).map(|(one, other)| same(one, other)).collect());
        let is_monotone = aggregates.iter().all(|aggregate| is_monotone(&aggregate.1));
        let mut conditions = vec![
            Expression::Bound(least.size.clone()),
            if is_monotone { agree.clone() } else { same(&least.size, &most.size) },
        ];
        conditions.extend(counts_of_open.iter().map(|(known, _)| same(known, &most.size)));
        let mut pairs =
            GraphPattern::LeftJoin { left: most.groups.into(), right: least.groups.into(), expression: None };
        if let Some((counted, count)) = unknown_keys {
            pairs = GraphPattern::Join { left: pairs.into(), right: counted.into() };
            conditions.push(not(count.into()));
        }
        let is_settled = all(conditions);

        let (mut rows, values): (_, Vec<Expression>) = match (mode, self.goal) {
            (Mode::Certain, _) => {
                (filter(pairs, is_settled), least.values.into_iter().map(Into::into).collect())
            }
            // A certain row must allow for any value, so an unsettled one is left open.
            (Mode::Possible, Mode::Certain) => {
                self.verdicts.extend(aggregates.iter().map(|aggregate| aggregate.0.clone()));
                let if_settled = |value| choose(is_settled.clone(), value, no_value());
                (pairs, least.values.into_iter().map(if_settled).collect())
            }
            // The user is shown the value for each side.
            (Mode::Possible, Mode::Possible) => {
                let is_most = self.fresh();
                let differs = all(vec![Expression::Bound(least.size), not(is_settled.clone()), not(agree)]);
                let rows = filter(twice(pairs, &is_most), any(vec![is_most.clone().into(), differs]));
                let of_side = |(least, most): (Variable, Variable)| {
                    choose(all(vec![is_most.clone().into(), not(is_settled.clone())]), most, least)
                };
                (rows, least.values.into_iter().zip(most.values).map(of_side).collect())
            }
        };
        let names = aggregates.into_iter().map(|aggregate| aggregate.0);
        let variables: Vec<_> = names.chain(keys.iter().cloned()).collect();
        for (name, value) in variables.iter().zip(values) {
            rows = extend(rows, name, value);
        }
        Ok(GraphPattern::Project { inner: rows.into(), variables })
    }

    /// Directs what is aggregated, and gives the expressions that rest on a test.
    fn arguments(&mut self, aggregates: &mut Aggregates) -> Result<Vec<Expression>, QueryFault> {
        let mut open = Vec::new();
        for (_, aggregate) in aggregates {
            if let AggregateExpression::FunctionCall { expr, .. } = aggregate
                && self.value(expr)?
            {
                open.push(expr.clone());
            }
        }
        Ok(open)
    }

    /// The sides are joined on `key_copies`, which unlike the keys are never unbound.
    fn side(
        &mut self,
        members: GraphPattern,
        keys: &[Variable],
        key_copies: &[Variable],
        aggregates: &Aggregates,
        mut all: Aggregates,
    ) -> Side {
        let (values, size): (Vec<_>, _) = (aggregates.iter().map(|_| self.fresh()).collect(), self.fresh());
        all.extend(values.iter().cloned().zip(aggregates.iter().map(|aggregate| aggregate.1.clone())));
        all.push((size.clone(), AggregateExpression::CountSolutions { distinct: false }));
        let mut groups =
            GraphPattern::Group { inner: members.into(), variables: keys.into(), aggregates: all };
        for (key, copy) in keys.iter().zip(key_copies) {
            let or_null = vec![key.clone().into(), NamedNode::new_unchecked(NULL).into()];
            groups = extend(groups, copy, Expression::Coalesce(or_null));
        }
        Side { groups, values, size }
    }

    /// Counts the members whose key is open. Each of them may belong to any group.
    fn unknown_keys(
        &mut self,
        mut members: GraphPattern,
        keys: &[Variable],
    ) -> Result<Option<(GraphPattern, Variable)>, QueryFault> {
        let may_be_open = keys.iter().filter(|key| self.verdicts.contains(key));
        let known: Vec<_> = may_be_open.cloned().map(Expression::Bound).collect();
        if known.is_empty() {
            return Ok(None);
        }
        self.again(|walk| walk.pattern(&mut members, Mode::Possible))?;
        let (name, inner) = (self.fresh(), filter(members, not(all(known))).into());
        let aggregates = vec![(name.clone(), AggregateExpression::CountSolutions { distinct: false })];
        Ok(Some((GraphPattern::Group { inner, variables: Vec::new(), aggregates }, name)))
    }
}
