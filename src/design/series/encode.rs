//! States the rows that make some free models part of a series, while its other models stay fixed.

use super::pairs::pairs;
use super::plan::Plan;
use super::subproblem::{Subproblem, sum_of};
use super::terms::{Cap, is_used_by};
use crate::model::{GroupSlot, Product, Task, Variant};
use crate::solve::{Linear, Lit, Problem, Row};

/// The problem of `free_models` models that join the models `fixed`.
///
/// All of them share one kernel, and keep the plan's distance and caps. If they are still too few
/// for the series, they leave enough of each budget for the cheapest models to make up the number.
pub fn models_beside(plan: &Plan, fixed: &[Variant], free_models: usize) -> Subproblem {
    let task = plan.task;
    let mut subproblem = if free_models == 1 {
        plan.one_model.clone()
    } else {
        Subproblem::new(task, &plan.budgets, free_models)
    };
    if let Some(first) = fixed.first() {
        subproblem.fix_kernel(task, &first.chosen);
    }

    add_distances(&mut subproblem, plan, fixed);
    break_symmetry(&mut subproblem);
    add_budgets(&mut subproblem, plan, fixed);
    for cap in &plan.caps {
        add_cap(&mut subproblem, cap, fixed);
    }
    subproblem
}

/// Keeps each free model apart from the fixed ones, the other free ones and the avoided ones.
fn add_distances(subproblem: &mut Subproblem, plan: &Plan, fixed: &[Variant]) {
    let task = plan.task;
    let problem = &mut subproblem.problem;
    let products = &subproblem.products;

    if plan.distance > 0 {
        let least = plan.distance as i64;
        for product in products {
            for model in fixed {
                let distance = product.distance_from(task, problem, &model.chosen);
                problem.rows.push(Row::at_least(distance, least));
            }
        }
        for (first, second) in pairs(products.len()) {
            let distance = distance_between(task, problem, &products[first], &products[second]);
            problem.rows.push(Row::at_least(distance, least));
        }
    }

    let least = plan.distance_from_avoided() as i64;
    for product in products {
        for avoided in &plan.avoided {
            let distance = product.distance_from(task, problem, avoided);
            problem.rows.push(Row::at_least(distance, least));
        }
    }
}

/// Puts the free models in order of penalty. They are interchangeable, so no series is lost, and
/// the solver need not try each order.
fn break_symmetry(subproblem: &mut Subproblem) {
    for pair in subproblem.products.windows(2) {
        let difference = sum_of([pair[0].penalty.clone(), pair[1].penalty.negated()]);
        subproblem.problem.rows.push(Row::at_most(difference, 0));
    }
}

/// Lets the free models spend what the fixed ones leave, less the least that the missing ones need.
fn add_budgets(subproblem: &mut Subproblem, plan: &Plan, fixed: &[Variant]) {
    let missing = (plan.models - fixed.len() - subproblem.products.len()) as i64;
    for (budget, spent) in plan.budgets.iter().zip(&subproblem.spent) {
        let available = budget.left_by(fixed) - missing * budget.least_per_model;
        subproblem
            .problem
            .rows
            .push(Row::at_most(spent.clone(), available));
    }
}

/// Counts the records that the fixed and the free models use, and keeps the count within `cap`.
fn add_cap(subproblem: &mut Subproblem, cap: &Cap, fixed: &[Variant]) {
    let problem = &mut subproblem.problem;
    let mut count = Linear::default();

    for record in &cap.records {
        if is_used_by(record, fixed) {
            count.constant += 1;
            continue;
        }

        // Any free model that has the record, on any garment, makes it count.
        let is_used = problem.new_var().lit();
        count.terms.push((1, is_used));
        for product in &subproblem.products {
            for &number in record {
                let is_left_out = product.vars[number].is(false);
                problem.rows.push(Row::Clause(vec![is_left_out, is_used]));
            }
        }
    }
    problem.rows.push(Row::at_most(count, cap.most as i64));
}

/// A sum that is at most the distance between two free models, and can equal it.
fn distance_between(
    task: &Task,
    problem: &mut Problem,
    first: &Product,
    second: &Product,
) -> Linear {
    let groups = task.visible_detail_groups();
    Linear::count(groups.map(|group| differ_in(problem, group, first, second)))
}

/// A literal that can hold exactly when `first` and `second` differ in `group`.
fn differ_in(problem: &mut Problem, group: &GroupSlot, first: &Product, second: &Product) -> Lit {
    let differ = problem.new_var().lit();
    let mut needs_evidence = vec![!differ];

    for number in group.components.clone() {
        let in_first = first.vars[number].lit();
        let in_second = second.vars[number].lit();
        if group.takes_at_most_one() {
            // The models differ when they share no component, and one of them has some component.
            problem
                .rows
                .push(Row::Clause(vec![!differ, !in_first, !in_second]));
            needs_evidence.extend([in_first, in_second]);
        } else {
            // The models differ when some component is in just one of them.
            let in_just_one = problem.new_var().lit();
            problem.rows.extend([
                Row::Clause(vec![!in_just_one, in_first, in_second]),
                Row::Clause(vec![!in_just_one, !in_first, !in_second]),
            ]);
            needs_evidence.push(in_just_one);
        }
    }

    // Where each model has exactly one component, the clause would always hold.
    let takes_exactly_one = group.takes_at_most_one() && !group.is_optional();
    if !takes_exactly_one {
        problem.rows.push(Row::Clause(needs_evidence));
    }
    differ
}
