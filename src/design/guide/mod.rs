//! Guidance: which components are still open, why the others are not, what makes a brief
//! impossible and how to mend it, and what is wrong with a catalog.
//!
//! Every answer is a value, and [`words`] says it. Only hard rules, limits, floors, pins and bans
//! decide what is possible; soft rules never do.

mod availability;
mod bound_tracker;
mod check;
mod conflict;
mod diagnosis;
mod finding;
mod options;
mod repair;
mod rule_checker;
mod rule_findings;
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
pub use finding::{Checkup, Finding, Flaw, Severity};
pub use options::Guide;
pub use repair::{Amendment, Repair, generous};
pub use why::{Effect, Why, why};

use std::collections::BTreeSet;

use crate::model::{Expr, Task};

/// `task` without its soft rules.
fn hard_part(task: &Task) -> Task {
    let mut hard = task.clone();
    hard.rules.retain(|rule| rule.weight.is_none());
    hard
}

/// The components that `formula` names.
fn named(formula: &Expr) -> BTreeSet<usize> {
    match formula {
        Expr::Has(component) => BTreeSet::from([*component]),
        Expr::Not(inner) => named(inner),
        Expr::Iff(a, b) => &named(a) | &named(b),
        Expr::And(items) | Expr::Or(items) | Expr::Count { items, .. } => {
            items.iter().flat_map(named).collect()
        }
    }
}
