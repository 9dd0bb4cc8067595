//! Explains a brief that has no variant, with a conflict and its repairs.

use super::conflict::{self, Conflict};
use super::constraints::{constraint_solver, hard_part};
use super::repair::Repair;
use super::repair_search::cheapest_repairs;
use crate::catalog::Mistake;
use crate::model::Task;
use crate::solve::Stop;

/// Why a brief has no variant, and what would give it one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnosis {
    pub conflict: Conflict,
    /// Cheapest first. Each is enough on its own.
    pub repairs: Vec<Repair>,
}

/// `None` when `task` has a variant, or `stop` came before it was shown to have none.
pub fn diagnose(task: &Task, stop: &Stop) -> Result<Option<Diagnosis>, Mistake> {
    let task = hard_part(task);
    let mut solver = constraint_solver(&task);
    let Some(conflict) = conflict::find(&task, &mut solver, stop) else {
        return Ok(None);
    };

    let repairs = cheapest_repairs(&task, &mut solver, &conflict, stop)?;
    Ok(Some(Diagnosis { conflict, repairs }))
}
