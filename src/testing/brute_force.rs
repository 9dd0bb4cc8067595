//! Lists every set of components and every variant, for tests to compare a search with.

use crate::model::{Task, Variant};

/// Every set of `count` components.
pub fn subsets(count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << count).map(move |bits| (0..count).map(|n| bits >> n & 1 == 1).collect())
}

/// Every variant of `task`, least penalty first, found by trying all sets that fit its groups.
pub fn all_variants(task: &Task) -> Vec<Variant> {
    // Extend the sets one group at a time, in every way that the group's size allows.
    let mut sets = vec![Vec::new()];
    for group in &task.groups {
        let mut fillings: Vec<_> = subsets(group.components.len()).collect();
        fillings.retain(|filling| group.choose.allows(count_chosen(filling)));

        let mut longer = Vec::new();
        for set in &sets {
            for filling in &fillings {
                longer.push([set.as_slice(), filling].concat());
            }
        }
        sets = longer;
    }

    let mut variants: Vec<_> = sets
        .iter()
        .map(|set| task.evaluate(set))
        .filter(|variant| variant.faults.is_empty())
        .collect();
    variants.sort_by_key(|variant| variant.penalty);
    variants
}

pub fn count_chosen(set: &[bool]) -> usize {
    set.iter().filter(|&&is_chosen| is_chosen).count()
}
