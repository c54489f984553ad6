//! `OFFSET` and `LIMIT`: the possible rows ahead of a row decide whether it may be cut off.

use oxrdf::{Literal, Variable};
use rustc_hash::FxHashMap;
use spargebra::algebra::{GraphPattern, OrderExpression};

use super::{Walk, extend, filter};
use crate::base::sorting::Sorting;
use crate::query::QueryFault;
use crate::query::merge::{AnswerRow, Bindings, merge};
use crate::query::truth::Mode;
use crate::query::values::to_ground;

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::query) struct RowLimits {
    pub offset: usize,
    pub limit: Option<usize>,
}

impl RowLimits {
    pub(in crate::query) fn end(self) -> usize {
        self.offset.saturating_add(self.limit.unwrap_or(usize::MAX))
    }
}

/// A `SELECT` that also gives what it is ordered by, after its own columns.
struct Keyed {
    pattern: GraphPattern,
    columns: Vec<Variable>,
    keys: Vec<Variable>,
    is_distinct: bool,
}

/// A row, and how many others are ahead of it.
struct Ranked {
    row: AnswerRow,
    fewest_ahead: usize,
    most_ahead: usize,
}

/// Ranks `rows`, of which the first `unplaced` may be anywhere. Equal rows count once if `is_distinct`.
fn rank(rows: Vec<AnswerRow>, unplaced: usize, is_distinct: bool) -> Vec<Ranked> {
    let (mut ranked, mut slots, mut certain) = (Vec::<Ranked>::new(), FxHashMap::default(), 0);
    for (at, AnswerRow { cells, is_certain }) in rows.into_iter().enumerate() {
        let slot = if is_distinct { *slots.entry(cells.clone()).or_insert(ranked.len()) } else { at };
        if slot == ranked.len() {
            ranked.push(Ranked {
                row: AnswerRow { cells, is_certain: false },
                fewest_ahead: certain,
                most_ahead: 0,
            });
        }
        let others = ranked.len() - 1;
        let entry = &mut ranked[slot];
        if at < unplaced {
            entry.most_ahead = usize::MAX;
        } else if !entry.row.is_certain {
            entry.most_ahead = entry.most_ahead.max(others);
            entry.row.is_certain = is_certain;
            certain += usize::from(is_certain);
        }
    }
    ranked
}

/// The columns, and the rows.
type Table = (Vec<Variable>, Vec<Bindings>);

impl Walk<'_> {
    pub(super) fn slice(
        &mut self,
        select: GraphPattern,
        limits: RowLimits,
        mode: Mode,
    ) -> Result<GraphPattern, QueryFault> {
        let mut directed = select.clone();
        if !self.has_doubt(&mut directed, mode)? || limits == RowLimits::default() {
            return Ok(GraphPattern::Slice {
                inner: directed.into(),
                start: limits.offset,
                length: limits.limit,
            });
        }
        if !self.is_correlated
            && let Some((variables, rows)) = self.again(|walk| walk.rows_within(&select, limits, mode))?
        {
            let ground = |cells: Bindings| cells.into_iter().map(|cell| cell.map(to_ground)).collect();
            return Ok(GraphPattern::Values { variables, bindings: rows.into_iter().map(ground).collect() });
        }
        // It cannot be evaluated ahead, so any row may be in the slice, and none must.
        Ok(if mode == Mode::Certain { filter(directed, Literal::from(false)) } else { directed })
    }

    /// The rows that must or may be in the slice, if `select` is a `SELECT`.
    pub(super) fn rows_within(
        &mut self,
        select: &GraphPattern,
        limits: RowLimits,
        mode: Mode,
    ) -> Result<Option<Table>, QueryFault> {
        let Some(Keyed { pattern, columns, keys, is_distinct }) = self.keyed(select.clone()) else {
            return Ok(None);
        };
        let mut run = |mode| {
            let mut pattern = pattern.clone();
            self.again(|walk| walk.pattern(&mut pattern, mode))?;
            (self.scene.select)(pattern)
        };
        let mut rows = merge(run(Mode::Certain)?, run(Mode::Possible)?);
        if keys.is_empty() {
            rows.order_by(|one, other| one.cells.cmp(&other.cells));
        }
        let (first_key, keys) = if keys.is_empty() { (0, &columns) } else { (columns.len(), &keys) };
        let is_placed = |row: &AnswerRow| {
            keys.iter()
                .zip(&row.cells[first_key..])
                .all(|(key, cell)| cell.is_some() || !self.verdicts.contains(key))
        };
        rows.order_by_cached_key(is_placed);
        let unplaced = rows.partition_point(|row| !is_placed(row));
        rows.iter_mut().for_each(|row| row.cells.truncate(columns.len()));
        let is_within = |it: &Ranked| match mode {
            Mode::Certain => {
                it.row.is_certain && it.fewest_ahead >= limits.offset && it.most_ahead < limits.end()
            }
            Mode::Possible => it.most_ahead >= limits.offset && it.fewest_ahead < limits.end(),
        };
        let rows = rank(rows, unplaced, is_distinct).into_iter().filter(is_within).map(|it| it.row.cells);
        Ok(Some((columns, rows.collect())))
    }

    fn keyed(&mut self, select: GraphPattern) -> Option<Keyed> {
        match select {
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => {
                let keyed = self.keyed(*inner)?;
                let pattern = GraphPattern::Distinct { inner: keyed.pattern.into() };
                Some(Keyed { pattern, is_distinct: true, ..keyed })
            }
            GraphPattern::Project { mut inner, variables: columns } => {
                let mut keys = Vec::new();
                if let GraphPattern::OrderBy { inner: rows, expression } = &mut *inner {
                    for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                        let name = self.fresh();
                        **rows =
                            extend(std::mem::take(rows), &name, std::mem::replace(key, name.clone().into()));
                        keys.push(name);
                    }
                }
                let pattern = GraphPattern::Project { inner, variables: [&columns[..], &keys].concat() };
                Some(Keyed { pattern, columns, keys, is_distinct: false })
            }
            _ => None,
        }
    }
}
