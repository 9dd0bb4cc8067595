//! The engines built on splr: the weighted-relaxation loop, and the questions behind guidance.

mod charges;
mod clauses;
mod groups;
mod inquiry;
mod learn;
mod oracle;
mod probe;
mod relax;
mod sums;
mod totalizer;

#[cfg(test)]
mod tests;

pub use inquiry::{Inquiry, Verdict, waive};
pub use probe::{Ground, Prober};
pub use relax::{Relaxation, Step};
