//! Local search for variants under tight limits and floors, where clause learning is slow.
//!
//! The walk holds a set of components that fits every group, and swaps one member at a time. It
//! takes the swap that most lowers a weighted sum of what is unkept: broken rules, and the excess
//! over each bound. Where no swap helps, what is unkept gains weight. Totals are exact, so a set
//! with nothing unkept is a variant. A walk that fails proves nothing.

use std::ops::Range;

use fastrand::Rng;

use super::bound_tracker::Gauge;
use super::swap::Swap;
use crate::model::{RuleInstance, Task};

/// The most groups whose swaps are weighed in one step.
const SAMPLE: usize = 100;
/// The most swaps whose rules are looked at in one step.
const SHORTLIST: usize = 24;

pub(super) struct Walk<'a> {
    task: &'a Task,
    pub chosen: Vec<bool>,
    /// Components that no swap may change.
    pub locked: Vec<bool>,
    gauges: Vec<Gauge>,
    /// The components that each rule names, and the rules that name each component.
    named: Vec<Vec<usize>>,
    naming: Vec<Vec<usize>>,
    is_on: Vec<bool>,
    broken: Vec<usize>,
    weights: Vec<f64>,
    /// The step until which each component stays as it is, so that the walk does not turn back.
    resting: Vec<u64>,
    step: u64,
    random: Rng,
}

