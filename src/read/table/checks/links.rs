//! Rows that name another by its id: their holder's life, their predecessor, their parent.
//!
//! A link that the user states is a relation. One that is guessed is an expectation.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choose::ONE_IN_NAMED;
use super::claim::{Claim, Expectation, Says};
use super::dated::Tally;
use super::noted::{Between, Noted, each_row};
use crate::base::error::Error;
use crate::read::table::body::NotedRows;
use crate::read::table::details::Check;
use crate::read::table::headers::{self, Naming};
use crate::read::table::layout::TableLayout;
use crate::read::table::options::Role;
use crate::read::table::plan::Table;
use crate::read::table::rows::Row;
use crate::read::table::sample::number;
use crate::time::allen::layout::Side::{self, Beginning, End};
use crate::time::value::written::is_open;

/// A column is seen to hold another table's ids within this many rows.
const FIRST_ROWS: u64 = 300;
/// Of so many tasks, one may begin early and leave the column a list of predecessors.
const ONE_IN_PLANS: usize = 3;

/// What one table's rows say of other rows.
#[derive(Clone, Default)]
pub(in crate::read::table) struct Links {
    /// By the line of the row that states them.
    pub claims: FxHashMap<u64, Vec<Claim>>,
    /// The facts that other tables speak of, by their ordinals.
    pub named_facts: FxHashMap<u64, String>,
    pub followed: Vec<Followed>,
}

/// A column of links, for the notes.
#[derive(Clone)]
pub(in crate::read::table) struct Followed {
    pub column: usize,
    pub role: Role,
    /// The rows whose id no one row has.
    pub unmatched: NotedRows,
    /// How many break the link, if they are too many to be told of each.
    pub unreported: usize,
}

impl Links {
    pub(in crate::read::table) fn is_empty(&self) -> bool {
        self.claims.is_empty() && self.named_facts.is_empty()
    }

    pub(super) fn add(&mut self, line: u64, claim: Claim) {
        self.claims.entry(line).or_default().push(claim);
    }
}

/// The column that the user calls the id, or else the first that looks like one and repeats next to no value.
pub(in crate::read::table) fn id_column(layout: &TableLayout, rows: &[Row]) -> Option<usize> {
    let is_unique = |&column: &usize| {
        let ids: FxHashSet<_> = rows.iter().take(2000).map(|row| row.cell(column)).collect();
        100 * ids.len() >= 97 * rows.len().min(2000) && !layout.date_columns().any(|date| date == column)
    };
    let naming = |column| headers::naming(layout.header.cell(column));
    let looks_like_id = |&column: &usize| {
        matches!(naming(column), Naming::Identifier | Naming::Holder)
            && !layout.header.cell(column).is_empty()
    };
    if layout.named.gives(Role::Id) {
        // The same header may be a link in one table and the id in another.
        let is_link = |column: &usize| layout.named.of(Role::Within).any(|it| it == *column);
        return layout.named.of(Role::Id).find(|column| !is_link(column) || is_unique(column));
    }
    let subject = Some(&layout.subject[..]).filter(|it| it.len() == 1).unwrap_or_default();
    (0..layout.header.len()).filter(looks_like_id).chain(subject.iter().copied()).find(is_unique)
}

/// The period that is a life, if there is one.
fn life(layout: &TableLayout) -> Option<usize> {
    layout.periods.iter().position(|period| period.is_life)
}

/// The rows of one table by their ids. An id that several have names none.
struct Index {
    table: usize,
    period: usize,
    rows: FxHashMap<String, Option<Noted>>,
}

/// `007`, `7` and `7.0` are one id, where `1.1` and `1.10` are two.
fn plain(id: &str) -> &str {
    let whole = id.strip_suffix(".0").unwrap_or(id);
    let is_whole = whole.bytes().all(|byte| byte.is_ascii_digit());
    if is_whole && !whole.is_empty() {
        &whole[whole.bytes().take(whole.len() - 1).take_while(|&it| it == b'0').count()..]
    } else {
        id
    }
}

/// One column of links, and the tables that it may lead to, the likeliest first.
struct Link {
    table: usize,
    column: usize,
    role: Role,
    is_stated: bool,
    /// The period that it is about in both rows, unless that is a life.
    period: usize,
    targets: Vec<usize>,
}

struct Linker<'a> {
    tables: &'a [Table<'a>],
    indices: Vec<Index>,
}

