//! The hard constraints of a task, each of which is known by its [`Origin`].

use crate::model::{GroupSlot, Model, Origin, Task};
use crate::solve::query::FeasibilitySolver;

/// `task` without its soft rules.
pub(super) fn hard_part(task: &Task) -> Task {
    let mut hard = task.clone();
    hard.rules.retain(|rule| rule.weight.is_none());
    hard
}

/// A solver for yes-or-no questions about `task`, which must have no soft rules.
///
/// Each question says which constraints are switched on. The sizes of groups always hold.
pub(super) fn constraint_solver(task: &Task) -> FeasibilitySolver<Origin> {
    let Model { problem, product } = Model::new(task);
    let switchable = product
        .origins
        .into_iter()
        .filter(|(_, origin)| !matches!(origin, Origin::Group { .. }));
    FeasibilitySolver::new(problem, switchable)
}

/// The constraint on how many components `group` has.
pub(super) fn group_size(task: &Task, group: &GroupSlot) -> Origin {
    Origin::Group {
        garment: task.garments[group.garment].id.clone(),
        group: group.id.clone(),
    }
}

/// Whether the constraint is a rule of the catalog, as opposed to something that the brief asks.
pub(super) fn is_rule(origin: &Origin) -> bool {
    matches!(origin, Origin::Rule(_))
}
