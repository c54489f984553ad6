//! Says that the rows with one value in a column take turns.
//!
//! For its time, each row is a value of a functional property of that cell. The rules on facts do the rest.

use oxrdf::vocab::rdf;

use super::{About, Node, RowStatement, Walk};
use crate::base::error::Error;
use crate::base::term::OWL;
use crate::read::table::body::{DITTOS, Tally};
use crate::read::table::grid::Grid;
use crate::read::table::headers::naming;
use crate::read::table::layout::{TableLayout, column_named, shortened};
use crate::read::table::turn::{HAS_ROW, Turn};
use crate::read::triple::next_place;
use crate::time::value::written::is_open;

/// The column whose rows take turns.
pub(in crate::read::table) struct Turns {
    pub column: usize,
    /// The column that tells such rows apart, if that is not their subject.
    label: Option<usize>,
    /// What a ditto mark stands for.
    previous: String,
    /// The rows that have no value there.
    pub blank: Tally,
}

impl Turns {
    pub(super) fn new(layout: &TableLayout, header: &str) -> Option<Self> {
        let column = column_named(&layout.header, header)?;
        let others = layout
            .header
            .filled()
            .filter(|it| it.0 != column && layout.date_columns().all(|date| date != it.0));
        let label = if layout.subject.is_empty() || layout.subject == [column] {
            layout.object.or_else(|| others.min_by_key(|it| naming(it.1)).map(|it| it.0))
        } else {
            None
        };
        Some(Self { column, label, previous: String::new(), blank: Tally::default() })
    }
}

impl<G: Grid> Walk<'_, G> {
    /// States the axiom, at the column's header.
    pub(super) fn declare_turns(&mut self) -> Result<(), Error> {
        let Some(Turns { column, .. }) = self.met.turns else { return Ok(()) };
        let about = About(Node::Named(HAS_ROW), &self.layout.header);
        self.say_apart(about, rdf::TYPE.as_str(), &format!("{OWL}FunctionalProperty"), column, None)
    }

    /// Gives the row's value the row, for the time of `node`.
    pub(super) fn take_turn(&mut self, About(node, row): About<'_>, subject: &str) -> Result<(), Error> {
        let (layout, Some(turns)) = (self.layout, &mut self.met.turns) else { return Ok(()) };
        let value = match row.cell(turns.column) {
            _ if layout.subject == [turns.column] => subject.to_owned(),
            cell if DITTOS.contains(&cell) => turns.previous.clone(),
            cell if is_open(cell) => String::new(),
            cell => cell.to_owned(),
        };
        turns.previous.clone_from(&value);
        if value.is_empty() {
            turns.blank.add(row.line);
            return Ok(());
        }
        let header = |column| shortened(layout.header.cell(column));
        let (label_header, label) = match (turns.label, &layout.subject[..]) {
            (Some(column), _) => (header(column), row.cell(column)),
            (None, &[only]) if only != turns.column => (header(only), subject),
            (None, [_, _, ..]) => (String::new(), subject),
            (None, _) => (String::new(), ""),
        };
        let turn =
            Turn { header: header(turns.column), label_header, label: shortened(label), line: row.line };
        let (iri, column) = (turn.iri(self.grid.name()), turns.column);
        self.say_apart(About(Node::Named(&value), row), HAS_ROW, &iri, column, Some(node))
    }

    /// A statement with a place of its own, whatever the layout.
    fn say_apart(
        &mut self,
        About(node, row): About<'_>,
        property: &'static str,
        text: &str,
        column: usize,
        during: Option<Node<'_>>,
    ) -> Result<(), Error> {
        let (place, column) = (next_place(&mut self.met.places)?, Some(column));
        let statement = RowStatement { node, property, text, datatype: None, place, row, column, during };
        self.is_done |= (self.sink)(statement)?.is_break();
        Ok(())
    }
}
