//! The pairs of models in a series, and what must hold between the two of each pair.

use super::kernels;
use crate::model::{Task, Variant};
use crate::printable::counted;

/// Each pair of numbers below `count`, the lower first.
pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
}

/// Describes the first pair of `models` that is not on one kernel or not `distance` apart.
pub fn pair_violation(task: &Task, models: &[Variant], distance: usize) -> Option<String> {
    for (earlier, later) in pairs(models.len()) {
        let first = &models[earlier].chosen;
        let second = &models[later].chosen;
        let kernels_differ = kernels::shape_components(task).any(|n| first[n] != second[n]);
        let apart = task.distance(first, second);

        let violation = if kernels_differ {
            "have different kernels".to_owned()
        } else if apart < distance {
            let groups = counted(apart, "detail group");
            format!("differ in {groups}, and the distance is {distance}")
        } else {
            continue;
        };
        return Some(format!(
            "models {} and {} {violation}",
            earlier + 1,
            later + 1
        ));
    }
    None
}
