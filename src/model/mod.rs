//! From a brief to a 0-1 problem, and from chosen components back to figures.
//!
//! A [`Task`] is a brief with its names looked up; `resolve` builds it. Two independent things are
//! made from a task: `encode` makes a [`Model`] for the solver, and `evaluate` makes a [`Variant`]
//! of any set of components. They share no code, so the second is a check on the first.

mod encode;
mod evaluate;
mod instances;
mod logic;
mod origin;
mod overflow;
mod price;
mod resolve;
mod rule;
mod task;
#[cfg(test)]
mod tests;
mod variant;

pub use encode::{Model, Product};
pub use origin::Origin;
pub use rule::{Expr, RuleInstance};
pub use task::{Bound, ComponentSlot, Figure, Fixing, Garment, GroupSlot, Task};
pub use variant::{BrokenRule, Totals, Variant, amounts_json};
