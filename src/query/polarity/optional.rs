//! `OPTIONAL`: a row is widened by the matches of one mode, and stays bare if it has none in the other.

use oxrdf::Literal;
use spargebra::algebra::{Expression, GraphPattern};

use super::{Walk, choose, extend, filter, twice};
use crate::query::QueryFault;
use crate::query::truth::Mode;

impl Walk<'_> {
    pub(super) fn optional(
        &mut self,
        mut left: GraphPattern,
        mut right: GraphPattern,
        mut condition: Option<Expression>,
        mode: Mode,
    ) -> Result<GraphPattern, QueryFault> {
        self.pattern(&mut left, mode)?;
        let (mut other_right, mut other_condition, before) = (right.clone(), condition.clone(), self.doubts);
        self.matches(&mut right, &mut condition, mode)?;
        if self.doubts == before {
            return Ok(GraphPattern::LeftJoin {
                left: left.into(),
                right: right.into(),
                expression: condition,
            });
        }
        self.again(|walk| walk.matches(&mut other_right, &mut other_condition, mode.flipped()))?;
        // One join does both, as a copy of `left` would double the query with each `OPTIONAL`.
        let (to_widen, matched) = (self.fresh(), self.fresh());
        let [right, other_right] = [(right, true), (other_right, false)].map(|(rows, side)| {
            extend(extend(rows, &to_widen, Literal::from(side)), &matched, Literal::from(true)).into()
        });
        let joined = GraphPattern::LeftJoin {
            left: twice(left, &to_widen).into(),
            right: GraphPattern::Union { left: right, right: other_right }.into(),
            expression: condition
                .zip(other_condition)
                .map(|(one, other)| choose(to_widen.clone(), one, other)),
        };
        Ok(filter(joined, Expression::Equal(Expression::Bound(matched).into(), Box::new(to_widen.into()))))
    }

    fn matches(
        &mut self,
        right: &mut GraphPattern,
        condition: &mut Option<Expression>,
        mode: Mode,
    ) -> Result<(), QueryFault> {
        self.pattern(right, mode)?;
        condition.iter_mut().try_for_each(|condition| self.condition(condition, mode))
    }
}
