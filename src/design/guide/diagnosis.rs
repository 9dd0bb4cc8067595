//! Why a brief has no variant, with its repairs.

use super::conflict::{Conflict, inquire, of_brief};
use super::hard_part;
use super::repair::{self, Repair};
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
    let mut inquiry = inquire(&task);
    let Some(conflict) = of_brief(&task, &mut inquiry, stop) else {
        return Ok(None);
    };
    let repairs = repair::cheapest(&task, &mut inquiry, &conflict, stop)?;
    Ok(Some(Diagnosis { conflict, repairs }))
}
