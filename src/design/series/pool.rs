//! Pools: the best single models, and what they say about a series on their kernel.

use indexmap::{IndexMap, IndexSet};

use super::clique::{self, Graph, Selection};
use super::kernels;
use super::plan::Plan;
use super::subproblem::Subproblem;
use crate::catalog::Mistake;
use crate::design::checked_variant;
use crate::model::{Task, Variant};
use crate::solve::{Settings, Status, Stop};

/// How a pool treats models that differ only in hidden groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HiddenGroups {
    /// One model of least charge stands for them all, which keeps the pool small. Its penalty,
    /// spending and hidden components say nothing of the others'.
    Merged,
    /// Each of them is a member.
    Distinct,
}

/// The greatest totals over the new models that are still worth finding.
#[derive(Clone, Copy)]
pub struct Cutoffs {
    pub charge: i64,
    pub penalty: i64,
}

/// A model that could join the kept ones.
pub struct Member {
    pub chosen: Vec<bool>,
    pub charge: i64,
    penalty: i64,
    /// What it spends of each budget.
    spent: Vec<i64>,
}

/// The models of least charge, in rising order of charge.
pub struct Pool {
    pub members: Vec<Member>,
    /// No model is missing whose charge is below this. It is `None` when no model of any use is
    /// missing.
    pub level: Option<i64>,
    hidden_groups: HiddenGroups,
}

impl Pool {
    /// The `size` best solutions of `subproblem`, which has one free model and its charge as the
    /// objective. It is `None` when the solver was stopped.
    pub fn gather(
        plan: &Plan,
        mut subproblem: Subproblem,
        size: usize,
        hidden_groups: HiddenGroups,
        stop: &Stop,
    ) -> Option<Pool> {
        // The solver tells solutions apart by their decisions, of which the hidden ones come last.
        if hidden_groups == HiddenGroups::Merged {
            subproblem.problem.decisions = kernel_and_visible_components(plan.task);
        }
        let settings = Settings {
            count: size,
            ..Settings::default()
        };
        let outcome = plan.solve(&subproblem.problem, settings, stop);
        if !matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            return None;
        }

        let product = subproblem.products.first()?;
        let members = outcome.solutions.iter().map(|solution| {
            let values = &solution.values;
            Member {
                chosen: product.chosen(values),
                charge: solution.cost,
                penalty: product.penalty.value(values),
                spent: subproblem
                    .spent
                    .iter()
                    .map(|sum| sum.value(values))
                    .collect(),
            }
        });

