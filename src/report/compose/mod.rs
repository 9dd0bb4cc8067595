//! Builds the documents.

mod colours;
mod comparison;
mod line_sheet;
mod parts;
mod pictures;
mod profile;
mod spec_sheet;
mod tradeoff;

pub use colours::{USUAL_COLOURWAYS, colourways, unasked};
pub use comparison::comparison;
pub use line_sheet::line_sheet;
pub use spec_sheet::spec_sheet;
pub use tradeoff::tradeoff;
