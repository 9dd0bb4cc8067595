//! Yes-or-no questions about a problem, which seek any solution and not the cheapest.
//!
//! - `feasibility` says whether literals can hold and, if not, which rows forbid it. It asks the
//!   SAT oracle first, and the full solver when the oracle is slow to answer.
//! - `probe` puts many such questions to one warm linear relaxation.
//! - `verdict` is the answer to a question.
//! - `waiver` lets one literal switch a row off.

mod feasibility;
mod probe;
mod verdict;
mod waiver;

#[cfg(test)]
mod tests;

pub use feasibility::FeasibilitySolver;
pub use probe::{ProbeProblem, Prober};
pub use verdict::Verdict;
pub use waiver::waive;
