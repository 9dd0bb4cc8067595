//! Guidance: which components are still open, why the others are not, what makes a brief
//! impossible and how to mend it, and what is wrong with a catalog.
//!
//! | question | start at |
//! |---|---|
//! | What can still be chosen? | [`Guide::options`] |
//! | Why is this component forced or excluded? | [`why()`] |
//! | Why has the brief no variant? | [`diagnose`] |
//! | What is wrong with the catalog? | [`check()`] |
//!
//! Every answer is a value, and [`words`] turns it into sentences. Only hard rules, limits, floors,
//! pins and bans decide what is possible; soft rules never do.

mod availability;
mod bound_tracker;
mod check;
mod conflict;
mod constraints;
mod diagnosis;
mod finding;
mod options;
mod repair;
mod repair_search;
mod rule_checker;
mod rule_findings;
mod rule_probes;
mod survey;
mod swap;
mod walk;
mod why;
pub mod words;

#[cfg(test)]
mod tests;

pub use availability::{Availability, Options};
pub use check::{DrawingFaults, check};
pub use conflict::Conflict;
pub use diagnosis::{Diagnosis, diagnose};
pub use finding::{CheckResult, Finding, Flaw, Severity};
pub use options::Guide;
pub use repair::{Amendment, Repair};
pub use repair_search::generous_repair;
pub use why::{Effect, Why, why};
