//! Finds the limits and floors that hold a variant back.
//!
//! A *change* adds one component, drops one, or swaps two of a group. A bound binds when it bars a
//! change that would lower the penalty and keep every other kind of constraint. Only a change that
//! touches a broken rule can lower the penalty, and only the rules that name its components can
//! turn out differently, so the search stays quick on large catalogs.

use std::collections::BTreeSet;

use crate::catalog::Amount;
use crate::model::{Expr, Task, Variant};

/// A change for the better that a limit or floor does not allow.
#[derive(Clone, Debug, PartialEq)]
pub struct Barred {
    /// The task's component that it would add.
    pub added: Option<usize>,
    pub dropped: Option<usize>,
    /// How much lower the penalty would be.
    pub gain: Amount,
    /// What the bounded figure would come to.
    pub reached: Amount,
}

impl Barred {
    /// "Silk in place of Poplin", "Adding Welt pocket".
    pub fn change(&self, task: &Task) -> String {
        let title = |n: usize| task.components[n].title();
        let change = match (self.added, self.dropped) {
            (Some(new), Some(old)) => format!("{} in place of {}", title(new), title(old)),
            (Some(new), None) => format!("Adding {}", title(new)),
            (None, old) => format!("Dropping {}", old.map_or("", title)),
        };
        match self
            .added
            .or(self.dropped)
            .filter(|_| task.garments.len() > 1)
        {
            Some(n) => {
                format!(
                    "{change} ({})",
                    super::garment_title(task, task.components[n].garment)
                )
            }
            None => change,
        }
    }
}

/// For each of the task's bounds, the best change that it bars. One that nothing else bars comes
/// first, then the greatest gain.
pub fn barred(task: &Task, variant: &Variant) -> Vec<Option<Barred>> {
    let mut best: Vec<Option<(bool, Barred)>> = vec![None; task.bounds.len()];
    if variant.faults.is_empty() && !variant.broken.is_empty() && !task.bounds.is_empty() {
        let mut trial = Trial::new(task, variant);
        for (added, dropped) in trial.changes() {
            let Some((gain, changed)) = trial.improved(added, dropped) else {
                continue;
            };
            let alone = changed.faults.len() == 1;
            for (bound, best) in task.bounds.iter().zip(&mut best) {
                let fault = changed
                    .faults
                    .iter()
                    .find(|fault| fault.origin == bound.origin);
                if let Some(reached) = fault.and_then(|fault| fault.reached)
                    && best
                        .as_ref()
                        .is_none_or(|(was, old)| (alone, gain) > (*was, old.gain))
                {
                    *best = Some((
                        alone,
                        Barred {
                            added,
                            dropped,
                            gain,
                            reached,
                        },
                    ));
                }
            }
        }
    }
    best.into_iter()
        .map(|found| found.map(|(_, barred)| barred))
        .collect()
}

struct Trial<'a> {
    task: &'a Task,
    chosen: Vec<bool>,
    broken: BTreeSet<usize>,
    /// The rules that name each component.
    rules_of: Vec<Vec<usize>>,
}

impl<'a> Trial<'a> {
    fn new(task: &'a Task, variant: &Variant) -> Trial<'a> {
        let mut rules_of = vec![Vec::new(); task.components.len()];
        for (number, rule) in task.rules.iter().enumerate() {
            each_component(&rule.formula, &mut |component| {
                rules_of[component].push(number)
            });
        }
        let broken = variant
            .broken
            .iter()
            .map(|broken| broken.instance)
            .collect();
        Trial {
            task,
            chosen: variant.chosen.clone(),
            broken,
            rules_of,
        }
    }

    /// Each change that keeps its group's size and touches a broken rule.
    fn changes(&self) -> Vec<(Option<usize>, Option<usize>)> {
        let matters = |n: usize| {
            self.rules_of[n]
                .iter()
                .any(|rule| self.broken.contains(rule))
        };
        let mut changes = Vec::new();
        for group in &self.task.groups {
            let (on, off): (Vec<_>, Vec<_>) =
                group.components.clone().partition(|&n| self.chosen[n]);
            for added in off.iter().copied().map(Some).chain([None]) {
                for dropped in on.iter().copied().map(Some).chain([None]) {
                    let size =
                        on.len() + usize::from(added.is_some()) - usize::from(dropped.is_some());
                    if group.choose.allows(size) && added.into_iter().chain(dropped).any(matters) {
                        changes.push((added, dropped));
                    }
                }
            }
        }
        changes
    }

    /// The gain and the changed variant, if it is better and at most its bounds are not kept.
    fn improved(
        &mut self,
        added: Option<usize>,
        dropped: Option<usize>,
    ) -> Option<(Amount, Variant)> {
        let flipped = || added.into_iter().chain(dropped);
        let touched: BTreeSet<usize> = flipped().flat_map(|n| &self.rules_of[n]).copied().collect();
        flipped().for_each(|n| self.chosen[n] ^= true);
        let gain = touched.into_iter().try_fold(Amount::ZERO, |gain, number| {
            let rule = &self.task.rules[number];
            match (
                self.broken.contains(&number),
                rule.formula.holds(&self.chosen),
            ) {
                (true, true) => Some(gain + rule.weight?),
                (false, false) => Some(gain - rule.weight?),
                _ => Some(gain),
            }
        });
        let changed = gain
            .filter(|&gain| gain > Amount::ZERO)
            .map(|gain| (gain, self.task.evaluate(&self.chosen)));
        flipped().for_each(|n| self.chosen[n] ^= true);
        changed.filter(|(_, changed)| changed.faults.iter().all(|fault| fault.reached.is_some()))
    }
}

fn each_component(expr: &Expr, visit: &mut dyn FnMut(usize)) {
    match expr {
        Expr::Has(component) => visit(*component),
        Expr::Not(inner) => each_component(inner, visit),
        Expr::Iff(a, b) => [a, b]
            .into_iter()
            .for_each(|side| each_component(side, visit)),
        Expr::And(items) | Expr::Or(items) | Expr::Count { items, .. } => {
            items.iter().for_each(|item| each_component(item, visit));
        }
    }
}
