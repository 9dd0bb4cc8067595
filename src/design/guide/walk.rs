//! Local search for variants under tight limits and floors, where clause learning is slow.
//!
//! The walk holds a set of components that fits every group, and swaps one member at a time. It
//! takes the swap that most lowers the *violation*: a weighted sum of the broken rules and of the
//! excess over each bound. It joins three known methods:
//!
//! - As in WalkSAT, each step works on one broken rule, picked at random.
//! - As in the breakout method, whatever is violated gains weight when no swap helps.
//! - As in tabu search, a component that has just changed is left alone for a few steps.
//!
//! Totals are exact, so a set with no violation is a variant. A walk that fails proves nothing.

use std::ops::Range;

use fastrand::Rng;

use super::bound_tracker::BoundTracker;
use super::swap::Swap;
use crate::design::mentions::mentioned_components;
use crate::model::{GroupSlot, RuleInstance, Task};

/// The most groups whose swaps are listed in one step.
const MAX_GROUPS_PER_STEP: usize = 100;
/// The most swaps whose effect on the rules is worked out in one step.
const MAX_SWAPS_PER_STEP: usize = 24;
/// The most chosen members of one group for which replacements are listed.
const MAX_REPLACED_PER_GROUP: usize = 4;
/// For how many steps a component stays as it is after a change. The number is drawn at random.
const TABU_TENURE: Range<u64> = 2..6;
/// The most noise that is added to the score of a swap, so that ties break differently each time.
const TIE_NOISE: f64 = 0.05;

/// A swap that the walk could make next.
#[derive(Clone, Copy)]
struct Candidate {
    /// What it would add to the violation, so lower is better.
    change: f64,
    swap: Swap,
}

/// The state of the local search, which lasts from one walk to the next.
pub(super) struct Walk<'a> {
    task: &'a Task,
    /// The current set of components.
    chosen: Vec<bool>,
    /// The components that no swap may change.
    locked: Vec<bool>,
    /// In the order of the task's bounds.
    bounds: Vec<BoundTracker>,
    /// The components that each rule mentions, in rising order.
    components_of_rule: Vec<Vec<usize>>,
    /// The rules that mention each component, in rising order.
    rules_of_component: Vec<Vec<usize>>,
    /// Whether each rule has to be kept.
    is_enabled: Vec<bool>,
    /// The enabled rules that the current set breaks.
    broken: Vec<usize>,
    /// How much breaking each rule counts in the current walk.
    rule_weights: Vec<f64>,
    /// The last step at which each component must stay as it is.
    tabu_until: Vec<u64>,
    /// How many steps all walks have taken.
    step: u64,
    random: Rng,
}

