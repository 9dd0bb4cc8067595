//! The compose screen: the brief's parts, terms and rules, beside the variant that they give.
//!
//! `actions` and `layout` pass keys and room on to the three panes, and `outcome` shows the result.

mod actions;
mod detail;
mod layout;
mod outcome;
mod parts;
mod parts_view;
mod rules;
mod terms;
mod terms_view;

pub use self::actions::{act, applies};
pub use self::layout::draw;
