//! The methods that are built on a SAT solver: core-guided optimisation, and yes-or-no questions.
//!
//! | layer | files | job |
//! |---|---|---|
//! | optimisation | `core_guided`, with `reformulation`, `totalizer`, `shrink`, `improve` and `loader` | finds the cheapest solution; this is the `relax` engine |
//! | questions | `feasibility`, with `probe`, `verdict` and `waiver` | says whether literals can hold, and if not, which rows forbid it |
//! | rows | `rows`, with `normal_sum` and `groups` | gives a problem's rows to the oracle |
//! | the oracle | `oracle`, with `analysis` and `restarts` | conflict-driven clause learning under assumptions |
//! | propagation | `clauses`, `sums` | splr propagates the clauses, and `sums` the linear rows |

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

pub use core_guided::{CoreGuidedSearch as Relaxation, Step};
pub use feasibility::FeasibilitySolver as Inquiry;
pub use probe::{ProbeProblem as Ground, Prober};
pub use verdict::Verdict;
pub use waiver::waive;
