//! The methods that are built on a SAT solver: core-guided optimisation, and yes-or-no questions.
//!
//! From the top down, the layers are:
//!
//! - `core_guided` finds the cheapest solution, with `reformulation`, `totalizer`, `shrink`,
//!   `improve` and `loader`. It is the `relax` engine.
//! - `feasibility` says whether literals can hold and, if not, which rows forbid it. It works with
//!   `probe`, `verdict` and `waiver`.
//! - `rows` gives a problem's rows to the oracle, with `normal_sum` and `groups`.
//! - `oracle` is conflict-driven clause learning, with `analysis` and `restarts`.
//! - `clauses` has splr propagate the clauses, and `sums` propagates the linear rows.

mod analysis;
mod clauses;
mod core_guided;
mod feasibility;
mod groups;
mod improve;
mod loader;
mod normal_sum;
mod oracle;
mod probe;
mod reformulation;
mod restarts;
mod rows;
mod shrink;
mod sums;
mod totalizer;
mod verdict;
mod waiver;

#[cfg(test)]
mod tests;

pub use core_guided::{CoreGuidedSearch, Step};
pub use feasibility::FeasibilitySolver;
pub use probe::{ProbeProblem, Prober};
pub use verdict::Verdict;
pub use waiver::waive;
