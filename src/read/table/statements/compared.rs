//! Says that the rows with one value in a column must not overlap.
//!
//! For its time, each row is a value of a functional property of that cell. The rules on facts do the rest.

use oxrdf::vocab::rdf;

use super::{About, Node, Object, RowReader, RowStatement};
use crate::base::error::Error;
use crate::base::term::OWL;
use crate::read::table::body::NotedRows;
use crate::read::table::details::{ComparedRow, HAS_ROW, RowComparison};
use crate::read::table::headers::naming;
use crate::read::table::key::Key;
use crate::read::table::layout::{TableLayout, shortened};
use crate::read::triple::next_place;

/// The column that holds one row at a time.
pub(in crate::read::table) struct ComparedColumn {
    pub key: Key,
    label: Label,
    /// The rows that have no value there.
    pub blank: NotedRows,
    pub comparison: RowComparison,
}

/// What tells apart the rows that have one value.
#[derive(Clone, Copy)]
enum Label {
    Column(usize),
    Subject,
    Nothing,
}

impl ComparedColumn {
    pub(super) fn new(layout: &TableLayout, name: &str) -> Option<Self> {
        let key = Key::named(layout, name)?;
        let label = if layout.subject.iter().all(|column| key.columns.contains(column)) {
            let is_free = |other: usize| {
                !key.columns.contains(&other) && layout.date_columns().all(|date| date != other)
            };
            let others = layout.header.filled().filter(|&(other, _)| is_free(other));
            let most_like_a_name = others.min_by_key(|&(_, header)| naming(header)).map(|(other, _)| other);
            layout.object.filter(|&it| is_free(it)).or(most_like_a_name).map_or(Label::Nothing, Label::Column)
        } else {
            Label::Subject
        };
        let header = |column| shortened(layout.header.cell(column));
        let label_header = match (label, &layout.subject[..]) {
            (Label::Column(only), _) | (Label::Subject, &[only]) => header(only),
            _ => String::new(),
        };
        let comparison = RowComparison { header: key.header(layout), label_header, rows: Vec::new() };
        Some(Self { key, label, blank: NotedRows::default(), comparison })
    }
}

impl RowReader<'_> {
    /// States the axiom, at the column's header.
    pub(super) fn state_comparison(&mut self) -> Result<(), Error> {
        let Some(compared) = &self.summary.compared else { return Ok(()) };
        let column = compared.key.columns.first().copied();
        let place = next_place(&mut self.summary.places)?;
        self.give(RowStatement {
            node: Node::Named(HAS_ROW),
            property: rdf::TYPE.as_str(),
            object: Object::Node(Node::Named(&format!("{OWL}FunctionalProperty"))),
            place,
            row: &self.layout.header,
            column,
            during: None,
        })
    }

    /// Gives the row's value the row, for the time of `node`. This has a place of its own in any layout.
    pub(super) fn state_compared_row(
        &mut self,
        About { node, row }: About<'_>,
        subject: &str,
        has_no_length: bool,
    ) -> Result<(), Error> {
        let Some(compared) = &mut self.summary.compared else { return Ok(()) };
        let column = compared.key.columns.first().or(self.layout.subject.first()).copied();
        let value = compared.key.value(self.table, row, subject);
        if value.is_empty() {
            compared.blank.add(row.line);
            return Ok(());
        }
        if has_no_length {
            return Ok(());
        }
        let label = match compared.label {
            Label::Column(column) => row.cell(column),
            Label::Subject => subject,
            Label::Nothing => "",
        };
        let place = next_place(&mut self.summary.places)?;
        let compared_row = ComparedRow { place, line: row.line, label: shortened(label) };
        let iri = compared.comparison.iri(self.table.source.name(), &compared_row);
        compared.comparison.rows.push(compared_row);
        self.give(RowStatement {
            node: Node::Named(&value),
            property: HAS_ROW,
            object: Object::Node(Node::Named(&iri)),
            place,
            row,
            column,
            during: Some(node),
        })
    }
}