impl<'a> Walk<'a> {
    /// A walk that keeps those rules of `task` that `is_enabled` accepts.
    ///
    /// It starts with nothing chosen, so [`Walk::go_to`] must give it a set that fits the groups.
    pub fn new(task: &'a Task, is_enabled: impl Fn(&RuleInstance) -> bool) -> Walk<'a> {
        let component_count = task.components.len();
        let components_of_rule: Vec<Vec<usize>> = task
            .rules
            .iter()
            .map(|rule| mentioned_components(&rule.formula).into_iter().collect())
            .collect();
        let mut rules_of_component = vec![Vec::new(); component_count];
        for (rule, components) in components_of_rule.iter().enumerate() {
            for &component in components {
                rules_of_component[component].push(rule);
            }
        }

        let mut locked = vec![false; component_count];
        for fixing in &task.fixings {
            locked[fixing.component] = true;
        }

        let bounds = task.bounds.iter();
        let mut walk = Walk {
            task,
            chosen: vec![false; component_count],
            locked,
            bounds: bounds.map(|bound| BoundTracker::new(task, bound)).collect(),
            components_of_rule,
            rules_of_component,
            is_enabled: task.rules.iter().map(is_enabled).collect(),
            broken: Vec::new(),
            rule_weights: vec![1.0; task.rules.len()],
            tabu_until: vec![0; component_count],
            step: 0,
            random: Rng::with_seed(0),
        };
        walk.broken = (0..task.rules.len())
            .filter(|&rule| walk.breaks(rule))
            .collect();
        walk
    }

    /// The current set of components.
    pub fn chosen(&self) -> &[bool] {
        &self.chosen
    }

    /// Makes `chosen` the current set.
    pub fn go_to(&mut self, chosen: &[bool]) {
        let changed: Vec<usize> = (0..chosen.len())
            .filter(|&n| chosen[n] != self.chosen[n])
            .collect();
        self.flip(&changed);
    }

    /// Keeps all later swaps away from `component`.
    pub fn lock(&mut self, component: usize) {
        self.locked[component] = true;
    }

    /// Makes the walk keep the task's rule with this number.
    pub fn enable(&mut self, rule: usize) {
        self.is_enabled[rule] = true;
        self.broken.retain(|&other| other != rule);
        if self.breaks(rule) {
            self.broken.push(rule);
        }
    }

    /// Lets the walk break the task's rule with this number.
    pub fn disable(&mut self, rule: usize) {
        self.is_enabled[rule] = false;
        self.broken.retain(|&other| other != rule);
    }

    /// Whether the current set is a variant.
    pub fn is_variant(&self) -> bool {
        self.keeps_rules_and_bounds() && self.keeps_fixings() && self.fits_groups()
    }

    /// Takes up to `max_steps` steps towards a variant, and says whether it got there. The
    /// component `frozen` stays as it is.
    pub fn seek_variant(&mut self, frozen: Option<usize>, max_steps: usize) -> bool {
        self.rule_weights.fill(1.0);
        for bound in &mut self.bounds {
            bound.weight = 1.0;
        }
        self.tabu_until.fill(0);
        if let Some(component) = frozen {
            self.tabu_until[component] = u64::MAX;
        }

        let mut candidates = Vec::new();
        for _ in 0..max_steps {
            if self.keeps_rules_and_bounds() {
                break;
            }
            self.take_step(&mut candidates);
        }

        for bound in &mut self.bounds {
            bound.difficulty += bound.weight - 1.0;
        }
        self.is_variant()
    }

    /// A factor for the amounts of each bound, which is larger the harder that bound was to keep.
    pub fn bound_priorities(&self) -> impl Iterator<Item = f64> {
        let total: f64 = self.bounds.iter().map(|bound| bound.difficulty).sum();
        self.bounds
            .iter()
            .map(move |bound| bound.scale * bound.difficulty / total.max(1.0))
    }

    fn breaks(&self, rule: usize) -> bool {
        self.is_enabled[rule] && !self.task.rules[rule].formula.holds(&self.chosen)
    }

    fn keeps_rules_and_bounds(&self) -> bool {
        self.broken.is_empty() && self.bounds.iter().all(BoundTracker::is_kept)
    }

    fn keeps_fixings(&self) -> bool {
        let mut fixings = self.task.fixings.iter();
        fixings.all(|fixing| self.chosen[fixing.component] == fixing.chosen)
    }

    fn fits_groups(&self) -> bool {
        let mut groups = self.task.groups.iter();
        groups.all(|group| group.choose.allows(self.chosen_count(group)))
    }

    fn chosen_count(&self, group: &GroupSlot) -> usize {
        let members = &self.chosen[group.components.clone()];
        members.iter().filter(|&&is_chosen| is_chosen).count()
    }

    /// Makes the best swap, even if it makes things worse. `candidates` is scratch space.
    fn take_step(&mut self, candidates: &mut Vec<Candidate>) {
        self.step += 1;
        self.list_candidates(candidates);
        self.shortlist(candidates);
        let best = self.best_of(candidates);

        let is_local_minimum = best.is_none_or(|best| best.change >= 0.0);
        if is_local_minimum {
            self.raise_violated_weights();
        }

        if let Some(best) = best {
            let changed: Vec<usize> = best.swap.components().collect();
            for &component in &changed {
                self.tabu_until[component] = self.step + self.random.u64(TABU_TENURE);
            }
            self.flip(&changed);
        }
    }

    fn raise_violated_weights(&mut self) {
        for &rule in &self.broken {
            self.rule_weights[rule] += 1.0;
        }
        for bound in &mut self.bounds {
            if !bound.is_kept() {
                bound.weight += 1.0;
            }
        }
    }

    /// Takes or drops each of `components`, and brings the bounds and broken rules up to date.
    fn flip(&mut self, components: &[usize]) {
        let mut affected_rules = Vec::new();
        for &component in components {
            self.chosen[component] = !self.chosen[component];
            for bound in &mut self.bounds {
                bound.update(component, self.chosen[component]);
            }
            affected_rules.extend(&self.rules_of_component[component]);
        }
        affected_rules.sort_unstable();
        affected_rules.dedup();

        self.broken
            .retain(|rule| affected_rules.binary_search(rule).is_err());
        affected_rules.retain(|&rule| self.breaks(rule));
        self.broken.extend(affected_rules);
    }

    /// Lists the swaps that could mend one broken rule or, if no rule is broken, the bounds.
    ///
    /// Each is scored by its effect on the bounds alone, which is cheap to work out.
    fn list_candidates(&mut self, candidates: &mut Vec<Candidate>) {
        let rule_to_mend = self.random.choice(&self.broken).copied();
        let groups = self.groups_to_try(rule_to_mend);
        let mentioned = rule_to_mend.map(|rule| &self.components_of_rule[rule]);
        let violation = self.bound_violation_after(Swap::NONE);

        candidates.clear();
        for group in groups {
            self.visit_swaps(&self.task.groups[group], |swap| {
                let is_relevant = mentioned.is_none_or(|mentioned| {
                    swap.components()
                        .any(|component| mentioned.binary_search(&component).is_ok())
                });
                if is_relevant {
                    let change = self.bound_violation_after(swap) - violation;
                    candidates.push(Candidate { change, swap });
                }
            });
        }
    }

    /// The groups that `rule_to_mend` mentions. Without a rule it is all groups, or a sample.
    fn groups_to_try(&mut self, rule_to_mend: Option<usize>) -> Vec<usize> {
        let group_count = self.task.groups.len();
        let mut groups: Vec<usize> = match rule_to_mend {
            Some(rule) => self.components_of_rule[rule]
                .iter()
                .map(|&component| self.task.components[component].group)
                .collect(),
            None if group_count <= MAX_GROUPS_PER_STEP => (0..group_count).collect(),
            None => (0..MAX_GROUPS_PER_STEP)
                .map(|_| self.random.usize(..group_count))
                .collect(),
        };
        groups.dedup();
        groups
    }

    /// Calls `visit` with the swaps in `group` that keep its size within what it allows.
    fn visit_swaps(&self, group: &GroupSlot, mut visit: impl FnMut(Swap)) {
        let members = group.components.clone();
        let droppable = members
            .clone()
            .filter(|&n| self.chosen[n] && self.may_change(n));
        let takeable = members.filter(|&n| !self.chosen[n] && self.may_change(n));

        let count = self.chosen_count(group);
        let may_drop = count > group.choose.least;
        let may_take = group.choose.allows(count + 1);
        if may_drop {
            for dropped in droppable.clone() {
                visit(Swap::dropping(dropped));
            }
        }
        if may_take {
            for taken in takeable.clone() {
                visit(Swap::taking(taken));
            }
        }

        // A group with room both ways needs no replacements, since two steps make one.
        if may_drop && may_take {
            return;
        }
        for dropped in droppable.take(MAX_REPLACED_PER_GROUP) {
            for taken in takeable.clone() {
                visit(Swap::replacing(dropped, taken));
            }
        }
    }

    fn may_change(&self, component: usize) -> bool {
        !self.locked[component] && self.tabu_until[component] < self.step
    }

    fn bound_violation_after(&self, swap: Swap) -> f64 {
        let bounds = self.bounds.iter();
        bounds.map(|bound| bound.violation_after(swap)).sum()
    }

    /// Keeps the candidates that do most for the bounds, and sorts them best first.
    fn shortlist(&mut self, candidates: &mut Vec<Candidate>) {
        for candidate in candidates.iter_mut() {
            candidate.change += self.random.f64() * TIE_NOISE;
        }
        if candidates.len() > MAX_SWAPS_PER_STEP {
            candidates
                .select_nth_unstable_by(MAX_SWAPS_PER_STEP, |a, b| a.change.total_cmp(&b.change));
            candidates.truncate(MAX_SWAPS_PER_STEP);
        }
        candidates.sort_unstable_by(|a, b| a.change.total_cmp(&b.change));
    }

    /// The best of the sorted `shortlist`, once the effect on the rules is counted too.
    fn best_of(&mut self, shortlist: &[Candidate]) -> Option<Candidate> {
        let broken_weight: f64 = self
            .broken
            .iter()
            .map(|&rule| self.rule_weights[rule])
            .sum();

        let mut best: Option<Candidate> = None;
        for &Candidate { change, swap } in shortlist {
            // A swap can at best mend every broken rule. Once even that is too little, it is too
            // little for the rest of the list as well.
            let to_beat = best.map_or(f64::INFINITY, |best| best.change);
            let least_change = change - broken_weight;
            if least_change >= to_beat {
                break;
            }

            self.toggle(swap);
            let change = self.add_broken_rules(least_change, swap, to_beat);
            self.toggle(swap);

            if change < to_beat {
                best = Some(Candidate { change, swap });
            }
        }
        best
    }

    /// Makes or undoes `swap` for a trial, without updating the bounds or the broken rules.
    fn toggle(&mut self, swap: Swap) {
        for component in swap.components() {
            self.chosen[component] = !self.chosen[component];
        }
    }

    /// `change` plus the weight of each rule that is broken while `swap` is toggled. It evaluates
    /// no more rules once the sum reaches `to_beat`.
    fn add_broken_rules(&self, mut change: f64, swap: Swap, to_beat: f64) -> f64 {
        let of_dropped = self.rules_mentioning(swap.dropped);
        let of_taken = self.rules_mentioning(swap.taken);

        // A broken rule that mentions neither component stays broken.
        let unaffected = self.broken.iter().filter(|rule| {
            of_dropped.binary_search(rule).is_err() && of_taken.binary_search(rule).is_err()
        });
        change += unaffected.map(|&rule| self.rule_weights[rule]).sum::<f64>();

        // A rule that mentions both must count only once.
        let only_of_taken = of_taken
            .iter()
            .filter(|rule| of_dropped.binary_search(rule).is_err());
        for &rule in of_dropped.iter().chain(only_of_taken) {
            if change < to_beat && self.breaks(rule) {
                change += self.rule_weights[rule];
            }
        }
        change
    }

    fn rules_mentioning(&self, component: Option<usize>) -> &[usize] {
        component.map_or(&[], |component| &self.rules_of_component[component])
    }
}
