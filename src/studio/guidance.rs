//! Questions about a brief or a catalog: what is still open, why, and what is wrong.

use std::sync::Arc;
use std::time::Instant;

use super::error::Error;
use crate::catalog::{Catalog, Mistakes};
use crate::design::guide::{
    self, CheckResult, Diagnosis, DrawingFaults, Finding, Guide, Options, Repair, Why,
};
use crate::model::{Task, Variant};
use crate::sketch;
use crate::solve::{Status, Stop};

/// Where every component of a task stands.
#[derive(Clone, Debug)]
pub struct Survey {
    pub options: Options,
    /// Set when the brief has no variant. It is empty if there was no time to find why.
    pub diagnosis: Option<Diagnosis>,
}

/// Which components are in every variant, in none, or open; or why there is no variant.
///
/// A front that asks after every change keeps a [`Guide`] and asks that instead, since it
/// remembers the variants that it has met.
pub fn survey(
    task: &Task,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&Options),
) -> Result<Survey, Error> {
    let started = Instant::now();
    let options = Guide::default().options(task, stop, on_progress);
    let microseconds = started.elapsed().as_micros();
    tracing::info!(microseconds, "surveyed the options");

    let diagnosis = match options.feasible {
        Some(false) => Some(diagnose(task, stop)?.unwrap_or_default()),
        Some(true) | None => None,
    };
    Ok(Survey { options, diagnosis })
}

/// Why the task's component number `component` is forced or excluded, or what choosing it would
/// do. `best` is the task's best variant, which saves a search if the caller has it.
pub fn why(
    task: &Task,
    component: usize,
    best: Option<&Variant>,
    stop: &Stop,
) -> Result<Why, Error> {
    Ok(guide::why(task, component, best, stop)?)
}

/// Why the task has no variant, with the cheapest repairs. It gives nothing when the task has a
/// variant, or when the stop came first.
pub fn diagnose(task: &Task, stop: &Stop) -> Result<Option<Diagnosis>, Error> {
    Ok(guide::diagnose(task, stop)?)
}

/// The diagnosis of a task whose search ended with `status`, if that proved it impossible.
pub(super) fn diagnose_if_infeasible(
    task: &Task,
    status: Status,
    stop: &Stop,
) -> Result<Option<Diagnosis>, Error> {
    match status {
        Status::Infeasible => diagnose(task, stop),
        _ => Ok(None),
    }
}

/// Repairs that go further than the cheapest ones, to leave room for the best design. Each takes
/// a full search.
pub fn generous_repairs(task: &Task, diagnosis: &Diagnosis, stop: &Stop) -> Vec<Repair> {
    diagnosis
        .repairs
        .iter()
        .filter_map(|cheapest| guide::generous_repair(task, cheapest, stop))
        .collect()
}

/// The faults of a catalog, in its rules, its briefs and its drawings.
pub fn check(catalog: &Arc<Catalog>, stop: &Stop) -> CheckResult {
    let drawings = DrawingFaults {
        mistakes: sketch::mistakes(catalog),
        undrawn: sketch::undrawn(catalog),
    };
    guide::check(catalog, drawings, stop)
}

/// The outcome of a check on text whose `mistakes` keep it from being a catalog.
pub fn check_result_of_mistakes(mistakes: Mistakes) -> CheckResult {
    CheckResult {
        findings: mistakes.0.into_iter().map(Finding::from).collect(),
        is_complete: true,
    }
}
