//! The series screen: models on one kernel, side by side.

mod actions;
mod sharing;
mod view;

pub use self::actions::act;
pub use self::view::draw;
