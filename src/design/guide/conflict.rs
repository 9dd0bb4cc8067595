//! Minimal conflicts: hard constraints that cannot all hold, though any fewer of them can.
//! The sizes of groups are taken for granted.

use crate::model::{Model, Origin, Task};
use crate::solve::sat::{Inquiry, Verdict};
use crate::solve::{Lit, Stop};

/// Hard constraints that together forbid something.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conflict {
    /// What the brief asks, then the rules. Empty when the sizes of groups alone forbid it.
    pub causes: Vec<Origin>,
    /// False when the search stopped before it showed that each cause is needed.
    pub is_minimal: bool,
}

/// Questions about `task`, which has no soft rules, in which each constraint can be left out.
pub(super) fn inquire(task: &Task) -> Inquiry<Origin> {
    let Model { problem, product } = Model::new(task);
    let is_cause = |(_, origin): &(usize, Origin)| !matches!(origin, Origin::Group { .. });
    Inquiry::new(problem, product.origins.into_iter().filter(is_cause))
}

/// The conflict that leaves `task` no variant. A group that cannot be filled is its own cause.
pub(super) fn of_brief(
    task: &Task,
    inquiry: &mut Inquiry<Origin>,
    stop: &Stop,
) -> Option<Conflict> {
    if let Some(group) = task
        .groups
        .iter()
        .find(|g| g.components.len() < g.choose.least)
    {
        let garment = task.garments[group.garment].id.clone();
        let causes = vec![Origin::Group {
            garment,
            group: group.id.clone(),
        }];
        return Some(Conflict {
            causes,
            is_minimal: true,
        });
    }
    let all = inquiry.labels();
    match inquiry.decide(&all, &[], stop) {
        Verdict::Refuted(blamed) => Some(minimal(inquiry, blamed, &[], stop)),
        Verdict::Witness(_) | Verdict::Unknown => None,
    }
}

/// Shrinks `blamed`, which forbid `lits`. Limits and floors are the first to be left out, since a
/// chain of rules is easier to follow than a sum.
pub(super) fn minimal(
    inquiry: &mut Inquiry<Origin>,
    mut blamed: Vec<Origin>,
    lits: &[Lit],
    stop: &Stop,
) -> Conflict {
    blamed.sort_by_key(|origin| !matches!(origin, Origin::Limit { .. } | Origin::Floor { .. }));
    let (mut causes, is_minimal) = inquiry.minimal(blamed, lits, stop);
    causes.sort_by_key(|origin| match origin {
        Origin::Pin(_) | Origin::Ban(_) | Origin::Kernel(_) | Origin::Hold(_) => 0,
        Origin::Limit { .. } | Origin::Floor { .. } => 1,
        Origin::Rule(_) | Origin::Group { .. } => 2,
    });
    Conflict { causes, is_minimal }
}
