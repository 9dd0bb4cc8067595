//! Minimal conflicts: hard constraints that cannot all hold, though any fewer of them can.
//!
//! The literature calls these minimal unsatisfiable subsets. The sizes of groups are taken for
//! granted, so they are a cause only when a group has too few components to be filled.

use super::constraints::group_size;
use crate::model::{Origin, Task};
use crate::solve::query::{FeasibilitySolver, Verdict};
use crate::solve::{Lit, Stop};

/// Hard constraints that together forbid something.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conflict {
    /// What the brief asks, then the rules. Empty when the sizes of groups alone forbid it.
    pub causes: Vec<Origin>,
    /// False when the search stopped before it showed that each cause is needed.
    pub is_minimal: bool,
}

/// The conflict that leaves `task` no variant, if one is found before `stop`.
pub(super) fn find(
    task: &Task,
    solver: &mut FeasibilitySolver<Origin>,
    stop: &Stop,
) -> Option<Conflict> {
    let unfillable = task
        .groups
        .iter()
        .find(|group| group.components.len() < group.choose.least);
    if let Some(group) = unfillable {
        return Some(Conflict {
            causes: vec![group_size(task, group)],
            is_minimal: true,
        });
    }

    let constraints = solver.labels();
    match solver.decide(&constraints, &[], stop) {
        Verdict::Refuted(core) => Some(minimise(solver, core, &[], stop)),
        Verdict::Witness(_) | Verdict::Unknown => None,
    }
}

/// Shrinks `core`, a set of constraints under which `assumptions` cannot hold.
pub(super) fn minimise(
    solver: &mut FeasibilitySolver<Origin>,
    mut core: Vec<Origin>,
    assumptions: &[Lit],
    stop: &Stop,
) -> Conflict {
    // The solver tries to leave out the earliest first. Limits and floors go there, since a chain
    // of rules is easier to follow than a sum.
    core.sort_by_key(|origin| !matches!(origin, Origin::Limit { .. } | Origin::Floor { .. }));
    let (mut causes, is_minimal) = solver.minimise_conflict(core, assumptions, stop);

    causes.sort_by_key(reading_order);
    Conflict { causes, is_minimal }
}

/// The designer's own choices are listed first, then the brief's bounds, then the catalog's rules.
fn reading_order(origin: &Origin) -> u8 {
    match origin {
        Origin::Pin(_) | Origin::Ban(_) | Origin::Kernel(_) | Origin::Hold(_) => 0,
        Origin::Limit { .. } | Origin::Floor { .. } => 1,
        Origin::Rule(_) | Origin::Group { .. } => 2,
    }
}