        // Fewer solutions than were asked for are all that there are.
        let level = outcome.solutions.get(size - 1).map(|last| last.cost);
        Some(Pool {
            members: members.collect(),
            level,
            hidden_groups,
        })
    }

    /// One pool for each kernel among the members. No model below `level` may be missing.
    pub fn split_by_kernel(self, plan: &Plan, level: Option<i64>) -> impl Iterator<Item = Pool> {
        let mut by_kernel = IndexMap::<Vec<bool>, Vec<Member>>::new();
        for member in self.members {
            let kernel = kernels::shape_components(plan.task)
                .map(|number| member.chosen[number])
                .collect();
            by_kernel.entry(kernel).or_default().push(member);
        }

        let hidden_groups = self.hidden_groups;
        by_kernel.into_values().map(move |members| Pool {
            members,
            level,
            hidden_groups,
        })
    }

    /// The cheapest way to select the new models from the members, which are all on one kernel.
    /// If there is an `empty_place_charge`, any number of places may be left empty at that charge.
    pub fn select(
        &self,
        plan: &Plan,
        empty_place_charge: Option<i64>,
        cutoffs: Option<Cutoffs>,
        effort: u64,
        stop: &Stop,
    ) -> Selection {
        // A member that costs as much as an empty place can never make a selection cheaper.
        let useful = match empty_place_charge {
            Some(charge) => self
                .members
                .partition_point(|member| member.charge < charge),
            None => self.members.len(),
        };
        let members = &self.members[..useful];

        let graph = Graph {
            charges: members.iter().map(|member| member.charge).collect(),
            fillings: number_fillings(plan.task, members),
            distance: plan.distance,
        };
        let max_penalty = cutoffs.map(|cutoffs| cutoffs.penalty);
        let query = clique::Query {
            places: plan.new_models(),
            empty_place_charge,
            cutoff: cutoffs.map(|cutoffs| cutoffs.charge),
            fits: &|picks| self.may_fit(plan, picks, max_penalty),
        };
        clique::cheapest(&graph, &query, effort, stop)
    }

    /// The kept models, and then the members `picks` as the evaluator finds them.
    pub fn models(&self, plan: &Plan, picks: &[usize]) -> Result<Vec<Variant>, Mistake> {
        let mut models = plan.kept.clone();
        for member in self.picked(picks) {
            models.push(checked_variant(plan.task, &member.chosen, member.penalty)?);
        }
        Ok(models)
    }

    fn picked(&self, picks: &[usize]) -> impl Iterator<Item = &Member> {
        picks.iter().map(|&pick| &self.members[pick])
    }

    /// Whether a series with the members `picks` may be within the budgets, the caps and
    /// `max_penalty`. It is false only when that is certain not to be so.
    fn may_fit(&self, plan: &Plan, picks: &[usize], max_penalty: Option<i64>) -> bool {
        let figures_are_exact = self.hidden_groups == HiddenGroups::Distinct;
        if figures_are_exact && !self.is_affordable(plan, picks, max_penalty) {
            return false;
        }

        plan.caps.iter().all(|cap| {
            let used = cap.records.iter().filter(|record| {
                record
                    .iter()
                    .any(|&number| self.is_surely_used(plan, picks, number))
            });
            used.count() <= cap.most
        })
    }

    /// Whether the members `picks` stay within `max_penalty`, and leave enough of each budget for
    /// the cheapest models to make up the number.
    fn is_affordable(&self, plan: &Plan, picks: &[usize], max_penalty: Option<i64>) -> bool {
        let penalty: i64 = self.picked(picks).map(|member| member.penalty).sum();
        if max_penalty.is_some_and(|max_penalty| penalty > max_penalty) {
            return false;
        }

        let missing = (plan.new_models() - picks.len()) as i64;
        plan.budgets.iter().enumerate().all(|(number, budget)| {
            let spent: i64 = self.picked(picks).map(|member| member.spent[number]).sum();
            spent + missing * budget.least_per_model <= budget.left_by(&plan.kept)
        })
    }

    /// Whether every series that the members `picks` stand for has `component`.
    fn is_surely_used(&self, plan: &Plan, picks: &[usize], component: usize) -> bool {
        if plan.kept.iter().any(|model| model.chosen[component]) {
            return true;
        }
        let group = &plan.task.groups[plan.task.components[component].group];
        let is_known = self.hidden_groups == HiddenGroups::Distinct || !group.hidden;
        is_known && self.picked(picks).any(|member| member.chosen[component])
    }
}

/// How many components are in shape groups or in visible detail groups.
fn kernel_and_visible_components(task: &Task) -> usize {
    task.groups
        .iter()
        .filter(|group| group.is_shape() || group.counts_for_distance())
        .map(|group| group.components.len())
        .sum()
}

/// The [`Graph::fillings`] of `members`. A group in which they all agree adds nothing to any
/// distance, and is left out.
fn number_fillings(task: &Task, members: &[Member]) -> Vec<Vec<u16>> {
    let mut fillings = Vec::new();
    for group in task.visible_detail_groups() {
        let mut distinct = IndexSet::new();
        let mut numbers = Vec::with_capacity(members.len());
        for member in members {
            let (number, _) = distinct.insert_full(&member.chosen[group.components.clone()]);
            numbers.push(number as u16);
        }
        if distinct.len() > 1 {
            fillings.push(numbers);
        }
    }
    fillings
}
