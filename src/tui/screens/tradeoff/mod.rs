//! The trade-off screen: the variants that no other beats on both of two figures, as a chart.

mod actions;
mod chart;
mod view;

pub use self::actions::act;
pub use self::view::draw;