pub(in crate::read::table) fn add(tables: &[Table<'_>], links: &mut [Links]) -> Result<(), Error> {
    let mut linker = Linker { tables, indices: Vec::new() };
    for at in 0..tables.len() {
        for link in linker.links_of(at)? {
            linker.follow(&link, links)?;
        }
    }
    Ok(())
}

impl Linker<'_> {
    fn links_of(&mut self, table: usize) -> Result<Vec<Link>, Error> {
        let (tables, plan) = (self.tables, &self.tables[table].plan);
        let layout = &plan.layout;
        let mut all = Vec::new();
        for role in [Role::Within, Role::After, Role::Parent] {
            for column in layout.named.of(role) {
                let is_own_id = plan.id == Some(column);
                // Of two tables that share the column, the lives are what the others lie within.
                if is_own_id && (life(layout) == Some(0) || tables.len() == 1) {
                    continue;
                }
                let has_ids = |&at: &usize| tables[at].plan.id.is_some() && !(at == table && is_own_id);
                let (stated, guessed): (Vec<_>, Vec<_>) = (0..tables.len())
                    .filter(has_ids)
                    .partition(|&at| tables[at].plan.layout.named.gives(Role::Id));
                let (mut targets, is_stated) = (if stated.is_empty() { guessed } else { stated }, true);
                // A row lies within one of another table, and follows one of its own, as a rule.
                let (own, others): (Vec<_>, Vec<_>) = targets.iter().partition(|&&at| at == table);
                targets = if role == Role::Within { [others, own] } else { [own, others] }.concat();
                all.push(Link { table, column, role, is_stated, period: 0, targets });
            }
        }
        if layout.is_standard {
            return Ok(all);
        }
        let is_free =
            |column: usize| layout.named.columns().all(|it| it != column) && plan.id != Some(column);
        for (column, header) in layout.header.filled().filter(|&(it, _)| is_free(it) && plan.id.is_some()) {
            let role = if headers::is_predecessor(header) { Role::After } else { Role::Parent };
            if (role == Role::After || headers::is_parent(header))
                && !layout.is_read(column)
                && !layout.named.gives(role)
            {
                // A plan has its dates as they were meant, and as they came.
                let pairs =
                    layout.periods.iter().take_while(|it| role == Role::After && it.is_pair() && !it.is_life);
                for period in 0..pairs.count().max(1) {
                    all.push(Link { table, column, role, is_stated: false, period, targets: vec![table] });
                }
            }
        }
        if !layout.named.gives(Role::Within) && !layout.periods[0].is_life {
            all.extend(self.link_to_lives(table)?);
        }
        Ok(all)
    }

    /// The column whose values are the ids of another table's lives. Plain numbers need a header that says so too.
    fn link_to_lives(&mut self, table: usize) -> Result<Option<Link>, Error> {
        let tables = self.tables;
        let layout = &tables[table].plan.layout;
        let has_lives = |&at: &usize| at != table && life(&tables[at].plan.layout).is_some();
        for (target, id) in
            (0..tables.len()).filter(has_lives).filter_map(|at| Some((at, tables[at].plan.id?)))
        {
            let id = tables[target].plan.layout.header.cell(id);
            let index = self.index(target, life(&tables[target].plan.layout).unwrap_or(0))?;
            let mut tallies = vec![Tally::default(); layout.header.len()];
            each_row(&tables[table], &mut |body, ordinal| {
                for ((column, cell), tally) in body.row.cells().enumerate().zip(&mut tallies) {
                    let header = layout.header.cell(column);
                    let is_holder = matches!(headers::naming(header), Naming::Holder | Naming::Name);
                    let is_named =
                        is_holder && (headers::are_alike(header, id) || headers::are_alike(id, "id"));
                    if !is_open(cell) && (number(cell).is_none() || is_named) {
                        tally.add(!self.indices[index].rows.contains_key(plain(cell)));
                    }
                }
                Ok(if ordinal < FIRST_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
            })?;
            let mut columns = layout.subject.iter().copied().chain(0..tallies.len());
            if let Some(column) = columns.find(|&it| tallies[it].kept > 4 * tallies[it].broken) {
                return Ok(Some(Link {
                    table,
                    column,
                    role: Role::Within,
                    is_stated: false,
                    period: 0,
                    targets: vec![target],
                }));
            }
        }
        Ok(None)
    }

    fn index(&mut self, table: usize, period: usize) -> Result<usize, Error> {
        if let Some(known) = self.indices.iter().position(|it| (it.table, it.period) == (table, period)) {
            return Ok(known);
        }
        let (id, mut rows) = (self.tables[table].plan.id.unwrap_or_default(), FxHashMap::default());
        each_row(&self.tables[table], &mut |body, ordinal| {
            let noted = Noted::of(self.tables, table, body, ordinal, period)?;
            rows.entry(plain(body.row.cell(id)).to_owned())
                .and_modify(|it| *it = None)
                .or_insert(Some(noted));
            Ok(ControlFlow::Continue(()))
        })?;
        self.indices.push(Index { table, period, rows });
        Ok(self.indices.len() - 1)
    }

    fn follow(&mut self, link: &Link, links: &mut [Links]) -> Result<(), Error> {
        let tables = self.tables;
        let period_of = |table: usize| {
            life(&tables[table].plan.layout).filter(|_| link.role != Role::After).unwrap_or(link.period)
        };
        let indices =
            link.targets.iter().map(|&it| self.index(it, period_of(it))).collect::<Result<Vec<_>, _>>()?;
        let period = if link.role == Role::Within { 0 } else { period_of(link.table) };
        let find = |id: &str| indices.iter().find_map(|&at| self.indices[at].rows.get(plain(id)))?.as_ref();
        let (mut tally, mut unmatched, mut broken) = (Tally::default(), NotedRows::default(), Vec::new());
        each_row(&tables[link.table], &mut |body, ordinal| {
            let cell = body.row.cell(link.column);
            let ids = if find(cell).is_some() {
                vec![cell]
            } else {
                cell.split([',', ';']).map(str::trim).collect()
            };
            for id in ids.into_iter().filter(|id| !is_open(id)) {
                let Some(other) = find(id).filter(|it| (it.table, it.line) != (link.table, body.row.line))
                else {
                    unmatched.add(body.row.line);
                    continue;
                };
                let own = Noted::of(tables, link.table, body, ordinal, period)?;
                if link.is_stated {
                    state(link, &own, other, tables, links)?;
                    continue;
                }
                let order = orders(link.role).iter().find(|order| order.is_broken(&own, other));
                tally.add(order.is_some());
                broken.extend(order.map(|order| (own, other, order)));
            }
            Ok(ControlFlow::Continue(()))
        })?;
        let one_in = if link.role == Role::Within { ONE_IN_NAMED } else { ONE_IN_PLANS };
        let is_usual = tally.is_usual(one_in) || (tally.broken <= 1 && unmatched.count == 0);
        for (own, other, order) in broken.iter().filter(|_| is_usual) {
            if link.period > 0 && links[link.table].claims.contains_key(&own.line) {
                continue;
            }
            let (check, column) = match link.role {
                Role::Within => (Check::WithinLife, None),
                Role::After => (Check::AfterPredecessor, Some(link.column)),
                _ => (Check::AfterParent, Some(link.column)),
            };
            let rule = Expectation::in_order(check, order.sides[0], order.sides[1]);
            Between { rows: order.rows(own, other), speaker: order.own, column, rule }.add(tables, links)?;
        }
        if link.is_stated || (tally.kept + tally.broken > 0 && (link.period == 0 || !is_usual)) {
            let unreported = if is_usual { 0 } else { tally.broken };
            links[link.table].followed.push(Followed {
                column: link.column,
                role: link.role,
                unmatched,
                unreported,
            });
        }
        Ok(())
    }
}

/// A side of one row that comes no later than a side of the other.
struct Order {
    sides: [Side; 2],
    /// Which of the two is that of the row with the link.
    own: usize,
    /// The property that states it, if the others do not imply it.
    property: Option<&'static str>,
}

impl Order {
    fn rows<'a>(&self, own: &'a Noted, other: &'a Noted) -> [&'a Noted; 2] {
        if self.own == 0 { [own, other] } else { [other, own] }
    }

    fn is_broken(&self, own: &Noted, other: &Noted) -> bool {
        let [earlier, later] = self.rows(own, other);
        later
            .point(self.sides[1])
            .zip(earlier.point(self.sides[0]))
            .is_some_and(|(it, other)| it.is_before(other))
    }
}

fn orders(role: Role) -> &'static [Order] {
    match role {
        Role::Within => &[
            Order { sides: [Beginning, Beginning], own: 1, property: Some("urn:owltime:beginsByBeginning") },
            Order { sides: [Beginning, End], own: 0, property: None },
            Order { sides: [End, End], own: 0, property: Some("urn:owltime:endsByEnd") },
            Order { sides: [Beginning, End], own: 1, property: None },
        ],
        Role::After => {
            &[Order { sides: [End, Beginning], own: 1, property: Some("urn:owltime:endsByBeginning") }]
        }
        _ => &[Order {
            sides: [Beginning, Beginning],
            own: 1,
            property: Some("urn:owltime:beginsBeforeBeginning"),
        }],
    }
}

fn state(
    link: &Link,
    own: &Noted,
    other: &Noted,
    tables: &[Table<'_>],
    links: &mut [Links],
) -> Result<(), Error> {
    for order in orders(link.role) {
        let Some(property) = order.property else { continue };
        let mut ends = [own.own(), other.as_seen_from(own, tables, links)?];
        ends.rotate_left(order.own);
        let [from, to] = ends;
        links[link.table].add(own.line, Claim { from, to, column: link.column, says: Says::Link(property) });
    }
    Ok(())
}
