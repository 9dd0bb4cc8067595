//! The catalog screen: every record, kind by kind, with its details and its preview.

mod actions;
pub mod browser;
mod columns;
mod detail;
mod table;
mod view;

pub use self::actions::{act, applies};
pub use self::browser::{Browser, refresh, reveal, selected_design};
pub use self::view::draw;
