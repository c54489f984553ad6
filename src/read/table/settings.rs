//! What the tables of one run need to know of each other.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::checks::links::{self, Links};
use super::checks::succession;
use super::key::Key;
use super::layout::{missing_column, no_such_column};
use super::options::TableOptions;
use super::plan::{Plan, Table};
use super::survey::RepeatedNames;
use crate::base::code::nearest;
use crate::base::error::{Error, ErrorKind};
use crate::base::threads;
use crate::read::Source;

/// To plan a table takes about as long as to derive this many tuples.
const WORK_OF_PLANNING: usize = 100_000;

/// All that a table's reading depends on, beside its bytes.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) options: TableOptions,
    pub(super) plan: Option<Arc<Plan>>,
    /// The names of intervals, by the tables that have them.
    pub(super) shared_names: Arc<RepeatedNames>,
    pub(super) links: Arc<Links>,
    pub(super) omits_doubts: bool,
}

impl Settings {
    /// For a table that is read by itself.
    pub(crate) fn new(options: TableOptions) -> Self {
        Self { options, ..Self::default() }
    }
}

/// How tables are read together.
#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    /// Columns may be named that only the tables of other runs have.
    pub(crate) is_one_of_many: bool,
    /// Rows that nearly never overlap under some key are expected not to.
    pub(crate) learns: bool,
}

impl Run {
    /// Settles the plan of each table, and the links between their rows. What is wrong with one shows when it is parsed.
    pub(crate) fn prepare(self, sources: &mut [&mut Source]) -> Result<(), Error> {
        let plan = |source: &Source| Table::open(source).map(|table| table.map(|table| table.plan));
        let plans =
            threads::map(sources.iter().map(|it| &**it).collect(), sources.len() * WORK_OF_PLANNING, plan);
        let are_all_read = plans.iter().all(Result::is_ok);
        let mut planned = Vec::new();
        for (source, plan) in sources.iter_mut().zip(plans) {
            if let Ok(Some(plan)) = plan {
                source.tables.plan = Some(plan);
                planned.push(&mut **source);
            }
        }
        let shared_names = Arc::new(shared_names(&tables(&planned)));
        for source in &mut planned {
            source.tables.shared_names = Arc::clone(&shared_names);
        }
        let tables = tables(&planned);
        if are_all_read {
            self.check_options(&tables)?;
        }
        let mut all = vec![Links::default(); tables.len()];
        links::add(&tables, &mut all)?;
        succession::add(&tables, self.learns, &mut all)?;
        for (source, links) in planned.iter_mut().zip(all) {
            source.tables.links = Arc::new(links);
        }
        Ok(())
    }

    /// Refuses a column that none of the tables has.
    fn check_options(self, tables: &[Table<'_>]) -> Result<(), Error> {
        let layouts = || tables.iter().map(|table| &table.plan.layout);
        let headers: Vec<_> = layouts().map(|layout| &layout.header).collect();
        let (mut keys, mut seen) = (BTreeSet::new(), Vec::new());
        for table in tables {
            let (options, layout) = (&table.source.tables.options, &table.plan.layout);
            if options.no_gaps && options.one_at_a_time.is_none() {
                let cause = "gaps are sought among rows that come one at a time";
                let error = Error::new(ErrorKind::Usage, cause);
                return Err(error.advising(
                    "name their column too",
                    "name their column with `--one-at-a-time`, or give `*`",
                ));
            }
            keys.extend(&options.one_at_a_time);
            if self.is_one_of_many || layout.is_standard || seen.contains(&options) {
                continue;
            }
            seen.push(options);
            if let Some(missing) = missing_column(&headers, options) {
                return Err(no_such_column(missing, &layout.header).in_file(table.source.name()));
            }
        }
        let is_missing = |name: &&String| layouts().all(|layout| Key::named(layout, name).is_none());
        let Some(name) = keys.into_iter().find(is_missing) else { return Ok(()) };
        let nearest = nearest(name, headers.iter().flat_map(|header| header.cells()));
        let cause =
            format!("no table has the column `{name}` to hold one row at a time; the nearest is `{nearest}`");
        Err(Error::new(ErrorKind::Usage, cause))
    }
}

fn tables<'a>(planned: &'a [&mut Source]) -> Vec<Table<'a>> {
    planned.iter().filter_map(|source| Table::open(source).ok()?).collect()
}

fn shared_names(tables: &[Table<'_>]) -> RepeatedNames {
    let mut shared = RepeatedNames::default();
    for table in tables.iter().filter(|table| tables.len() > 1 && !table.plan.layout.is_standard) {
        if let Ok(names) = table.surveys().names(table) {
            shared.add_table(names);
        }
    }
    shared
}

impl Source {
    /// Whether its options name a column that holds one row at a time.
    pub(crate) fn compares_rows(&self) -> bool {
        self.tables.options.one_at_a_time.is_some()
    }

    /// Whether its rows speak of each other, or others of them.
    pub(crate) fn links_rows(&self) -> bool {
        !self.tables.links.is_empty()
    }

    /// The same without what its rows are only expected to keep. The other triples keep their places.
    pub(crate) fn without_doubts(&self) -> Self {
        let mut source = self.clone();
        source.tables.omits_doubts = true;
        source
    }
}
