//! How good a variant is, and which of several is best.
//!
//! A [`Profile`] holds the figures of one variant, and a [`Comparison`] sets several profiles side
//! by side and ranks them. `docs/reports.md` defines each figure.

mod binding;
mod comparison;
mod criterion;
mod gauge;
mod profile;
mod ranking;
mod row;
mod table;

#[cfg(test)]
mod tests;

pub use comparison::{Comparison, MAX_COMPARED};
pub use criterion::Criterion;
pub use gauge::{Gauge, Tightness, largest_shares};
pub use profile::{Breach, Profile, Tie, harmony};
pub use ranking::Place;
pub use row::{Cell, NO_COMPONENT, Row, Topic};
