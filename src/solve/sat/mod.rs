//! A SAT solver for clauses and linear rows, and core-guided optimisation on top of it.
//!
//! From the top down, the layers are:
//!
//! - `core_guided` finds the cheapest solution, with `reformulation`, `totalizer`, `shrink`,
//!   `improve` and `loader`. It is the `relax` engine.
//! - `rows` gives a problem's rows to the oracle, with `normal_sum` and `groups`.
//! - `oracle` is conflict-driven clause learning, with `analysis` and `restarts`.
//! - `clauses` has splr propagate the clauses, and `sums` propagates the linear rows.

mod analysis;
mod clauses;
mod core_guided;
mod groups;
mod improve;
mod loader;
mod normal_sum;
mod oracle;
mod reformulation;
mod restarts;
mod rows;
mod shrink;
mod sums;
mod totalizer;

#[cfg(test)]
pub(super) mod random_problems;
#[cfg(test)]
mod tests;

pub use core_guided::{CoreGuidedSearch, Step};
pub(super) use oracle::{Answer, Oracle};
