//! Finds the columns that the user names: by a header, as `#3`, or as `Year+Month+Day`.

use super::headers;
use super::options::{Role, TableOptions};
use super::periods::{Parts, Period};
use super::rows::Row;

/// A header that really is the name goes first.
pub(super) fn column(header: &Row, name: &str) -> Option<usize> {
    let name = name.trim();
    let by_number =
        || name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < header.len());
    let exact = header.cells().position(|cell| cell == name && !name.is_empty());
    let is_alike = |cell: &str| headers::are_alike(cell, name) && cell.contains('+') == name.contains('+');
    exact.or_else(by_number).or_else(|| header.cells().position(is_alike))
}

/// One column, or those that `+` joins.
pub(super) fn columns(header: &Row, name: &str) -> Option<Vec<usize>> {
    match column(header, name) {
        Some(only) => Some(vec![only]),
        None => name.split('+').map(|part| column(header, part)).collect(),
    }
}

/// The roles that the options give the columns under one header.
#[derive(Default)]
pub(super) struct Named {
    /// A role with no column is said not to exist.
    roles: Vec<(Role, Vec<usize>)>,
    pub(super) periods: Vec<Period>,
    pub(super) parts: Vec<Parts>,
}

impl Named {
    /// A table that has none of the periods named is left to its own headers, but for the links between rows.
    pub(super) fn under(header: &Row, options: &TableOptions) -> Self {
        let mut named = Self::default();
        let found =
            |name: &str| if name.trim().is_empty() { Some(Vec::new()) } else { columns(header, name) };
        let of =
            |role| options.columns.iter().filter(move |(it, _)| *it == role).map(|(_, name)| found(name));
        let (mut starts, mut ends) = (of(Role::Start), of(Role::End));
        let pairs = std::iter::from_fn(|| match (starts.next(), ends.next()) {
            (None, None) => None,
            (start, end) => Some([start, end].map(|side| side.unwrap_or(Some(Vec::new())))),
        });
        let mut names_dates = false;
        for sides in pairs.chain(of(Role::Date).map(|date| [date.clone(), date])) {
            names_dates = true;
            let [Some(start), Some(end)] = sides else { continue };
            named.add_period(&start, &end);
        }
        for (role, name) in &options.columns {
            let is_of_rows = matches!(role, Role::Subject | Role::Predicate | Role::Object);
            let is_left_alone = is_of_rows && names_dates && named.periods.is_empty();
            let is_date = matches!(role, Role::Start | Role::End | Role::Date);
            if !is_left_alone && (!is_date || name.trim().is_empty()) {
                named.roles.extend(found(name).map(|columns| (*role, columns)));
            }
        }
        named
    }

    fn add_period(&mut self, start: &[usize], end: &[usize]) {
        for date in [start, end] {
            if let [year, month, ref rest @ ..] = *date {
                self.parts.push(Parts { year, month, day: rest.first().copied() });
            }
        }
        let period = Period::between(start.first().copied(), end.first().copied());
        self.periods.extend((period != Period::default()).then_some(period));
    }

    pub(super) fn gives(&self, role: Role) -> bool {
        self.roles.iter().any(|(it, _)| *it == role)
    }

    pub(super) fn of(&self, role: Role) -> impl Iterator<Item = usize> {
        self.roles.iter().filter(move |(it, _)| *it == role).flat_map(|(_, columns)| columns.iter().copied())
    }

    /// All the columns that have a role.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        let of_dates = self.periods.iter().flat_map(|period| period.columns());
        let of_roles = self.roles.iter().flat_map(|(_, columns)| columns.iter().copied());
        of_dates.chain(self.parts.iter().flat_map(|parts| parts.columns())).chain(of_roles)
    }
}
