//! Finds the limits and floors that hold a variant back.
//!
//! A *change* adds one component, drops one, or swaps two of a group. A bound binds when it bars a
//! change that would lower the penalty and keep every other kind of constraint.
//!
//! Only a change that touches a broken rule can lower the penalty, and only the rules that mention
//! its components can turn out differently. So the search stays quick on large catalogs.

use std::collections::BTreeSet;

use crate::catalog::Amount;
use crate::design::mentions::visit_components;
use crate::model::{Task, Variant};

/// A change for the better that a limit or floor does not allow.
#[derive(Clone, Debug, PartialEq)]
pub struct Barred {
    /// The number of the task's component that it would add.
    pub added: Option<usize>,
    /// The number of the component that it would drop.
    pub dropped: Option<usize>,
    /// How much lower the penalty would be.
    pub gain: Amount,
    /// What the bounded figure would come to.
    pub reached: Amount,
}

impl Barred {
    /// The change in words: "Silk in place of Poplin", or in an outfit "Adding Belt (Skirt)".
    pub fn change(&self, task: &Task) -> String {
        let added = self.added.map(|number| task.components[number].title());
        let dropped = self.dropped.map(|number| task.components[number].title());
        let change = match (added, dropped) {
            (Some(new), Some(old)) => format!("{new} in place of {old}"),
            (Some(new), None) => format!("Adding {new}"),
            (None, old) => format!("Dropping {}", old.unwrap_or_default()),
        };

        let is_outfit = task.garments.len() > 1;
        if is_outfit && let Some(component) = self.added.or(self.dropped) {
            let garment = task.garment_title(task.components[component].garment);
            return format!("{change} ({garment})");
        }
        change
    }
}

/// For each of the task's bounds, the best change that it bars.
///
/// A change that no other bound bars is preferred, and after that the one with the greatest gain.
pub fn barred_changes(task: &Task, variant: &Variant) -> Vec<Option<Barred>> {
    let mut best: Vec<Option<Barred>> = vec![None; task.bounds.len()];
    let could_improve = variant.faults.is_empty() && !variant.broken.is_empty();
    if !could_improve || task.bounds.is_empty() {
        return best;
    }

    let mut best_merits = vec![None; task.bounds.len()];
    let mut neighbourhood = Neighbourhood::new(task, variant);
    for change in neighbourhood.promising_changes() {
        let Some((gain, changed)) = neighbourhood.try_change(change) else {
            continue;
        };
        let merit = Some(Merit {
            misses_one_bound: changed.faults.len() == 1,
            gain,
        });

        for (number, bound) in task.bounds.iter().enumerate() {
            let fault = changed.faults.iter().find(|f| f.origin == bound.origin);
            if let Some(reached) = fault.and_then(|fault| fault.reached)
                && merit > best_merits[number]
            {
                best_merits[number] = merit;
                best[number] = Some(Barred {
                    added: change.added,
                    dropped: change.dropped,
                    gain,
                    reached,
                });
            }
        }
    }
    best
}

/// How well a barred change shows what a bound costs. The fields are compared in order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Merit {
    misses_one_bound: bool,
    gain: Amount,
}

/// A component to add and one to drop, both of the same group. Either may be missing.
#[derive(Clone, Copy)]
struct Change {
    added: Option<usize>,
    dropped: Option<usize>,
}

impl Change {
    fn components(self) -> impl Iterator<Item = usize> {
        [self.added, self.dropped].into_iter().flatten()
    }

    /// The size of a group of `size` components after this change.
    fn resize(self, size: usize) -> usize {
        match (self.added, self.dropped) {
            (Some(_), None) => size + 1,
            (None, Some(_)) => size - 1,
            _ => size,
        }
    }
}

/// The sets of components that are one change away from a variant.
struct Neighbourhood<'a> {
    task: &'a Task,
    /// The variant's components. A change is made here while it is tried, and then undone.
    chosen: Vec<bool>,
    /// The numbers of the rules that the variant breaks.
    broken: BTreeSet<usize>,
    /// The rules that mention each component.
    rules_of_component: Vec<Vec<usize>>,
}

impl<'a> Neighbourhood<'a> {
    fn new(task: &'a Task, variant: &Variant) -> Neighbourhood<'a> {
        let mut rules_of_component = vec![Vec::new(); task.components.len()];
        for (number, rule) in task.rules.iter().enumerate() {
            visit_components(&rule.formula, &mut |component| {
                rules_of_component[component].push(number);
            });
        }

        Neighbourhood {
            task,
            chosen: variant.chosen.clone(),
            broken: variant.broken.iter().map(|rule| rule.instance).collect(),
            rules_of_component,
        }
    }

    /// Each change that its group's size allows and that touches a broken rule.
    fn promising_changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for group in &self.task.groups {
            let members = group.components.clone();
            let (chosen, others): (Vec<_>, Vec<_>) = members.partition(|&n| self.chosen[n]);

            for added in each_or_none(&others) {
                for dropped in each_or_none(&chosen) {
                    let change = Change { added, dropped };
                    let fits_group = group.choose.allows(change.resize(chosen.len()));
                    if fits_group && change.components().any(|n| self.is_in_broken_rule(n)) {
                        changes.push(change);
                    }
                }
            }
        }
        changes
    }

    fn is_in_broken_rule(&self, component: usize) -> bool {
        let mut rules = self.rules_of_component[component].iter();
        rules.any(|rule| self.broken.contains(rule))
    }

    /// The gain and the result of `change`, if it lowers the penalty and breaks no hard constraint
    /// other than limits and floors.
    fn try_change(&mut self, change: Change) -> Option<(Amount, Variant)> {
        self.toggle(change);
        let gain = self.gain_of(change).filter(|&gain| gain > Amount::ZERO);
        let result = gain.map(|gain| (gain, self.task.evaluate(&self.chosen)));
        self.toggle(change);

        let (gain, changed) = result?;
        let misses_only_bounds = changed.faults.iter().all(|fault| fault.reached.is_some());
        misses_only_bounds.then_some((gain, changed))
    }

    /// Makes or undoes `change`.
    fn toggle(&mut self, change: Change) {
        for component in change.components() {
            self.chosen[component] = !self.chosen[component];
        }
    }

    /// How much lower the penalty is while `change` is made, or `None` if it breaks a hard rule.
    fn gain_of(&self, change: Change) -> Option<Amount> {
        let affected_rules: BTreeSet<usize> = change
            .components()
            .flat_map(|component| &self.rules_of_component[component])
            .copied()
            .collect();

        let mut gain = Amount::ZERO;
        for number in affected_rules {
            let rule = &self.task.rules[number];
            let was_broken = self.broken.contains(&number);
            let is_broken = !rule.formula.holds(&self.chosen);
            if was_broken && !is_broken {
                gain += rule.weight?;
            } else if is_broken && !was_broken {
                gain = gain - rule.weight?;
            }
        }
        Some(gain)
    }
}

/// Each of `components`, and then no component.
fn each_or_none(components: &[usize]) -> impl Iterator<Item = Option<usize>> {
    components.iter().copied().map(Some).chain([None])
}