impl<'a> Walk<'a> {
    /// It keeps the rules of `task` that `counts` picks, and starts once [`Walk::go_to`] has given
    /// it a set.
    pub fn new(task: &'a Task, counts: impl Fn(&RuleInstance) -> bool) -> Walk<'a> {
        let count = task.components.len();
        let named: Vec<Vec<usize>> = task
            .rules
            .iter()
            .map(|rule| super::named(&rule.formula).into_iter().collect())
            .collect();
        let mut naming = vec![Vec::new(); count];
        for (rule, components) in named.iter().enumerate() {
            components.iter().for_each(|&n| naming[n].push(rule));
        }
        let (chosen, mut locked) = (vec![false; count], vec![false; count]);
        task.fixings
            .iter()
            .for_each(|fixing| locked[fixing.component] = true);
        let mut walk = Walk {
            task,
            broken: Vec::new(),
            chosen,
            locked,
            gauges: task
                .bounds
                .iter()
                .map(|bound| Gauge::new(task, bound))
                .collect(),
            is_on: task.rules.iter().map(counts).collect(),
            weights: vec![1.0; named.len()],
            named,
            naming,
            resting: vec![0; count],
            step: 0,
            random: Rng::with_seed(0),
        };
        walk.broken = (0..task.rules.len())
            .filter(|&rule| walk.breaks(rule))
            .collect();
        walk
    }

    pub fn go_to(&mut self, chosen: &[bool]) {
        let changed: Vec<usize> = (0..chosen.len())
            .filter(|&n| chosen[n] != self.chosen[n])
            .collect();
        self.flip(&changed);
    }

    /// Makes the task's rule `rule` count, or not.
    pub fn switch(&mut self, rule: usize, is_on: bool) {
        self.is_on[rule] = is_on;
        self.broken.retain(|&other| other != rule);
        self.broken.extend(self.breaks(rule).then_some(rule));
    }

    fn breaks(&self, rule: usize) -> bool {
        self.is_on[rule] && !self.task.rules[rule].formula.holds(&self.chosen)
    }

    /// Whether the set at hand is a variant.
    pub fn is_variant(&self) -> bool {
        let Walk { task, chosen, .. } = self;
        let count = |range: &Range<usize>| chosen[range.clone()].iter().filter(|&&is| is).count();
        self.is_settled()
            && task
                .fixings
                .iter()
                .all(|fixing| chosen[fixing.component] == fixing.chosen)
            && task
                .groups
                .iter()
                .all(|g| g.choose.allows(count(&g.components)))
    }

    fn is_settled(&self) -> bool {
        self.broken.is_empty() && self.gauges.iter().all(Gauge::is_kept)
    }

    /// Takes up to `steps` steps towards a variant, leaving `kept` as it is, and says whether it
    /// got there.
    pub fn mend(&mut self, kept: Option<usize>, steps: usize) -> bool {
        self.weights.fill(1.0);
        self.gauges.iter_mut().for_each(|gauge| gauge.weight = 1.0);
        self.resting.fill(0);
        kept.into_iter().for_each(|n| self.resting[n] = u64::MAX);
        let mut swaps = Vec::new();
        for _ in 0..steps {
            if self.is_settled() {
                break;
            }
            self.step += 1;
            self.list_swaps(&mut swaps);
            let best = self.best_of(&mut swaps);
            if best.is_none_or(|(change, _)| change >= 0.0) {
                self.broken
                    .iter()
                    .for_each(|&rule| self.weights[rule] += 1.0);
                self.gauges
                    .iter_mut()
                    .filter(|g| !g.is_kept())
                    .for_each(|g| g.weight += 1.0);
            }
            if let Some((_, swap)) = best {
                let changed: Vec<usize> = swap.into_iter().flatten().collect();
                changed
                    .iter()
                    .for_each(|&n| self.resting[n] = self.step + self.random.u64(2..6));
                self.flip(&changed);
            }
        }
        self.gauges
            .iter_mut()
            .for_each(|gauge| gauge.trouble += gauge.weight - 1.0);
        self.is_variant()
    }

    /// For each bound, a factor for its amounts that says how much it has been in the way.
    pub fn pulls(&self) -> impl Iterator<Item = f64> {
        let all: f64 = self.gauges.iter().map(|gauge| gauge.trouble).sum();
        self.gauges
            .iter()
            .map(move |gauge| gauge.scale * gauge.trouble / all.max(1.0))
    }

    fn flip(&mut self, components: &[usize]) {
        let mut touched = Vec::new();
        for &n in components {
            self.chosen[n] ^= true;
            self.gauges
                .iter_mut()
                .for_each(|gauge| gauge.count(n, self.chosen[n]));
            touched.extend(&self.naming[n]);
        }
        touched.sort_unstable();
        touched.dedup();
        self.broken
            .retain(|rule| touched.binary_search(rule).is_err());
        touched.retain(|&rule| self.breaks(rule));
        self.broken.extend(touched);
    }

    /// The swaps that could mend one broken rule, or else the bounds, each with its effect on the
    /// bounds.
    fn list_swaps(&mut self, swaps: &mut Vec<(f64, Swap)>) {
        let task = self.task;
        let rule = self
            .random
            .choice(&self.broken)
            .map(|&rule| &self.named[rule]);
        let mut groups: Vec<usize> = match rule {
            Some(named) => named.iter().map(|&n| task.components[n].group).collect(),
            None if task.groups.len() <= SAMPLE => (0..task.groups.len()).collect(),
            None => (0..SAMPLE)
                .map(|_| self.random.usize(..task.groups.len()))
                .collect(),
        };
        groups.dedup();
        swaps.clear();
        let is_free = |n: &usize| !self.locked[*n] && self.resting[*n] < self.step;
        let strain: f64 = self
            .gauges
            .iter()
            .map(|gauge| gauge.strain([None, None]))
            .sum();
        let mut offer = |swap: Swap| {
            if rule.is_none_or(|named| {
                swap.iter()
                    .flatten()
                    .any(|n| named.binary_search(n).is_ok())
            }) {
                let after: f64 = self.gauges.iter().map(|gauge| gauge.strain(swap)).sum();
                swaps.push((after - strain, swap));
            }
        };
        let chosen = &self.chosen;
        for group in groups.into_iter().map(|group| &task.groups[group]) {
            let members = |is| group.components.clone().filter(move |&n| chosen[n] == is);
            let count = members(true).count();
            let may_drop = count > group.choose.least;
            let may_take = group.choose.allows(count + 1);
            if may_drop {
                members(true)
                    .filter(is_free)
                    .for_each(|n| offer([Some(n), None]));
            }
            if may_take {
                members(false)
                    .filter(is_free)
                    .for_each(|n| offer([None, Some(n)]));
            }
            // Where the group has room both ways, two steps make the swap.
            for dropped in
                members(true)
                    .filter(is_free)
                    .take(if may_drop && may_take { 0 } else { 4 })
            {
                members(false)
                    .filter(is_free)
                    .for_each(|n| offer([Some(dropped), Some(n)]));
            }
        }
    }

    /// The swap that lowers the weighted sum most, with the change that it makes.
    fn best_of(&mut self, swaps: &mut Vec<(f64, Swap)>) -> Option<(f64, Swap)> {
        let order = |a: &(f64, Swap), b: &(f64, Swap)| a.0.total_cmp(&b.0);
        // A little noise breaks ties differently each time.
        swaps
            .iter_mut()
            .for_each(|swap| swap.0 += self.random.f64() * 0.05);
        if swaps.len() > SHORTLIST {
            swaps.select_nth_unstable_by(SHORTLIST, order);
            swaps.truncate(SHORTLIST);
        }
        swaps.sort_unstable_by(order);
        let mendable: f64 = self.broken.iter().map(|&rule| self.weights[rule]).sum();
        let mut best: Option<(f64, Swap)> = None;
        for &(strain, swap) in swaps.iter() {
            let to_beat = best.map_or(f64::INFINITY, |best| best.0);
            if strain - mendable >= to_beat {
                break;
            }
            swap.iter().flatten().for_each(|&n| self.chosen[n] ^= true);
            let [dropped, taken] = swap.map(|n| n.map_or(&[][..], |n| &self.naming[n]));
            let is_new = |rule: &&usize| dropped.binary_search(rule).is_err();
            let old = self
                .broken
                .iter()
                .filter(|r| is_new(r) && taken.binary_search(r).is_err());
            let mut change = strain - mendable + old.map(|&rule| self.weights[rule]).sum::<f64>();
            for &rule in dropped.iter().chain(taken.iter().filter(is_new)) {
                if change < to_beat && self.breaks(rule) {
                    change += self.weights[rule];
                }
            }
            swap.iter().flatten().for_each(|&n| self.chosen[n] ^= true);
            if change < to_beat {
                best = Some((change, swap));
            }
        }
        best
    }
}
