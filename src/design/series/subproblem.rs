//! A 0-1 problem that holds some models of a series on one kernel.
//!
//! The models here are each a variant of the task, and no more. `encode` adds the rows that make
//! them part of a series.

use super::kernels;
use super::terms::Budget;
use crate::catalog::Mistake;
use crate::design::checked_variant;
use crate::model::{Product, Task, Variant};
use crate::solve::{Linear, Lit, Problem, Row, Solution, Var};

/// The problem of some *free* models, which the solver designs. They share the variables of the
/// kernel, and the objective starts as their total penalty.
///
/// The first variables are the kernel, then the first model's visible details, then its hidden
/// ones. So the hidden details of a single model can be left out of the decisions.
#[derive(Clone)]
pub struct Subproblem {
    pub problem: Problem,
    /// One product for each free model.
    pub products: Vec<Product>,
    /// What the free models together spend of each budget.
    pub spent: Vec<Linear>,
}

impl Subproblem {
    pub fn new(task: &Task, budgets: &[Budget], free_models: usize) -> Subproblem {
        let mut problem = Problem::default();
        let vars_by_model = new_component_vars(task, &mut problem, free_models);
        problem.decisions = problem.vars;

        let mut products: Vec<Product> = vars_by_model
            .into_iter()
            .map(|vars| Product::add(task, &mut problem, vars))
            .collect();
        problem.objective = sum_of(products.iter().map(|product| product.penalty.clone()));

        let mut spent = Vec::new();
        for budget in budgets {
            let totals = products
                .iter_mut()
                .map(|product| product.total(task, &mut problem, budget.figure, None));
            let total = sum_of(totals);
            spent.push(if budget.is_floor() {
                total.negated()
            } else {
                total
            });
        }

        Subproblem {
            problem,
            products,
            spent,
        }
    }

    /// The literals that all hold when the kernel is that of the set `chosen`.
    pub fn kernel_lits(&self, task: &Task, chosen: &[bool]) -> Vec<Lit> {
        let Some(product) = self.products.first() else {
            return Vec::new();
        };
        kernels::shape_components(task)
            .map(|number| product.vars[number].is(chosen[number]))
            .collect()
    }

    /// Requires the kernel of the set `chosen`.
    pub fn fix_kernel(&mut self, task: &Task, chosen: &[bool]) {
        for lit in self.kernel_lits(task, chosen) {
            self.problem.rows.push(Row::Clause(vec![lit]));
        }
    }

    /// Forbids the kernel of the set `chosen`.
    pub fn ban_kernel(&mut self, task: &Task, chosen: &[bool]) {
        let Some(product) = self.products.first() else {
            return;
        };
        let differences = kernels::differences(task, &product.vars, chosen).flatten();
        self.problem.rows.push(Row::Clause(differences.collect()));
    }

    /// Allows no value of the present objective above `most`, even if the objective is replaced.
    pub fn cut_off(&mut self, most: i64) {
        let objective = self.problem.objective.clone();
        self.problem.rows.push(Row::at_most(objective, most));
    }

    /// The values of the decisions that make the free models `models`.
    pub fn decisions_for(&self, models: &[Variant]) -> Vec<bool> {
        let mut values = vec![false; self.problem.decisions];
        for (product, model) in self.products.iter().zip(models) {
            for (var, &is_chosen) in product.vars.iter().zip(&model.chosen) {
                values[var.index()] = is_chosen;
            }
        }
        values
    }

    /// The free models of a solution, each checked by the evaluator.
    pub fn models(&self, task: &Task, solution: &Solution) -> Result<Vec<Variant>, Mistake> {
        let mut models = Vec::new();
        for product in &self.products {
            let chosen = product.chosen(&solution.values);
            let penalty = product.penalty.value(&solution.values);
            models.push(checked_variant(task, &chosen, penalty)?);
        }
        Ok(models)
    }
}

/// For each of `models` models, a variable for each component, in the order that [`Subproblem`]
/// describes.
fn new_component_vars(task: &Task, problem: &mut Problem, models: usize) -> Vec<Vec<Var>> {
    let mut vars = vec![Var(0); task.components.len()];
    for number in kernels::shape_components(task) {
        vars[number] = problem.new_var();
    }

    let details = task.groups.iter().filter(|group| !group.is_shape());
    let (visible, hidden): (Vec<_>, Vec<_>) =
        details.partition(|group| group.counts_for_distance());

    let mut vars_by_model = Vec::new();
    for _ in 0..models {
        for group in visible.iter().chain(&hidden) {
            for number in group.components.clone() {
                vars[number] = problem.new_var();
            }
        }
        vars_by_model.push(vars.clone());
    }
    vars_by_model
}

/// Adds up `sums`, without merging their terms.
pub fn sum_of(sums: impl IntoIterator<Item = Linear>) -> Linear {
    let mut total = Linear::default();
    for sum in sums {
        total.terms.extend(sum.terms);
        total.constant += sum.constant;
    }
    total
}
