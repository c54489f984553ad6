//! Why a contradiction or an answer holds, which of its lines is wrong, and how to mend that.

pub(crate) mod blame;
pub(crate) mod breaches;
pub(crate) mod evidence;
pub(crate) mod facts;
pub(crate) mod likelihood;
mod proof;
pub(crate) mod repair;

pub(crate) use proof::Prover;
