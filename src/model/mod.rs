//! What the triples say: statements about numbered entities, each with the triples behind it.

mod descriptions;
mod durations;
pub(crate) mod facts;
mod field_values;
mod fields;
mod infinity;
mod interpret;
mod literals;
mod padded;
mod remarks;
pub(crate) mod rules;
mod same_as;
mod scales;
mod schema;
mod slices;
mod statement;
mod subset_schema;
mod unmapped;

pub(crate) use interpret::{Interpretation, interpret_all, interpret_some};
pub(crate) use literals::{lacks_date_order, read_date_like};
pub(crate) use remarks::{Help, Remark};
pub(crate) use schema::{Schema, is_schema_triple};
pub(crate) use statement::{Model, Says, Statement, Support};
pub(crate) use unmapped::date_of_object;
