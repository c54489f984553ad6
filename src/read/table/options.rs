//! What the user says about how tables are read.

use std::str::FromStr;

use encoding_rs::Encoding;

use crate::base::error::{Error, ErrorKind};
use crate::time::value::written::DateOrder;

/// How to read tables, where their headers and cells leave doubt.
///
/// ```
/// use owltime::{Loader, Options, TableOptions};
///
/// let tables = TableOptions::new().columns("subject=Ship,start=Keel,end=Launch")?.date_order("dmy".parse()?);
/// let graph = Loader::new().tables(tables).text("ships.csv", "Ship;Keel;Launch\nGull;1.5.1903;2.4.1903").load()?;
/// assert_eq!(graph.check(&Options::new())?.findings()[0].code, owltime::Code::EndsBeforeBeginning);
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct TableOptions {
    pub(super) columns: Vec<(Role, String)>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) one_at_a_time: Option<String>,
    pub(super) no_gaps: bool,
    pub(super) no_dates: Vec<String>,
    pub(in crate::read) sheets: Vec<String>,
    pub(in crate::read) encoding: Option<&'static Encoding>,
}

/// What a column gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Subject,
    Predicate,
    Object,
    Start,
    End,
    /// One date, or a range.
    Date,
    /// What other rows call this one.
    Id,
    /// The id of a row that this one lies within.
    Within,
    /// The id of a row that ends before this one begins.
    After,
    /// The id of a row that begins before this one does.
    Parent,
    Length,
}

const ROLES: [(&str, Role); 11] = [
    ("subject", Role::Subject),
    ("predicate", Role::Predicate),
    ("object", Role::Object),
    ("start", Role::Start),
    ("end", Role::End),
    ("date", Role::Date),
    ("id", Role::Id),
    ("within", Role::Within),
    ("after", Role::After),
    ("parent", Role::Parent),
    ("length", Role::Length),
];

impl TableOptions {
    /// Options that leave everything to be told from the table.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names columns by their headers, as in `subject=Name,object=Office,start=From,end=To`.
    ///
    /// The roles are `subject`, `predicate`, `object`, `start`, `end` and `date`. A further `start`
    /// and `end` give a further period. `object=` says that there is no such column.
    /// `within`, `after` and `parent` name a column that holds the `id` of another row, and `length`
    /// one that says how long a row lasts. `#3` is the third column, and `Year+Month+Day` one date.
    pub fn columns(mut self, list: &str) -> Result<Self, Error> {
        let first = self.columns.len();
        for piece in list.split(',') {
            let named = piece.split_once('=').map(|(name, header)| {
                (ROLES.iter().find(|role| role.0.eq_ignore_ascii_case(name.trim())), header)
            });
            match (named, self.columns[first..].last_mut()) {
                (Some((Some(&(_, role)), header)), _) => self.columns.push((role, header.into())),
                // A header may hold a comma.
                (None, Some((_, header))) => *header = format!("{header},{piece}"),
                _ => {
                    let cause = format!(
                        "`{piece}` names no column; write ROLE=HEADER, where ROLE is subject, predicate, object, start, end, date, id, within, after, parent or length"
                    );
                    return Err(Error::new(ErrorKind::Usage, cause));
                }
            }
        }
        Ok(self)
    }

    /// Reads dates such as `01/04/1803` in this order, where otherwise their column has to show it.
    pub fn date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// Makes it a `fact-conflict` if two rows with the same value under this header overlap.
    /// `Town+Office` compares two columns, and `*` all the rows of a table.
    pub fn one_at_a_time(self, header: &str) -> Self {
        Self { one_at_a_time: Some(header.to_owned()), ..self }
    }

    /// Warns of a certain gap between rows that come [one at a time](Self::one_at_a_time).
    pub fn no_gaps(self, no_gaps: bool) -> Self {
        Self { no_gaps, ..self }
    }

    /// Adds a value that stands in a column of dates for an unknown one, such as `0`.
    pub fn no_date(mut self, value: &str) -> Self {
        self.no_dates.push(value.trim().to_owned());
        self
    }

    /// Adds to the sheets that are read of each workbook. Without any, all are.
    pub fn sheet(mut self, name: &str) -> Self {
        self.sheets.push(name.to_owned());
        self
    }

    /// Reads text that is not Unicode in this code page, such as `windows-1250` or `shift_jis`.
    pub fn encoding(self, label: &str) -> Result<Self, Error> {
        let spellings = [label.to_owned(), label.replace(['-', '_'], ""), label.replace('_', "-")];
        let known = spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
        let cause =
            || format!("unknown encoding `{label}`; use one such as windows-1252, macintosh or shift_jis");
        Ok(Self { encoding: Some(known.ok_or_else(|| Error::new(ErrorKind::Usage, cause()))?), ..self })
    }
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "dmy" => Ok(Self::DayFirst),
            "mdy" => Ok(Self::MonthFirst),
            _ => Err(Error::new(ErrorKind::Usage, format!("unknown date order `{name}`; use dmy or mdy"))),
        }
    }
}
