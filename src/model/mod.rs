//! From a brief to a 0-1 problem, and from chosen components back to figures.
//!
//! A [`Task`] is a brief with its names looked up. Two independent things are made from it: a
//! [`Model`] for the solver, and the evaluator's [`Variant`] for any set of components.

mod encode;
mod evaluate;
mod instances;
mod logic;
mod origin;
mod price;
mod task;
#[cfg(test)]
mod tests;

pub use encode::{Model, Product};
pub use evaluate::{Broken, Fault, Totals, Variant};
pub use instances::{Expr, RuleInstance};
pub use origin::Origin;
pub use task::{Bound, ComponentSlot, Figure, Fixing, GroupSlot, Task};
