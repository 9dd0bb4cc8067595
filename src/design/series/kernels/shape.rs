//! Reads the kernel of a set of components off its shape groups.

use crate::catalog::Kernel;
use crate::model::{GroupSlot, Task, Variant};
use crate::solve::{Lit, Var};

/// The kernel of `variant`, as a record called `name`.
pub fn of(task: &Task, variant: &Variant, name: &str) -> Kernel {
    let components = shape_components(task)
        .filter(|&number| variant.chosen[number])
        .map(|number| task.components[number].name.clone())
        .collect();
    Kernel {
        name: name.to_owned(),
        components,
        ..Kernel::default()
    }
}

/// The numbers of the components of all shape groups.
pub fn shape_components(task: &Task) -> impl Iterator<Item = usize> {
    shape_groups(task).flat_map(|group| group.components.clone())
}

/// For each shape group, a clause that holds exactly when `vars` differ there from `chosen`.
pub fn differences(task: &Task, vars: &[Var], chosen: &[bool]) -> impl Iterator<Item = Vec<Lit>> {
    shape_groups(task).map(|group| {
        // A full group can change only by losing a component, which makes the clause shorter.
        let count = group.components.clone().filter(|&n| chosen[n]).count();
        let is_full = group.choose.most == Some(count);

        let may_flip = group.components.clone().filter(|&n| chosen[n] || !is_full);
        may_flip.map(|n| vars[n].is(!chosen[n])).collect()
    })
}

fn shape_groups(task: &Task) -> impl Iterator<Item = &GroupSlot> {
    task.groups.iter().filter(|group| group.is_shape())
}
