//! The catalog and its models, in forms that other programs read.

mod folder;
pub mod model;
mod sheet;

pub use folder::write_folder;
pub use sheet::{SheetFormat, components_sheet};
