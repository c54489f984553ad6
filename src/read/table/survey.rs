//! What takes a look at every row: the order of day and month, and which names are repeated.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Table;
use super::body::Body;
use super::dates::DateReader;
use super::headers::Units;
use crate::base::error::Error;
use crate::time::value::written::{DateOrder, Shows, order_shown, split_range};

type Orders = FxHashMap<usize, DateOrder>;

/// Each survey is a pass of its own, and is made only once it is needed.
#[derive(Default)]
pub(super) struct Surveys {
    orders: OnceLock<Orders>,
    names: OnceLock<RepeatedNames>,
    /// Held while a survey is made, so that other threads wait for it.
    in_progress: Mutex<()>,
}

impl Surveys {
    pub(super) fn orders(&self, dates: &DateReader<'_>) -> Result<&Orders, Error> {
        self.once(&self.orders, || orders(dates))
    }

    pub(super) fn names(&self, table: &Table<'_>) -> Result<&RepeatedNames, Error> {
        self.once(&self.names, || RepeatedNames::of(table))
    }

    fn once<'a, T>(
        &self,
        survey: &'a OnceLock<T>,
        make: impl Fn() -> Result<T, Error>,
    ) -> Result<&'a T, Error> {
        let _guard = survey.get().is_none().then(|| self.in_progress.lock());
        survey.get().map_or_else(|| make().map(|made| survey.get_or_init(|| made)), Ok)
    }
}

/// The order of each date column that shows one, or whose neighbours agree on one.
fn orders(dates: &DateReader<'_>) -> Result<Orders, Error> {
    let (layout, mut shown) = (dates.layout, FxHashSet::default());
    let columns: Vec<_> = layout.date_columns().chain(layout.unread_dates.iter().copied()).collect();
    let mut fields = Fields::default();
    let mut body = Body::new(layout, dates.grid.rows(dates.source)?);
    while body.advance()? {
        if body.is_shifted() {
            continue;
        }
        for &column in &columns {
            let cell = dates.readings[column].style.widened(body.row.cell(column));
            // No range is as short as a day in figures.
            let sides =
                if cell.len() > "31/12/1999".len() { split_range(&cell) } else { None }.unwrap_or_default();
            for text in [&*cell, &sides[0], &sides[1]] {
                match order_shown(text) {
                    Some(Shows::Only(order)) => drop(shown.insert((column, order))),
                    Some(Shows::Either) => fields.add(text),
                    None => {}
                }
            }
        }
    }
    shown.extend(columns.iter().filter_map(|&it| Some((it, Units::of(layout.header.cell(it)).order?))));
    let order_of = |column| {
        let has_own = shown.iter().any(|it| it.0 == column);
        let mut orders = shown.iter().filter(|it| it.0 == column || !has_own).map(|it| it.1);
        let first = orders.next().or_else(|| fields.monthly_order())?;
        orders.all(|order| order == first).then_some((column, first))
    };
    Ok(columns.iter().copied().filter_map(order_of).collect())
}

/// The values that the first and the second number of the ambiguous dates have, as bits.
#[derive(Default)]
struct Fields([u16; 2]);

impl Fields {
    fn add(&mut self, date: &str) {
        let numbers =
            date.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u8>().ok());
        for (values, number) in self.0.iter_mut().zip(numbers) {
            *values |= 1 << number.min(15);
        }
    }

    /// Where one number is always 1 and the other varies, the dates are the first days of months.
    fn monthly_order(&self) -> Option<DateOrder> {
        match self.0 {
            [0b10, months] if months.count_ones() > 3 => Some(DateOrder::DayFirst),
            [months, 0b10] if months.count_ones() > 3 => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }
}

/// Names by their hashes. Should two collide, both are only told apart needlessly.
#[derive(Debug, Default)]
pub(super) struct RepeatedNames {
    /// Whether each is on several rows.
    is_repeated: FxHashMap<u64, bool>,
}

impl RepeatedNames {
    fn of(table: &Table<'_>) -> Result<Self, Error> {
        let (mut names, mut body) = (Self::default(), table.body()?);
        while body.advance()? {
            names.add(hash(&body.subject));
        }
        Ok(names)
    }

    /// Counts each name of another table once.
    pub(super) fn add_table(&mut self, other: &Self) {
        other.is_repeated.keys().for_each(|&name| self.add(name));
    }

    fn add(&mut self, name: u64) {
        self.is_repeated.entry(name).and_modify(|is_repeated| *is_repeated = true).or_insert(false);
    }

    pub(super) fn repeats(&self, name: &str) -> bool {
        self.is_repeated.get(&hash(name)) == Some(&true)
    }
}

fn hash(name: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(name)
}
