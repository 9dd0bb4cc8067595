//! Builds the documents.
//!
//! `comparison`, `line_sheet`, `spec_sheet` and `tradeoff` each build one. The other modules hold
//! what several of them say in the same way.

mod colours;
mod comparison;
mod components;
mod faults;
mod glossary;
mod line_sheet;
mod pictures;
mod spec_sheet;
mod style_number;
mod tradeoff;
mod wording;

pub use comparison::comparison;
pub use line_sheet::line_sheet;
pub use spec_sheet::spec_sheet;
pub use tradeoff::tradeoff;
