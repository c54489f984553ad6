//! States what a row says of other rows, and what it is in doubt of.

use oxrdf::vocab::rdf;

use super::{About, Node, RowReader, START};
use crate::base::error::Error;
use crate::read::table::checks::claim::{Claim, End, NodeName, Says};
use crate::read::table::checks::dated::DatedRow;
use crate::read::table::details::Doubt;
use crate::read::table::layout::shortened;
use crate::read::triple::next_place;
use crate::time::value::cell_style::PLAIN;

const DURATION: &str = "http://www.w3.org/2001/XMLSchema#duration";

impl RowReader<'_> {
    pub(super) fn state_claims(&mut self, dated: &DatedRow<'_>, subject: &str) -> Result<(), Error> {
        let (table, row) = (self.table, dated.row);
        let mut claims = table.source.tables.links.claims.get(&row.line).cloned().unwrap_or_default();
        table.plan.checks.add_claims(self.layout, dated, &mut claims);
        for Claim { from, to, column, says } in claims {
            self.is_muted = table.source.tables.omits_doubts && matches!(says, Says::Expected(_));
            let [from, to] =
                [self.name_end(from, column, dated, subject)?, self.name_end(to, column, dated, subject)?];
            let about = About { node: self.node(&from), row };
            if self.has_one_place_a_row() {
                next_place(&mut self.summary.places)?;
            }
            match says {
                Says::Link(property) => self.state_link(about, property, self.node(&to), column)?,
                Says::Duration(property, text) => {
                    self.state(about, property, &text, Some(DURATION), Some(column))?
                }
                Says::Expected(expected) => {
                    let (rule, doubt) = *expected;
                    match rule.to {
                        Some(_) => self.state_link(about, &rule.iri(), self.node(&to), column)?,
                        None => self.state(about, rdf::TYPE.as_str(), &rule.iri(), None, Some(column))?,
                    }
                    let (place, row) = (self.summary.places - 1, shortened(&table.row_name(row, subject)));
                    self.summary.doubts.push(Doubt { place, row, ..doubt });
                    self.summary.expectations.insert(rule.turtle());
                }
            }
        }
        self.is_muted = false;
        Ok(())
    }

    /// A date that belongs to no period of the table gets one here.
    fn name_end(
        &mut self,
        end: End,
        column: usize,
        dated: &DatedRow<'_>,
        subject: &str,
    ) -> Result<NodeName, Error> {
        let (table, row) = (self.table, dated.row);
        let name = |columns: &[usize]| table.period_name(subject, row.line, columns).map(|it| it.name);
        let name = match end {
            End::Other(name) => return Ok(name),
            End::Period(0) if table.object_in(row, subject).is_some() => {
                return Ok(NodeName::Row(self.summary.rows));
            }
            End::Period(at) => {
                let name = name(&dated.periods[at].columns().collect::<Vec<_>>())?;
                if at >= self.layout.periods.len() {
                    self.state_period(
                        About { node: Node::Named(&name), row },
                        dated.periods[at],
                        &dated.cells[at],
                    )?;
                }
                name
            }
            End::Written(text) => {
                let name = name(&[column])?;
                self.state(About { node: Node::Named(&name), row }, START, &text, Some(PLAIN), Some(column))?;
                name
            }
        };
        Ok(NodeName::Named(name))
    }
}

impl<'a> RowReader<'a> {
    fn node<'b>(&self, name: &'b NodeName) -> Node<'b>
    where
        'a: 'b,
    {
        match name {
            NodeName::Row(ordinal) => self.fact(*ordinal),
            NodeName::Named(name) => Node::Named(name),
        }
    }
}
