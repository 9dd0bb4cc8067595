//! The catalog screen: every record, kind by kind, with its details and its preview.

mod actions;
mod detail;
mod table;
mod view;

pub use self::actions::{act, applies};
pub use self::view::draw;
