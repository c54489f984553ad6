//! The facts as the input states them, and what it declares of their properties.

pub(crate) mod declared;
pub(crate) mod extract;
