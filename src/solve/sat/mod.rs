//! The engines built on splr: the weighted-relaxation loop, and the questions behind guidance.

mod analysis;
mod clauses;
mod core_guided;
mod feasibility;
mod groups;
mod oracle;
mod probe;
mod reformulation;
mod sums;
mod totalizer;

#[cfg(test)]
mod tests;

pub use core_guided::{Relaxation, Step};
pub use feasibility::{Inquiry, Verdict, waive};
pub use probe::{Ground, Prober};
