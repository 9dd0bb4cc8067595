//! Builds the three documents.

mod comparison;
mod parts;

pub use comparison::comparison;
