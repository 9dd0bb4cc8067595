//! The best single models, and what they say about a series on their kernel.

use indexmap::IndexMap;

use super::clique::{self, Choice, Graph};
use super::encode::Part;
use super::kernels;
use super::plan::Plan;
use crate::catalog::Mistake;
use crate::design::checked;
use crate::model::Variant;
use crate::solve::{Settings, Status, Stop};

/// A model that could join the kept ones.
pub struct Member {
    pub chosen: Vec<bool>,
    pub charge: i64,
    penalty: i64,
    /// What it spends of each budget.
    spent: Vec<i64>,
}

/// Models by rising charge. None is missing whose charge is below `level`.
pub struct Pool {
    pub members: Vec<Member>,
    /// `None` when no model of any use is missing.
    pub level: Option<i64>,
    /// Whether models that differ only in hidden groups are all there. If not, one of least
    /// charge stands for them, and its penalty and spending say nothing of the others'.
    is_detailed: bool,
}

impl Pool {
    /// The `size` best solutions of `part`, which has one free model. `None` when stopped.
    pub fn gather(
        plan: &Plan,
        mut part: Part,
        size: usize,
        is_detailed: bool,
        stop: &Stop,
    ) -> Option<Pool> {
        if !is_detailed {
            let seen = plan.task.groups.iter();
            let seen = seen.filter(|group| kernels::is_shape(group) || group.counts_for_distance());
            part.problem.decisions = seen.map(|group| group.components.len()).sum();
        }
        let outcome = plan.run(
            &part.problem,
            Settings {
                count: size,
                ..Settings::default()
            },
            stop,
        );
        if !matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            return None;
        }
        let product = part.products.first()?;
        let members = outcome.solutions.iter().map(|found| Member {
            chosen: product.chosen(&found.values),
            charge: found.cost,
            penalty: product.penalty.value(&found.values),
            spent: part
                .spent
                .iter()
                .map(|sum| sum.value(&found.values))
                .collect(),
        });
        let level = outcome.solutions.get(size - 1).map(|last| last.cost);
        Some(Pool {
            members: members.collect(),
            level,
            is_detailed,
        })
    }

    /// One pool for each kernel that occurs, each complete below `level`.
    pub fn by_kernel(self, plan: &Plan, level: Option<i64>) -> impl Iterator<Item = Pool> {
        let mut kernels = IndexMap::<Vec<bool>, Vec<Member>>::new();
        for member in self.members {
            let kernel = kernels::numbers(plan.task)
                .map(|n| member.chosen[n])
                .collect();
            kernels.entry(kernel).or_default().push(member);
        }
        let is_detailed = self.is_detailed;
        kernels.into_values().map(move |members| Pool {
            members,
            level,
            is_detailed,
        })
    }

    /// The cheapest way to choose the wanted models from the members, all on one kernel, when any
    /// number may instead be taken on trust at the charge `level`. `cutoffs` are the greatest total
    /// charge and total penalty that are of use.
    pub fn choose(
        &self,
        plan: &Plan,
        level: Option<i64>,
        cutoffs: Option<(i64, i64)>,
        effort: u64,
        stop: &Stop,
    ) -> Choice {
        let below = self
            .members
            .partition_point(|m| level.is_none_or(|level| m.charge < level));
        let members = &self.members[..below];
        let graph = Graph {
            charges: members.iter().map(|member| member.charge).collect(),
            looks: looks(plan, members),
            distance: plan.distance,
        };
        let (cutoff, allowance) = cutoffs.unzip();
        let fits = |picks: &[usize]| self.fits(plan, picks, allowance);
        let goal = clique::Goal {
            wanted: plan.wanted(),
            level,
            cutoff,
            fits: &fits,
        };
        clique::cheapest(&graph, &goal, effort, stop)
    }

    /// The kept models and the members `picks`.
    pub fn models(&self, plan: &Plan, picks: &[usize]) -> Result<Vec<Variant>, Mistake> {
        let picked = picks.iter().map(|&pick| &self.members[pick]);
        let picked = picked.map(|member| checked(plan.task, &member.chosen, member.penalty));
        plan.kept.iter().cloned().map(Ok).chain(picked).collect()
    }

    /// False only when no series within the budgets, caps and `allowance` has the members `picks`.
    fn fits(&self, plan: &Plan, picks: &[usize], allowance: Option<i64>) -> bool {
        let picked = || picks.iter().map(|&pick| &self.members[pick]);
        let absent = (plan.wanted() - picks.len()) as i64;
        let penalty: i64 = picked().map(|member| member.penalty).sum();
        let is_affordable = || {
            allowance.is_none_or(|most| penalty <= most)
                && plan.budgets.iter().enumerate().all(|(number, budget)| {
                    let spent: i64 = picked().map(|member| member.spent[number]).sum();
                    spent + absent * budget.least <= budget.left_by(&plan.kept)
                })
        };
        let is_used = |&n: &usize| {
            let group = &plan.task.groups[plan.task.components[n].group];
            let is_known = self.is_detailed || !group.hidden;
            plan.kept.iter().any(|model| model.chosen[n])
                || is_known && picked().any(|member| member.chosen[n])
        };
        let used =
            |records: &[Vec<usize>]| records.iter().filter(|n| n.iter().any(is_used)).count();
        (!self.is_detailed || is_affordable())
            && plan.caps.iter().all(|cap| used(&cap.records) <= cap.most)
    }
}

/// For each visible group in which the members differ, a number for what each member has there.
fn looks(plan: &Plan, members: &[Member]) -> Vec<Vec<u16>> {
    let visible = plan
        .task
        .groups
        .iter()
        .filter(|group| group.counts_for_distance());
    let numbered = visible.filter_map(|group| {
        let mut kinds = indexmap::IndexSet::new();
        let number = |member| kinds.insert_full(member).0 as u16;
        let numbers = members
            .iter()
            .map(|m| &m.chosen[group.components.clone()])
            .map(number);
        let numbers: Vec<_> = numbers.collect();
        (kinds.len() > 1).then_some(numbers)
    });
    numbered.collect()
}
