//! The compare screen: fresh and saved variants in columns, ranked.

mod actions;
mod table;
mod view;

pub use self::actions::act;
pub use self::view::draw;
